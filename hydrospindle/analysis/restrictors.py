"""Tabulate each restrictor's flow coefficient, and dimensions that achieve it."""

from collections.abc import Sequence

import pandas as pd

from hydrospindle.model.oil import Oil
from hydrospindle.results.points import RESTRICTORS
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.restrictors import Restrictors
from hydrospindle.solvers.thrust import Thrust


def journal_restrictors(
    film: Film, clearance: float, retuned_at: Sequence[float] = ()
) -> pd.DataFrame:
    """Return restrictors.csv: one set, or one for each closure, in m, that they are tuned to."""
    sets = {closure: film.restrictors(clearance - closure) for closure in retuned_at or [0.0]}
    rows = [
        {"closure": closure} | row if retuned_at else row
        for closure, restrictors in sets.items()
        if restrictors
        for row in _rows(restrictors, film.bearing.oil)
    ]
    return RESTRICTORS.select(pd.DataFrame(rows))


def thrust_restrictors(thrust: Thrust) -> pd.DataFrame:
    """Return a thrust bearing's restrictors.csv."""
    return RESTRICTORS.select(pd.DataFrame(_rows(thrust.restrictors, thrust.bearing.oil)))


def _rows(restrictors: Restrictors, oil: Oil) -> list[dict[str, object]]:
    """Return a row for each recess that is fed."""
    restrictor, pressure = restrictors.supply.restrictor, restrictors.supply.pressure
    nominal = float(restrictors.nominal[0])
    return [
        {"recess": recess, "restrictor": restrictor.kind}
        | dict(restrictor.dimensions(nominal * factor, nominal, pressure, oil))
        for recess, factor in enumerate(restrictors.factors, 1)
        if factor
    ]
