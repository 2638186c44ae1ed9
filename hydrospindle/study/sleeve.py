"""The `sleeve` section, and the rules that size what it leaves out.

The rules scale one sleeve of 100 mm bore and 70 mm length: radial sizes with the bore and
axial ones with the length. docs/sleeve.md says which of its dimensions are assumed.
"""

import math
from typing import Annotated

from pydantic import Field

from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Band, Material, SleeveGeometry
from hydrospindle.study import units
from hydrospindle.study.section import Section
from hydrospindle.study.units import between, tidy


class MaterialSection(Section):
    """The sleeve's material. What is left out is that of 65G spring steel."""

    youngs_modulus: Annotated[units.Pressure, between("1 GPa", "1e6 GPa", units.PRESSURE)] = 210e9
    poisson_ratio: float = Field(0.29, ge=0, le=0.45)
    yield_strength: Annotated[units.Pressure, between("10 MPa", "10 GPa", units.PRESSURE)] = 785e6

    @property
    def elastic(self) -> Material:
        """What the elastic solver needs."""
        return Material(self.youngs_modulus, self.poisson_ratio)


class BandSection(Section):
    """A cone band on the outside of each pad."""

    start: units.Length | None = Field(None, alias="from")
    """The z of its small end, from the bearing's mid-plane; the nose is at +z."""
    to: units.Length | None = None
    """The z of its large end."""
    small_diameter: units.Size | None = None

    def band(self, start: float, end: float, small_diameter: float) -> Band:
        """The band, with these values for what is left out."""
        return Band(
            tidy(start) if self.start is None else self.start,
            tidy(end) if self.to is None else self.to,
            self.small_diameter or tidy(small_diameter),
        )


class SleeveSection(Section):
    """A slotted sleeve, drawn into a cone. Every key is optional, and sized by rule if left out."""

    material: MaterialSection = MaterialSection()
    outer_diameter: units.Size | None = None
    neck_bore: units.Size | None = None
    """The inner diameter of the neck and the tail."""
    neck_length: units.Size | None = None
    """The slotted length behind the bearing."""
    tail_length: units.Size | None = None
    """The length of the threaded ring."""
    web: units.Size | None = None
    """The steel left between the slots, and beyond their ends."""
    cone_angle: Annotated[units.Angle, between("1 deg", "45 deg", units.ANGLE)] = tidy(math.pi / 12)
    """The half-angle of the bands and their seat."""
    rear_band: BandSection = BandSection()
    front_band: BandSection = BandSection()
    spacing_error: Annotated[units.Length, between("-1 mm", "1 mm", units.LENGTH)] = 0.0
    """How much more draw the front band needs than the rear one before it touches its cone."""
    thread_pitch: units.Size = 1.5e-3
    """The nut's travel in one turn."""

    def geometry(self, layout: PadLayout, recess_depth: float) -> SleeveGeometry:
        """Every dimension, given or by rule."""
        radial, axial = layout.diameter / 100, layout.length / 70
        outer = self.outer_diameter or tidy(128 * radial)
        rear = self.rear_band.band(-27 * axial, -10 * axial, outer + 2 * radial)
        # The rear band has to pass through the front cone of the seat.
        passage = 2 * rear.radius_at(rear.end, self.cone_angle)
        front_diameter = max(rear.small_diameter + 9.2 * radial, passage)
        return SleeveGeometry(
            layout=layout,
            recess_depth=recess_depth,
            outer_diameter=outer,
            neck_bore=self.neck_bore or tidy(102 * radial),
            neck_length=self.neck_length or tidy(45 * axial),
            tail_length=self.tail_length or tidy(35 * axial),
            web=self.web or tidy(3 * radial),
            cone_angle=self.cone_angle,
            rear_band=rear,
            front_band=self.front_band.band(13 * axial, 26 * axial, front_diameter),
        )
