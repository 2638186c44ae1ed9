"""Split a record among the shafts that turn in it.

Over whole cycles, averaging at a shaft's period keeps exactly its harmonics. Fitting those by least
squares gives the same, and also takes a record of any length and a period of any fraction.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hydrospindle.measurement.form.fourier import as_series, normal_equations
from hydrospindle.model.arrays import Floats

_POINTS_IN_A_PERIOD = 48


@dataclass(frozen=True)
class Line:
    """amplitude cos(frequency angle - phase), where `term` is amplitude exp(i phase).

    Attributes:
        frequency: Per turn of the output.
        orders: Per turn of each shaft that could cause it. With several, the line is shared.
    """

    frequency: float
    orders: dict[str, int]
    term: complex


def split_record(
    angles: Floats, values: Floats, speeds: Mapping[str, float], highest: int
) -> tuple[list[Line], Floats]:
    """The lines up to this order of each shaft, and what they leave. Speeds are in the output's."""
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
    kept = [(f, g) for g in groups for f in _distinct([line[0] for line in g], 0.05 / turns)]
    frequencies = np.array([frequency for frequency, _ in kept])
    matrix, right = normal_equations(angles, values, np.ones(len(angles)), frequencies)
    series = as_series(np.linalg.lstsq(matrix, right, rcond=1e-10)[0])
    lines = [
        Line(frequency, {name: order for _, name, order in group}, complex(term))
        for (frequency, group), term in zip(kept, series[1:], strict=True)
    ]
    return lines, values - series[0].real - signal(lines, angles)


def _distinct(frequencies: list[float], apart: float) -> list[float]:
    return [f for i, f in enumerate(frequencies) if not i or f - frequencies[i - 1] > apart]


def signal(lines: list[Line], angles: Floats) -> Floats:
    """Their sum at these angles of the output."""
    total = np.zeros(len(angles))
    for line in lines:
        total += abs(line.term) * np.cos(line.frequency * angles - np.angle(line.term))
    return total


def mountings(lines: list[Line], driven: str, teeth: tuple[int, int]) -> list[Floats]:
    """The error over a cycle with the output's wheel turned on by 0, 1, 2 ... teeth.

    Only as many differ as the teeth's common divisor. Shared lines are taken to stay as they are.
    """
    common = math.gcd(*teeth)
    moved = [line for line in lines if set(line.orders) == {driven}]
    still = [line for line in lines if line not in moved]
    turns = teeth[0] // common
    count = min(
        math.ceil(turns * max(line.frequency for line in lines) * _POINTS_IN_A_PERIOD), 200_000
    )
    angles = 2 * np.pi * turns * np.arange(count) / count
    fixed, pitch = signal(still, angles), 2 * np.pi / teeth[1]
    return [fixed + signal(moved, angles + shift * pitch) for shift in range(common)]
