"""Choose one design from the Pareto front by the objectives' ranks, and find the active limits."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import special

from hydrospindle.analysis.build import Store
from hydrospindle.design.search.criteria import (
    Criterion,
    costs,
    is_pareto_optimal,
    log_scaled,
    violations,
)
from hydrospindle.design.search.evaluation import evaluate
from hydrospindle.design.search.space import DesignSpace
from hydrospindle.model.status import MILD, WARNING_SEPARATOR, Status
from hydrospindle.results.search import CHOSEN, DESIGNS, LIMITS, RANKING
from hydrospindle.results.table import Tables
from hydrospindle.study.layers import as_text

# A limit is active for a design that comes within this fraction of it.
AGAINST = 0.05


# Up to so many of the best designs are solved at full accuracy, until one keeps its limits.
_TRIES = 8


def choose(
    space: DesignSpace,
    tried: pd.DataFrame,
    criteria: Sequence[Criterion],
    rankings: Sequence[Sequence[str]],
    files: Sequence[Path],
    store: Store,
) -> Tables:
    """Return a search's tables, with the best design that keeps its limits at full accuracy."""
    rows = tried.assign(design=tried.index + 1)
    for number, variable in enumerate(space.variables):
        rows[variable.name] = [variable.cell(places[number]) for places in rows["places"]]
    rows = with_verdicts(rows.drop_duplicates([each.name for each in space.variables]), criteria)
    weights = objective_weights([each.name for each in criteria if each.goal], rankings)
    pick = rows.iloc[:0]
    tries = _TRIES if rows["pareto"].any() else 1
    for index in by_merit(rows, criteria, weights["weight"])[:tries]:
        found = evaluate(space, rows["places"][index], files, store)
        own = with_verdicts(pd.DataFrame([{**rows.loc[index], **found}], [index]), criteria)
        if pick.empty or own["feasible"].all():
            pick = own.assign(pareto=rows["pareto"][index], chosen=True)
        if own["feasible"].all():
            break
    return {
        DESIGNS.name: rows.assign(chosen=rows.index.isin(pick.index)),
        CHOSEN.name: pick,
        LIMITS.name: limit_table(rows, criteria, pick),
        RANKING.name: weights,
    }


def chosen_study(space: DesignSpace, pick: pd.DataFrame) -> str:
    """Return the chosen design as the text of a study, or a comment if there is none."""
    if pick.empty:
        return "# No design of the search could be solved. designs.csv says why.\n"
    row, name = pick.iloc[0], space.values["name"]
    values = space.study(row["places"]) | {"name": f"{name[:53].rstrip(' .')}-chosen"}
    del values["search"]
    values.pop("title", None)
    verdict = "keeps every limit" if row["feasible"] else "is the nearest, but BREAKS A LIMIT"
    heading = f"# Design {row['design']} of the search in {name}. It {verdict}.\n"
    if row["warnings"]:
        heading += f"# Its results have warnings: {row['warnings']}\n"
    return heading + as_text(values)


def objective_weights(objectives: Sequence[str], rankings: Sequence[Sequence[str]]) -> pd.DataFrame:
    """Return each objective's mean rank and weight, and Kendall's concordance of the rankings."""
    count, people = len(objectives), len(rankings)
    ranks = np.array([[list(r).index(name) + 1 for name in objectives] for r in rankings])
    mean = ranks.mean(axis=0) if people else np.full(count, (count + 1) / 2)
    table = pd.DataFrame({"objective": objectives, "mean_rank": mean})
    table["weight"] = (count + 1 - mean) / (count * (count + 1) / 2)
    if people > 1 and count > 1:
        table["concordance"] = agreed = 12 * mean.var() / (count**2 - 1)
        table["p_value"] = special.chdtrc(count - 1, people * (count - 1) * agreed)
    return table


def with_verdicts(rows: pd.DataFrame, criteria: Sequence[Criterion]) -> pd.DataFrame:
    """Return the designs with a column for each result, `violation`, `feasible` and `pareto`."""
    broken = violations(rows, criteria)
    front = broken == 0
    front[broken == 0] = is_pareto_optimal(costs(rows, criteria)[broken == 0])
    values = {criterion.name: criterion.value(rows) for criterion in criteria}
    lacking = pd.Series("", rows.index)
    for each in (c for c in criteria if c.goal or c.margins(rows)):
        lacking[values[each.name].isna() & (rows["status"] == Status.OK)] = f"{each.name} is empty"
    violation = pd.Series(broken, rows.index).where((rows["status"] == Status.OK) & (lacking == ""))
    return rows.assign(**values, reason=rows["reason"] + lacking).assign(
        violation=violation, feasible=broken == 0, pareto=front
    )


def by_merit(rows: pd.DataFrame, criteria: Sequence[Criterion], weights: pd.Series) -> pd.Index:
    """Return the Pareto front's designs, best first, and those with a serious warning last.

    If no design is feasible, it returns all designs in the order of their violation.
    """
    front = rows[rows["pareto"]]
    if front.empty:
        return rows["violation"].dropna().sort_values(kind="stable").index
    values = log_scaled(costs(front, criteria))
    spans = np.ptp(values, axis=0)
    scores = (values - values.min(axis=0)) / np.where(spans > 0, spans, 1) @ weights.to_numpy()
    has_serious_warning = [
        bool({*words.split(WARNING_SEPARATOR)} - {"", *MILD}) for words in front["warnings"]
    ]
    return front.index[np.lexsort((scores, has_serious_warning))]


def limit_table(
    rows: pd.DataFrame, criteria: Sequence[Criterion], pick: pd.DataFrame
) -> pd.DataFrame:
    """Tabulate how many designs break each limit, and how near the best ones come to it."""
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
