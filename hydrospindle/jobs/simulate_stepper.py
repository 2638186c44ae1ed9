"""Follow the stepper's moves."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.control.gap_map import GapMap
from hydrospindle.analysis.control.stepper import stepper_moves
from hydrospindle.model.control import Stepper
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.control import COLUMNS
from hydrospindle.results.table import read_table, write_table


def run(closures: Path, drive: Stepper, allowed: float, speed: float, table: Path) -> None:
    """Write stepper.csv."""
    try:
        gap = GapMap(read_table(closures))
        moves = stepper_moves(gap, drive, allowed, speed)
        moves["warnings"] = moves["closure"].map(gap.warnings_up_to)
    except NoAnswerError as error:
        moves = pd.DataFrame([{"move": error.status.value}])
    write_table(moves, COLUMNS["stepper"], table)
