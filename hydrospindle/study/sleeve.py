"""The `sleeve` section, and the rules that size what it leaves out.

The rules scale one sleeve of 100 mm bore and 70 mm length: radial sizes with the bore and
axial ones with the length. docs/sleeve.md says which of its dimensions are assumed.
"""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hydrospindle.model.designs import (
    Bush,
    Chuck,
    Design,
    Housing,
    Nut,
    OwnSleeve,
    Segments,
    Strength,
)
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Band, Cone, Material, SleeveGeometry
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import ANY_SPELLING, Section
from hydrospindle.study.units import between, round_noise

_Modulus = Annotated[units.Pressure, between("1 GPa", "1e6 GPa", units.PRESSURE)]
_Strength = Annotated[units.Pressure, between("10 MPa", "10 GPa", units.PRESSURE)]
# Of 65G steel.
_YIELD, _TENSILE = 785e6, 980e6


class MaterialSection(Section):
    """The sleeve's material. What is left out is that of 65G spring steel."""

    youngs_modulus: _Modulus = 210e9
    poisson_ratio: float = Field(0.29, ge=0, le=0.45)
    yield_strength: _Strength = _YIELD
    tensile_strength: _Strength | None = None
    """1.25 times the yield strength if left out, as for 65G."""
    endurance_limit: _Strength | None = None
    """The part's own, under fully reversed stress; estimated for steel if left out."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        strength = self.strength
        if strength.tensile_strength < strength.yield_strength:
            cause = f"is under the yield strength, {self.yield_strength / 1e6:g} MPa"
            raise BadKeyError("tensile_strength", cause)
        if strength.endurance_limit > 0.75 * strength.tensile_strength:
            cause = f"is over 3/4 of the tensile strength, {strength.tensile_strength / 1e6:g} MPa"
            raise BadKeyError("endurance_limit", cause)
        return self

    @property
    def elastic(self) -> Material:
        """What the elastic solver needs."""
        return Material(self.youngs_modulus, self.poisson_ratio)

    @property
    def strength(self) -> Strength:
        """What it bears, with Shigley's endurance limit for a machined part at 99 % reliability."""
        tensile = self.tensile_strength or round_noise(self.yield_strength * _TENSILE / _YIELD)
        surface = min(4.51 * (tensile / 1e6) ** -0.265, 1)
        limit = round_noise(min(tensile / 2, 700e6) * surface * 0.814)
        return Strength(self.yield_strength, tensile, self.endurance_limit or limit)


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
            round_noise(start) if self.start is None else self.start,
            round_noise(end) if self.to is None else self.to,
            self.small_diameter or round_noise(small_diameter),
        )


class HousingSection(Section):
    """An elastic ring that holds the seat."""

    outer_diameter: units.Size
    youngs_modulus: _Modulus = 210e9
    poisson_ratio: float = Field(0.29, ge=0, le=0.45)

    @property
    def housing(self) -> Housing:
        """The same for the solver."""
        return Housing(self.outer_diameter, Material(self.youngs_modulus, self.poisson_ratio))


class FatigueSection(Section):
    """The adjustment that is repeated, between two closures."""

    start: units.Length = Field(0.0, alias="from")
    to: units.Length | None = None
    """The largest closure of the points if left out."""


class ClampingSection(Section):
    """The chuck that holds the sleeve while its bore is ground."""

    force: Annotated[units.Force, between("0 N", "1 MN", units.FORCE)]
    """The radial force of EACH jaw."""
    jaws: int = Field(3, ge=2, le=48)
    first_at: units.Direction = 0.0
    """The direction of one jaw, from +x toward +y."""
    jaw_angle: Annotated[units.Angle, between("0 deg", "180 deg", units.ANGLE)] = round_noise(
        math.pi / 18
    )
    """The arc that one jaw covers; 10 deg if left out."""
    grips: Annotated[Literal["tail", "bands"], ANY_SPELLING] = "tail"

    @model_validator(mode="after")
    def _jaws_fit(self) -> Self:
        if self.jaws * self.jaw_angle > math.tau * (1 + 1e-9):
            raise BadKeyError("jaw_angle", f"{self.jaws} jaws this wide overlap")
        return self

    def chuck(self, layout: PadLayout, first_pad_at: float) -> Chuck:
        """The same for the solver."""
        first_at = round_noise(self.first_at - first_pad_at + layout.pitch / 2)
        return Chuck(self.jaws, self.force, first_at, self.jaw_angle, self.grips)


class BushSection(Section):
    """The hydroplastic bush. What is left out is sized by the monograph's rules."""

    bore: units.Size | None = None
    """Which is the segments' outer diameter."""
    wall: units.Size | None = None
    thin_length: units.Size | None = None
    cavity_height: units.Size | None = None
    """The filler's thickness."""
    plunger_diameter: units.Size | None = None
    filler_modulus: Annotated[units.Pressure, between("10 MPa", "50 GPa", units.PRESSURE)] = 2e9
    """The filler's bulk modulus."""
    allowed_pressure: Annotated[units.Pressure, between("1 MPa", "100 MPa", units.PRESSURE)] = 20e6
    """In the filler."""
    safety_factor: float = Field(1.35, ge=1, le=10)
    """Against yield, in the rules for the wall and the range."""

    def bush(self, layout: PadLayout, yield_strength: float) -> Bush:
        """Every dimension. The rules are (7.2), (7.5) and (7.7); the last two count millimetres."""
        bore = self.bore or round_noise(1.28 * layout.diameter)
        wall = 0.475 * self.allowed_pressure * bore * self.safety_factor / yield_strength
        return Bush(
            layout=layout,
            bore=bore,
            wall=self.wall or round_noise(wall),
            thin_length=self.thin_length or round_noise(layout.length + bore / 2),
            cavity_height=self.cavity_height or round_noise(2e-3 * (1e3 * bore) ** (1 / 3)),
            plunger_diameter=self.plunger_diameter or round_noise(1.8e-3 * math.sqrt(1e3 * bore)),
            filler_modulus=self.filler_modulus,
        )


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
    cone_angle: Annotated[units.Angle, between("1 deg", "45 deg", units.ANGLE)] = round_noise(
        math.pi / 12
    )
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
        outer = self.outer_diameter or round_noise(128 * radial)
        rear = self.rear_band.band(-27 * axial, -10 * axial, outer + 2 * radial)
        # The rear band has to pass through the front cone of the seat.
        passage = 2 * rear.radius_at(rear.end, self.cone_angle)
        front_diameter = max(rear.small_diameter + 9.2 * radial, passage)
        return SleeveGeometry(
            layout=layout,
            recess_depth=recess_depth,
            outer_diameter=outer,
            neck_bore=self.neck_bore or round_noise(102 * radial),
            neck_length=self.neck_length or round_noise(45 * axial),
            tail_length=self.tail_length or round_noise(35 * axial),
            web=self.web or round_noise(3 * radial),
            cone_angle=self.cone_angle,
            rear_band=rear,
            front_band=self.front_band.band(13 * axial, 26 * axial, front_diameter),
            slot_end_ratio=1.0
            if self.slot_end == "round"
            else self.slot_end_ratio or _ELLIPTICAL_END,
        )
