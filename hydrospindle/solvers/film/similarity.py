"""Interpolate a long sweep of a plain bearing along its Sommerfeld number.

In a laminar film without a supply, every pressure is proportional to the speed. Points whose loads
have one direction therefore differ only in their load per speed, as in the trade's design charts.
Each such curve is solved at more and more of its points, until parabolas predict the next ones.
"""

from collections.abc import Callable

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.sampling import SHORTEST_CURVE
from hydrospindle.model.status import Status
from hydrospindle.solvers.film.point_results import PointArrays, PointResults

# Each result goes as this power of the speed.
_POWERS = {
    0: ("position", "min_film", "damping", "mass", "cavitated", "viscosity", "thermal_closure"),
    1: ("force", "force_range", "stiffness", "max_pressure", "lowest_pressure", "flow"),
    2: ("land_friction_power", "friction_power"),
    -1: ("critical_mass",),
}
_POWERS[1] += ("end_leakage", "temperature_rise", "whirl_frequency")
# A parabola must predict the solved points within this fraction of the largest value of each kind.
_TOLERANCE = 1.5e-3
# No parabola spans more than this ratio of the load per speed.
_WIDEST = 1.6
# These follow the mesh in steps, or vanish but for rounding errors, and so are not judged.
_UNJUDGED = ("cavitated", "force", "force_range")


def solve_along_curves(
    points: PointArrays, wanted: Ints, results: PointResults, solve: Callable[[int], object]
) -> Floats:
    """Fill the wanted rows that lie on curves. Return the errors of those interpolated, else NaN.

    `solve` fills one row of the results from the full model. Each is near the one before.
    """
    errors, size = np.full(len(points.speed), np.nan), np.hypot(*points.given.T)
    rows = np.flatnonzero(~points.held & (points.speed * size != 0))
    direction = (points.given[rows] / size[rows, None]).round(9) + 0.0
    alike = np.column_stack(
        [direction, points.speed[rows] > 0, points.closure[rows], points.tilt[rows]]
    )
    curve_of = np.unique(alike, axis=0, return_inverse=True)[1]
    by_curve = np.argsort(curve_of, kind="stable")
    is_wanted = np.isin(np.arange(len(errors)), wanted)
    for own in np.split(rows[by_curve], np.flatnonzero(np.diff(curve_of[by_curve])) + 1):
        if len(own) < SHORTEST_CURVE:
            continue
        place = np.log(size[own] / np.abs(points.speed[own]))
        order = np.argsort(place, kind="stable")
        curve = _Curve(own[order], place[order], np.abs(points.speed), results, solve)
        curve.fill(0, len(own) - 1, is_wanted, errors)
    filled = np.isfinite(errors)
    results.force[filled, :2] = -points.given[filled]
    return errors


class _Curve:
    """The rows of one curve, in the order of the logarithm of their load per speed."""

    def __init__(
        self,
        rows: Ints,
        place: Floats,
        speed: Floats,
        results: PointResults,
        solve: Callable[[int], object],
    ) -> None:
        self._rows, self._place, self._speed = rows, place, speed
        self._results, self._solve, self._solved = results, solve, set[int]()

    def fill(self, first: int, last: int, is_wanted: Flags, errors: Floats) -> None:
        """Interpolate between these indices if five solved ones allow it, or else try each half."""
        rows = self._rows[first : last + 1]
        if last - first < 5 or not is_wanted[rows].any():
            self._solve_all(rows[is_wanted[rows]])
            return
        middle = (first + last) // 2
        nodes = np.array([first, (first + middle) // 2, middle, (middle + last) // 2, last])
        spans = np.diff(self._place[nodes])
        is_narrow = spans.sum() <= np.log(_WIDEST) and spans.min() > 0.05 * spans.sum()
        if not (is_narrow and (error := self._error(nodes)) <= _TOLERANCE):
            self.fill(first, middle, is_wanted, errors)
            self.fill(middle, last, is_wanted, errors)
            return
        for three in (nodes[:3], nodes[2:]):
            inner = np.setdiff1d(np.arange(three[0], three[-1]), three)
            inner = inner[is_wanted[self._rows[inner]]]
            rows, results = self._rows[inner], self._results
            for name, values in self._predicted(three, inner).items():
                getattr(results, name)[rows] = values
            results.status[rows], results.reduced[rows] = Status.OK.value, True
            results.coarse[rows], errors[rows] = results.coarse[self._rows[middle]], error

    def _solve_all(self, rows: Ints) -> None:
        for row in rows.tolist():
            if row not in self._solved:
                self._solve(row)
                self._solved.add(row)

    def _error(self, nodes: Ints) -> float:
        """Solve five nodes, and return how far the parabola of three misses the two between."""
        results, rows = self._results, self._rows[nodes]
        self._solve_all(rows)
        if not results.solved[rows].all() or len(set(results.coarse[rows])) > 1:
            return np.inf
        errors = [0.0]
        for name, predicted in self._predicted(nodes[::2], nodes[1::2]).items():
            solved = getattr(results, name)[rows[1::2]]
            if name in _UNJUDGED:
                continue
            blocks = results.layout.surface.blocks if solved.ndim == 3 else lambda each: [each]
            for ours, theirs in zip(blocks(predicted), blocks(solved), strict=True):
                differs = (ours != theirs) & ~(np.isnan(ours) & np.isnan(theirs))
                miss = np.abs(ours[differs] - theirs[differs]).max(initial=0)
                errors.append(miss and miss / (np.abs(theirs).max() + 1e-300))
        return float(np.max(errors))

    def _predicted(self, three: Ints, others: Ints) -> dict[str, Floats]:
        """Return the results at other indices, from the parabolas through three solved ones."""
        known, rows = self._rows[three], self._rows[others]
        origin = self._place[three[1]]
        weights = np.vander(self._place[others] - origin, 3)
        weights = weights @ np.linalg.inv(np.vander(self._place[three] - origin, 3))
        found = {}
        for power, names in _POWERS.items():
            scaled = weights * (self._speed[rows, None] / self._speed[known]) ** power
            for name in names:
                values = getattr(self._results, name)[known]
                # A rotor that is stable at any mass at all three is so between them.
                is_infinite = np.isinf(values)
                finite = np.tensordot(scaled, np.where(is_infinite, 0, values), 1)
                found[name] = np.where(
                    is_infinite.any(axis=0), np.inf if is_infinite.all() else np.nan, finite
                )
        return found
