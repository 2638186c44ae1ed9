"""One solved point as its row of points.csv, for those who solve points of their own."""

from typing import NamedTuple

import pandas as pd

from hydrospindle.analysis.points import solved_row
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import Status
from hydrospindle.results.points import add_sleeve
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.turn import Turn


class SleeveResults(NamedTuple):
    """A sleeve's table of closures, as in sleeve.csv, and its yield strength in Pa."""

    table: pd.DataFrame
    yield_strength: float


def single_point_row(
    bore: Bore,
    point: Point,
    journal: Journal,
    turn: Turn,
    sleeve: SleeveResults | None,
    check_mesh: bool = True,
) -> pd.Series:
    """Return the row that points.csv would have, with the film's and the sleeve's warnings."""
    row = solved_row(bore, point, journal, turn, check_mesh)
    if sleeve is None or row["status"] != Status.OK:
        return row
    return add_sleeve(pd.DataFrame([row]), sleeve.table, sleeve.yield_strength).iloc[0]
