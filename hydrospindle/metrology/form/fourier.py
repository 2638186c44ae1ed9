"""Fit and evaluate the harmonics of a closed profile, whose points may be uneven or have gaps."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.linalg import toeplitz

from hydrospindle.model.arrays import Complex, Floats

# How much a gap may magnify the noise in the worst combination of harmonics.
_MOST_MAGNIFIED = 20.0
# So many points at a time stay in the processor's cache.
_CHUNK = 8192


def waves(angles: Floats, orders: Floats) -> Floats:
    """Return columns of 1, and then of the cosine and the sine of each order at these angles."""
    phases = np.outer(angles, orders)
    pairs = np.stack([np.cos(phases), np.sin(phases)], axis=2).reshape(len(angles), -1)
    return np.column_stack([np.ones(len(angles)), pairs])


def fourier_sums(angles: Floats, values: Floats, highest: int) -> Complex:
    """Return the sum of value * exp(i order angle) over the points, for orders 0 to `highest`."""
    width = math.isqrt(highest) + 1
    sums = np.zeros((width, width), dtype=complex)
    for part, fine, coarse in _powers(angles, width):
        sums += (coarse * values[part]) @ fine.T
    return sums.ravel()[: highest + 1]


def evaluate(series: Complex, angles: Floats) -> Floats:
    """Return the sum of amplitude * cos(order * angle - phase) at each angle."""
    width = math.isqrt(len(series) - 1) + 1
    terms = np.pad(np.conj(series), (0, width**2 - len(series))).reshape(width, width)
    total = np.empty(len(angles))
    for part, fine, coarse in _powers(angles, width):
        total[part] = np.einsum("ij,ij->j", terms @ fine, coarse).real
    return total


def _powers(angles: Floats, width: int) -> Iterator[tuple[slice, Complex, Complex]]:
    """For each chunk of angles, yield z^k and z^(k width) for k < width, where z = exp(i angle).

    Every order under width^2 is the product of one of each, so a matrix product does the rest.
    """
    for start in range(0, len(angles), _CHUNK):
        part = slice(start, start + _CHUNK)
        step = np.exp(1j * angles[part])
        fine, coarse = np.ones((2, width, len(step)), dtype=complex)
        for powers in (fine, coarse):
            for order in range(1, width):
                np.multiply(powers[order - 1], step, out=powers[order])
            step = step * powers[-1]
        yield part, fine, coarse


def normal_matrix(differences: Complex, sums: Complex) -> Floats:
    """Return the normal matrix of a fit of `waves`, whose first frequency is zero.

    The arguments hold the weighted sum of exp(i f angle) over the points, where f is the
    difference, or the sum, of the row's frequency and the column's.
    """
    matrix = np.empty((2 * len(sums), 2 * len(sums)))
    matrix[::2, ::2] = (differences + sums).real / 2
    matrix[1::2, 1::2] = (differences - sums).real / 2
    matrix[1::2, ::2] = (differences + sums).imag / 2
    matrix[::2, 1::2] = matrix[1::2, ::2].T
    # Frequency zero has no sine.
    return np.delete(np.delete(matrix, 1, axis=0), 1, axis=1)


def as_coefficients(series: Complex) -> Floats:
    """Convert terms amplitude * exp(i phase), mean first, to the coefficients of `waves`."""
    return np.delete(np.column_stack([series.real, series.imag]).ravel(), 1)


def as_series(solution: Floats) -> Complex:
    """Convert the coefficients of `waves` to terms amplitude * exp(i phase), mean first."""
    return np.concatenate([solution[:1], solution[1::2] + 1j * solution[2::2]])


def arcs(angles: Floats) -> Floats:
    """Return the arc in rad that each rising angle stands for, without any gap beside it."""
    steps = np.diff(angles, append=angles[0] + 2 * np.pi)
    neighbour = np.minimum(np.roll(steps, 1), np.roll(steps, -1))
    steps = np.minimum(steps, 3 * np.maximum(neighbour, np.median(steps) / 3))
    return (steps + np.roll(steps, 1)) / 2


def fit_series(angles: Floats, values: Floats, highest: int) -> Complex:
    """Fit harmonics by least squares, up to this order or as far as the points resolve."""
    count = min(highest, (len(angles) - 1) // 2)
    weights, orders = arcs(angles), np.arange(count + 1)
    moments = fourier_sums(angles, weights, 2 * count)
    matrix = normal_matrix(toeplitz(moments[: count + 1]), moments[np.add.outer(orders, orders)])
    right = as_coefficients(fourier_sums(angles, weights * values, count))
    # Even points give pi times the identity. The least eigenvalue falls as orders are added.
    low, high = 1, count
    while low < high:
        middle = (low + high + 1) // 2
        least = np.linalg.eigvalsh(matrix[: 2 * middle + 1, : 2 * middle + 1])[0]
        low, high = (middle, high) if least > np.pi / _MOST_MAGNIFIED**2 else (low, middle - 1)
    size = 2 * low + 1
    return as_series(np.linalg.solve(matrix[:size, :size], right[:size]))


def transmission(orders: Floats, cutoff: float) -> Floats:
    """Return the fraction of each order that the Gaussian low-pass of ISO 16610-21 passes."""
    return 0.5 ** ((orders / cutoff) ** 2)
