"""One-sided contact as a linear complementarity problem, by principal pivoting."""

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.work import SMALL_STEP, spend

_NOISE = 1e-9
_PATIENCE = 8
_ITERATIONS = 5000


def solve_complementarity(matrix: Floats, offset: Floats, guess: Flags) -> tuple[Floats, Flags]:
    """The z >= 0 with w = offset + matrix z >= 0 and z w = 0, and where z is the free one.

    All wrong entries change sides at once while that helps, and then one at a time, which ends
    for any P-matrix (Judice and Pires's rule).
    """
    scale, free = np.sqrt(np.abs(np.diagonal(matrix))), guess.copy()
    noise, fewest, patience = _NOISE * np.abs(offset / scale).max(), len(offset) + 1, _PATIENCE
    for _ in range(_ITERATIONS):
        z, used = np.zeros(len(offset)), np.flatnonzero(free)
        # Copying the columns and factorising their block, in the units of a film's unknown.
        spend(SMALL_STEP + len(used) * len(offset) / 500 + len(used) ** 3 / 5e4)
        columns = matrix[:, used]
        z[used] = np.linalg.solve(columns[used], -offset[used])
        wrong = np.flatnonzero(
            np.where(free, z * scale, (offset + columns @ z[used]) / scale) < -noise
        )
        if not len(wrong):
            return np.maximum(z, 0), free
        fewest, patience = (
            (len(wrong), _PATIENCE) if len(wrong) < fewest else (fewest, patience - 1)
        )
        free[wrong if patience > 0 else wrong[-1]] ^= True
    raise NoAnswerError(Status.NOT_CONVERGED, "the contact of the bands with their seat")
