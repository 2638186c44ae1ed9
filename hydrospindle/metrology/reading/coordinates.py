"""Recognise a coordinate measuring machine's points, and sort rows into sections by their z."""

import math
import re
from typing import NamedTuple

import numpy as np

from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.units import find_unit
from hydrospindle.model.arrays import Complex, Floats

type RowNumbers = np.typing.NDArray[np.intp]

SMALLEST_RADIUS = 5e-4
FEWEST_POINTS = 8
_MOST_SECTIONS = 200
# Values of z that are this close, in m, belong to one section.
_SAME_SECTION = 1e-4
# Within one section, z may wander by this much in all, in m.
_MOST_WANDER = 1e-3
_NOMINAL = re.compile(r"nom|soll|theo|tol", re.IGNORECASE)
_DIFFERENCE = re.compile(r"dev|abw|err|delta", re.IGNORECASE)


class Coordinates(NamedTuple):
    """The columns of points on a circle: two in its plane, and perhaps one along its axis."""

    x: MeasuredColumn
    y: MeasuredColumn
    z: MeasuredColumn | None


def find_coordinates(columns: list[MeasuredColumn], unit: str | None) -> Coordinates | None:
    """Return the columns whose points lie on a circle, or None if there are none."""
    axes = [_axis(columns, letter) for letter in "xyz"]
    if sum(axis is not None for axis in axes) < 2:
        # Without such names, the coordinates come first, and a normal's I, J, K may follow.
        if len(columns) < 2:
            return None
        axes = [*columns, None][:3]
    for turn in range(3):
        x, y, z = (axes[(turn + at) % 3] for at in range(3))
        if x and y and {x.kind, y.kind} <= {"length", None} and _on_a_circle(x, y, unit):
            return Coordinates(x, y, z)
    return None


def names_coordinates(columns: list[MeasuredColumn]) -> bool:
    """Tell whether the headings name both an x and a y."""
    return bool(_axis(columns, "x") and _axis(columns, "y"))


def is_nominal(column: MeasuredColumn) -> bool:
    """Tell whether a column holds the drawing's sizes or tolerances, and nothing measured."""
    return bool(_NOMINAL.search(column.name))


def circle_centre(points: Complex) -> complex:
    """Return the centre of the circle through points x + iy, by Kasa's linear fit."""
    mean = points.mean()
    moved = points - mean
    basis = np.column_stack([moved.real, moved.imag, np.ones(len(points))])
    x, y, _ = np.linalg.lstsq(basis, np.abs(moved) ** 2 / 2)[0]
    return complex(mean + x + 1j * y)


def widest_gap(angles: Floats) -> float:
    """Return the widest arc, in rad, that has none of these angles."""
    around = np.sort(angles % math.tau)
    return float(np.diff(around, append=around[0] + math.tau).max())


def split_sections(
    table: MeasuredTable, column: MeasuredColumn, scale: float
) -> dict[float, RowNumbers]:
    """Return the rows of each section by its z in m, in the order of the file."""
    z = scale * np.array(table.complete(column))
    levels, level_of, counts = np.unique(z, return_inverse=True, return_counts=True)
    # A roundness tester repeats each z exactly, in one run of rows. A measured z wanders.
    exact = counts.min() >= FEWEST_POINTS and np.count_nonzero(np.diff(z)) < len(levels)
    section_of = np.cumsum(np.append(False, np.diff(levels) > (0 if exact else _SAME_SECTION)))
    if section_of[-1] >= _MOST_SECTIONS:
        raise table.error(f"has {section_of[-1] + 1:,} values of z; the limit is {_MOST_SECTIONS}")
    order = np.argsort(section_of[level_of], kind="stable")
    groups = np.split(order, np.cumsum(np.bincount(section_of[level_of]))[:-1])
    wander = max(np.ptp(z[rows]) for rows in groups)
    if wander > _MOST_WANDER:
        cause = f"'{column.title}' drifts by {wander * 1e3:.3g} mm, as along a helix"
        raise table.error(f"{cause}; a section may wander by {_MOST_WANDER * 1e3:g} mm at most")
    if wander:
        table.notes.append(
            f"'{column.title}' wanders by up to {wander * 1e6:.3g} um within a section;"
            " each section is placed at its median."
        )
    return {float(np.median(z[rows])): rows for rows in sorted(groups, key=lambda rows: rows[0])}


def _axis(columns: list[MeasuredColumn], letter: str) -> MeasuredColumn | None:
    """Return the one column that is named after an axis, as "X", "x_actual" or "Pos. X" are."""
    named = [c for c in columns if re.search(rf"(?<![a-z]){letter}(?![a-z])", c.name.lower())]
    if len(named) > 1:
        named = [c for c in named if not (is_nominal(c) or _DIFFERENCE.search(c.name))]
    return named[0] if len(named) == 1 else None


def _on_a_circle(x: MeasuredColumn, y: MeasuredColumn, unit: str | None) -> bool:
    units = [find_unit(column.unit) or find_unit(unit or "") for column in (x, y)]
    sizes = [each.size if each and all(units) else 1.0 for each in units]
    points = sizes[0] * np.array(x.values) + 1j * sizes[1] * np.array(y.values)
    points = points[~np.isnan(points)]
    if len(points) < FEWEST_POINTS:
        return False
    points -= circle_centre(points)
    radii = np.abs(points)
    # Two gauges' deviations can also draw a circle, but a far smaller one.
    large = radii.min() > max(0.8 * radii.max(), SMALLEST_RADIUS)
    return bool(large and widest_gap(np.angle(points)) < math.pi)
