"""How the oil reaches the recesses."""

from dataclasses import dataclass
from typing import Literal

type RestrictorKind = Literal["capillary", "orifice", "constant_flow", "membrane"]

# The discharge coefficient of an orifice with a sharp edge.
SHARP_ORIFICE = 0.6


@dataclass(frozen=True)
class RatioSizing:
    """Size restrictors so that a recess holds this share of the supply in a uniform gap.

    Attributes:
        gap: None retunes them to the mean gap of each closure.
    """

    pressure_ratio: float
    gap: float | None


@dataclass(frozen=True)
class Supply:
    """A pump, and one restrictor for each recess.

    Attributes:
        size: The rule that sizes a restrictor, or its coefficient k. With the pressure drop dp,
            a capillary passes k dp, an orifice k sqrt(dp), a constant flow is k, and a membrane
            passes k dp (1 + gain p / supply pressure)^3.
        flow_factors: Multiplies k for each recess; zero is a closed feed. Empty if all are alike.
        line_volume: The oil between a restrictor and its recess.
        bore: The diameter of a capillary, an orifice or a membrane's sill, if the study gives it.
        sill_diameter: The outer diameter of that sill, if the study gives it.
        discharge_coefficient: An orifice's.
    """

    pressure: float
    restrictor: RestrictorKind
    size: RatioSizing | float
    gain: float = 0.0
    flow_factors: tuple[float, ...] = ()
    line_volume: float = 0.0
    bore: float | None = None
    discharge_coefficient: float = SHARP_ORIFICE
    sill_diameter: float | None = None

    def factors(self, count: int) -> tuple[float, ...]:
        """`flow_factors`, spelt out for this many recesses."""
        return self.flow_factors or (1.0,) * count
