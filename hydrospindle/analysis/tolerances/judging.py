"""From the solved bearings to their distributions, the yield and the Sobol indices."""

import numpy as np
import pandas as pd
from SALib.analyze import sobol
from statsmodels.stats.proportion import proportion_confint

from hydrospindle.analysis.tolerances.sampling import problem_of
from hydrospindle.model.status import WARNING_SEPARATOR, Status, Warn
from hydrospindle.model.tolerances import Limits, Spreads
from hydrospindle.results.points import STATUS, WARNINGS
from hydrospindle.results.table import Column

QUANTITIES = (
    Column("stiffness", "N/m", "in the softest direction"),
    Column("min_film", "m", "thinnest film on the lands"),
    Column("flow", "m^3/s", "total flow through the restrictors"),
    Column("power", "W", "friction plus pumping"),
)
# A bearing with one of these is not good. Other warnings are about the model or a stated limit.
FAULTS = (
    Warn.NEGATIVE_PRESSURE,
    Warn.NEGATIVE_STIFFNESS,
    Warn.STARVED_RECESS,
    Warn.SLEEVE_YIELDS,
    Warn.LIFT_OFF,
    Warn.FILLER_PRESSURE,
)
# With these statuses the journal lies on the bore, so it has no film and no film stiffness.
TOUCHING = (Status.CONTACT, Status.OVERLOAD)
_SHARES = {
    "least": 0,
    "p01": 0.01,
    "p05": 0.05,
    "median": 0.5,
    "p95": 0.95,
    "p99": 0.99,
    "greatest": 1,
}
_QUANTITY = Column("quantity", "", "a column of tolerance_samples.csv")
SUMMARY_COLUMNS = (
    _QUANTITY,
    Column("unit", "", "of this row's numbers"),
    Column("nominal", "", "of the bearing without errors, on the same mesh"),
    Column("mean", "", "of the bearings that have an answer"),
    Column("standard_deviation", "", "of the same"),
    *(Column(name, "", f"{100 * share:g} % of them lie below") for name, share in _SHARES.items()),
)
YIELD_COLUMNS = (
    Column("criterion", "", "a quantity; `solved`; a warning, for being free of it; or `all`"),
    Column("limit", "", "in the quantity's unit"),
    Column("good", "", "the number of bearings that meet it"),
    Column("samples", "", "the number of all"),
    Column("share", "1", "their ratio"),
    Column("share_low", "1", "95 % interval of Clopper and Pearson"),
    Column("share_high", "1", "its other end"),
)
SENSITIVITY_COLUMNS = (
    _QUANTITY,
    Column("tolerance", "", "the spread"),
    Column("first_order", "1", "Sobol's index: the share of the variance that it causes alone"),
    Column("first_order_error", "1", "half its 95 % interval"),
    Column("total", "1", "the share that would go if it were zero"),
    Column("total_error", "1", "half its 95 % interval"),
    Column("left_out", "1", "share of the base samples that were left out for lack of an answer"),
)
_UNITS = {"tilt": "rad", "restrictor": "1", "supply": "Pa", "oil": "K"}


def sample_columns(errors: pd.DataFrame) -> list[Column]:
    """Those of tolerance_samples.csv."""
    drawn = [
        Column(f"error_{name}", "deg", "its phase or direction")
        if name.endswith("_deg")
        else Column(f"error_{name}", _UNITS.get(name.split("_")[0], "m"), "from the nominal value")
        for name in errors
    ]
    good = Column("good", "", f"1 if it meets every limit and has none of: {', '.join(FAULTS)}")
    return [STATUS, good, *QUANTITIES, *drawn, WARNINGS]


def summarise(solved: pd.DataFrame, nominal: pd.Series) -> pd.DataFrame:
    """A row for each quantity."""
    return pd.DataFrame(
        {"quantity": name, "unit": unit, "nominal": nominal[name], "mean": solved[name].mean()}
        | {"standard_deviation": solved[name].std()}
        | {label: solved[name].quantile(share) for label, share in _SHARES.items()}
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
    return pd.DataFrame(rows, columns=[column.name for column in SENSITIVITY_COLUMNS])
