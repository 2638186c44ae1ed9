"""Propose the designs to try: a Sobol sample first, and then the offspring of NSGA-II."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.population import Population
from pymoo.core.problem import Problem

from hydrospindle.design.search.criteria import Criterion, costs, log_scaled, violations
from hydrospindle.model.arrays import Floats


def sample_points(variables: int, count: int, seed: int) -> Floats:
    """Return a Sobol sample, with a row for each design and each variable's place from 0 to 1."""
    from scipy.stats import qmc  # It is slow to import, and only the first round needs it.

    return qmc.Sobol(variables, rng=seed).random_base2(math.ceil(math.log2(count)))[:count]


def offspring(tried: pd.DataFrame, criteria: Sequence[Criterion], count: int, seed: int) -> Floats:
    """Return the places of the next generation, bred from the best of all designs so far."""
    places = np.array(list(tried["places"]))
    broken, values = violations(tried, criteria), costs(tried, criteria)
    values[broken == 0] = log_scaled(values[broken == 0])
    problem = Problem(n_var=places.shape[1], n_obj=values.shape[1], n_ieq_constr=1, xl=0.0, xu=1.0)
    algorithm, random = NSGA2(pop_size=count), np.random.default_rng([seed, len(tried)])
    algorithm.setup(problem, seed=int(random.integers(2**31)))
    everyone = Population.new(X=places, F=values, G=broken[:, None], H=np.zeros((len(places), 0)))
    state = {"algorithm": algorithm, "random_state": random}
    parents = algorithm.survival.do(problem, everyone, n_survive=count, **state)
    children = algorithm.mating.do(problem, parents, count, **state).get("X")
    # Mating gives up if it finds no more that differ.
    return np.vstack([*children, *random.random((count - len(children), places.shape[1]))])
