"""Estimate the mean, variance and reject risk of small samples, and compare or correlate two."""

import math
from collections.abc import Mapping
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from hydrospindle.model.arrays import Floats


class RejectLimits(NamedTuple):
    """The limits, in the sample's unit, outside which a part is a reject."""

    lower: float | None = None
    upper: float | None = None

    @property
    def bounds(self) -> tuple[float, float]:
        """Both limits, with infinity for one that is not given."""
        return (
            -math.inf if self.lower is None else self.lower,
            math.inf if self.upper is None else self.upper,
        )

    def risk(self, law: Any, mean: float, variance: float) -> float | None:  # noqa: ANN401
        """Return the fraction of a distribution outside the limits, or None without limits."""
        if self.lower is None and self.upper is None:
            return None
        lower, upper = self.bounds
        if not variance:
            return float(not lower <= mean <= upper)
        spread = math.sqrt(variance)
        return float(law.cdf((lower - mean) / spread) + law.sf((upper - mean) / spread))


def describe(values: Floats, limits: RejectLimits, confidence: float) -> dict[str, Any]:
    """Estimate a sample's mean, variance and reject risk, with their confidence intervals."""
    count, mean, variance = len(values), float(values.mean()), variance_of(values)
    tails = np.array([1 - confidence, 1 + confidence]) / 2
    kernel = None
    if variance:
        middle, spread = kernel_estimate(values)
        risk = limits.risk(stats.norm, middle, spread)
        kernel = {"mean": middle, "variance": spread, "reject_risk": risk, "depends_on_order": True}
    lower, upper = limits.bounds
    rejects = int(np.count_nonzero((values < lower) | (values > upper)))
    return {
        "count": count,
        "mean": mean,
        "mean_interval": list(mean + stats.t.ppf(tails, count - 1) * math.sqrt(variance / count)),
        "variance": variance,
        "variance_interval": list((count - 1) * variance / stats.chi2.ppf(tails[::-1], count - 1)),
        "standard_deviation": math.sqrt(variance),
        "reject_risk": limits.risk(stats.norm, mean, variance),
        "predictive_reject_risk": limits.risk(stats.t(count - 1), mean, variance * (1 + 1 / count)),
        "rejects": None if limits == RejectLimits() else rejects,
        "kernel_estimate": kernel,
    }


def variance_of(values: Floats) -> float:
    """Return the variance with divisor n - 1, which is exactly zero for equal values."""
    return float(np.var(values - values[0], ddof=1))


def kernel_estimate(values: Floats) -> tuple[float, float]:
    """Return the mean and variance of Tymoshenko and others' density for small samples.

    From a uniform density over the range, each value in turn adds a normal kernel, cut to the
    range, and the sum is scaled back to one. So each value about halves the weight of all before.
    """
    width = np.ptp(values)
    t, sigma = (values - values.min()) / width, 1 / 6
    low, high = -t / sigma, (1 - t) / sigma
    inside = stats.norm.cdf(high) - stats.norm.cdf(low)
    weights = np.cumprod(1 / (1 + inside[::-1]))[::-1]
    at_low, at_high = stats.norm.pdf(low), stats.norm.pdf(high)
    mean = weights[0] / 2 + weights @ (sigma * (at_low - at_high) + t * inside)
    edges = (sigma * low + 2 * t) * at_low - (sigma * high + 2 * t) * at_high
    square = weights[0] / 3 + weights @ (sigma * edges + (sigma**2 + t**2) * inside)
    return float(values.min() + width * mean), float(width**2 * (square - mean**2))


class Moments(NamedTuple):
    """A sample's size, mean and variance."""

    size: int
    mean: float
    variance: float


def compare(first: Moments, second: Moments) -> dict[str, Any]:
    """Test the means (Welch, Student) and the variances (Fisher) of two samples, two-sided."""
    given = [n for each in (first, second) for n in (each.mean, each.variance**0.5, each.size)]
    tests: dict[str, Any] = dict.fromkeys(("welch", "student", "fisher"))
    if first.variance or second.variance:
        for name, pooled in (("welch", False), ("student", True)):
            found = stats.ttest_ind_from_stats(*given, equal_var=pooled)
            tests[name] = {"t": abs(found.statistic), "p": found.pvalue}
    if first.variance and second.variance:
        small, large = sorted((first, second), key=lambda each: each.variance)
        ratio = large.variance / small.variance
        above = stats.f.sf(ratio, large.size - 1, small.size - 1)
        tests["fisher"] = {"f": ratio, "p": 2 * min(above, 1 - above), "one_sided_p": above}
    return {"difference": second.mean - first.mean, **tests}


def kernel_t(first: Moments, second: Moments) -> float:
    """Return Student's t for two kernel estimates, whose variances have the divisor n."""
    a, b = first.size, second.size
    pooled = math.sqrt(a * first.variance + b * second.variance)
    return abs(first.mean - second.mean) / pooled * math.sqrt(a * b * (a + b - 2) / (a + b))


def by_position(series: Mapping[str, Floats]) -> dict[str, Any]:
    """Split the variance of series taken at several positions: within them, and between them."""
    rows = [
        {"position": name, "count": len(v), "mean": float(v.mean()), "variance": variance_of(v)}
        for name, v in series.items()
    ]
    means, variances = (np.array([row[key] for row in rows]) for key in ("mean", "variance"))
    within, between = float(variances.mean()), float(means.var())
    return {
        "series": rows,
        "mean": float(means.mean()),
        "variance": within + between,
        "variance_within": within,
        "variance_between": between,
        "p": float(stats.f_oneway(*series.values()).pvalue) if within else None,
    }


_MOST_PERMUTED = 8
_SIGNIFICANT_RATIO = 4


def correlate(first: Floats, second: Floats) -> dict[str, Any]:
    """Return Pearson's r with its two-sided p-values, and a laxer test for comparison.

    `p` is exact for normal data. `permutation_p` is exact for any data, but is found only for short
    series. The laxer test is equation (3.12) of Fedorynenko and Sapon.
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
        "passes_monographs_rule": ratio > _SIGNIFICANT_RATIO,
    }
