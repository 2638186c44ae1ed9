"""The `sleeve` section, and the rules that size what it leaves out.

The rules scale one sleeve of 100 mm bore and 70 mm length: radial sizes with the bore and
axial ones with the length. docs/sleeve.md says which of its dimensions are assumed.
"""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hydrospindle.model.cone import Cone
from hydrospindle.model.designs import Design, Nut, OwnSleeve, Segments
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import ANY_SPELLING, Section
from hydrospindle.study.sleeve_parts import (
    BandSection,
    BushSection,
    ClampingSection,
    FatigueSection,
    HousingSection,
    MaterialSection,
)
from hydrospindle.study.units import between, tidy

_ELLIPTICAL_END = 0.7
_ALWAYS = {"kind", "coupled", "thread_pitch"}
_SEAT = {"friction", "nut_friction", "spacing_error", "housing"}
_CONES = {"outer_diameter", "cone_angle", "rear_band", "front_band"}
_SLOTS = {"neck_bore", "neck_length", "tail_length", "web", "slot_end", "slot_end_ratio"}
_ELASTIC = {"material", "fatigue"}
_KEYS = {
    "a slotted sleeve": _SEAT | _CONES | _SLOTS | _ELASTIC | {"clamping"},
    "a sleeve from a file": _SEAT | _ELASTIC | {"clamping", "file", "unit"},
    "rigid segments": _SEAT | _CONES,
    "a hydroplastic bush": _ELASTIC | {"bush", "nut_friction"},
}
_Friction = Annotated[float, Field(ge=0, le=0.6)]


class SleeveSection(Section):
    """What closes the gap. Every key is optional, and sized by rule if left out."""

    kind: Annotated[Literal["slotted", "segments", "hydroplastic"], ANY_SPELLING] = "slotted"
    file: Annotated[str, Field(min_length=1, max_length=1000)] | None = None
    """Your own sleeve: a STEP file or a tagged mesh, relative to the study."""
    unit: Annotated[Literal["mm", "m", "cm", "inch"], ANY_SPELLING] = "mm"
    """That of a mesh's coordinates."""
    coupled: bool = True
    """If false, the bore keeps its adjusted shape under load."""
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
    slot_end: Annotated[Literal["round", "elliptical"], ANY_SPELLING] = "round"
    slot_end_ratio: Annotated[float, Field(ge=0.3, le=2)] | None = None
    """An elliptical end's depth over half the slot's width; 0.7 if left out."""
    cone_angle: Annotated[units.Angle, between("1 deg", "45 deg", units.ANGLE)] = tidy(math.pi / 12)
    """The half-angle of the bands and their seat."""
    rear_band: BandSection = BandSection()
    front_band: BandSection = BandSection()
    spacing_error: Annotated[units.Length, between("-1 mm", "1 mm", units.LENGTH)] = 0.0
    """How much more draw the front band needs than the rear one before it touches its cone."""
    thread_pitch: units.Size = 1.5e-3
    """The travel of the nut, or of a plunger's screw, in one turn."""
    friction: _Friction = 0.12
    """Between the bands and their seat."""
    nut_friction: _Friction = 0.15
    """In the thread and under the nut."""
    housing: HousingSection | None = None
    """The seat is rigid if left out."""
    fatigue: FatigueSection = FatigueSection()
    clamping: ClampingSection | None = None
    bush: BushSection = BushSection()

    @model_validator(mode="after")
    def _keys_suit_the_kind(self) -> Self:
        for key in sorted(self.model_fields_set - self.keys):
            raise BadKeyError(key, f"has no meaning for {self.description}; remove it")
        if self.slot_end_ratio is not None and self.slot_end != "elliptical":
            raise BadKeyError("slot_end_ratio", "only goes with `slot_end: elliptical`")
        return self

    @property
    def description(self) -> str:
        """Which design it is, in words."""
        if self.kind == "slotted":
            return "a sleeve from a file" if self.file else "a slotted sleeve"
        return "rigid segments" if self.kind == "segments" else "a hydroplastic bush"

    @property
    def keys(self) -> set[str]:
        """Those that this design takes."""
        return _ALWAYS | _KEYS[self.description]

    @property
    def nut(self) -> Nut:
        """The nut, or the plunger's screw."""
        return Nut(self.thread_pitch, self.nut_friction)

    def design(self, layout: PadLayout, recess_depth: float, first_pad_at: float) -> Design:
        """Its shape."""
        if self.file is not None:
            return OwnSleeve(layout, first_pad_at, self.file, units.LENGTH(f"1 {self.unit}"))
        if self.kind == "hydroplastic":
            return self.bush.bush(layout, self.material.yield_strength)
        geometry = self.geometry(layout, recess_depth)
        if self.kind == "slotted":
            return geometry
        slope, half_arc = math.tan(self.cone_angle), layout.pad_angle / 2
        bands = (geometry.rear_band, geometry.front_band)
        cones = (Cone(b.start, b.end, b.small_diameter / 2, slope, half_arc) for b in bands)
        return Segments(layout, tuple(cones))

    def geometry(self, layout: PadLayout, recess_depth: float) -> SleeveGeometry:
        """Every dimension of a slotted sleeve, given or by rule."""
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
            slot_end_ratio=1.0
            if self.slot_end == "round"
            else self.slot_end_ratio or _ELLIPTICAL_END,
        )
