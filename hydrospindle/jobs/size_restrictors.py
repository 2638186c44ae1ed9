"""Tabulate the restrictors."""

from pathlib import Path

from hydrospindle.jobs.open_film import open_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.restrictors import RESTRICTOR_COLUMNS, restrictor_table
from hydrospindle.postprocess.tables import write_table


def run(
    bearing: Bearing,
    diameter: float | None,
    discharge_coefficient: float,
    mesh: Path,
    table: Path,
) -> None:
    """Write restrictors.csv, keeping the bore where the study gives one."""
    restrictor = open_film(bearing, mesh).restrictor
    assert restrictor is not None
    rows = restrictor_table(restrictor, bearing, diameter, discharge_coefficient)
    write_table(rows, [column for column in RESTRICTOR_COLUMNS if column.name in rows], table)
