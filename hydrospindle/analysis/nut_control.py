"""The slow control loops, in which a relay or a stepper motor turns the sleeve's nut."""

import math
from collections.abc import Callable
from functools import reduce
from operator import mul

import control
import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from hydrospindle.model.control import Relay, Stepper
from hydrospindle.model.status import NoAnswerError, Status, join_warnings
from hydrospindle.results.table import Tables

_PERIODS, _PER_PERIOD = 16, 2000


class OrbitMap:
    """From closures.csv: its longest run of rows with an answer, and nothing beyond them.

    Attributes:
        angles: The nut's, in radians, as are the arguments of its other attributes.
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        solved = rows["status"] == Status.OK
        runs = (run for _, run in rows[solved].groupby((~solved).cumsum()[solved]))
        longest = max(runs, key=len, default=rows.iloc[:0])
        if len(longest) < 2:
            raise NoAnswerError(Status(rows["status"][~solved].iloc[0]))
        self._rows = longest
        self.angles = np.radians(longest["nut_angle_deg"].to_numpy())
        self.orbit, self.closure, self.lag, self.torque, self._hysteresis = (
            PchipInterpolator(self.angles, longest[name].fillna(0))
            for name in ("orbit", "closure", "lag", "nut_torque", "hysteresis")
        )

    def warnings_up_to(self, closure: float) -> str:
        """Return the warnings of the rows that the way to this closure, in m, is interpolated from.

        For NaN, they are those of all rows.
        """
        # The table holds ten digits, so a closure that close to a row's is that row's.
        last = np.searchsorted(self._rows["closure"], closure - 1e-9 * abs(closure))
        return join_warnings(self._rows["warnings"].iloc[: last + 1])

    def angle_at(self, closure: float) -> float:
        """The last angle if that closure is beyond it."""
        return min([self.angles[-1], *self.closure.solve(closure, extrapolate=False)])

    def dead_angle(self, angle: float) -> float:
        """How far the nut turns back before friction lets the sleeve follow."""
        slope = (self.closure(self.angles[-1]) - self.closure(self.angles[0])) / np.ptp(self.angles)
        return max(float(self._hysteresis(angle) / slope), 0.0)


def simulate_relay(closures: pd.DataFrame, relay: Relay, allowed_orbit: float) -> Tables:
    """Return the relay loop's tables, from closures.csv and the allowed orbit in m."""
    try:
        gap = OrbitMap(closures)
        found = relay_tables(gap, relay, allowed_orbit)
    except NoAnswerError as error:
        return {"relay": pd.DataFrame([{"outcome": error.status.value}])}
    # The nut swings beyond the closure that it aims at, so every row of the map counts.
    found["relay"]["warnings"] = gap.warnings_up_to(math.nan)
    return found


def relay_tables(gap: OrbitMap, relay: Relay, allowed: float) -> dict[str, pd.DataFrame]:
    """It closes while the orbit is over the allowed one, and opens while it is under."""
    crossings, trace = gap.orbit.solve(allowed, extrapolate=False), pd.DataFrame()
    if gap.orbit(gap.angles[0]) <= allowed + relay.dead_band:
        row: dict[str, object] = {"outcome": "not_needed"}
    elif gap.orbit(gap.angles).min() >= allowed - relay.dead_band:
        row = {"outcome": "not_reached"}
    else:
        angle = float(crossings[0])
        play, lag = relay.backlash + gap.dead_angle(angle), float(gap.lag(angle))
        row = {
            "outcome": "cycles",
            "closure": float(gap.closure(angle)),
            "play_deg": math.degrees(play),
            "approach_time": (angle - gap.angles[0] + relay.backlash) / relay.nut_speed,
        }
        predicted = harmonic_balance(relay, play, -float(gap.orbit(angle, 1)), lag)
        grid = np.linspace(gap.angles[0], gap.angles[-1], 4000)
        radii = gap.orbit(grid) - allowed
        trace = simulate(
            relay,
            play,
            lambda at: float(np.interp(at, grid, radii)),
            lag,
            angle,
            (grid[0], grid[-1]),
            1 / predicted["frequency_hz"],
        )
        row |= {f"predicted_{name}": value for name, value in predicted.items()} | cycle_of(trace)
        trace = trace.assign(orbit=trace["error"] + allowed).iloc[:: _PER_PERIOD // 100]
    return {"relay": pd.DataFrame([row]), "relay_trace": trace}


def _drive(relay: Relay) -> control.TransferFunction:
    """From the relay's sign to the pinion's speed."""
    return reduce(
        mul,
        (control.tf(*lag.polynomials) for lag in relay.lags),
        control.tf([relay.nut_speed], [1]),
    )


def harmonic_balance(relay: Relay, play: float, slope: float, lag: float) -> dict[str, float]:
    """The first harmonics' balance. `slope` is the orbit's fall per angle of the nut.

    The relay's output has one size, so each amplitude follows from the frequency alone.
    """
    drive, film = _drive(relay) * control.tf([1], [1, 0]), control.tf([1], [lag, 1])
    backlash = control.friction_backlash_nonlinearity(play)

    def around(w: float) -> tuple[float, float, float]:
        """The phase that is left to half a turn, and the amplitudes of nut and orbit."""
        pinion = 4 / math.pi * abs(drive(1j * w))
        passed = complex(backlash.describing_function(pinion)) if play else 1.0
        orbit = pinion * abs(passed) * slope * abs(film(1j * w))
        if orbit <= relay.dead_band:
            return -math.pi, 0.0, 0.0
        phase = sum(np.angle(control.tf(*each.polynomials)(1j * w)) for each in relay.lags)
        phase += np.angle(passed) + np.angle(film(1j * w)) - math.asin(relay.dead_band / orbit)
        return math.pi / 2 + phase, pinion * abs(passed), orbit

    low = 1e-6
    while around(2 * low)[0] > 0:
        low *= 2
    w = brentq(lambda w: around(w)[0], low, 2 * low, rtol=1e-10) * (1 - 1e-8)
    _, nut, orbit = around(w)
    third = abs((drive * film)(3j * w) / (drive * film)(1j * w)) / 3
    return {
        "frequency_hz": w / math.tau,
        "nut_amplitude_deg": math.degrees(nut),
        "orbit_amplitude": orbit,
        "third_harmonic": third,
    }


def simulate(
    relay: Relay,
    play: float,
    error_at: Callable[[float], float],
    lag: float,
    start: float,
    ends: tuple[float, float],
    period: float,
) -> pd.DataFrame:
    """Some periods from rest at this angle. Limit switches stop the nut at the `ends`."""
    step = period / _PER_PERIOD
    drive = control.ss(_drive(relay)).sample(step)
    follows = 1 - math.exp(-step / lag) if lag else 1.0
    state, rows = np.zeros(drive.nstates), []
    pinion, nut, error, sign = start, start, error_at(start), 1.0
    for _ in range(_PERIODS * _PER_PERIOD):
        pinion += step * float(drive.C[0] @ state + drive.D[0, 0] * sign)
        pinion = min(max(pinion, ends[0] - play / 2), ends[1] + play / 2)
        state = drive.A @ state + drive.B[:, 0] * sign
        nut = min(max(nut, pinion - play / 2), pinion + play / 2)
        error += follows * (error_at(nut) - error)
        sign = math.copysign(1, error) if abs(error) > relay.dead_band else sign
        rows.append((math.degrees(pinion), math.degrees(nut), error, sign))
    trace = pd.DataFrame(rows, columns=["pinion_angle_deg", "nut_angle_deg", "error", "relay"])
    return trace.assign(time=step * (trace.index + 1))


def cycle_of(trace: pd.DataFrame) -> dict[str, object]:
    """The cycle of a trace's second half; without one, the nut has run to a limit switch."""
    late = trace.iloc[len(trace) // 2 :]
    starts = late["time"][late["relay"].diff() > 0]
    if len(starts) < 2:
        return {"outcome": "runs_away"}
    return {
        "frequency_hz": 1 / starts.diff().mean(),
        "nut_amplitude_deg": np.ptp(late["nut_angle_deg"]) / 2,
        "orbit_amplitude": np.ptp(late["error"]) / 2,
    }


def simulate_stepper(
    closures: pd.DataFrame, stepper: Stepper, allowed_orbit: float, speed: float
) -> pd.DataFrame:
    """Return stepper.csv, from closures.csv, the allowed orbit in m and the speed in rad/s."""
    try:
        gap = OrbitMap(closures)
        moves = stepper_moves(gap, stepper, allowed_orbit, speed)
    except NoAnswerError as error:
        return pd.DataFrame([{"move": error.status.value}])
    return moves.assign(warnings=moves["closure"].map(gap.warnings_up_to))


def stepper_moves(gap: OrbitMap, stepper: Stepper, allowed: float, speed: float) -> pd.DataFrame:
    """The start, each move, and the way back. No move goes past the last closure."""
    lag, first, last = stepper.lag, gap.angles[0], gap.angles[-1]
    times = np.linspace(
        0, 10 * max(1 / lag.damping_ratio, lag.damping_ratio) / lag.frequency, 20_001
    )
    settling = control.step_info(control.tf(*lag.polynomials), times, SettlingTimeThreshold=0.05)[
        "SettlingTime"
    ]
    # The orbit is read over one turn.
    reading = math.tau / abs(speed) if speed else 0.0
    taken_up, rows = math.ceil(stepper.backlash / stepper.pulse), []
    angle, time, given = first, 0.0, 0

    def note(move: str, pulses: int) -> None:
        nonlocal time
        if pulses:
            time += abs(pulses) / stepper.pulse_rate + settling + 3 * float(gap.lag(angle))
        time += reading
        rows.append(
            {
                "move": move,
                "pulses": pulses,
                "time": time,
                "nut_angle_deg": math.degrees(angle),
                "closure": float(gap.closure(angle)),
                "orbit": (orbit := float(gap.orbit(angle))),
                "reached": int(orbit <= allowed),
                "motor_torque": float(gap.torque(angle)) / stepper.ratio,
            }
        )

    note("start", 0)
    most = math.floor((last - first + stepper.backlash) / stepper.pulse + 1e-9)
    while not rows[-1]["reached"] and max(given, taken_up - 1) < most:
        aim = gap.angle_at(float(gap.closure(first)) + len(rows) * stepper.step)
        total = min(
            max(round((aim - first + stepper.backlash) / stepper.pulse), given + 1, taken_up), most
        )
        angle = min(first + total * stepper.pulse - stepper.backlash, last)
        note("close", total - given)
        given = total
    if given:
        angle = first
        note("return", -given)
    return pd.DataFrame(rows)
