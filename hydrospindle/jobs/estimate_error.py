"""Estimate the film's discretisation error."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.checks import ERROR_COLUMNS, error_row, resolve_rows
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.status import Warn
from hydrospindle.results.table import read_table, write_table
from hydrospindle.solvers.film.mesh_error import MESH_RATIO


def run(
    bearing: Bearing,
    highest_order: int,
    refinement: float,
    gap: Path,
    wall: Path | None,
    sample: Path,
    table: Path,
) -> None:
    """Write errors.csv: the hardest rows and an ordinary one, solved again on a finer mesh."""
    mesh = mesh_film(bearing.layout, highest_order, MESH_RATIO * refinement)
    bore = open_bore(bearing, mesh, gap, wall)
    rows = read_table(sample)
    rows = rows[~rows["warnings"].str.contains(Warn.INCIPIENT_CAVITY)]
    if len(rows):
        eccentric = rows["min_film"] / (bore.gap.clearance - rows["closure"])
        picks = {eccentric.idxmin(), rows["cavitated"].idxmax(), rows.index[len(rows) // 2]}
        coarse = rows.index[rows["warnings"].str.contains(Warn.COARSE_MESH)]
        if picks.isdisjoint(coarse):
            picks.update(coarse[:1])
        rows = rows.loc[sorted(picks)]
    errors = [error_row(row, turn) for row, turn in resolve_rows(bore, rows)]
    write_table(pd.DataFrame(errors), ERROR_COLUMNS, table)
