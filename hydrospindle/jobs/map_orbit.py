"""The orbit under the cut at each closure, with the nut's angle."""

import math
from pathlib import Path

import pandas as pd

from hydrospindle.analysis.control.plant import orbit_row
from hydrospindle.jobs.open_spindle import Mounted
from hydrospindle.model.spindle import Case, Support
from hydrospindle.results.control import COLUMNS
from hydrospindle.results.table import read_table, write_table


def run(spindle: Mounted, cases: list[Case], support: Support, sleeve: Path, table: Path) -> None:
    """Write closures.csv."""
    opened, adjusted, rows = spindle.open(), read_table(sleeve), []
    for case in cases:
        nut = adjusted.loc[(adjusted["closure"] - case.closure).abs().idxmin()]
        rows.append(
            {**nut, "speed_rpm": case.speed * 30 / math.pi, **orbit_row(opened, case, support)}
        )
    write_table(pd.DataFrame(rows), COLUMNS["closures"], table)
