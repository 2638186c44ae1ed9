"""Judge the solved bearings of a tolerance study."""

from pathlib import Path

import pandas as pd

from hydrospindle.analysis.tolerances import judging as analysis
from hydrospindle.model.tolerances import Limits, Spreads
from hydrospindle.results.table import write_table


def run(
    spreads: Spreads,
    recesses: int,
    count: int,
    limits: Limits,
    drawn: Path,
    batches: list[Path],
    table: Path,
    summary: Path,
    shares: Path,
    indices: Path,
) -> None:
    """Write the first so many bearings, their distributions and yield, and the Sobol indices."""
    parts = (pd.read_csv(path, index_col=0, float_precision="round_trip") for path in batches)
    solved, errors = pd.concat(parts).sort_index(), pd.read_csv(drawn).iloc[:count]
    own = solved.loc[0 : count - 1]
    own = own.assign(warnings=own["warnings"].fillna(""))
    judged, good = analysis.judge(own, limits)
    rows = own.assign(good=good.astype(int)).join(errors.add_prefix("error_"))
    write_table(rows, analysis.sample_columns(errors), table)
    write_table(analysis.summarise(own, solved.loc[-1]), analysis.SUMMARY_COLUMNS, summary)
    write_table(judged, analysis.YIELD_COLUMNS, shares)
    write_table(
        analysis.sensitivity(solved.loc[count:], spreads, recesses),
        analysis.SENSITIVITY_COLUMNS,
        indices,
    )
