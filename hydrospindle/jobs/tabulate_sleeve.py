"""Tabulate the sleeve at each closure."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.results.sleeve import Drive, sleeve_table
from hydrospindle.results.table import read_table, write_table


def run(drive: Drive, rows: Path, gap: Path, table: Path) -> None:
    """Write sleeve.csv."""
    write_table(*sleeve_table(read_table(rows), read_gap(gap), drive), table)
