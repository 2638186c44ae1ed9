"""A thrust bearing with two opposed annular pads, each of which has one ring recess."""

from dataclasses import dataclass

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply


@dataclass(frozen=True)
class ThrustBearing:
    """A double-acting thrust bearing, whose pad 1 pushes the shaft toward +z, and pad 2 back.

    Attributes:
        radii: A pad's inner edge, its recess's two edges and its outer edge lie at these, in m.
        clearance: Each pad has this film thickness with the shaft midway, in m.
        recess_depth: Each recess is this deep, in m.
        accuracy: Its aim says how large an error of the model is worth a warning.
    """

    radii: tuple[float, float, float, float]
    clearance: float
    recess_depth: float
    oil: Oil
    supply: Supply
    turbulence: bool = False
    accuracy: AccuracyName = "normal"


@dataclass(frozen=True)
class ThrustPoint:
    """A speed in rad/s, with either an axial load in N or an axial position in m."""

    speed: float
    load: float | None = None
    position: float | None = None
