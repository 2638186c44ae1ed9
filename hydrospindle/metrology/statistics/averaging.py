"""Split a record among the shafts of a transmission, by synchronous averaging.

Over whole cycles, averaging at a shaft's period keeps exactly its harmonics. Fitting those by least
squares gives the same, and also takes a record of any length and a period of any fraction.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.sparse.linalg import LinearOperator, cg
from scipy.special import diric

from hydrospindle.metrology.form import fourier
from hydrospindle.model.arrays import Complex, Floats

type _Integers = np.typing.NDArray[np.intp]

_POINTS_IN_A_PERIOD = 48


@dataclass(frozen=True)
class Line:
    """One harmonic, amplitude * cos(frequency * angle - phase), of a record.

    Attributes:
        frequency: The number of cycles in one turn of the output.
        term: amplitude * exp(i phase), in the record's unit.
        orders: Its order on each shaft that could cause it. With several, the line is shared.
        harmonic: Which whole multiple of a shaft's speed the frequency is.
    """

    frequency: float
    orders: dict[str, int]
    term: complex
    harmonic: int = 1


def split_record(
    angles: Floats, values: Floats, speeds: Mapping[str, float], highest: int
) -> tuple[list[Line], Floats]:
    """Return each shaft's lines up to this order, and the rest. The output's speed is 1."""
    step = float(np.median(np.diff(angles)))
    turns, nyquist = (np.ptp(angles) + step) / (2 * np.pi), np.pi / step
    wanted = sorted(
        (order * speed, name, order)
        for name, speed in speeds.items()
        for order in range(1, highest + 1)
        if order * speed < nyquist - 0.4 / turns
    )
    groups: list[list[tuple[float, str, int]]] = []
    for line in wanted:
        # The record cannot tell apart what drifts by less than a period in its length.
        if groups and (line[0] - groups[-1][0][0]) * turns < 0.999:
            groups[-1].append(line)
        else:
            groups.append([line])
    # Lines that differ are both fitted, as far as that is stable, but their sum alone is known.
    lines = [
        Line(frequency, {name: order for _, name, order in group}, 0j, harmonic)
        for group in groups
        for at, (frequency, _, harmonic) in enumerate(group)
        if not at or frequency - group[at - 1][0] > 0.05 / turns
    ]
    series = _fit(lines, angles, values)
    lines = _with_terms(lines, series)
    return lines, values - series[0].real - signal(lines, angles)


def _fit(lines: list[Line], angles: Floats, values: Floats) -> Complex:
    """Return the mean and each line's term by least squares, through conjugate gradients.

    The normal matrix of even angles has a closed form. It is the preconditioner, so that an even
    record takes one step and an uneven one a few.
    """
    count, size = len(angles), 2 * len(lines) + 1
    step, middle = np.ptp(angles) / (count - 1), (angles[0] + angles[-1]) / 2
    frequencies = np.array([0, *(line.frequency for line in lines)])

    def even_sums(frequency: Floats) -> Complex:
        return count * diric(frequency * step, count) * np.exp(1j * frequency * middle)

    def projected(record: Floats) -> Floats:
        sums = np.full(len(lines) + 1, record.sum(), dtype=complex)
        for speed, (places, harmonics) in _by_shaft(lines).items():
            sums[places + 1] = fourier.fourier_sums(speed * angles, record, int(harmonics.max()))[
                harmonics
            ]
        return fourier.as_coefficients(sums)

    def normal(coefficients: Floats) -> Floats:
        return projected(
            coefficients[0] + signal(_with_terms(lines, fourier.as_series(coefficients)), angles)
        )

    matrix = fourier.normal_matrix(
        even_sums(np.subtract.outer(frequencies, frequencies)),
        even_sums(np.add.outer(frequencies, frequencies)),
    )
    # Lines that the record can hardly tell apart leave the matrix nearly singular.
    factor = cho_factor(matrix + 1e-9 * count * np.eye(size))
    coefficients, _ = cg(
        LinearOperator((size, size), normal, dtype=float),
        projected(values - values.mean()),
        M=LinearOperator((size, size), lambda right: cho_solve(factor, right), dtype=float),
        rtol=1e-12,
        maxiter=200,
    )
    coefficients[0] += values.mean()
    return fourier.as_series(coefficients)


def _with_terms(lines: list[Line], series: Complex) -> list[Line]:
    return [replace(line, term=complex(term)) for line, term in zip(lines, series[1:], strict=True)]


def _by_shaft(lines: list[Line]) -> dict[float, tuple[_Integers, _Integers]]:
    """For each shaft's speed, return the places of its lines in the list, and their harmonics."""
    places: dict[str, list[int]] = {}
    for place, line in enumerate(lines):
        places.setdefault(f"{line.frequency / line.harmonic:.12g}", []).append(place)
    harmonics = np.array([line.harmonic for line in lines])
    speeds = [line.frequency / line.harmonic for line in lines]
    return {speeds[own[0]]: (np.array(own), harmonics[own]) for own in places.values()}


def signal(lines: list[Line], angles: Floats) -> Floats:
    """Return the lines' sum at these angles of the output, in rad."""
    total = np.zeros(len(angles))
    for speed, (places, harmonics) in _by_shaft(lines).items():
        series = np.zeros(harmonics.max() + 1, dtype=complex)
        np.add.at(series, harmonics, [lines[place].term for place in places])
        total += fourier.evaluate(series, speed * angles)
    return total


def mountings(lines: list[Line], driven: str, teeth: tuple[int, int]) -> list[Floats]:
    """Return the error over a cycle with the output's wheel turned on by 0, 1, 2 ... teeth.

    Only as many differ as the teeth's common divisor. Shared lines are taken to stay as they are.
    """
    common = math.gcd(*teeth)
    moved = [line for line in lines if set(line.orders) == {driven}]
    still = [line for line in lines if set(line.orders) != {driven}]
    turns = teeth[0] // common
    periods = turns * max(line.frequency for line in lines)
    count = min(math.ceil(periods * _POINTS_IN_A_PERIOD), 200_000)
    angles = 2 * np.pi * turns * np.arange(count) / count
    fixed, pitch = signal(still, angles), 2 * np.pi / teeth[1]
    return [fixed + signal(moved, angles + shift * pitch) for shift in range(common)]
