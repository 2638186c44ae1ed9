"""Follow a spindle in time, at one speed and closure."""

from functools import partial
from pathlib import Path

from hydrospindle.analysis.orbits import trace_orbit
from hydrospindle.jobs.open_spindle import Mounted
from hydrospindle.jobs.progress import Progress
from hydrospindle.jobs.table_sets import write_batch
from hydrospindle.model.spindle import Case, Machining, Record


def run(spindle: Mounted, case: Case, record: Record, how: Machining, batch: Path) -> None:
    """Write the orbit's tables."""
    progress = partial(Progress, f"{batch.stem}, with the full film", noun="steps")
    write_batch([trace_orbit(spindle.open(), case, record, how, progress)], batch)
