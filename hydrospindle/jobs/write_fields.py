"""Write pressure and gap fields for ParaView."""

import math
from pathlib import Path

import numpy as np

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.jobs.open_film import open_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.film_field import field_name, film_field, rows_with_fields
from hydrospindle.postprocess.tables import read_table
from hydrospindle.solvers.film.journal import Journal


def run(bearing: Bearing, mesh: Path, gap: Path, points: Path, fields: Path) -> None:
    """Solve chosen rows of points.csv again, at the positions found, and write their fields."""
    film, gap_function, table = open_film(bearing, mesh), read_gap(gap), read_table(points)
    fields.mkdir(exist_ok=True)
    for index in rows_with_fields(table):
        row = table.loc[index]
        closure = gap_function.closure_near(row["closure"])
        q = row[["x", "y", "tilt_x", "tilt_y"]].to_numpy(dtype=np.float64)
        journal = Journal(film, gap_function, closure, (q[2], q[3]))
        state = journal.solve(q[:2], row["speed_rpm"] * math.tau / 60)
        film_field(state, gap_function, closure, q).write(fields / field_name(index))
