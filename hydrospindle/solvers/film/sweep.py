"""Solve many points of one bearing: by the reduced model where it holds, else by the full one."""

from collections.abc import Callable, Sequence

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.bearing import Point, is_reducible
from hydrospindle.model.status import status_of
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.point_results import PointArrays, PointResults
from hydrospindle.solvers.film.reduced_sweep import ReducedSweep

# Training costs about as much as this many points of the full model.
_WORTH_REDUCING = 100
_SPOT_CHECKS = 6
_SPOT_TOLERANCE = 2e-3
_NEGLIGIBLE_POWER = 1e-3  # W


def solve_points(
    bore: Bore,
    points: Sequence[Point],
    progress: Callable[[int], None] = lambda done: None,
    reduce: bool = True,
    part: slice = slice(None),
) -> PointResults:
    """Solve a part of the points, and call `progress` with the number of newly finished ones.

    The reduced model is trained on all of them, so a row is the same in whichever part it lies.
    Some of its rows are checked with the full model, and all are discarded if those disagree.
    """
    count, layout, is_elastic = len(points), bore.film.bearing.layout, bore.sleeve is not None
    results, rows = PointResults(count, layout, is_elastic), np.arange(count)[part]

    def solve_in_full(into: PointResults, row: int) -> None:
        try:
            journal = bore.journal(points[row].closure, points[row].tilt, points[row].axial)
            into.record(row, journal, solve_point(journal, points[row]), bore.mesh_check)
        except Exception as error:
            into.clear(row, status_of(error))

    reducible = bore.sleeve is None and is_reducible(bore.film.bearing, bore.gap.journal_errors)
    if reduce and reducible and count >= _WORTH_REDUCING:
        reduced, full = (
            PointResults(count, layout, is_elastic),
            PointResults(count, layout, is_elastic),
        )
        try:
            sweep = ReducedSweep(bore.film, bore.gap, PointArrays.of(points))
            checked = _rows_to_check(sweep.solve_into(reduced, rows, progress))
        except Exception as error:
            print(f"no reduced model: {status_of(error)}")
        else:
            for row in checked:
                solve_in_full(full, row)
            miss = disagreement(reduced, full, checked)
            print(
                f"reduced model of {sweep.model.size} unknowns: {reduced.reduced.sum()} of"
                f" {len(rows)} points; {len(checked)} checked in full, off by {100 * miss:.3f} %"
            )
            if miss <= _SPOT_TOLERANCE:
                results = reduced
            else:
                progress(-int(reduced.reduced.sum()))
    for row in rows[~results.reduced[rows]].tolist():
        solve_in_full(results, row)
        progress(1)
    return results


def disagreement(found: PointResults, exact: PointResults, rows: Ints) -> float:
    """Return the worst error in these rows, relative to the largest value of its kind and row."""

    def kinds(results: PointResults) -> list[Floats]:
        blocks = results.layout.surface.blocks
        values = [*blocks(results.stiffness), *blocks(results.damping), results.min_film]
        values += [
            results.recess_pressure,
            results.flow,
            results.friction_power + _NEGLIGIBLE_POWER,
        ]
        return [each.reshape(len(each), -1)[rows] for each in values]

    errors = [
        np.abs(ours - theirs).max(axis=1) / (np.abs(theirs).max(axis=1) + 1e-30)
        for ours, theirs in zip(kinds(found), kinds(exact), strict=True)
    ]
    return float(np.max(errors, initial=0))


def _rows_to_check(errors: Floats) -> Ints:
    """Return the reduced rows with the largest estimated errors, and an even sample of the rest."""
    rows = np.flatnonzero(np.isfinite(errors))
    if not len(rows):
        return rows
    worst = rows[np.argsort(errors[rows])[-_SPOT_CHECKS // 2 :]]
    return np.union1d(worst, rows[np.linspace(0, len(rows) - 1, _SPOT_CHECKS // 2).astype(int)])
