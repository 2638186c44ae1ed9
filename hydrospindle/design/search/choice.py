"""One design from the front, by people's rankings; and which limits bind."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import stats

from hydrospindle.design.search.criteria import Criterion, costs, evened, on_front, violations
from hydrospindle.model.status import MILD, WARNING_SEPARATOR, Status

# A design this near a limit lies against it.
AGAINST = 0.05


def weigh(objectives: Sequence[str], rankings: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Each objective's mean rank and weight, with Kendall's concordance of several rankings."""
    count, people = len(objectives), len(rankings)
    ranks = np.array([[list(r).index(name) + 1 for name in objectives] for r in rankings])
    mean = ranks.mean(axis=0) if people else np.full(count, (count + 1) / 2)
    table = pd.DataFrame({"objective": objectives, "mean_rank": mean})
    table["weight"] = (count + 1 - mean) / (count * (count + 1) / 2)
    if people > 1 and count > 1:
        table["concordance"] = agreed = 12 * mean.var() / (count**2 - 1)
        table["p_value"] = stats.chi2.sf(people * (count - 1) * agreed, count - 1)
    return table


def judged(rows: pd.DataFrame, criteria: Sequence[Criterion]) -> pd.DataFrame:
    """With each result's own column, `violation`, `feasible` and `pareto`."""
    broken = violations(rows, criteria)
    front = broken == 0
    front[broken == 0] = on_front(costs(rows, criteria)[broken == 0])
    values = {criterion.name: criterion.value(rows) for criterion in criteria}
    lacking = pd.Series("", rows.index)
    for each in (c for c in criteria if c.goal or c.margins(rows)):
        lacking[values[each.name].isna() & (rows["status"] == Status.OK)] = f"{each.name} is empty"
    violation = pd.Series(broken, rows.index).where((rows["status"] == Status.OK) & (lacking == ""))
    return rows.assign(**values, reason=rows["reason"] + lacking).assign(
        violation=violation, feasible=broken == 0, pareto=front
    )


def by_merit(rows: pd.DataFrame, criteria: Sequence[Criterion], weights: pd.Series) -> pd.Index:
    """The front, best first, with those that have a grave warning last.

    Without a front, the designs by how near they come.
    """
    front = rows[rows["pareto"]]
    if front.empty:
        return rows["violation"].dropna().sort_values(kind="stable").index
    values = evened(costs(front, criteria))
    spans = np.ptp(values, axis=0)
    scores = (values - values.min(axis=0)) / np.where(spans > 0, spans, 1) @ weights.to_numpy()
    doubted = [bool({*words.split(WARNING_SEPARATOR)} - {"", *MILD}) for words in front["warnings"]]
    return front.index[np.lexsort((scores, doubted))]


def limit_table(
    rows: pd.DataFrame, criteria: Sequence[Criterion], pick: pd.DataFrame
) -> pd.DataFrame:
    """For each limit, how many designs it costs, and how near the front and the pick come."""
    solved, found = rows[rows["status"] == Status.OK], []
    margins = {(c, side): m for c in criteria for side, m in c.margins(solved).items()}
    broken = sum(margin < 0 for margin in margins.values())
    for (criterion, side), margin in margins.items():
        found.append(
            {
                "result": criterion.name,
                "side": side,
                "limit": getattr(criterion, side),
                "broken_by": (margin < 0).sum(),
                "broken_alone": ((margin < 0) & (broken == 1)).sum(),
                "front_against": (solved["pareto"] & (margin < AGAINST)).sum(),
                "margin": criterion.margins(pick)[side].min(),
            }
        )
    return pd.DataFrame(found)
