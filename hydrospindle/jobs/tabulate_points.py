"""Join the batches and the sleeve's results into points.csv."""

from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.postprocess.points import (
    STABILITY_COLUMNS,
    Extras,
    add_sleeve,
    point_columns,
    sample_rows,
)
from hydrospindle.postprocess.tables import read_table, write_table


def run(
    extras: Extras,
    clearance: float,
    yield_strength: float | None,
    batches: list[Path],
    sleeve: Path | None,
    table: Path,
    stability: Path,
    sample: Path,
) -> None:
    """Write points.csv, stability.csv, and the sample of rows that later jobs solve again."""
    points = pd.concat([pd.DataFrame(dict(np.load(batch))) for batch in batches], ignore_index=True)
    if sleeve is not None and yield_strength is not None:
        points = add_sleeve(points, read_table(sleeve), clearance, yield_strength)
    points = points.assign(row=points.index + 1)
    print(points["status"].value_counts().to_string(header=False))
    write_table(points, point_columns(extras), table)
    write_table(points, STABILITY_COLUMNS, stability)
    sample_rows(points).to_csv(sample, index=False)
