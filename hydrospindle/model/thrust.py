"""A thrust bearing: two opposed annular pads, each with one ring recess."""

from dataclasses import dataclass

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply


@dataclass(frozen=True)
class ThrustBearing:
    """Pad 1 pushes the shaft toward +z, and pad 2 toward -z.

    Attributes:
        radii: Of a pad's inner edge, its recess's two edges, and its outer edge.
        clearance: The gap at each pad, with the shaft midway.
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
    """An operating point: an axial load on the shaft or its position, never both."""

    speed: float
    load: float | None = None
    position: float | None = None
