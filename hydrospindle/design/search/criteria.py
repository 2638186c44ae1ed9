"""Measure designs against the objectives and limits of a search, and find the Pareto front."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.status import Status

if TYPE_CHECKING:
    import pandas as pd

# A design that cannot be solved has this violation, which is more than any other has.
NO_ANSWER = 1e6
_HUGE = 1e30


@dataclass(frozen=True)
class Criterion:
    """A result has a goal and limits. Each design holds its least and its greatest value."""

    name: str
    goal: Literal["max", "min"] | None = None
    at_least: float | None = None
    at_most: float | None = None

    def value(self, rows: pd.DataFrame) -> pd.Series:
        """Return each design's worst value over its points, by the goal or else by the limit."""
        rising = self.goal == "max" if self.goal else self.at_least is not None
        return rows[f"{'least' if rising else 'greatest'}:{self.name}"]

    def margins(self, rows: pd.DataFrame) -> dict[str, pd.Series]:
        """Return the margin to each limit as a fraction of it, which is negative if broken."""
        found = {}
        for side, end, sign in (("at_least", "least", 1), ("at_most", "greatest", -1)):
            if (limit := getattr(self, side)) is not None:
                values = rows[f"{end}:{self.name}"]
                scale = abs(limit) or values.abs().replace(np.inf, np.nan).median() or 1.0
                found[side] = sign * (values - limit) / scale
        return found


def violations(rows: pd.DataFrame, criteria: Sequence[Criterion]) -> Floats:
    """Return each design's violation: zero if feasible, and logarithmic in each miss."""
    total = np.where(rows["status"] == Status.OK, 0.0, np.nan)
    for criterion in criteria:
        for margin in criterion.margins(rows).values():
            total += np.log1p(np.clip(-margin.to_numpy(float), 0, _HUGE))
        if criterion.goal:
            total[criterion.value(rows).isna()] = np.nan
    return np.nan_to_num(total, nan=NO_ANSWER)


def costs(rows: pd.DataFrame, criteria: Sequence[Criterion]) -> Floats:
    """Return a column for each objective, with its sign such that less is better."""
    signed = [c.value(rows) * (-1 if c.goal == "max" else 1) for c in criteria if c.goal]
    return np.nan_to_num(
        np.column_stack(signed).astype(float), nan=_HUGE, posinf=_HUGE, neginf=-_HUGE
    )


def log_scaled(values: Floats) -> Floats:
    """Return the logarithm of each column that keeps its sign, since results span decades."""
    signed = (values > 0).all(axis=0) | (values < 0).all(axis=0)
    return np.where(signed, np.sign(values) * np.log(np.abs(values) + 1e-300), values)


def is_pareto_optimal(values: Floats) -> Flags:
    """Tell for each row whether no other is as good in all columns and better in one."""
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    flags = np.zeros(len(values), dtype=bool)
    if len(values):
        flags[NonDominatedSorting().do(values, only_non_dominated_front=True)] = True
    return flags
