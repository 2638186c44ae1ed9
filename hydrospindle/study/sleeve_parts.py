"""The smaller sections inside `sleeve`. docs/sleeve.md gives the sources of their defaults."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hydrospindle.model.designs import Bush, Chuck, Housing, Strength
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Band, Material
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import ANY_SPELLING, Section
from hydrospindle.study.units import between, tidy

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
        tensile = self.tensile_strength or tidy(self.yield_strength * _TENSILE / _YIELD)
        surface = min(4.51 * (tensile / 1e6) ** -0.265, 1)
        limit = tidy(min(tensile / 2, 700e6) * surface * 0.814)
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
            tidy(start) if self.start is None else self.start,
            tidy(end) if self.to is None else self.to,
            self.small_diameter or tidy(small_diameter),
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
    jaw_angle: Annotated[units.Angle, between("0 deg", "180 deg", units.ANGLE)] = tidy(math.pi / 18)
    """The arc that one jaw covers; 10 deg if left out."""
    grips: Annotated[Literal["tail", "bands"], ANY_SPELLING] = "tail"

    @model_validator(mode="after")
    def _jaws_fit(self) -> Self:
        if self.jaws * self.jaw_angle > math.tau * (1 + 1e-9):
            raise BadKeyError("jaw_angle", f"{self.jaws} jaws this wide overlap")
        return self

    def chuck(self, layout: PadLayout, first_pad_at: float) -> Chuck:
        """The same for the solver."""
        first_at = tidy(self.first_at - first_pad_at + layout.pitch / 2)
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
        bore = self.bore or tidy(1.28 * layout.diameter)
        wall = 0.475 * self.allowed_pressure * bore * self.safety_factor / yield_strength
        return Bush(
            layout=layout,
            bore=bore,
            wall=self.wall or tidy(wall),
            thin_length=self.thin_length or tidy(layout.length + bore / 2),
            cavity_height=self.cavity_height or tidy(2e-3 * (1e3 * bore) ** (1 / 3)),
            plunger_diameter=self.plunger_diameter or tidy(1.8e-3 * math.sqrt(1e3 * bore)),
            filler_modulus=self.filler_modulus,
        )
