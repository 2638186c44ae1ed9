"""Estimate the film's discretisation error."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.open_film import open_bore
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.status import Warn
from hydrospindle.postprocess.revisit import ERROR_COLUMNS, error_row, revisit
from hydrospindle.postprocess.tables import read_table, write_table

_FINER = 1.6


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
    mesh = mesh_film(bearing.layout, highest_order, _FINER * refinement)
    bore = open_bore(bearing, mesh, gap, wall)
    rows = read_table(sample)
    rows = rows[~rows["warnings"].str.contains(Warn.INCIPIENT_CAVITY)]
    if len(rows):
        eccentric = rows["min_film"] / (bore.gap.clearance - rows["closure"])
        picks = {eccentric.idxmin(), rows["cavitated"].idxmax(), rows.index[len(rows) // 2]}
        rows = rows.loc[sorted(picks)]
    errors = [error_row(row, turn, _FINER) for row, turn in revisit(bore, rows)]
    write_table(pd.DataFrame(errors), ERROR_COLUMNS, table)
