"""Find the smallest clearance that is safe within the tolerances."""

import math
from collections import Counter
from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.analysis.tolerances.clearance import smallest_safe
from hydrospindle.analysis.tolerances.judging import TOUCHING
from hydrospindle.jobs.open_samples import Scattered
from hydrospindle.model.status import Status
from hydrospindle.results.table import Column, write_table

_COLUMNS = (
    Column("clearance", "m", "the smallest that is safe, before adjustment; empty if none is"),
    Column("gap", "m", "the same, less the point's closure"),
    Column("min_film", "m", "the film that is kept"),
    Column("share", "1", "of the bearings, which keep it"),
    Column("unsolved", "", "bearings whose film is unknown there; they count as not keeping it"),
)


def run(
    scattered: Scattered,
    clearance: float,
    count: int,
    film: float,
    share: float,
    drawn: Path,
    batches: list[Path],
    gap: Path,
    wall: Path | None,
    table: Path,
) -> None:
    """Write safe_clearance.csv, from the first so many bearings."""
    bearings, running = scattered.bearings(gap, wall), clearance - scattered.point.closure
    errors = pd.read_csv(drawn, nrows=count).to_dict("records")
    films = pd.concat(pd.read_csv(path, index_col=0)["min_film"] for path in batches).sort_index()

    unsolved = Counter[float]()

    def film_of(number: int, wider: float) -> float:
        outcome = bearings.solve(errors[number], wider, with_warnings=False)
        unsolved[wider] += outcome.status not in (Status.OK, *TOUCHING)
        return float(np.nan_to_num(outcome.min_film))

    wider = smallest_safe(
        film_of, films.loc[0 : count - 1].fillna(0).to_numpy(), running, film, share
    )
    unknown = unsolved[0.0 if wider is None else wider]
    wider = math.nan if wider is None else wider
    write_table(
        pd.DataFrame(
            [[clearance + wider, running + wider, film, share, unknown]],
            columns=[c.name for c in _COLUMNS],
        ),
        _COLUMNS,
        table,
    )
