"""Find the relay loop's limit cycle."""

import math
from pathlib import Path

import pandas as pd

from hydrospindle.analysis.control.gap_map import GapMap
from hydrospindle.analysis.control.relay import relay_tables
from hydrospindle.model.control import Relay
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.control import COLUMNS
from hydrospindle.results.table import read_table, write_table


def run(closures: Path, drive: Relay, allowed: float, **tables: Path) -> None:
    """Write each table, by its name."""
    try:
        gap = GapMap(read_table(closures))
        found = relay_tables(gap, drive, allowed)
        # The nut swings beyond the closure that it aims at, so every row of the map counts.
        found["relay"]["warnings"] = gap.warnings_up_to(math.nan)
    except NoAnswerError as error:
        found = {"relay": pd.DataFrame([{"outcome": error.status.value}])}
    for name, path in tables.items():
        write_table(found.get(name, pd.DataFrame()), COLUMNS[name], path)
