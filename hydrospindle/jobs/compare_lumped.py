"""Give the handbook's answer beside the finite elements'."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.checks import LUMPED_COLUMNS, lumped_row
from hydrospindle.jobs.film_files import read_gap
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.table import read_table, write_table
from hydrospindle.solvers.film.lumped import LumpedBearing


def run(bearing: Bearing, gap: Path, sample: Path, table: Path) -> None:
    """Write lumped.csv, for each row of the sample; one without an answer stays empty."""
    function, rows = read_gap(gap), []
    for _, row in read_table(sample).iterrows():
        narrower = row["thermal_closure"] - function.thermal_closure
        lumped = LumpedBearing(bearing, function, function.closure_near(row["closure"]), narrower)
        try:
            rows.append(lumped_row(row, lumped))
        except NoAnswerError as error:
            print(f"row {row['row']:g} has no answer in the lumped model: {error}")
            rows.append({"row": row["row"]})
    write_table(pd.DataFrame(rows), LUMPED_COLUMNS, table)
