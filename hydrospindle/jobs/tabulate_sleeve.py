"""Tabulate the sleeve at each closure."""

from pathlib import Path

import numpy as np

from hydrospindle.jobs.film_files import read_gap
from hydrospindle.postprocess.sleeve import SLEEVE_COLUMNS, sleeve_table
from hydrospindle.postprocess.tables import write_table


def run(thread_pitch: float, solution: Path, gap: Path, table: Path) -> None:
    """Write sleeve.csv."""
    rows = sleeve_table(dict(np.load(solution)), read_gap(gap), thread_pitch)
    write_table(rows, SLEEVE_COLUMNS, table)
