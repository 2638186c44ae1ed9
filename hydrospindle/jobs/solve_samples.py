"""Solve a batch of the drawn bearings."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.open_samples import Scattered
from hydrospindle.jobs.progress import Progress


def run(
    scattered: Scattered,
    part: tuple[int, int],
    count: int,
    drawn: Path,
    gap: Path,
    wall: Path | None,
    batch: Path,
) -> None:
    """Write these rows' outcomes. Row -1 is the nominal bearing.

    Rows from `count` on serve only the Sobol indices, which need no warnings.
    """
    bearings, outcomes = scattered.bearings(gap, wall), {}
    errors = pd.read_csv(drawn, float_precision="round_trip")
    progress = Progress(f"{gap.parent.name}, {batch.stem}", part[1] - part[0])
    for row in range(*part):
        own = errors.iloc[row].to_dict() if row >= 0 else {}
        outcomes[row] = bearings.solve(own, with_warnings=row < count)
        progress(1)
    pd.DataFrame(outcomes.values(), index=outcomes.keys()).to_csv(batch)
