"""Fit a quadratic response surface, and test its runs, its terms and its adequacy."""

from collections.abc import Sequence
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import stats
from statsmodels.regression.linear_model import OLS

from hydrospindle.model.arrays import Floats

type Term = tuple[int, ...]


def _terms(factors: int) -> list[Term]:
    """Return each term of a quadratic as the numbers of the factors that it multiplies."""
    return [t for n in range(3) for t in combinations_with_replacement(range(factors), n)]


def cochran_limit(runs: int, replicates: int, significance: float) -> float:
    """Return Cochran's limit for the largest variance, as a fraction of the runs' sum."""
    ratio = stats.f.isf(significance / runs, replicates - 1, (runs - 1) * (replicates - 1))
    return float(1 / (1 + (runs - 1) / ratio))


def fit_surface(
    coded: Floats,
    response: Floats,
    names: Sequence[str],
    significance: float,
    blocks: NDArray[np.str_] | None = None,
) -> dict[str, Any]:
    """Fit rows of coded factors. Rows with equal factors in one block are replicates of one run.

    `blocks` names each row's block. Every block but the first gets an offset, which is always kept.

    Raises:
        ValueError: If the runs cannot tell the terms apart.
    """
    terms = _terms(coded.shape[1])
    labels = ["*".join(names[i] for i in term) or "constant" for term in terms]
    block_names = [] if blocks is None else list(dict.fromkeys(blocks.tolist()))
    members = [blocks == name for name in block_names[1:]]
    basis = np.column_stack([*(coded[:, term].prod(axis=1) for term in terms), *members])
    offsets = np.arange(len(terms), basis.shape[1])
    settings = np.column_stack([coded, *members])
    _, run, repeats = np.unique(settings, axis=0, return_inverse=True, return_counts=True)
    triangle = np.linalg.qr(basis, mode="r")
    for size in range(1, basis.shape[1] + 1):
        if np.linalg.matrix_rank(triangle[:, :size], 1e-8 * len(basis)) == size:
            continue
        if size > len(terms):
            name = block_names[size - len(terms)]
            raise ValueError(f"its runs cannot tell the offset of block '{name}' from the terms")
        raise ValueError(
            f"its {len(repeats)} different runs cannot tell the term {labels[size - 1]} from"
            f" the others; it needs {len(terms)} or more, and three levels of each factor"
        )
    if len(response) <= basis.shape[1]:
        raise ValueError(f"has no run to spare for the tests; it needs over {basis.shape[1]}")
    full = OLS(response, basis).fit()
    squares = np.bincount(run, (response - (np.bincount(run, response) / repeats)[run]) ** 2)
    pure_freedom = int(len(response) - len(repeats))
    replicated = pure_freedom > 0 and squares.sum() > 1e-24 * response @ response
    variance = squares.sum() / pure_freedom if replicated else full.scale
    freedom = pure_freedom if replicated else int(full.df_resid)
    floored = max(variance, 1e-24 * np.mean(response**2), 1e-300)
    errors = np.sqrt(floored * np.diag(full.normalized_cov_params))
    p = 2 * stats.t.sf(np.abs(full.params / errors), freedom)
    kept = np.union1d([0, *offsets], np.flatnonzero(p < significance))
    reduced, coefficients = OLS(response, basis[:, kept]).fit(), np.zeros(basis.shape[1])
    coefficients[kept] = reduced.params

    cochran = adequacy = shifts = None
    if members:
        covariance, own = full.normalized_cov_params[np.ix_(offsets, offsets)], full.params[offsets]
        ratio = own @ np.linalg.solve(covariance, own) / len(offsets) / floored
        pairs = zip(block_names, [0.0, *coefficients[offsets]], strict=True)
        shifts = {
            "offsets": [{"name": name, "offset": offset} for name, offset in pairs],
            "p": stats.f.sf(ratio, len(offsets), freedom),
        }
    if replicated and repeats.min() == repeats.max():
        limit = cochran_limit(len(repeats), repeats[0], significance)
        fraction = squares.max() / squares.sum()
        cochran = {"g": fraction, "limit": limit, "equal_variances": bool(fraction < limit)}
    if replicated and (spare := len(repeats) - len(kept)):
        ratio = max(reduced.ssr - squares.sum(), 0) / spare / variance
        limit = stats.f.isf(significance, spare, freedom)
        adequacy = {"f": ratio, "limit": limit, "p": stats.f.sf(ratio, spare, freedom)}
        adequacy["adequate"] = bool(ratio < limit)
    return {
        "runs": len(repeats),
        "observations": len(response),
        "error_from": "replicates" if replicated else "residuals",
        "degrees_of_freedom": freedom,
        "t_limit": stats.t.isf(significance / 2, freedom),
        "terms": [
            {
                "term": labels[i],
                "coefficient": full.params[i],
                "standard_error": errors[i],
                "t": abs(full.params[i] / errors[i]),
                "p": p[i],
                "kept": coefficients[i] if i in kept else None,
            }
            for i in range(len(terms))
        ],
        "r_squared": reduced.rsquared if np.ptp(response) else None,
        "blocks": shifts,
        "cochran": cochran,
        "adequacy": adequacy,
    }


def in_own_units(
    found: Sequence[dict[str, Any]], centres: Floats, steps: Floats
) -> dict[str, float]:
    """Return the coefficients of the kept terms for factors in their own units, not coded."""
    terms = _terms(len(centres))
    amounts = dict.fromkeys(terms, 0.0)
    for term, row in zip(terms, found, strict=True):
        parts: list[tuple[Term, float]] = [((), row["kept"] or 0.0)]
        for i in term:
            # The coded factor is value / step - centre / step.
            scaled = [((*factors, i), amount / steps[i]) for factors, amount in parts]
            parts = scaled + [
                (factors, -amount * centres[i] / steps[i]) for factors, amount in parts
            ]
        for factors, amount in parts:
            amounts[factors] += amount
    return {row["term"]: amounts[t] for t, row in zip(terms, found, strict=True) if amounts[t]}
