"""Tabulate the restrictors."""

from pathlib import Path

from hydrospindle.analysis.restrictors import Given, restrictor_table
from hydrospindle.jobs.open_film import open_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.results.table import write_table


def run(
    bearing: Bearing,
    clearance: float,
    retuned_at: list[float],
    given: Given,
    mesh: Path,
    table: Path,
) -> None:
    """Write restrictors.csv: one set, or one for each closure at which they are retuned."""
    film = open_film(bearing, mesh)
    closures: list[float | None] = [*retuned_at] or [None]
    sets = {c: found for c in closures if (found := film.restrictors(clearance - (c or 0.0)))}
    write_table(*restrictor_table(sets, bearing.oil, given), table)
