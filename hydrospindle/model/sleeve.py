"""The slotted sleeve's dimensions and material, and the cones on which any sleeve is seated."""

import math
from dataclasses import dataclass

from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.layout import PadLayout


@dataclass(frozen=True)
class Cone:
    """A conical band on the back of every pad, from z = start to z = end, in m.

    Attributes:
        radius: This is the radius at the start, in m.
        slope: The radius grows by this much per length along z.
        half_arc: This is the angle from a pad's centre to the band's edge, in rad.
    """

    start: float
    end: float
    radius: float
    slope: float
    half_arc: float

    def radius_at(self, z: float) -> float:
        """Return the radius at a z, both in m."""
        return self.radius + (z - self.start) * self.slope


@dataclass(frozen=True)
class Material:
    """An isotropic, linearly elastic solid. Its Young's modulus is in Pa."""

    youngs_modulus: float
    poisson_ratio: float

    @property
    def lame_constants(self) -> tuple[float, float]:
        """The shear modulus and Lamé's first parameter, in Pa."""
        shear = self.youngs_modulus / (2 * (1 + self.poisson_ratio))
        return shear, 2 * shear * self.poisson_ratio / (1 - 2 * self.poisson_ratio)


@dataclass(frozen=True)
class Band:
    """A band of the generated sleeve, from z = start to z = end, in m. It widens toward +z."""

    start: float
    end: float
    small_diameter: float

    def radius_at(self, z: float, cone_angle: float) -> float:
        """Return the radius at a z, both in m, for the cone's half-angle in rad."""
        return self.small_diameter / 2 + (z - self.start) * math.tan(cone_angle)


@dataclass(frozen=True)
class Slot:
    """A slot of a fold. Its places are distances from the axis along the fold, in m.

    Attributes:
        mouth: The saw's axis runs here, just clear of the steel.
        centre: The half ellipse in which the slot ends has its centre here.
        tip: The slot reaches this far.
    """

    mouth: float
    centre: float
    tip: float

    @property
    def run_out(self) -> float:
        """The radius of the arc on which the slot runs out where the neck begins, in m."""
        return abs(self.tip - self.mouth)


@dataclass(frozen=True)
class SleeveGeometry:
    """The generated sleeve's dimensions, in m.

    From the tail (-z) to the nose (+z), it has a threaded ring, a slotted neck, and then the pads.
    Between two pads lies a fold of three parallel slots. The middle one opens to the bore and is
    the drain groove, and the two side slots open to the outside.

    Attributes:
        web: This much steel is left between two slots, over the middle slot, and under a side slot.
        cone_angle: This is the half-angle of the bands and of their seat, in rad.
        slot_end_ratio: A slot ends in half an ellipse, whose depth is this times its half-width.
    """

    layout: PadLayout
    recess_depth: float
    outer_diameter: float
    neck_bore: float
    neck_length: float
    tail_length: float
    web: float
    cone_angle: float
    rear_band: Band
    front_band: Band
    slot_end_ratio: float = 1.0

    @property
    def slot_width(self) -> float:
        """The width of all three slots, which is the chord of the drain groove, in m."""
        return self.layout.diameter * math.sin((self.layout.groove_angle or 0.0) / 2)

    @property
    def slot_end_depth(self) -> float:
        """The distance from the centre of a slot's end to its tip, in m."""
        return self.slot_end_ratio * self.slot_width / 2

    @property
    def fold_half_width(self) -> float:
        """The distance from the middle of a fold to the outer wall of a side slot, in m."""
        return 1.5 * self.slot_width + self.web

    @property
    def middle_slot_top(self) -> float:
        """The radius that the middle slot reaches from the bore, in m."""
        return self.outer_diameter / 2 - self.web

    @property
    def side_slot_bottom(self) -> float:
        """The radius that a side slot reaches from outside, a web above the recess, in m.

        If the neck's bore is larger than the recess's floor, it is a web above that bore.
        """
        return max(self.layout.radius + self.recess_depth, self.neck_bore / 2) + self.web

    @property
    def side_slot_centre(self) -> float:
        """The distance of a side slot's end centre from the axis, along the fold, in m."""
        aside = self.slot_width + self.web
        turns = (step * math.pi / 400 for step in range(201))
        bottom, half_width = self.side_slot_bottom, self.slot_width / 2
        # No point of its outline may come nearer to the axis than the slot's bottom.
        return max(
            math.sqrt(bottom**2 - (aside - half_width * math.sin(t)) ** 2)
            + self.slot_end_depth * math.cos(t)
            for t in turns
        )

    @property
    def middle_slot(self) -> Slot:
        """The slot that opens to the bore."""
        half_width, tip = self.slot_width / 2, self.middle_slot_top
        mouth = math.sqrt(self.layout.radius**2 - half_width**2) - half_width
        return Slot(mouth, tip - self.slot_end_depth, tip)

    @property
    def side_slot(self) -> Slot:
        """Either of the two slots that open to the outside."""
        mouth, centre = self.outer_diameter / 2 + self.slot_width / 2, self.side_slot_centre
        return Slot(mouth, centre, centre - self.slot_end_depth)

    @property
    def neck_start(self) -> float:
        """The z at which the slots begin, in m."""
        return -self.layout.length / 2 - self.neck_length

    @property
    def tail_start(self) -> float:
        """The z of the sleeve's rear face, in m."""
        return self.neck_start - self.tail_length


def magnification(layout: FilmLayout, closure: float) -> float:
    """Return a round factor by which a picture can magnify a closure and keep the slots open."""
    slot = layout.radius * (layout.groove_angle or layout.pitch / 20)
    factor = min(0.4 * slot / (closure * layout.pitch), 1000) if closure else 1000
    return float(f"{max(factor, 1):.1g}")
