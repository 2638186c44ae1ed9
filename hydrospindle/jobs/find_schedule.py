"""Choose the closure for each speed and load."""

from pathlib import Path

from hydrospindle.analysis.control.schedule import schedule
from hydrospindle.model.control import ScheduleLimits
from hydrospindle.results.control import COLUMNS
from hydrospindle.results.table import read_table, write_table


def run(points: Path, sleeve: Path | None, limits: ScheduleLimits, table: Path) -> None:
    """Write schedule.csv."""
    rows = schedule(read_table(points), read_table(sleeve) if sleeve else None, limits)
    write_table(rows, COLUMNS["schedule"], table)
