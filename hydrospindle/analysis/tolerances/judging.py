"""From the solved bearings to their distributions, the yield and the Sobol indices."""

import numpy as np
import pandas as pd
from SALib.analyze import sobol
from statsmodels.stats.proportion import proportion_confint

from hydrospindle.analysis.tolerances.sampling import problem_of
from hydrospindle.model.status import WARNING_SEPARATOR, Status
from hydrospindle.model.tolerances import Limits, Spreads, ToleranceSpec
from hydrospindle.results.table import Tables
from hydrospindle.results.tolerances import (
    FAULTS,
    QUANTILES,
    QUANTITIES,
    SAMPLES,
    SENSITIVITY,
    SUMMARY,
    YIELD,
)

# With these statuses the journal lies on the bore, so it has no film and no film stiffness.
TOUCHING = (Status.CONTACT, Status.OVERLOAD)


def judge_samples(
    spec: ToleranceSpec, errors: pd.DataFrame, outcomes: pd.DataFrame, limits: Limits
) -> Tables:
    """Return the tables of a tolerance study, from each bearing's errors and its outcome."""
    outcomes = outcomes.set_index("bearing").sort_index()
    own = outcomes.loc[0 : spec.samples - 1]
    shares, good = judge(own, limits)
    return {
        SAMPLES.name: own.assign(good=good.astype(int)).join(errors.add_prefix("error_")),
        SUMMARY.name: summarise(own, outcomes.loc[-1]),
        YIELD.name: shares,
        SENSITIVITY.name: sensitivity(outcomes.loc[spec.samples :], spec.spreads, spec.recesses),
    }


def summarise(solved: pd.DataFrame, nominal: pd.Series) -> pd.DataFrame:
    """A row for each quantity."""
    return pd.DataFrame(
        {"quantity": name, "unit": unit, "nominal": nominal[name], "mean": solved[name].mean()}
        | {"standard_deviation": solved[name].std()}
        | {label: solved[name].quantile(share) for label, share in QUANTILES.items()}
        for name, unit, _ in QUANTITIES
    )


def judge(solved: pd.DataFrame, limits: Limits) -> tuple[pd.DataFrame, pd.Series]:
    """Return the yield against each limit, each fault found and all, and the good bearings."""
    met = {"solved": solved["status"] == Status.OK}
    for name, limit in limits._asdict().items():
        if limit is not None:
            met[name] = (
                solved[name] <= limit if name in ("flow", "power") else solved[name] >= limit
            )
    words = solved["warnings"].str.get_dummies(WARNING_SEPARATOR)
    met |= {fault.value: met["solved"] & (words[fault] == 0) for fault in FAULTS if fault in words}
    met["all"] = pd.DataFrame(met).all(axis=1)
    good = np.array([each.sum() for each in met.values()])
    low, high = proportion_confint(good, len(solved), method="beta")
    table = {"criterion": list(met), "limit": [limits._asdict().get(name) for name in met]}
    shares = {"share": good / len(solved), "share_low": low, "share_high": high}
    return pd.DataFrame({**table, "good": good, "samples": len(solved), **shares}), met["all"]


def sensitivity(solved: pd.DataFrame, spreads: Spreads, recesses: int) -> pd.DataFrame:
    """Return the Sobol indices, from the bearings of Saltelli's scheme in its order.

    The scheme compares the bearings within each base sample. If nothing is known of one of them,
    as when the solver failed, that whole base sample is left out.
    """
    rows, size = [], len(spreads.names) + 2
    known = solved["status"].isin([Status.OK, *TOUCHING])
    complete = known.groupby(np.arange(len(solved)) // size).transform("all").astype(bool)
    solved = solved[complete]
    for name, _, _ in QUANTITIES:
        # A bearing that touches has no film and no stiffness; its flow and power are unknown.
        filled = solved[name].fillna(solved[name].median() if name in ("flow", "power") else 0.0)
        values = filled.to_numpy(dtype=float)
        if len(values) > size and np.ptp(values) > 1e-9 * np.abs(values).max():
            found = sobol.analyze(
                problem_of(spreads, recesses), values, calc_second_order=False, seed=1
            )
            indices = zip(
                spreads.names, *(found[k] for k in ("S1", "S1_conf", "ST", "ST_conf")), strict=True
            )
            rows += [(name, *each, 1 - complete.mean()) for each in indices]
    return pd.DataFrame(rows, columns=[column.name for column in SENSITIVITY.columns])
