"""Solve one-sided contact as a linear complementarity problem, by principal pivoting."""

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.work import SMALL_STEP, spend

# A violation is ignored below the first of these fractions of the largest offset. An entry that is
# just on the border can change sides for ever on the matrix's rounding errors, so the fraction
# grows up to the second while nothing improves.
_ROUND_OFF, _LARGEST_ROUND_OFF = 1e-9, 1e-5
_PATIENCE = 8
_ITERATIONS = 5000


def solve_complementarity(matrix: Floats, offset: Floats, guess: Flags) -> tuple[Floats, Flags]:
    """Return the z >= 0 with w = offset + matrix z >= 0 and z w = 0, and flags for where w = 0.

    `guess` is an initial guess of those flags. All wrong entries change sides at once while that
    helps, and then one at a time, which ends for any P-matrix (Judice and Pires's rule).
    """
    scale = np.sqrt(np.abs(np.diagonal(matrix)))
    round_off, largest = _ROUND_OFF, np.abs(offset / scale).max()
    free = guess.copy()
    fewest_wrong, patience = len(offset) + 1, _PATIENCE
    for _ in range(_ITERATIONS):
        z, used = np.zeros(len(offset)), np.flatnonzero(free)
        # This is the work of copying the columns and of factorising their block.
        spend(SMALL_STEP + len(used) * len(offset) / 500 + len(used) ** 3 / 5e4)
        columns = matrix[:, used]
        z[used] = np.linalg.solve(columns[used], -offset[used])
        slack = np.where(free, z * scale, (offset + columns @ z[used]) / scale)
        wrong = np.flatnonzero(slack < -round_off * largest)
        if not len(wrong):
            return np.maximum(z, 0), free
        patience = _PATIENCE if len(wrong) < fewest_wrong else patience - 1
        fewest_wrong = min(fewest_wrong, len(wrong))
        if patience < -_PATIENCE:
            round_off = min(2 * round_off, _LARGEST_ROUND_OFF)
        free[wrong if patience > 0 else wrong[-1]] ^= True
    raise NoAnswerError(Status.NOT_CONVERGED, "the contact of the bands with their seat")
