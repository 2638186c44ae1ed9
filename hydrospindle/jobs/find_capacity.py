"""Find the load capacity."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.open_film import open_journals
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.postprocess.capacity import CAPACITY_COLUMNS, capacity_rows
from hydrospindle.postprocess.tables import write_table
from hydrospindle.solvers.film.capacity import find_capacity


def run(bearing: Bearing, points: list[Point], mesh: Path, gap: Path, table: Path) -> None:
    """Write capacity.csv, for the speed, closure and tilt of each point."""
    journal_at = open_journals(bearing, mesh, gap)
    rows = []
    for point in points:
        capacity = find_capacity(journal_at(point.closure, point.tilt), point.speed)
        rows += capacity_rows(point, capacity)
    write_table(pd.DataFrame(rows), CAPACITY_COLUMNS, table)
