"""The parts of the `spindle` section that load it, and that judge its motion."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.spindle import Machining, Record, Triple
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import ShaftSpeed, Sweep
from hydrospindle.study.section import Section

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

    amplitude: Annotated[units.Share, Field(gt=0, le=0.5)]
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
    def record(self) -> Record:
        """The same for the solver."""
        ripple = self.pump_ripple
        pair = (ripple.amplitude, ripple.frequency) if ripple else None
        return Record(self.revolutions, pair, self.seed)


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
