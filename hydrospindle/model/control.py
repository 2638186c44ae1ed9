"""The drives that control a bearing."""

from dataclasses import dataclass
from typing import NamedTuple


class Lag(NamedTuple):
    """A link of second order, with its angular frequency."""

    frequency: float
    damping_ratio: float

    @property
    def polynomials(self) -> tuple[list[float], list[float]]:
        """The numerator and the denominator of its transfer function, whose static gain is one."""
        square = self.frequency**2
        return [square], [1, 2 * self.damping_ratio * self.frequency, square]


@dataclass(frozen=True)
class Valves:
    """A flow valve on each recess. Without a `gain`, it is the largest that keeps the margins."""

    lag: Lag
    largest_flow: float
    gain: float | None = None


@dataclass(frozen=True)
class Relay:
    """It reverses a cylinder that turns the nut. The backlash is the whole play, at the nut."""

    nut_speed: float
    backlash: float
    dead_band: float
    lags: tuple[Lag, ...]


@dataclass(frozen=True)
class Stepper:
    """A motor that closes the gap by `step` at a time. `pulse` is the nut's angle for one."""

    step: float
    pulse: float
    pulse_rate: float
    ratio: float
    backlash: float
    lag: Lag


@dataclass(frozen=True)
class ScheduleLimits:
    """What a closure must keep."""

    power: float | None = None
    temperature_rise: float | None = None
    min_film: float | None = None
