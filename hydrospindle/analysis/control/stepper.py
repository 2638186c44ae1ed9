"""The stepper's supervisor: close by a step, wait, measure, and again."""

import math

import control
import numpy as np
import pandas as pd

from hydrospindle.analysis.control.gap_map import GapMap
from hydrospindle.analysis.control.links import second_order
from hydrospindle.model.control import Stepper
from hydrospindle.model.status import NoAnswerError


def simulate_stepper(
    closures: pd.DataFrame, stepper: Stepper, allowed_orbit: float, speed: float
) -> pd.DataFrame:
    """Return stepper.csv, from closures.csv, the allowed orbit in m and the speed in rad/s."""
    try:
        gap = GapMap(closures)
        moves = stepper_moves(gap, stepper, allowed_orbit, speed)
    except NoAnswerError as error:
        return pd.DataFrame([{"move": error.status.value}])
    return moves.assign(warnings=moves["closure"].map(gap.warnings_up_to))


def stepper_moves(gap: GapMap, stepper: Stepper, allowed: float, speed: float) -> pd.DataFrame:
    """The start, each move, and the way back. No move goes past the last closure."""
    lag, first, last = stepper.lag, gap.angles[0], gap.angles[-1]
    times = np.linspace(
        0, 10 * max(1 / lag.damping_ratio, lag.damping_ratio) / lag.frequency, 20_001
    )
    settling = control.step_info(second_order(lag), times, SettlingTimeThreshold=0.05)[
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
