"""Solve the bearing without its measured errors."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from hydrospindle.analysis.points import point_rows
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.packing import point_of, unpack_keys
from hydrospindle.results.points import ROW, Extras, point_columns
from hydrospindle.results.table import write_table
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.sweep import solve_points


def run(
    bearing: Bearing,
    stated: tuple[FormErrors, FormErrors],
    points: str,
    rows: list[int],
    mesh: Path,
    gap: Path,
    wall: Path | None,
    table: Path,
) -> None:
    """Write ideal.csv for these rows of points.csv, with only the errors that the study states."""
    real, given = open_bore(bearing, mesh, gap, wall), list(map(point_of, unpack_keys(points)))
    ideal = Bore(
        real.film, replace(real.gap, bore_errors=stated[0], journal_errors=stated[1]), real.sleeve
    )
    solved = point_rows(ideal, Conditions.of(given), solve_points(ideal, given))
    columns = point_columns(Extras(bearing.layout.recess_count, False, False, False, False))
    write_table(solved.assign(row=np.array(rows) + 1), (ROW, *columns), table)
