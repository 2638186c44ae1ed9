"""Where a sleeve touches its seat."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cone:
    """A band on every pad, from z = start to z = end.

    Attributes:
        radius: At the start.
        slope: The radius's rise along z.
        half_arc: The angle from a pad's centre to the band's edge.
    """

    start: float
    end: float
    radius: float
    slope: float
    half_arc: float

    def radius_at(self, z: float) -> float:
        """The radius at z."""
        return self.radius + (z - self.start) * self.slope
