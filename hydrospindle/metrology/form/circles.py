"""Fit reference circles to a section, and reference cylinders to several.

Each figure is linear in its parameters, as the limacon of ISO 12181 is. `basis` has a column of
ones for the radius, and then a column for each other parameter.
"""

from typing import NamedTuple

import numpy as np
from scipy.optimize import linprog

from hydrospindle.model.arrays import Floats

_SAMPLE = 1000


class Reference(NamedTuple):
    """A fitted figure has parameters, and the profile's peak-to-valley deviation from it, in m."""

    parameters: Floats
    deviation: float


def least_squares(basis: Floats, values: Floats, weights: Floats) -> Reference:
    """Fit the figure that leaves the least weighted sum of squares."""
    root = np.sqrt(weights)
    parameters = np.linalg.lstsq(basis * root[:, None], values * root)[0]
    return Reference(parameters, float(np.ptp(values - basis @ parameters)))


def bounding(basis: Floats, values: Floats, outside: bool, inside: bool) -> Reference:
    """Fit the smallest figure outside the profile, the largest inside, or the closest pair."""
    start = np.linalg.lstsq(basis, values)[0]
    rest = values - basis @ start
    scale, others = np.ptp(rest) or 1.0, basis[:, 1:]
    # Few points touch the figure. Solve for a sample, add the points that it misses, and repeat.
    chosen = np.arange(0, len(rest), -(-len(rest) // _SAMPLE))
    while True:
        outer, inner, *shift = _bounds(others[chosen], rest[chosen] / scale, outside, inside)
        moved = rest / scale - others @ shift
        beyond = np.maximum(moved - outer, inner - moved)
        beyond[chosen] = 0
        missed = np.flatnonzero(beyond > 1e-9)
        if not len(missed):
            break
        # Neighbouring points add little, so only the worst of each stretch is taken.
        stretches = np.array_split(missed, min(len(missed), _SAMPLE // 4))
        chosen = np.append(chosen, [each[beyond[each].argmax()] for each in stretches])
    rest = moved * scale
    radius = (rest.max() * outside + rest.min() * inside) / (outside + inside)
    return Reference(start + np.append(radius, np.multiply(shift, scale)), float(np.ptp(rest)))


def _bounds(others: Floats, values: Floats, outside: bool, inside: bool) -> Floats:
    """Solve the linear program for the outer radius, the inner one, and the other parameters."""
    one, none = np.ones((len(values), 1)), np.zeros((len(values), 1))
    # The radius that is not asked for breaks ties, which a symmetric profile has.
    return linprog(
        [outside or 1e-5, -(inside or 1e-5), *np.zeros(others.shape[1])],
        np.block([[-one, none, -others], [none, one, others]]),
        np.concatenate([-values, values]),
        bounds=(None, None),
    ).x


def reference_circles(basis: Floats, values: Floats, weights: Floats) -> dict[str, Reference]:
    """Fit the four reference circles of ISO 12181."""
    return {
        "least_squares": least_squares(basis, values, weights),
        "minimum_zone": bounding(basis, values, True, True),
        "circumscribed": bounding(basis, values, True, False),
        "inscribed": bounding(basis, values, False, True),
    }
