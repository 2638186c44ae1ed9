"""One solved point as its row of points.csv, for those who solve points of their own."""

from typing import NamedTuple

import pandas as pd

from hydrospindle.model.bearing import Point
from hydrospindle.model.status import Status
from hydrospindle.postprocess.point_rows import point_rows
from hydrospindle.postprocess.points import add_sleeve
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.outcomes import Outcomes
from hydrospindle.solvers.film.turn import Turn


class SleeveResults(NamedTuple):
    """A sleeve's table of closures, as in sleeve.csv, and its yield strength in Pa."""

    table: pd.DataFrame
    yield_strength: float


def single_point_row(
    bore: Bore, point: Point, journal: Journal, turn: Turn, sleeve: SleeveResults | None
) -> pd.Series:
    """Return the row that points.csv would have, with the film's and the sleeve's warnings."""
    outcomes = Outcomes(1, bore.film.bearing.layout.recess_count)
    outcomes.record(0, journal, turn)
    rows = point_rows(bore, Conditions.of([point]), outcomes)
    if sleeve is not None and rows["status"].item() == Status.OK:
        rows = add_sleeve(rows, sleeve.table, sleeve.yield_strength)
    return rows.iloc[0]
