"""The relay loop: its limit cycle by the describing function, and by simulation."""

import math
from collections.abc import Callable
from functools import reduce
from operator import mul

import control
import numpy as np
import pandas as pd
from scipy.optimize import brentq

from hydrospindle.analysis.control.gap_map import GapMap
from hydrospindle.analysis.control.links import first_order, second_order
from hydrospindle.model.control import Relay
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.table import Tables

_PERIODS, _PER_PERIOD = 16, 2000


def simulate_relay(closures: pd.DataFrame, relay: Relay, allowed_orbit: float) -> Tables:
    """Return the relay loop's tables, from closures.csv and the allowed orbit in m."""
    try:
        gap = GapMap(closures)
        found = relay_tables(gap, relay, allowed_orbit)
    except NoAnswerError as error:
        return {"relay": pd.DataFrame([{"outcome": error.status.value}])}
    # The nut swings beyond the closure that it aims at, so every row of the map counts.
    found["relay"]["warnings"] = gap.warnings_up_to(math.nan)
    return found


def relay_tables(gap: GapMap, relay: Relay, allowed: float) -> dict[str, pd.DataFrame]:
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
        predicted = balance(relay, play, -float(gap.orbit(angle, 1)), lag)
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
    return reduce(mul, map(second_order, relay.lags), control.tf([relay.nut_speed], [1]))


def balance(relay: Relay, play: float, slope: float, lag: float) -> dict[str, float]:
    """The first harmonics' balance. `slope` is the orbit's fall per angle of the nut.

    The relay's output has one size, so each amplitude follows from the frequency alone.
    """
    drive, film = _drive(relay) * control.tf([1], [1, 0]), first_order(lag)
    backlash = control.friction_backlash_nonlinearity(play)

    def around(w: float) -> tuple[float, float, float]:
        """The phase that is left to half a turn, and the amplitudes of nut and orbit."""
        pinion = 4 / math.pi * abs(drive(1j * w))
        passed = complex(backlash.describing_function(pinion)) if play else 1.0
        orbit = pinion * abs(passed) * slope * abs(film(1j * w))
        if orbit <= relay.dead_band:
            return -math.pi, 0.0, 0.0
        phase = sum(np.angle(second_order(each)(1j * w)) for each in relay.lags)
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
