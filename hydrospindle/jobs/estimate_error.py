"""Estimate the film's discretisation error."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.revisit import ERROR_COLUMNS, error_row, revisit
from hydrospindle.postprocess.tables import read_table, write_table
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace

_FINER = 1.6


def run(
    bearing: Bearing, highest_order: int, refinement: float, gap: Path, sample: Path, table: Path
) -> None:
    """Write errors.csv: the hardest rows and an ordinary one, solved again on a finer mesh."""
    mesh = mesh_film(bearing.layout, highest_order, _FINER * refinement)
    film, gap_function = Film(bearing, FilmSpace(bearing.layout, mesh)), read_gap(gap)
    rows = read_table(sample)
    if len(rows):
        eccentric = rows["min_film"] / (gap_function.clearance - rows["closure"])
        picks = {eccentric.idxmin(), rows["cavitated"].idxmax(), rows.index[len(rows) // 2]}
        rows = rows.loc[sorted(picks)]
    errors = [error_row(row, turn, _FINER) for row, turn in revisit(film, gap_function, rows)]
    write_table(pd.DataFrame(errors), ERROR_COLUMNS, table)
