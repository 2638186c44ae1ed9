"""The slow control loops, in which a relay or a stepper motor turns the sleeve's nut."""

import math

import control
import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator
from scipy.optimize import brentq

from hydrospindle.model.control import Relay, Stepper
from hydrospindle.model.status import NoAnswerError, Status, join_warnings
from hydrospindle.results.table import Tables

# The relay is simulated over so many predicted periods, with so many time steps in each.
_PERIODS, _PER_PERIOD = 16, 2000


class OrbitMap:
    """The rows of closures.csv, interpolated against the nut's angle in rad.

    Only the longest run of rows with an answer is used, and the nut never goes beyond it.

    Attributes:
        angles: These are the nut's angles in those rows.
        orbit: This function gives the radius of the journal's orbit, in m. The functions `closure`
            (m), `lag` (s) and `torque` (N m) work alike.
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
        """Return the warnings of all rows on the way to a closure in m, or of every row for NaN."""
        # The table holds ten digits, so a closure that close to a row's is that row's.
        last = np.searchsorted(self._rows["closure"], closure - 1e-9 * abs(closure))
        return join_warnings(self._rows["warnings"].iloc[: last + 1])

    def angle_at(self, closure: float) -> float:
        """Return the nut's angle at a closure in m, or the last angle if that is out of reach."""
        return min([self.angles[-1], *self.closure.solve(closure, extrapolate=False)])

    def dead_angle(self, angle: float) -> float:
        """Return how far the nut turns back, in rad, before friction lets the sleeve follow."""
        slope = (self.closure(self.angles[-1]) - self.closure(self.angles[0])) / np.ptp(self.angles)
        return max(float(self._hysteresis(angle) / slope), 0.0)


def simulate_relay(closures: pd.DataFrame, relay: Relay, allowed_orbit: float) -> Tables:
    """Return the relay loop's tables, from closures.csv and the allowed orbit in m."""
    try:
        curve = OrbitMap(closures)
        found = relay_tables(curve, relay, allowed_orbit)
    except NoAnswerError as error:
        return {"relay": pd.DataFrame([{"outcome": error.status.value}])}
    # The nut swings beyond the closure that it aims at, so every row of the map counts.
    found["relay"]["warnings"] = curve.warnings_up_to(math.nan)
    return found


def relay_tables(curve: OrbitMap, relay: Relay, allowed: float) -> Tables:
    """Return the limit cycle of a relay that tightens while the orbit exceeds `allowed`, in m."""
    if curve.orbit(curve.angles[0]) <= allowed + relay.dead_band:
        return {"relay": pd.DataFrame([{"outcome": "not_needed"}])}
    if curve.orbit(curve.angles).min() >= allowed - relay.dead_band:
        return {"relay": pd.DataFrame([{"outcome": "not_reached"}])}
    angle = float(curve.orbit.solve(allowed, extrapolate=False)[0])
    play = relay.backlash + curve.dead_angle(angle)
    predicted = harmonic_balance(
        relay, play, -float(curve.orbit(angle, 1)), float(curve.lag(angle))
    )
    trace = _relay_trace(curve, relay, allowed, angle, play, 1 / predicted["frequency_hz"])
    row = {
        "outcome": "cycles",
        "closure": float(curve.closure(angle)),
        "play_deg": math.degrees(play),
        "approach_time": (angle - curve.angles[0] + relay.backlash) / relay.nut_speed,
        **{f"predicted_{name}": value for name, value in predicted.items()},
        **_limit_cycle(trace),
    }
    trace = trace.assign(orbit=trace["error"] + allowed).iloc[:: _PER_PERIOD // 100]
    return {"relay": pd.DataFrame([row]), "relay_trace": trace}


def _drive(relay: Relay) -> control.TransferFunction:
    """Return the transfer function from the relay's sign to the pinion's speed, in rad/s."""
    lags = (control.tf(*lag.polynomials) for lag in relay.lags)
    return math.prod(lags, start=control.tf([relay.nut_speed], [1]))


def harmonic_balance(relay: Relay, play: float, slope: float, lag: float) -> dict[str, float]:
    """Predict the relay's limit cycle by describing functions.

    The relay's output has a fixed size, so each amplitude follows from the frequency alone.

    Args:
        relay: The relay and its drive.
        play: The whole backlash between the pinion and the sleeve, in rad.
        slope: The fall of the orbit's radius per angle of the nut, in m/rad.
        lag: The film's time constant, in s.
    """
    drive, film = _drive(relay) * control.tf([1], [1, 0]), control.tf([1], [lag, 1])
    backlash = control.friction_backlash_nonlinearity(play)

    def loop_at(w: float) -> tuple[float, float, float]:
        """Return the phase that remains to -180 deg, and the nut's and the orbit's amplitudes."""
        pinion = 4 / math.pi * abs(drive(1j * w))
        backlash_gain = complex(backlash.describing_function(pinion)) if play else 1.0
        orbit = pinion * abs(backlash_gain) * slope * abs(film(1j * w))
        if orbit <= relay.dead_band:
            return -math.pi, 0.0, 0.0
        phase = sum(np.angle(control.tf(*each.polynomials)(1j * w)) for each in relay.lags)
        phase += (
            np.angle(backlash_gain) + np.angle(film(1j * w)) - math.asin(relay.dead_band / orbit)
        )
        return math.pi / 2 + phase, pinion * abs(backlash_gain), orbit

    low = 1e-6
    while loop_at(2 * low)[0] > 0:
        low *= 2
    w = brentq(lambda w: loop_at(w)[0], low, 2 * low, rtol=1e-10) * (1 - 1e-8)
    _, nut, orbit = loop_at(w)
    third = abs((drive * film)(3j * w) / (drive * film)(1j * w)) / 3
    return {
        "frequency_hz": w / math.tau,
        "nut_amplitude_deg": math.degrees(nut),
        "orbit_amplitude": orbit,
        "third_harmonic": third,
    }


def _relay_trace(
    curve: OrbitMap, relay: Relay, allowed: float, start: float, play: float, period: float
) -> pd.DataFrame:
    """Simulate some periods, in s, from rest at the nut's angle `start`, in rad.

    Limit switches stop the nut at both ends of the map. The `error` is the orbit less `allowed`.
    """
    step = period / _PER_PERIOD
    drive = control.ss(_drive(relay)).sample(step)
    lag = float(curve.lag(start))
    follows = 1 - math.exp(-step / lag) if lag else 1.0
    # Interpolating in a fine table is much faster than evaluating the spline at every step.
    grid = np.linspace(curve.angles[0], curve.angles[-1], 4000)
    errors = curve.orbit(grid) - allowed
    state, rows = np.zeros(drive.nstates), []
    pinion = nut = start
    error, sign = float(np.interp(start, grid, errors)), 1.0
    for _ in range(_PERIODS * _PER_PERIOD):
        pinion += step * float(drive.C[0] @ state + drive.D[0, 0] * sign)
        pinion = min(max(pinion, grid[0] - play / 2), grid[-1] + play / 2)
        state = drive.A @ state + drive.B[:, 0] * sign
        nut = min(max(nut, pinion - play / 2), pinion + play / 2)
        error += follows * (np.interp(nut, grid, errors) - error)
        sign = math.copysign(1, error) if abs(error) > relay.dead_band else sign
        rows.append((math.degrees(pinion), math.degrees(nut), error, sign))
    trace = pd.DataFrame(rows, columns=["pinion_angle_deg", "nut_angle_deg", "error", "relay"])
    return trace.assign(time=step * (trace.index + 1))


def _limit_cycle(trace: pd.DataFrame) -> dict[str, object]:
    """Measure the cycle in a trace's second half. Without one, the nut is at a limit switch."""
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
        curve = OrbitMap(closures)
        moves = stepper_moves(curve, stepper, allowed_orbit, speed)
    except NoAnswerError as error:
        return pd.DataFrame([{"move": error.status.value}])
    return moves.assign(warnings=moves["closure"].map(curve.warnings_up_to))


def stepper_moves(curve: OrbitMap, stepper: Stepper, allowed: float, speed: float) -> pd.DataFrame:
    """Return a row for the start, each closing move, and the return.

    The motor closes by a step, waits, reads the orbit, and repeats until the orbit is within
    `allowed`, in m. No move goes past the last closure.
    """
    lag, first, last = stepper.lag, curve.angles[0], curve.angles[-1]
    duration = 10 * max(1 / lag.damping_ratio, lag.damping_ratio) / lag.frequency
    motor, times = control.tf(*lag.polynomials), np.linspace(0, duration, 20_001)
    settling = control.step_info(motor, times, SettlingTimeThreshold=0.05)["SettlingTime"]
    # The orbit is read over one revolution.
    reading = math.tau / abs(speed) if speed else 0.0

    backlash_pulses = math.ceil(stepper.backlash / stepper.pulse)
    most = math.floor((last - first + stepper.backlash) / stepper.pulse + 1e-9)
    moves, angle, sent = [("start", 0, first)], first, 0
    while not curve.orbit(angle) <= allowed and max(sent, backlash_pulses - 1) < most:
        aim = curve.angle_at(float(curve.closure(first)) + len(moves) * stepper.step)
        needed = round((aim - first + stepper.backlash) / stepper.pulse)
        total = min(max(needed, sent + 1, backlash_pulses), most)
        angle = min(first + total * stepper.pulse - stepper.backlash, last)
        moves.append(("close", total - sent, angle))
        sent = total
    if sent:
        moves.append(("return", -sent, first))

    rows = pd.DataFrame(moves, columns=["move", "pulses", "angle"])
    angles, pulses = rows.pop("angle"), rows["pulses"].abs()
    moving = (pulses / stepper.pulse_rate + settling + 3 * curve.lag(angles)).where(pulses > 0, 0)
    return rows.assign(
        time=(moving + reading).cumsum(),
        nut_angle_deg=np.degrees(angles),
        closure=curve.closure(angles),
        orbit=curve.orbit(angles),
        reached=(curve.orbit(angles) <= allowed).astype(int),
        motor_torque=curve.torque(angles) / stepper.ratio,
    )
