"""Feeds in which the bearing's own film does the restricting."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.oil import Oil
from hydrospindle.model.restrictors.base import (
    Feed,
    LaminarRestrictor,
    Law,
    PerRecess,
    Sizes,
    SpanWriter,
)


@dataclass(frozen=True)
class SelfCompensating(LaminarRestrictor):
    """The oil crosses a land opposite its recess, so it passes k h³ dp at the thickness h there.

    That land is taken to carry no load, and to leak nowhere else.

    Attributes:
        clearance: The film thickness, in m, at which the resistance is stated.
    """

    clearance: float = 20e-6
    kind: Literal["self_compensating"] = "self_compensating"
    senses_gap = True

    def gap_factor(self, gap: Floats) -> Floats:
        """Return the cube of the film thickness on the feeding land, in m³."""
        return gap**3

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the conductance per film thickness cubed, in 1/(Pa s)."""
        return float(1 / (given["resistance"] * self.clearance**3))

    def dimensions(self, coefficient: Floats, feed: Feed) -> Sizes:
        """Return the resistance at the clearance, and the proportions of a land that has it."""
        resistance = 1 / (coefficient * self.clearance**3)
        return {"resistance": resistance, "land_ratio": 12 * feed.oil.viscosity * coefficient}

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the feeding lands' resistance and proportions in words."""
        resistance, ratio = span("resistance", "MPa per L/min", 1 / 6e10), span("land_ratio", "", 1)
        return (
            f"Each recess is fed across a land on the opposite side, of {resistance} around a"
            f" centred shaft. Its edge must be {ratio} times as long as the land is wide{ending}"
        )


@dataclass(frozen=True)
class Unrestricted(LaminarRestrictor):
    """The recess is open to the supply, as the fed ring of a bearing with a stepped gap is.

    Attributes:
        ratio: The fraction of the supply pressure at which the recess is held. It is one in a real
            bearing. Sizing uses other values, to find the flow that a restrictor must pass.
    """

    ratio: PerRecess = 1.0
    kind: Literal["none"] = "none"
    is_viscous = restricts = False

    def law(self, pressure: Floats, unit_flow: Floats, feed: Feed) -> Law:
        """Return the residual of the pressure, in Pa, which no flow changes."""
        return pressure - feed.pressure * np.asarray(self.ratio), 1.0, 0.0

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return a conductance, in m³/(s Pa), that is millions of times that of any film.

        Only the reduced model of an orbit uses it, as it takes the flow from `unit_flow`.
        """
        return 1e-3

    def dimensions(self, coefficient: Floats, feed: Feed) -> Sizes:
        """Return no columns, as there is nothing to make."""
        return {}

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return that there are no restrictors."""
        return "There are none: the recesses are open to the supply, and the film limits the flow."
