"""The parts of the `spindle` section that describe its shaft and what holds it."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.spindle import Disc, Springs
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.names import Name
from hydrospindle.study.section import Section, mm
from hydrospindle.study.units import between

_Density = Annotated[units.Density, between("100 kg/m^3", "25000 kg/m^3", units.DENSITY)]
_Bore = Annotated[units.Length, between("0 mm", "5 m", units.LENGTH)]
_Stiffness = Annotated[units.Stiffness, between("0 N/um", "1e8 N/um", units.STIFFNESS)]
_HousingStiffness = Annotated[units.Stiffness, between("0.01 N/um", "1e8 N/um", units.STIFFNESS)]
_Damping = Annotated[units.Damping, between("0 N*s/um", "1e5 N*s/um", units.DAMPING)]
_Angular = Annotated[
    units.AngularStiffness, between("0 N*m/rad", "1e13 N*m/rad", units.ANGULAR_STIFFNESS)
]
_Inertia = Annotated[units.Inertia, between("0 kg*m^2", "1e5 kg*m^2", units.INERTIA)]


class ShaftMaterial(Section):
    """What is left out is that of steel."""

    youngs_modulus: Annotated[units.Pressure, between("1 GPa", "1200 GPa", units.PRESSURE)] = 210e9
    poisson_ratio: float = Field(0.3, ge=0, le=0.49)
    density: _Density = 7850.0


class StepSection(Section):
    """One length of the shaft."""

    length: units.Size
    diameter: units.Size
    bore: _Bore = 0.0

    @model_validator(mode="after")
    def _has_a_wall(self) -> Self:
        if self.bore > 0.999 * self.diameter:
            raise BadKeyError("bore", f"must be less than the diameter, {mm(self.diameter)}")
        return self


class SpringSection(Section):
    """Springs and dampers at one place, alike in every radial direction."""

    at: units.Length
    """From the rear end."""
    stiffness: _Stiffness = 0.0
    damping: _Damping = 0.0
    tilt_stiffness: _Angular = 0.0
    tilt_damping: Annotated[units.AngularDamping, Field(ge=0)] = 0.0
    axial_stiffness: _Stiffness = 0.0
    torsional_stiffness: _Angular = 0.0

    @property
    def springs(self) -> Springs:
        """The same for the solver."""
        return Springs(**self.model_dump(include=set(Springs._fields)))


class JointSection(SpringSection):
    """A tool's or a chuck's joint, which cuts the shaft. It is rigid where it has no spring."""

    @model_validator(mode="after")
    def _springs_are_real(self) -> Self:
        for key in sorted(self.model_fields_set):
            if key.endswith("stiffness") and not getattr(self, key):
                raise BadKeyError(key, "must be over zero; leave it out to make that way rigid")
        if not any(self.springs):
            raise BadKeyError("stiffness", "is missing; without a spring there is no joint")
        return self


class SupportSection(SpringSection):
    """A bearing of the study with its middle at this place, or springs to the ground."""

    name: Name | None = None
    bearing: str | None = None
    """The name of a journal or a thrust bearing."""
    closure: units.Length | None = None
    """This journal bearing's own, in place of the spindle's."""
    axial_damping: _Damping = 0.0
    housing_stiffness: _HousingStiffness | None = None
    """That of the housing, in series with this support; rigid if left out."""

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        springs = sorted(self.model_fields_set & set(Springs._fields))
        if self.bearing is not None and springs:
            cause = (
                "is given beside `bearing`. For the housing, which acts in series with the bearing,"
                " write `housing_stiffness`; its damping and tilting are not modelled. A second"
                " support at the same place is no housing, because it acts in parallel"
            )
            raise BadKeyError("stiffness" if "stiffness" in springs else springs[0], cause)
        if springs and not any(self.springs):
            raise BadKeyError(springs[0], "is zero, so this support holds nothing")
        if self.bearing is None and not any(self.springs):
            raise BadKeyError("bearing", "is missing; a support needs a bearing or a stiffness")
        if self.axial_damping and not self.axial_stiffness:
            raise BadKeyError("axial_damping", "needs an axial_stiffness")
        carries_force = self.bearing or self.stiffness or self.damping or self.axial_stiffness
        if self.housing_stiffness and not carries_force:
            cause = "changes nothing, as this support only resists tilting or twisting"
            raise BadKeyError("housing_stiffness", cause)
        return self


class DiscSection(Section):
    """A pulley, chuck or wheel: by its size, or by its mass and inertias."""

    at: units.Length
    diameter: units.Size | None = None
    width: units.Size | None = None
    bore: _Bore | None = None
    """The shaft's diameter there if left out."""
    density: _Density | None = None
    """The shaft's if left out."""
    mass: Annotated[units.Mass, between("1 g", "100000 kg", units.MASS)] | None = None
    polar_inertia: _Inertia | None = None
    diametral_inertia: _Inertia | None = None
    """Half the polar one if left out."""

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        given = {key for key, value in self if value is not None}
        sizes = sorted(given & {"diameter", "width", "bore", "density"})
        if sizes and given & {"mass", "polar_inertia", "diametral_inertia"}:
            raise BadKeyError(sizes[0], "give either the disc's size, or its mass and inertias")
        for key in sorted(({"diameter", "width"} if sizes else {"mass"}) - given):
            raise BadKeyError(key, "is missing; a disc needs a diameter and a width, or a mass")
        across = self.diametral_inertia
        if across is not None and (self.polar_inertia or 0) > 2.02 * across:
            raise BadKeyError("polar_inertia", "is over twice the diametral one, as no body's is")
        return self

    def disc(self, shaft: float, density: float) -> Disc:
        """On a shaft of this diameter and density."""
        if self.diameter is None or self.width is None:
            polar = self.polar_inertia or 0.0
            across = polar / 2 if self.diametral_inertia is None else self.diametral_inertia
            return Disc(self.at, self.mass or 0.0, polar, across)
        bore = shaft if self.bore is None else self.bore
        mass = (self.density or density) * math.pi * (self.diameter**2 - bore**2) / 4 * self.width
        polar = mass * (self.diameter**2 + bore**2) / 8
        across = polar / 2 + mass * self.width**2 / 12
        return Disc(self.at, mass, polar, across, (self.diameter, self.width))
