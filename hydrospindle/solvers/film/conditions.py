"""Many points, as arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Point


@dataclass(frozen=True)
class PointArrays:
    """A row for each point.

    Attributes:
        held: Whether `given` is the journal's position; if not, it is the load.
    """

    speed: Floats
    closure: Floats
    tilt: Floats
    given: Floats
    held: Flags

    @classmethod
    def of(cls, points: Sequence[Point]) -> Self:
        """Stack the points."""
        return cls(
            np.array([point.speed for point in points], dtype=float),
            np.array([point.closure for point in points], dtype=float),
            np.array([point.tilt for point in points], dtype=float),
            np.array([point.position or point.load or (0, 0) for point in points], dtype=float),
            np.array([point.position is not None for point in points]),
        )
