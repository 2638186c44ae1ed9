"""Find the load capacity."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.capacity import CAPACITY_COLUMNS, capacity_rows
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.results.table import write_table
from hydrospindle.solvers.film.capacity import find_capacity

# Forces converge much faster than coefficients, so a coarser mesh gives them as well.
_COARSER = 0.6


def run(
    bearing: Bearing,
    points: list[Point],
    highest_order: int,
    refinement: float,
    gap: Path,
    wall: Path | None,
    table: Path,
) -> None:
    """Write capacity.csv, for the speed, closure and tilt of each point."""
    mesh = mesh_film(bearing.layout, highest_order, _COARSER * refinement)
    bore, rows = open_bore(bearing, mesh, gap, wall), []
    bore.means_only = True
    for point in points:
        journal = bore.journal(point.closure, point.tilt)
        rows += capacity_rows(point, find_capacity(journal, point.speed))
    write_table(pd.DataFrame(rows), CAPACITY_COLUMNS, table)
