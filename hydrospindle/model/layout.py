"""The size of a bore, and the pattern of equal pads that a sleeve has."""

import math
from dataclasses import dataclass

from hydrospindle.model.recess import RecessShape


@dataclass(frozen=True)
class BoreSize:
    """A bore's diameter in its middle, and its length along its surface, in m."""

    diameter: float
    length: float

    @property
    def radius(self) -> float:
        """Return the radius of the journal, in m."""
        return self.diameter / 2


@dataclass(frozen=True)
class PadLayout(BoreSize):
    """Equal pads around the bore, each with a recess at its centre or none.

    A pad reaches from one groove to the next or, without grooves, from the middle of one land
    to the middle of the next. The layout does not say where pad 1 points. Lengths are in m, and
    angles in rad.

    Attributes:
        groove_angle: The angle of each axial groove, or None without grooves. Zero is a feed line.
    """

    pads: int
    recess_angle: float = 0.0
    recess_length: float = 0.0
    groove_angle: float | None = None
    recess_shape: RecessShape = "rectangular"

    @property
    def pitch(self) -> float:
        """Return the angle from one pad's centre to the next, in rad."""
        return math.tau / self.pads

    @property
    def pad_angle(self) -> float:
        """Return the angle that one pad covers, in rad."""
        return self.pitch - (self.groove_angle or 0.0)

    @property
    def recess_count(self) -> int:
        """Return the number of recesses, which is zero in a plain bearing."""
        return self.pads if self.recess_angle else 0

    @property
    def recess_area(self) -> float:
        """Return the area of one recess, in m²."""
        fraction = math.pi / 4 if self.recess_shape == "elliptical" else 1.0
        return fraction * self.radius * self.recess_angle * self.recess_length

    @property
    def end_land(self) -> float:
        """Return the width of the land between a recess and the bearing's end, in m."""
        return (self.length - self.recess_length) / 2

    @property
    def side_land(self) -> float:
        """Return the arc between a recess and its pad's edge, in m."""
        return self.radius * (self.pad_angle - self.recess_angle) / 2
