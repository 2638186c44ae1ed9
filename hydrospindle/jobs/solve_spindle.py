"""Solve a batch of a spindle's speeds and closures."""

from pathlib import Path

import numpy as np

from hydrospindle.analysis.spindle import tabulate
from hydrospindle.jobs.open_spindle import Mounted
from hydrospindle.jobs.progress import Progress
from hydrospindle.jobs.table_sets import write_batch
from hydrospindle.model.spindle import Case


def run(
    spindle: Mounted, cases: list[tuple[Case, bool]], frequencies: list[float] | None, batch: Path
) -> None:
    """Write each case's tables; the flag says whether in detail."""
    opened, progress, sets = spindle.open(), Progress(batch.stem, len(cases), "cases"), []
    given = None if frequencies is None else np.array(frequencies)
    for case, in_detail in cases:
        sets.append(tabulate(opened, case, given, in_detail))
        progress(1)
    write_batch(sets, batch)
