"""The tables that a simulated and a measured orbit both have."""

import numpy as np
import pandas as pd

from hydrospindle.metrology.error_motion import contour, judge, spectra
from hydrospindle.model.arrays import Complex
from hydrospindle.model.spindle import Machining
from hydrospindle.model.status import Status


def motion_tables(
    record: Complex, speed: float, rest: complex, how: Machining
) -> dict[str, pd.DataFrame]:
    """Of x + iy, with a row for each turn."""
    turns, part = np.arange(record.size) / record.shape[1], contour(record, speed, how)
    given = {"status": Status.OK.value, "warnings": "", "rest_x": rest.real, "rest_y": rest.imag}
    return {
        "error_motion": pd.DataFrame([given | judge(record, speed, rest, how)]),
        "orbit": pd.DataFrame({"turns": turns, "x": record.real.ravel(), "y": record.imag.ravel()}),
        "orbit_spectrum": pd.DataFrame(spectra(record, speed, rest, how)),
        "part": pd.DataFrame(
            {"angle_deg": 360 * np.arange(len(part)) / len(part), "deviation": part}
        ),
    }
