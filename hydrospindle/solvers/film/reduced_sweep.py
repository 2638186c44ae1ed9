"""Solve a long sweep with the reduced model, and leave the doubtful points to the full model."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import Status
from hydrospindle.solvers.film.feeds import sized_restrictors
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.point_results import PointArrays, PointResults
from hydrospindle.solvers.film.reduced import PolynomialGap, ReducedFilm, ReducedStates
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.stability import threshold
from hydrospindle.solvers.heat import RUNAWAY_RISE
from hydrospindle.solvers.restrictors import Restrictors, solve_small
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

# This limits the estimated error of the pressure in the energy norm. Forces and coefficients err by
# about its square.
_TOLERANCE = 0.008
_LARGEST_BASIS = 160
_TRAINING_ROWS = 96
_SNAPSHOTS_AT_ONCE = 5
_CHUNK = 256
_ITERATIONS = 12
# The last step of Newton's method, and the thinnest film that is attempted, in running clearances.
_LAST_STEP = 2e-4
_THINNEST = 0.15


class _Trial(NamedTuple):
    """The reduced model's answers for some points, before they are accepted.

    Attributes:
        weights: The weights of the gap's shapes at the last position that was solved.
        step: The step (x, y) of Newton's method that remains from there, in m.
        usable: Whether the point has converged, and lies within the reduced model's range.
        error: The estimated relative error of the pressure.
    """

    weights: Floats
    states: ReducedStates
    step: Floats
    min_film: Floats
    lowest_pressure: Floats
    max_pressure: Floats
    usable: Flags
    error: Floats


class ReducedSweep:
    """A reduced model that is trained on the points that it is to solve."""

    def __init__(self, film: Film, gap: GapFunction, points: PointArrays) -> None:
        self._film, self._gap, self._points = film, gap, points
        self._clearance = gap.clearance - points.closure
        self._gaps = PolynomialGap(film, gap, points)
        self.model = ReducedFilm(film, self._gaps)
        # Single precision is enough for these large arrays, and twice as fast.
        self._sample_shapes = self._gaps.sample_shapes.astype(np.float32)
        self._land_shapes = self._gaps.shapes[:, film.space.on_land].astype(np.float32)
        self._train()

    def solve_into(
        self, results: PointResults, wanted: Ints, progress: Callable[[int], None]
    ) -> Floats:
        """Fill the wanted rows that pass every check. Return their estimated errors, else NaN."""
        errors, ratios = np.full(len(self._clearance), np.nan), self._centred_ratios()
        for rows in _chunks(wanted):
            trial = self._try(rows)
            good = trial.usable & (trial.error <= _TOLERANCE)
            self._record(results, rows[good], trial, good)
            # The full model gives these their status.
            runaway = results.temperature_rise[rows] > RUNAWAY_RISE
            for row in rows[runaway].tolist():
                results.clear(row, Status.OVERHEATED)
            good &= ~runaway
            errors[rows[good]] = trial.error[good]
            results.centred_ratio[rows[good]] = ratios[rows[good]]
            progress(int(good.sum()))
        return errors

    def _train(self) -> None:
        """Start with centred journals, then keep adding the full solutions of the worst points."""
        speed, closure = self._points.speed, self._points.closure
        ends = np.unique([np.abs(speed).argmax(), closure.argmin(), closure.argmax()])
        weights = self._gaps.weights[ends]
        clear = (weights @ self._gaps.sample_shapes).min(axis=1) > 0
        self._enrich(ends[clear], weights[clear], 0.02)
        self._coarse_size = self.model.size

        count, size = len(speed), np.hypot(*self._points.given.T)
        measures = np.array([size, size * closure, size * self._clearance])
        sample = np.random.default_rng(0).choice(count, min(count, _TRAINING_ROWS), replace=False)
        rows = np.unique(
            [*sample, *measures.argmin(axis=1), *measures.argmax(axis=1), 0, count - 1]
        )
        while self.model.size < _LARGEST_BASIS:
            size_before = self.model.size
            trial = self._try(rows)
            # The margin lets the points outside the sample pass too.
            bad = np.flatnonzero(trial.usable & (trial.error > 0.6 * _TOLERANCE))
            if len(bad):
                ranks = np.unique(np.geomspace(1, len(bad), _SNAPSHOTS_AT_ONCE).astype(int)) - 1
                picks = bad[np.argsort(-trial.error[bad])[ranks]]
                self._enrich(rows[picks], trial.weights[picks], 0.25 * _TOLERANCE)
            if self.model.size == size_before:
                return
            self._coarse_size = min(self.model.size, 40)

    def _enrich(self, rows: Ints, weights: Floats, tolerance: float) -> None:
        """Add the full model's pressures and their derivatives at these points to the basis."""
        bearing = replace(self._film.bearing, cavitation="none", turbulence=False)
        film = replace(self._film, bearing=bearing)
        snapshots = [np.zeros((len(self.model.basis), 0))]
        for row, weight in zip(rows, weights, strict=True):
            speed, restrictors = self._points.speed[row], self._restrictors(row)
            conditions = FilmConditions(speed, bearing.oil.viscosity, restrictors)
            state = solve_film(
                film, weight @ self._gaps.shapes - film.floors.film_depth, conditions
            )
            linear = Linearised(state, film.motions)
            snapshots += [state.unknowns[:, None], linear.dp_dq, linear.dp_dqdot]
        self.model.enrich(np.hstack(snapshots), tolerance)

    def _restrictors(self, rows: Ints) -> Restrictors:
        restrictors = sized_restrictors(self._film, self._clearance[rows])
        assert restrictors is not None
        return restrictors

    def _try(self, rows: Ints) -> _Trial:
        """Solve these points by Newton's method, first on a part of the basis and then on all."""
        model, xy = self.model, self._gaps.xy
        held, given = self._points.held[rows, None], self._points.given[rows]
        speed, clearance = self._points.speed[rows], self._clearance[rows]
        weights = self._gaps.weights[rows]
        room = (weights.astype(np.float32) @ self._sample_shapes).min(
            axis=1
        ) - _THINNEST * clearance
        weights[:, xy] = given * held
        # A point that needs more room is solved at the centre, which is harmless, and left out.
        fits = np.hypot(*weights[:, xy].T) < room
        weights[~fits] = np.eye(weights.shape[1])[0]

        def newton(active: Ints, size: int) -> tuple[ReducedStates, Floats]:
            """Return the states and Newton's steps of these points, on `size` basis vectors."""
            restrictors = self._restrictors(rows[active])
            states = model.solve(weights[active], speed[active], restrictors, size)
            unbalanced = (states.force[:, :2] + given[active]) * ~held[active]
            return states, solve_small(states.stiffness[:, :2, :2], unbalanced[..., None])[..., 0]

        def advance(active: Ints, step: Floats) -> Ints:
            """Take the steps that are not yet negligible, and return their points."""
            length = np.hypot(*step.T)
            spare = room[active] - np.hypot(*weights[active, xy].T)
            moving = (length > _LAST_STEP * clearance[active]) & (spare > 0.01 * clearance[active])
            fraction = np.minimum(1, 0.7 * spare[moving] / length[moving])
            weights[active[moving], xy] += fraction[:, None] * step[moving]
            return active[moving]

        active = np.flatnonzero(fits & ~held[:, 0])
        for _ in range(_ITERATIONS):
            if len(active):
                active = advance(active, newton(active, self._coarse_size)[1])
        states, step = newton(np.arange(len(rows)), model.size)
        active = np.flatnonzero(fits)
        for _ in range(_ITERATIONS // 2):
            if len(active := advance(active, step[active])):
                newer, step[active] = newton(active, model.size)
                for values, new_values in zip(states, newer, strict=True):
                    values[active] = new_values

        gaps = weights.astype(np.float32) @ self._sample_shapes
        min_film = gaps.min(axis=1).astype(float)
        pressure = states.amounts[..., 0].astype(np.float32) @ model.basis.T.astype(np.float32)
        lowest, highest = (f(pressure, axis=1, initial=0).astype(float) for f in (np.min, np.max))
        usable = fits & (np.hypot(*step.T) <= _LAST_STEP * clearance)
        bearing, oil = self._film.bearing, self._film.bearing.oil
        if bearing.cavitation != "none":
            usable &= lowest >= bearing.cavitation_pressure
        if bearing.turbulence:
            sliding, widest = (
                self._film.surface.sliding_speed(speed),
                gaps.max(axis=1).astype(float),
            )
            usable &= oil.reynolds(sliding, widest, oil.viscosity) < LAMINAR_REYNOLDS
        # A film thinner than the mean turns the same residual into a larger error.
        thinning = np.minimum(np.maximum(min_film, 1e-12) / self._clearance.mean(), 1)
        error = model.residuals(weights, speed, states) / thinning**1.5
        return _Trial(weights, states, step, min_film, lowest, highest, usable, error)

    def _centred_ratios(self) -> Floats:
        """Return each point's pressure ratio around a centred, untilted journal at rest."""
        _, first, which = np.unique(self._points.closure, return_index=True, return_inverse=True)
        ratios = []
        for rows in _chunks(first):
            weights, restrictors = self._gaps.weights[rows], self._restrictors(rows)
            weights[:, self._gaps.q] = 0
            states = self.model.solve(weights, np.zeros(len(rows)), restrictors, self.model.size)
            fed = np.flatnonzero(restrictors.factors > 0)
            ratios.append(states.amounts[:, fed, 0].mean(axis=1) / restrictors.supply.pressure)
        return np.concatenate(ratios)[which]

    def _record(self, results: PointResults, rows: Ints, trial: _Trial, good: Flags) -> None:
        """Fill these rows of the results from the good points of a trial."""
        film, oil, space = self._film, self._film.bearing.oil, self._film.space
        amounts, force, stiffness, damping, flow, _ = (values[good] for values in trial.states)
        speed, weights, step = self._points.speed[rows], trial.weights[good], trial.step[good]
        # Couette friction is mu U^2 / h.
        land_area = space.area[space.on_land].astype(np.float32)
        area_over_gap = np.reciprocal(weights.astype(np.float32) @ self._land_shapes) @ land_area
        on_lands = oil.viscosity * film.surface.sliding_speed(speed) ** 2 * area_over_gap
        on_lands += self.model.wedge_power(weights, speed, amounts[..., 0])
        mean_gap = weights @ (self._gaps.shapes @ space.land_area) / space.land_area.sum()
        friction = on_lands + film.floors.friction_power(
            film.bearing, mean_gap, speed, oil.viscosity
        )
        pumping = self._restrictors(rows).supply.pressure * flow

        results.status[rows] = Status.OK.value
        results.reduced[rows] = True
        results.position[rows] = weights[:, self._gaps.xy] + step
        results.force[rows] = force - np.matvec(stiffness[..., :2], step)
        results.force_range[rows] = results.cavitated[rows] = 0.0
        results.stiffness[rows], results.damping[rows] = stiffness, damping
        results.recess_pressure[rows] = amounts[:, : film.bearing.layout.recess_count, 0]
        results.min_film[rows] = trial.min_film[good]
        results.lowest_pressure[rows] = trial.lowest_pressure[good]
        results.max_pressure[rows] = trial.max_pressure[good]
        results.flow[rows] = flow
        results.land_friction_power[rows], results.friction_power[rows] = on_lands, friction
        results.viscosity[rows] = oil.viscosity
        results.temperature_rise[rows] = oil.temperature_rise(friction + pumping, flow)
        results.thermal_closure[rows] = self._gap.thermal_closure
        results.whirl_frequency[rows], results.critical_mass[rows] = threshold(stiffness, damping)


def _chunks(rows: Ints) -> list[Ints]:
    """Split rows into nearly equal parts that are small enough to be solved at once."""
    return np.array_split(rows, math.ceil(len(rows) / _CHUNK))
