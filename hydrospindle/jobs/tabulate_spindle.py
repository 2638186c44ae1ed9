"""Join a spindle's batches into tables."""

from pathlib import Path

from hydrospindle.jobs.table_sets import join_batches
from hydrospindle.results.spindle import LINEAR


def run(count: int, batches: list[Path], **tables: Path) -> None:
    """Write each table, by its name."""
    join_batches(batches, count, LINEAR, tables)
