"""Tabulate what the sleeve does at each point."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_batches
from hydrospindle.results.points import COUPLING_COLUMNS
from hydrospindle.results.table import write_table


def run(solved: list[str], rows: str, batches: list[Path], table: Path) -> None:
    """Write coupling.csv."""
    write_table(read_batches(batches, solved, rows), COUPLING_COLUMNS, table)
