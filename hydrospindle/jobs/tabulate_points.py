"""Join the batches and the sleeve's results into points.csv."""

from pathlib import Path

import pandas as pd

from hydrospindle.postprocess.points import add_sleeve, point_columns
from hydrospindle.postprocess.tables import read_table, write_table


def run(
    recess_count: int,
    clearance: float,
    yield_strength: float | None,
    batches: list[Path],
    sleeve: Path | None,
    table: Path,
) -> None:
    """Write points.csv."""
    points = pd.concat([read_table(batch) for batch in batches], ignore_index=True)
    if sleeve is not None and yield_strength is not None:
        points = add_sleeve(points, read_table(sleeve), clearance, yield_strength)
    print(points["status"].value_counts().to_string(header=False))
    write_table(points, point_columns(recess_count, with_sleeve=sleeve is not None), table)
