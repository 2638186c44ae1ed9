"""The oil, and how it reaches the recesses."""

from dataclasses import dataclass
from typing import Literal

type RestrictorKind = Literal["capillary", "orifice", "constant_flow"]


@dataclass(frozen=True)
class Oil:
    """A Newtonian liquid: dynamic viscosity (Pa s) and density (kg/m^3)."""

    viscosity: float
    density: float


@dataclass(frozen=True)
class RatioSizing:
    """Size restrictors so that a recess holds this share of the supply at this uniform gap."""

    pressure_ratio: float
    gap: float


@dataclass(frozen=True)
class Supply:
    """A pump, and one restrictor for each recess.

    Attributes:
        size: The rule that sizes a restrictor, or its coefficient: a capillary's resistance
            dp / Q, an orifice's dp / Q^2, or the constant flow Q.
    """

    pressure: float
    restrictor: RestrictorKind
    size: RatioSizing | float
