"""Close the loop of the flow valves."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.control.plant import recess_lag, shaft_plant, valve_push
from hydrospindle.analysis.control.valves import ValveLoop
from hydrospindle.analysis.spindle import Solved, labelled
from hydrospindle.jobs.open_spindle import Mounted
from hydrospindle.model.control import Valves
from hydrospindle.model.spindle import Case, Support
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.results.control import COLUMNS
from hydrospindle.results.table import write_table


def run(spindle: Mounted, case: Case, support: Support, drive: Valves, **tables: Path) -> None:
    """Write each table, by its name."""
    try:
        solved = Solved(spindle.open(), case)
        seated = solved.static.seated[support.name]
        lag = recess_lag(seated, drive.lag.frequency)
        found = ValveLoop(shaft_plant(solved, support), valve_push(seated), drive, lag).tables()
        found["valves"] = found["valves"].assign(status=Status.OK.value, warnings=solved.warnings)
    except NoAnswerError as error:
        found = {"valves": pd.DataFrame([{"status": error.status.value}])}
    for name, path in tables.items():
        write_table(labelled(found, case).get(name, pd.DataFrame()), COLUMNS[name], path)
