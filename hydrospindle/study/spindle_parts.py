"""The parts of the `spindle` section that describe its shaft and what holds it."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.spindle import Disc, Machining, OrbitSpec, Springs, Triple
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import ShaftSpeed, Sweep
from hydrospindle.study.section import Name, Section, mm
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


_Deviation = Annotated[units.Force, Field(ge=0)]


class Components[T](Section):
    """One that is left out is zero. z points from the rear end to the nose."""

    x: T | None = None
    y: T | None = None
    z: T | None = None


def triple(given: Components[float]) -> Triple:
    """Its three numbers."""
    return given.x or 0.0, given.y or 0.0, given.z or 0.0


class LoadSection(Components[units.Force]):
    """A steady force, such as a belt's pull."""

    at: units.Length


class ScatterSection(Section):
    """The cutting force's standard deviations, spread evenly over a band of frequency."""

    x: _Deviation = 0.0
    y: _Deviation = 0.0
    start: units.Frequency = Field(0.0, alias="from")
    to: units.Frequency

    @model_validator(mode="after")
    def _is_a_band(self) -> Self:
        if self.to <= self.start:
            raise BadKeyError("to", "must be over `from`")
        if not (self.x or self.y):
            raise BadKeyError("x", "is missing; give the scatter along x or y")
        return self


class UnbalanceSection(Section):
    """A mass times its radius."""

    at: units.Length
    amount: Annotated[units.Unbalance, units.between("0 g*mm", "100 kg*m", units.UNBALANCE)]
    angle: units.Direction = 0.0
    """Where it points when the journals' form errors lie as stated."""


class RippleSection(Section):
    """Of the supply pressure."""

    amplitude: Annotated[units.Percentage, Field(gt=0, le=0.5)]
    frequency: Annotated[units.Frequency, Field(gt=0)]


class OrbitSection(Section):
    """Motion in time with the nonlinear film, at every combination of speed and closure."""

    speed: Sweep[ShaftSpeed] | None = None
    """The spindle's top speed if left out."""
    closure: Sweep[units.Length] | None = None
    """The spindle's if left out."""
    revolutions: int = Field(20, ge=2, le=2000)
    pump_ripple: RippleSection | None = None
    seed: int = Field(0, ge=0, lt=2**32)
    """Of the cutting force's scatter."""

    @property
    def record(self) -> OrbitSpec:
        """The same for the solver."""
        ripple = self.pump_ripple
        pair = (ripple.amplitude, ripple.frequency) if ripple else None
        return OrbitSpec(self.revolutions, pair, self.seed)


class ToolSection(Section):
    """How the spindle's motion marks the part."""

    direction: units.Direction = 0.0
    """Of a fixed tool, or of the work at a wheel, from +x toward +y."""
    rotating: bool = False
    """The tool turns with the spindle, as in boring."""
    work_speed: Annotated[ShaftSpeed, Field(gt=0)] | None = None
    """If the spindle carries a grinding wheel."""
    dressed: bool = True
    """The wheel was dressed on this spindle, so it has no run-out."""

    @model_validator(mode="after")
    def _one_process(self) -> Self:
        if self.rotating and self.work_speed:
            raise BadKeyError("work_speed", "is for grinding, and `rotating` for boring; keep one")
        if "dressed" in self.model_fields_set and not self.work_speed:
            raise BadKeyError("dressed", "is for a grinding wheel, which needs a `work_speed`")
        return self

    @property
    def machining(self) -> Machining:
        """The same for the solver."""
        return Machining(self.direction, self.rotating, self.work_speed, self.dressed)
