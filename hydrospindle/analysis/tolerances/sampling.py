"""Draw the bearings: scrambled Sobol points, and Saltelli's scheme for the indices."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from SALib.sample import sobol
from scipy import stats

from hydrospindle.model.arrays import Floats
from hydrospindle.model.tolerances import Spreads, ToleranceSpec


def problem_of(spreads: Spreads, recesses: int) -> dict[str, Any]:
    """SALib's description of the unit cube. The variables of one spread form a group."""
    groups = [name for name in spreads.names for _ in range(_width(name, recesses))]
    names = [f"x{number}" for number in range(len(groups))]
    return {
        "num_vars": len(names),
        "names": names,
        "groups": groups,
        "bounds": [[0, 1]] * len(names),
    }


def draw(spec: ToleranceSpec) -> pd.DataFrame:
    """Each bearing's errors: first those for the distributions, then those for the indices."""
    spreads, seed = spec.spreads, spec.seed
    problem = problem_of(spreads, spec.recesses)
    with warnings.catch_warnings():
        # Any number of points is unbiased; a power of two is only more even.
        warnings.filterwarnings("ignore", "The balance properties")
        cube = stats.qmc.Sobol(problem["num_vars"], rng=seed).random(spec.samples)
    if spec.total > spec.samples:
        more = sobol.sample(
            problem, spec.sensitivity_samples, calc_second_order=False, seed=seed + 1
        )
        cube = np.vstack([cube, more])

    def signed(share: Floats) -> Floats:
        return stats.truncnorm.ppf(share, -3, 3) / 3 if spreads.normal else 2 * share - 1

    columns, groups = dict[str, Floats](), np.array(problem["groups"])
    for name, size in spreads.sizes.items():
        own = cube[:, groups == name].T
        if name == "restrictors":
            columns |= {f"restrictor_{i}": size * signed(each) for i, each in enumerate(own, 1)}
        elif len(own) == 2:
            columns |= {name: size * signed((1 + own[0]) / 2), f"{name}_deg": 360 * own[1]}
        else:
            columns[name] = size * signed(own[0])
    return pd.DataFrame(columns)


def _width(name: str, recesses: int) -> int:
    return recesses if name == "restrictors" else 2 if name == "tilt" or "_order_" in name else 1
