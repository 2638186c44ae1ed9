"""The pattern of pads, recesses and grooves in the bore."""

import math
from dataclasses import dataclass
from typing import Literal

type RecessShape = Literal["rectangular", "elliptical"]


@dataclass(frozen=True)
class PadLayout:
    """Equal pads around the bore, each with a recess at its centre or none.

    A pad reaches from one groove to the next or, without grooves, from the middle of one land
    to the middle of the next. The layout does not say where pad 1 points.

    Attributes:
        groove_angle: None where there are no grooves; zero is a feed line.
    """

    diameter: float
    length: float
    pads: int
    recess_angle: float = 0.0
    recess_length: float = 0.0
    groove_angle: float | None = None
    recess_shape: RecessShape = "rectangular"

    @property
    def radius(self) -> float:
        """Radius of the journal."""
        return self.diameter / 2

    @property
    def pitch(self) -> float:
        """Angle from one pad's centre to the next."""
        return math.tau / self.pads

    @property
    def pad_angle(self) -> float:
        """Angle that one pad covers."""
        return self.pitch - (self.groove_angle or 0.0)

    @property
    def recess_count(self) -> int:
        """Number of recesses: zero in a plain bearing."""
        return self.pads if self.recess_angle else 0

    @property
    def recess_area(self) -> float:
        """The area of one recess."""
        share = math.pi / 4 if self.recess_shape == "elliptical" else 1.0
        return share * self.radius * self.recess_angle * self.recess_length

    @property
    def end_land(self) -> float:
        """Width of the land between a recess and the bearing's end."""
        return (self.length - self.recess_length) / 2

    @property
    def side_land(self) -> float:
        """Arc between a recess and its pad's edge."""
        return self.radius * (self.pad_angle - self.recess_angle) / 2
