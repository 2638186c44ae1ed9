"""The `sleeve` section describes the adjustable sleeve, and sizes by rule what is left out.

The rules scale one sleeve of 100 mm bore and 70 mm length: radial sizes with the bore and
axial ones with the length. docs/sleeve.md says which of its dimensions are assumed.
"""

import math
from typing import Annotated, Literal

from pydantic import Field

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
from hydrospindle.study.units import round_noise

_Modulus = Annotated[float, units.PRESSURE.between("1 GPa", "1e6 GPa")]
_Strength = Annotated[float, units.PRESSURE.between("10 MPa", "10 GPa")]
# The yield and the tensile strength of 65G spring steel, in Pa.
_YIELD, _TENSILE = 785e6, 980e6


class MaterialSection(Section):
    """The sleeve's material. Any property that is left out is that of 65G spring steel."""

    youngs_modulus: _Modulus = 210e9
    poisson_ratio: float = Field(0.29, ge=0, le=0.45)
    yield_strength: _Strength = _YIELD
    tensile_strength: _Strength | None = None
    """The tensile strength; 1.25 times the yield strength if left out, as for 65G."""
    endurance_limit: _Strength | None = None
    """The endurance limit of the finished part under fully reversed stress; estimated for steel if
    left out."""

    def _check(self) -> None:
        strength = self.strength
        if strength.tensile_strength < strength.yield_strength:
            cause = f"is under the yield strength, {self.yield_strength / 1e6:g} MPa"
            raise BadKeyError("tensile_strength", cause)
        if strength.endurance_limit > 0.75 * strength.tensile_strength:
            cause = f"is over 3/4 of the tensile strength, {strength.tensile_strength / 1e6:g} MPa"
            raise BadKeyError("endurance_limit", cause)

    @property
    def elastic(self) -> Material:
        """The elastic constants, as the solver takes them."""
        return Material(self.youngs_modulus, self.poisson_ratio)

    @property
    def strength(self) -> Strength:
        """The strengths. The endurance limit is Shigley's for a machined part, 99 % reliable."""
        tensile = self.tensile_strength or round_noise(self.yield_strength * _TENSILE / _YIELD)
        surface = min(4.51 * (tensile / 1e6) ** -0.265, 1)
        limit = round_noise(min(tensile / 2, 700e6) * surface * 0.814)
        return Strength(self.yield_strength, tensile, self.endurance_limit or limit)


class BandSection(Section):
    """A conical band on the outside of each pad slides in the seat."""

    start: units.Length | None = Field(None, alias="from")
    """The axial position z of the band's small end, from the bearing's mid-plane. The nose is at
    +z."""
    to: units.Length | None = None
    """The axial position z of the band's large end."""
    small_diameter: units.Size | None = None

    def band(self, start: float, end: float, small_diameter: float) -> Band:
        """Return the band, with these sizes in m for any that the study leaves out."""
        return Band(
            round_noise(start) if self.start is None else self.start,
            round_noise(end) if self.to is None else self.to,
            self.small_diameter or round_noise(small_diameter),
        )


class HousingSection(Section):
    """The housing is an elastic ring that holds the seat."""

    outer_diameter: units.Size
    youngs_modulus: _Modulus = 210e9
    poisson_ratio: float = Field(0.29, ge=0, le=0.45)

    @property
    def housing(self) -> Housing:
        """The housing, as the solver takes it."""
        return Housing(self.outer_diameter, Material(self.youngs_modulus, self.poisson_ratio))


class FatigueSection(Section):
    """The sleeve is adjusted repeatedly between these two closures."""

    start: units.Length = Field(0.0, alias="from")
    """The closure at one end of the cycle; 0 if left out."""
    to: units.Length | None = None
    """The closure at the other end; the largest of the points if left out."""


class ClampingSection(Section):
    """A chuck holds the sleeve while its bore is ground."""

    force: Annotated[float, units.FORCE.between("0 N", "1 MN")]
    """The radial force of EACH jaw."""
    jaws: int = Field(3, ge=2, le=48)
    first_at: units.Direction = 0.0
    """The direction of one jaw, from +x toward +y."""
    jaw_angle: Annotated[float, units.ANGLE.between("0 deg", "180 deg")] = round_noise(math.pi / 18)
    """The arc that one jaw covers; 10 deg if left out."""
    grips: Annotated[Literal["tail", "bands"], ANY_SPELLING] = "tail"
    """The part of the sleeve that the jaws grip."""

    def _check(self) -> None:
        if self.jaws * self.jaw_angle > math.tau * (1 + 1e-9):
            raise BadKeyError("jaw_angle", f"{self.jaws} jaws this wide overlap")

    def chuck(self, layout: PadLayout, first_pad_at: float) -> Chuck:
        """Return the chuck in the sleeve's own axes, as the solver takes it."""
        first_at = round_noise(self.first_at - first_pad_at + layout.pitch / 2)
        return Chuck(self.jaws, self.force, first_at, self.jaw_angle, self.grips)


class BushSection(Section):
    """A hydroplastic bush. Sizes that are left out follow the rules of Fedorynenko and Sapon."""

    bore: units.Size | None = None
    """The bore of the bush, which is also the outer diameter of the segments."""
    wall: units.Size | None = None
    """The thickness of the thin wall."""
    thin_length: units.Size | None = None
    """The axial length of the thin wall."""
    cavity_height: units.Size | None = None
    """The radial thickness of the filler."""
    plunger_diameter: units.Size | None = None
    filler_modulus: Annotated[float, units.PRESSURE.between("10 MPa", "50 GPa")] = 2e9
    """The filler's bulk modulus."""
    allowed_pressure: Annotated[float, units.PRESSURE.between("1 MPa", "100 MPa")] = 20e6
    """The highest allowed pressure in the filler."""
    safety_factor: float = Field(1.35, ge=1, le=10)
    """The safety factor against yield, in the rules for the wall and for the largest closure."""

    def bush(self, layout: PadLayout, yield_strength: float) -> Bush:
        """Return the bush with every dimension.

        The rules are (7.2), (7.5) and (7.7) of Fedorynenko and Sapon. The last two are in mm.
        """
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


_SLOT_END_RATIOS = {"round": 1.0, "elliptical": 0.7}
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
    """The sleeve adjusts the radial clearance. Any key that is left out is sized by rule."""

    kind: Annotated[Literal["slotted", "segments", "hydroplastic"], ANY_SPELLING] = "slotted"
    """The design: a slotted elastic sleeve, rigid segments, or a hydroplastic bush."""
    file: Annotated[str, Field(min_length=1, max_length=1000)] | None = None
    """The path of your own sleeve, relative to the study. It is a STEP file or a tagged mesh."""
    unit: Annotated[Literal["mm", "m", "cm", "inch"], ANY_SPELLING] = "mm"
    """The unit of a mesh's coordinates."""
    coupled: bool = True
    """Let the bore deflect under load. If false, it keeps its adjusted shape."""
    material: MaterialSection = MaterialSection()
    outer_diameter: units.Size | None = None
    neck_bore: units.Size | None = None
    """The inner diameter of the neck and the tail."""
    neck_length: units.Size | None = None
    """The slotted length behind the bearing."""
    tail_length: units.Size | None = None
    """The length of the threaded ring."""
    web: units.Size | None = None
    """The thickness of the steel that is left between the slots, and beyond their ends."""
    slot_end: Annotated[Literal["round", "elliptical"], ANY_SPELLING] = "round"
    slot_end_ratio: Annotated[float, Field(ge=0.3, le=2)] | None = None
    """The depth of an elliptical slot end, divided by half the slot's width; 0.7 if left out."""
    cone_angle: Annotated[float, units.ANGLE.between("1 deg", "45 deg")] = round_noise(math.pi / 12)
    """The half-angle of the bands and their seat."""
    rear_band: BandSection = BandSection()
    front_band: BandSection = BandSection()
    spacing_error: Annotated[float, units.LENGTH.between("-1 mm", "1 mm")] = 0.0
    """How much more draw the front band needs than the rear one before it touches its cone."""
    thread_pitch: units.Size = 1.5e-3
    """The travel of the nut, or of a plunger's screw, in one turn."""
    friction: _Friction = 0.12
    """The coefficient of friction between the bands and their seat."""
    nut_friction: _Friction = 0.15
    """The coefficient of friction in the thread and under the nut."""
    housing: HousingSection | None = None
    """An elastic housing around the seat. The seat is rigid if this is left out."""
    fatigue: FatigueSection = FatigueSection()
    clamping: ClampingSection | None = None
    bush: BushSection = BushSection()

    def _check(self) -> None:
        foreign = self.model_fields_set - self.keys
        self.refuse_keys(foreign, f"has no meaning for {self.description}; remove it")
        if self.slot_end != "elliptical":
            self.refuse_keys({"slot_end_ratio"}, "only goes with `slot_end: elliptical`")

    @property
    def description(self) -> str:
        """The kind of design in words, for messages."""
        if self.kind == "slotted":
            return "a sleeve from a file" if self.file else "a slotted sleeve"
        return "rigid segments" if self.kind == "segments" else "a hydroplastic bush"

    @property
    def keys(self) -> set[str]:
        """The keys that this kind of design takes."""
        return _ALWAYS | _KEYS[self.description]

    @property
    def nut(self) -> Nut:
        """The nut or the plunger's screw, as the solver takes it."""
        return Nut(self.thread_pitch, self.nut_friction)

    def design(self, layout: PadLayout, recess_depth: float, first_pad_at: float) -> Design:
        """Return the sleeve's shape, for this bore. The depth is in m and the direction in rad."""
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
        """Return every dimension of a slotted sleeve, as given or by rule."""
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
            slot_end_ratio=self.slot_end_ratio or _SLOT_END_RATIOS[self.slot_end],
        )
