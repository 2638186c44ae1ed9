"""Join the batches and the sleeve's results into points.csv."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_batches
from hydrospindle.results.points import (
    STABILITY_COLUMNS,
    Extras,
    add_sleeve,
    point_columns,
    sample_rows,
)
from hydrospindle.results.table import read_table, write_table


def run(
    extras: Extras,
    yield_strength: float | None,
    solved: list[str],
    rows: str,
    batches: list[Path],
    sleeve: Path | None,
    table: Path,
    stability: Path,
    sample: Path,
) -> None:
    """Write points.csv, stability.csv, and the sample of rows that later jobs solve again."""
    points = read_batches(batches, solved, rows)
    if sleeve is not None and yield_strength is not None:
        points = add_sleeve(points, read_table(sleeve), yield_strength)
    print(points["status"].value_counts().to_string(header=False))
    write_table(points, point_columns(extras), table)
    write_table(points, STABILITY_COLUMNS, stability)
    sample_rows(points).to_csv(sample, index=False)
