"""Give the coefficients against the frequency of whirl."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.jobs.open_film import open_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.points import WHIRL_COLUMNS
from hydrospindle.postprocess.revisit import revisit, whirl_rows
from hydrospindle.postprocess.tables import read_table, write_table


def run(
    bearing: Bearing, frequencies: list[float], mesh: Path, gap: Path, sample: Path, table: Path
) -> None:
    """Write whirl.csv, for each row of the sample."""
    film, gap_function, rows = open_film(bearing, mesh), read_gap(gap), []
    for row, turn in revisit(film, gap_function, read_table(sample)):
        rows += whirl_rows(row, turn, frequencies)
    write_table(pd.DataFrame(rows), WHIRL_COLUMNS, table)
