"""The `control` section."""

import math
from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from hydrospindle.model.control import Lag, Relay, ScheduleLimits, Stepper, Valves
from hydrospindle.study import units
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import ShaftSpeed, as_list, values_of
from hydrospindle.study.section import Section
from hydrospindle.study.spindle import SpindleSection
from hydrospindle.study.units import between

_Frequency = Annotated[units.Speed, between("0.01 Hz", "20 kHz", units.SPEED)]
_Ratio = Annotated[float, Field(ge=0.01, le=10)]
_Backlash = Annotated[units.Angle, between("0 deg", "90 deg", units.ANGLE)]
_Small = Annotated[units.Length, between("0.001 um", "1 mm", units.LENGTH)]
_USUAL_BACKLASH = math.radians(8.9 / 60)


class ValveSection(Section):
    """A proportional flow valve on each recess, beside its restrictor."""

    gain: Annotated[units.ValveGain, Field(gt=0)] | None = None
    """Flow per offset of the journal; if left out, the largest that keeps 8 dB and 30 deg."""
    frequency: _Frequency = 100 * math.tau
    damping_ratio: _Ratio = 0.7
    largest_flow: Annotated[units.Flow, Field(gt=0)] = 3.5 / 6e4
    closure: units.Length | None = None
    """The spindle's first if left out."""

    @property
    def valves(self) -> Valves:
        """The same for the solver."""
        return Valves(Lag(self.frequency, self.damping_ratio), self.largest_flow, self.gain)


class RelaySection(Section):
    """A relay reverses a cylinder that turns the nut."""

    nut_speed: Annotated[units.Speed, between("0.001 deg/s", "600 rpm", units.SPEED)] = (
        math.radians(2)
    )
    backlash: _Backlash = _USUAL_BACKLASH
    """The whole play, as an angle of the nut."""
    dead_band: Annotated[units.Length, Field(ge=0)] = 0.0
    """The relay switches this far above and below the allowed orbit."""
    valve_frequency: _Frequency = 40 * math.tau
    cylinder_frequency: _Frequency = 2 * math.tau
    damping_ratio: _Ratio = 0.7
    """Of both."""

    @property
    def relay(self) -> Relay:
        """The same for the solver."""
        lags = (Lag(f, self.damping_ratio) for f in (self.valve_frequency, self.cylinder_frequency))
        return Relay(self.nut_speed, self.backlash, self.dead_band, tuple(lags))


class StepperSection(Section):
    """A stepper motor turns the nut through a gear."""

    step: Annotated[units.Length, between("0.05 um", "1 mm", units.LENGTH)] = 5e-6
    """Of closure, in each move."""
    pulses_per_turn: int = Field(200, ge=4, le=1_000_000)
    ratio: float = Field(10, ge=0.1, le=10_000)
    """Turns of the motor for one of the nut."""
    pulse_rate: Annotated[units.Speed, between("0.1 Hz", "1 MHz", units.SPEED)] = 200 * math.tau
    backlash: _Backlash = _USUAL_BACKLASH
    """The whole play, as an angle of the nut."""
    frequency: _Frequency = 50 * math.tau
    damping_ratio: _Ratio = 0.3

    @property
    def stepper(self) -> Stepper:
        """The same for the solver."""
        pulse, lag = (
            math.tau / self.pulses_per_turn / self.ratio,
            Lag(self.frequency, self.damping_ratio),
        )
        return Stepper(self.step, pulse, self.pulse_rate / math.tau, self.ratio, self.backlash, lag)


class ScheduleSection(Section):
    """For each speed and load of the bearing's points, the stiffest closure within these limits."""

    power: Annotated[units.Power, Field(gt=0)] | None = None
    """Friction plus pumping, at most."""
    temperature_rise: Annotated[units.Warming, Field(gt=0)] | None = None
    min_film: _Small | None = None

    @property
    def limits(self) -> ScheduleLimits:
        """The same for the solver."""
        return ScheduleLimits(**self.model_dump())


class ControlSection(Section):
    """Ways to drive one bearing. The three loops answer the spindle's cutting force."""

    bearing: str | None = None
    """The one with the sensors; that nearest the nose, or the only one, if left out."""
    speed: ShaftSpeed | None = None
    """Of the loops; the spindle's top speed if left out."""
    allowed_orbit: _Small | None = None
    """The radius that the relay and the stepper hold the journal to."""
    valves: ValveSection | None = None
    relay: RelaySection | None = None
    stepper: StepperSection | None = None
    schedule: ScheduleSection | None = None

    def driven(self, bearings: Mapping[str, BearingSection], spindle: SpindleSection | None) -> str:
        """The bearing's name; empty if that is not clear."""
        supports = sorted(spindle.supports if spindle else (), key=lambda each: -each.at)
        names = [each.bearing for each in supports if each.bearing in bearings]
        return (
            self.bearing or next(iter(names or (bearings if len(bearings) == 1 else ())), "") or ""
        )

    def check(self, bearings: Mapping[str, BearingSection], spindle: SpindleSection | None) -> None:
        """Raise BadKeyError, from the study's top, unless the study has what these need."""
        loops = [key for key in ("valves", "relay", "stepper") if getattr(self, key)]
        if not (loops or self.schedule):
            raise BadKeyError(
                "control", "needs one of valves, relay, stepper and schedule; {} will do"
            )
        if (name := self.driven(bearings, spindle)) not in bearings:
            known = ", ".join(bearings) or "none"
            raise BadKeyError(
                "control.bearing", f"must name a journal bearing; the study has {known}"
            )
        bearing, blocks = bearings[name], as_list(bearings[name].points)
        if self.schedule:
            if len({closure for block in blocks for closure in block.closures}) < 2:
                raise BadKeyError(
                    "control.schedule", f"needs several closures in the points of {name}"
                )
            if any(block.position for block in blocks):
                raise BadKeyError(
                    "control.schedule", f"needs loads in the points of {name}, not positions"
                )
            if self.schedule.temperature_rise and not bearing.supply:
                raise BadKeyError(
                    "control.schedule.temperature_rise", "needs a bearing with recesses"
                )
        for key in loops:
            if spindle is None or all(each.bearing != name for each in spindle.supports):
                raise BadKeyError(f"control.{key}", f"needs a spindle that has {name} as a support")
            if not any(spindle.loading.cutting[:2]):
                raise BadKeyError(f"control.{key}", "needs a spindle.cutting_force along x or y")
            if key == "valves":
                self._check_valves(bearing, spindle)
            else:
                self._check_gap_drive(f"control.{key}", name, bearing, spindle)

    def _check_valves(self, bearing: BearingSection, spindle: SpindleSection) -> None:
        if bearing.layout.recess_count < 3:
            raise BadKeyError("control.valves", "needs a bearing with three recesses or more")
        if self.valves and self.valves.closure not in (None, *values_of(spindle.closure or 0.0)):
            raise BadKeyError("control.valves.closure", "must be one of the spindle's closures")

    def _check_gap_drive(
        self, key: str, name: str, bearing: BearingSection, spindle: SpindleSection
    ) -> None:
        if bearing.sleeve is None:
            raise BadKeyError(key, f"needs a sleeve in {name}, whose nut it turns")
        if self.allowed_orbit is None:
            raise BadKeyError("control.allowed_orbit", f"is missing; {key} needs it")
        if self.relay and self.relay.dead_band >= self.allowed_orbit:
            raise BadKeyError("control.relay.dead_band", "must be less than the allowed orbit")
        own = any(each.bearing == name and each.closure is not None for each in spindle.supports)
        if own or len(set(values_of(spindle.closure or 0.0))) < 3:
            cause = f"needs three or more values of spindle.closure, which {name} must follow"
            raise BadKeyError(key, cause)
