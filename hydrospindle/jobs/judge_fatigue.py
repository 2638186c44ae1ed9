"""Judge the steel under a repeated adjustment."""

from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.jobs.open_sleeve import Mounted
from hydrospindle.model.cells import locate
from hydrospindle.model.designs import Strength
from hydrospindle.model.stress import von_mises
from hydrospindle.results.sleeve import FATIGUE_COLUMNS
from hydrospindle.results.table import write_table
from hydrospindle.solvers.sleeve.fatigue import fatigue


def run(mounted: Mounted, cycle: tuple[float, float], strength: Strength, table: Path) -> None:
    """Write fatigue.csv: from the end of letting out to the end of tightening."""
    sleeve, body, (loose, tight) = mounted.adjusted(sorted(cycle))
    assert body is not None
    ends = (
        loose.letting_out if loose.closure < tight.closure else tight.tightening,
        tight.tightening,
    )
    first, second = (body.stress(body.displacement(end.loads)) for end in ends)
    worst = fatigue(first, second, strength)
    place = body.solid.nodes[[worst.node]]
    peak = max(von_mises(first).max(), von_mises(second).max())
    row = {
        "from_closure": loose.closure,
        "to_closure": tight.closure,
        "stress_amplitude": worst.amplitude,
        "mean_stress": worst.mean,
        "endurance_limit": strength.endurance_limit,
        "tensile_strength": strength.tensile_strength,
        "safety_factor": worst.safety_factor,
        "peak_stress": peak,
        "life": worst.life if peak <= strength.yield_strength else np.nan,
        "radius": np.hypot(*place[0, :2]),
        "from_pad_centre_deg": np.degrees(locate(sleeve.layout.pads, place)[1][0]),
        "z": place[0, 2],
    }
    write_table(pd.DataFrame([row]), FATIGUE_COLUMNS, table)
