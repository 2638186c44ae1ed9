"""Harmonics of a closed profile whose points may be uneven, and may have gaps."""

import numpy as np

from hydrospindle.model.arrays import Complex, Floats

# How much a gap may magnify the noise in the worst combination of harmonics.
_MOST_MAGNIFIED = 20.0
_CHUNK = 20_000


def waves(angles: Floats, orders: Floats) -> Floats:
    """In columns: 1, then the cosine and the sine of each order."""
    phases = np.outer(angles, orders)
    pairs = np.stack([np.cos(phases), np.sin(phases)], axis=2).reshape(len(angles), -1)
    return np.column_stack([np.ones(len(angles)), pairs])


def normal_equations(
    angles: Floats, values: Floats, weights: Floats, orders: Floats
) -> tuple[Floats, Floats]:
    """Those of a weighted fit of `waves`, in little memory."""
    size = 1 + 2 * len(orders)
    matrix, right = np.zeros((size, size)), np.zeros(size)
    for start in range(0, len(angles), _CHUNK):
        part = slice(start, start + _CHUNK)
        basis = waves(angles[part], orders)
        weighted = basis.T * weights[part]
        matrix += weighted @ basis
        right += weighted @ values[part]
    return matrix, right


def as_series(solution: Floats) -> Complex:
    """From the amounts of `waves` to c = amplitude exp(i phase), the mean first."""
    return np.concatenate([solution[:1], solution[1::2] + 1j * solution[2::2]])


def arcs(angles: Floats) -> Floats:
    """The arc that each of these rising angles stands for, without any gap beside it."""
    steps = np.diff(angles, append=angles[0] + 2 * np.pi)
    steps = np.minimum(
        steps,
        3 * np.maximum(np.minimum(np.roll(steps, 1), np.roll(steps, -1)), np.median(steps) / 3),
    )
    return (steps + np.roll(steps, 1)) / 2


def fit_series(angles: Floats, values: Floats, highest: int) -> Complex:
    """By least squares at the true angles, up to this order or as far as the points resolve."""
    count = min(highest, (len(angles) - 1) // 2)
    matrix, right = normal_equations(angles, values, arcs(angles), np.arange(1.0, count + 1))
    # Even points give pi times the identity. The least eigenvalue falls as orders are added.
    low, high = 1, count
    while low < high:
        middle = (low + high + 1) // 2
        least = np.linalg.eigvalsh(matrix[: 2 * middle + 1, : 2 * middle + 1])[0]
        low, high = (middle, high) if least > np.pi / _MOST_MAGNIFIED**2 else (low, middle - 1)
    size = 2 * low + 1
    return as_series(np.linalg.solve(matrix[:size, :size], right[:size]))


def evaluate(series: Complex, angles: Floats) -> Floats:
    """The sum of amplitude cos(order angle - phase)."""
    return np.asarray(np.polyval(series[::-1], np.exp(-1j * angles)).real, dtype=float)


def transmission(orders: Floats, cutoff: float) -> Floats:
    """That of the Gaussian low-pass of ISO 16610-21: one half at the cutoff."""
    return 0.5 ** ((orders / cutoff) ** 2)
