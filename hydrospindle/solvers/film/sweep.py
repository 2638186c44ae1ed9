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
_NO_POWER = 1e-3  # W


def solve_points(
    bore: Bore,
    points: Sequence[Point],
    progress: Callable[[int], None] = lambda done: None,
    reduce: bool = True,
    part: slice = slice(None),
) -> PointResults:
    """Solve a part of the points; `progress` is told how many more are done.

    The reduced model is trained on all of them, so a row is the same in whichever part it lies.
    """
    film, gap = bore.film, bore.gap
    count, recesses = len(points), film.bearing.layout.recess_count
    outcomes, rows = PointResults(count, recesses), np.arange(count)[part]

    def solve_in_full(into: PointResults, row: int) -> None:
        point = points[row]
        try:
            journal = bore.journal(point.closure, point.tilt)
            into.record(row, journal, solve_point(journal, point), bore.mesh_check)
        except Exception as error:
            into.forget(row, status_of(error))

    reducible = bore.sleeve is None and is_reducible(film.bearing, gap.journal_errors)
    if reduce and reducible and count >= _WORTH_REDUCING:
        try:
            sweep = ReducedSweep(film, gap, PointArrays.of(points))
            checked = _rows_to_check(sweep.solve_into(outcomes, rows, progress))
        except Exception as error:
            print(f"no reduced model: {status_of(error)}")
            outcomes = PointResults(count, recesses)
        else:
            full = PointResults(count, recesses)
            for row in checked:
                solve_in_full(full, row)
            miss = disagreement(outcomes, full, checked)
            print(
                f"reduced model of {sweep.model.size} unknowns: {outcomes.reduced.sum()} of"
                f" {len(rows)} points; {len(checked)} checked in full, off by {100 * miss:.3f} %"
            )
            if not miss <= _SPOT_TOLERANCE:
                progress(-int(outcomes.reduced.sum()))
                outcomes = PointResults(count, recesses)
    for row in rows[~outcomes.reduced[rows]].tolist():
        solve_in_full(outcomes, row)
        progress(1)
    return outcomes


def disagreement(found: PointResults, exact: PointResults, rows: Ints) -> float:
    """The worst error in these rows, each value against the largest of its kind in its row."""

    def kinds(outcomes: PointResults) -> list[Floats]:
        blocks = [
            matrix[rows, part, part]
            for matrix in (outcomes.stiffness, outcomes.damping)
            for part in (slice(0, 2), slice(2, 4))
        ]
        others = (
            outcomes.recess_pressure,
            outcomes.flow,
            outcomes.min_film,
            outcomes.friction_power + _NO_POWER,
        )
        return [each.reshape(len(rows), -1) for each in (*blocks, *(o[rows] for o in others))]

    if not len(rows):
        return 0.0
    errors = [
        np.abs(ours - theirs).max(axis=1) / (np.abs(theirs).max(axis=1) + 1e-30)
        for ours, theirs in zip(kinds(found), kinds(exact), strict=True)
    ]
    return float(np.max(errors))


def _rows_to_check(errors: Floats) -> Ints:
    """The reduced rows with the largest estimated errors, and an even sample of the others."""
    rows = np.flatnonzero(np.isfinite(errors))
    if not len(rows):
        return rows
    worst = rows[np.argsort(errors[rows])[-_SPOT_CHECKS // 2 :]]
    return np.union1d(worst, rows[np.linspace(0, len(rows) - 1, _SPOT_CHECKS // 2).astype(int)])
