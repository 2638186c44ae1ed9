"""Whether two series go together."""

import math
from itertools import permutations
from typing import Any

import numpy as np
from scipy import stats

from hydrospindle.model.arrays import Floats

_MOST_PERMUTED = 8
_MONOGRAPHS_RATIO = 4


def correlate(first: Floats, second: Floats) -> dict[str, Any]:
    """Return Pearson's r with its two-sided p-values, and the monograph's laxer rule (3.12).

    `p` is exact for normal data, and `permutation_p`, of short series, for any.
    """
    count, found = len(first), stats.pearsonr(first, second)
    r = float(found.statistic)
    error, permuted = (1 - r**2) / math.sqrt(count), None
    if count <= _MOST_PERMUTED:
        others = np.array(list(permutations(stats.zscore(second)))) @ stats.zscore(first) / count
        permuted = float(np.mean(np.abs(others) >= abs(r) - 1e-12))
    ratio = abs(r) / error if error > 0 else math.inf
    return {
        "count": count,
        "r": r,
        "p": float(found.pvalue),
        "permutation_p": permuted,
        "error": error,
        "ratio": ratio,
        "passes_monographs_rule": ratio > _MONOGRAPHS_RATIO,
    }
