"""Find the relay loop's limit cycle."""

from pathlib import Path

import pandas as pd

from hydrospindle.design.control.columns import COLUMNS
from hydrospindle.design.control.gap_map import GapMap
from hydrospindle.design.control.relay import relay_tables
from hydrospindle.model.control import Relay
from hydrospindle.model.status import NoAnswerError
from hydrospindle.postprocess.tables import read_table, write_table


def run(closures: Path, drive: Relay, allowed: float, **tables: Path) -> None:
    """Write each table, by its name."""
    try:
        found = relay_tables(GapMap(read_table(closures)), drive, allowed)
    except NoAnswerError as error:
        found = {"relay": pd.DataFrame([{"outcome": error.status.value}])}
    for name, path in tables.items():
        write_table(found.get(name, pd.DataFrame()), COLUMNS[name], path)
