"""Join a spindle's orbits into tables."""

from pathlib import Path

from hydrospindle.jobs.table_sets import join_batches
from hydrospindle.results.spindle import MOTION


def run(count: int, batches: list[Path], **tables: Path) -> None:
    """Write each table, by its name."""
    join_batches(batches, count, MOTION, tables)
