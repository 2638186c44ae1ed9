"""Give the coefficients against the frequency of whirl."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.checks import resolve_rows, whirl_rows
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.model.bearing import Bearing
from hydrospindle.results.points import WHIRL_COLUMNS
from hydrospindle.results.table import read_table, write_table


def run(
    bearing: Bearing,
    frequencies: list[float],
    mesh: Path,
    gap: Path,
    wall: Path | None,
    sample: Path,
    table: Path,
) -> None:
    """Write whirl.csv, for each row of the sample."""
    bore, rows = open_bore(bearing, mesh, gap, wall), []
    for row, turn in resolve_rows(bore, read_table(sample)):
        rows += whirl_rows(row, turn, frequencies)
    write_table(pd.DataFrame(rows), WHIRL_COLUMNS, table)
