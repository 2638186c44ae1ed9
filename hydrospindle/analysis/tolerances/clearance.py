"""The smallest clearance at which nearly all real bearings keep their film."""

import math
from collections import Counter
from collections.abc import Callable
from functools import cache

import numpy as np
import pandas as pd

from hydrospindle.analysis.tolerances.bearings import RealBearings
from hydrospindle.analysis.tolerances.judging import TOUCHING
from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import Status
from hydrospindle.model.tolerances import SafeFilm
from hydrospindle.results.tolerances import SAFE_CLEARANCE

# The search covers up to this many running gaps, in steps of a tenth of one.
_WIDEST, _STEP = 3.0, 0.1
_TOLERANCE = 5e-4
_FEWEST_CHECKED = 64


def safe_clearance(
    bearings: RealBearings, errors: pd.DataFrame, outcomes: pd.DataFrame, safe: SafeFilm
) -> pd.DataFrame:
    """Return safe_clearance.csv, from these bearings' errors and their outcomes as designed."""
    clearance, running = bearings.nominal_clearance
    drawn, unsolved = errors.to_dict("records"), Counter[float]()
    films = outcomes.set_index("bearing")["min_film"].loc[errors.index].fillna(0).to_numpy()

    def film_of(number: int, wider: float) -> float:
        outcome = bearings.solve(drawn[number], wider, with_warnings=False)
        unsolved[wider] += outcome.status not in (Status.OK, *TOUCHING)
        return float(np.nan_to_num(outcome.min_film))

    found = smallest_safe(film_of, films, running, safe.min_film, safe.share)
    wider = math.nan if found is None else found
    row = {
        "clearance": clearance + wider,
        "gap": running + wider,
        "unsolved": unsolved[found or 0.0],
    }
    return SAFE_CLEARANCE.select(pd.DataFrame([row | safe._asdict()]))


def smallest_safe(
    film: Callable[[int, float], float], films: Floats, gap: float, limit: float, share: float
) -> float | None:
    """How much wider than nominal the smallest safe clearance is; None if there is none.

    The bearings with the thinnest films decide it. Once those have, the thinnest eighth is checked,
    and any that fail join them.

    Args:
        film: From a bearing's number and a widening, its thinnest film; zero without an answer.
        films: Those at the nominal clearance.
        gap: The nominal running gap.
        limit: The film to keep.
        share: Of the bearings, which must keep it.
    """
    film, ranked = cache(film), np.argsort(films, kind="stable").tolist()
    spared = math.floor((1 - share) * len(films) + 1e-9)
    watched = ranked[: spared + max(spared // 2, 8)]
    checked = ranked[: max(len(films) // 8, 3 * spared, _FEWEST_CHECKED)]

    def margin(wider: float) -> float:
        return sorted(film(number, wider) for number in watched)[spared] - limit

    while (wider := _lowest_root(margin, gap)) is not None:
        failing = [number for number in checked if film(number, wider) < limit]
        if len(failing) <= spared:
            break
        watched = sorted({*watched, *failing})
    return wider


def _lowest_root(margin: Callable[[float], float], gap: float) -> float | None:
    """The safe end of the last step toward a tighter gap that is still safe."""
    steps = [gap * _STEP * n for n in range(round((_WIDEST - 1) / _STEP) + 1)]
    # Under a heavy load, a wider gap is softer and leaves less film.
    tighter = [-step for step in steps[1 : round(1 / _STEP)]]
    high = next(
        (wider for wider in (0.0, *steps[1:6], *tighter, *steps[6:]) if margin(wider) >= 0), None
    )
    if high is None:
        return None
    # The film is nearly the gap less a constant, which makes this a close guess.
    while margin(low := max(high - 1.05 * margin(high) - _TOLERANCE * gap, -gap)) >= 0:
        high = low
    while high - low > _TOLERANCE * gap:
        guess = high - margin(high) * (high - low) / (margin(high) - margin(low))
        guess = min(max(guess, low + 0.1 * (high - low)), high - 0.1 * (high - low))
        low, high = (low, guess) if margin(guess) >= 0 else (guess, high)
    return high
