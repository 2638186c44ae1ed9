"""Solve a long sweep with the reduced model, and leave to the full one what it cannot vouch for."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import Status
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.point_results import PointArrays, PointResults
from hydrospindle.solvers.film.reduced import PolynomialGap, ReducedFilm, ReducedStates
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.solution import recess_friction_power
from hydrospindle.solvers.film.stability import threshold
from hydrospindle.solvers.heat import RUNAWAY_RISE
from hydrospindle.solvers.restrictors import Restrictors, solve_small
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

# The estimated error of the pressure in the energy norm. Forces and coefficients err by about
# its square.
_TOLERANCE = 0.008
_LARGEST_BASIS = 160
_TRAINING_ROWS = 96
_SNAPSHOTS_AT_ONCE = 5
_CHUNK = 256
_ITERATIONS = 12
# In mean gaps: the last step of Newton's method, and the thinnest film that is attempted.
_LAST_STEP = 2e-4
_THINNEST = 0.15


@dataclass(frozen=True)
class _Attempt:
    weights: Floats
    states: ReducedStates
    step: Floats
    min_film: Floats
    pressure_range: tuple[Floats, Floats]
    usable: Flags
    error: Floats


class ReducedSweep:
    """A reduced model, trained on the points that it is to solve."""

    def __init__(self, film: Film, gap: GapFunction, conditions: PointArrays) -> None:
        self._film, self._conditions = film, conditions
        self._mean_gap = gap.clearance - conditions.closure
        self._thermal_closure = gap.thermal_closure
        self._gaps = PolynomialGap(film, gap, conditions)
        self.model = ReducedFilm(film, self._gaps)
        self._full_film = Film(
            replace(film.bearing, cavitation="none", turbulence=False), film.space
        )
        self._probes = self._gaps.probe_shapes.astype(np.float32)
        self._lands = self._gaps.shapes[:, film.space.on_land].astype(np.float32)
        self._train()

    def solve_into(
        self, outcomes: PointResults, wanted: Ints, progress: Callable[[int], None]
    ) -> Floats:
        """Fill the wanted rows that pass every check, and return each row's estimated error."""
        errors, ratios = np.full(len(self._mean_gap), np.nan), self._centred_ratios()
        for rows in np.array_split(wanted, -(-len(wanted) // _CHUNK)):
            attempt = self._attempt(rows)
            good = attempt.usable & (attempt.error <= _TOLERANCE)
            self._record(outcomes, rows[good], attempt, good)
            # The full model gives these their status.
            runaway = outcomes.temperature_rise[rows] > RUNAWAY_RISE
            for row in rows[runaway].tolist():
                outcomes.forget(row, Status.OVERHEATED)
            good &= ~runaway
            errors[rows[good]] = attempt.error[good]
            outcomes.centred_ratio[rows[good]] = ratios[rows[good]]
            progress(int(good.sum()))
        return errors

    def _train(self) -> None:
        """Start at the centre, then keep adding the full solutions of the worst points."""
        count = len(self._mean_gap)
        speed, closure = self._conditions.speed, self._conditions.closure
        ends = np.unique([np.abs(speed).argmax(), closure.argmin(), closure.argmax()])
        weights = self._gaps.weights[ends]
        clear = (weights @ self._gaps.probe_shapes).min(axis=1) > 0
        self._learn(ends[clear], weights[clear], 0.02)
        self._coarse = self.model.size

        size = np.hypot(*self._conditions.given.T)
        extremes = [
            pick(size * weight)
            for pick in (np.argmin, np.argmax)
            for weight in (1, closure, self._mean_gap)
        ]
        sample = np.random.default_rng(0).choice(count, min(count, _TRAINING_ROWS), replace=False)
        rows = np.unique([*sample, *extremes, 0, count - 1])
        while self.model.size < _LARGEST_BASIS:
            attempt, before = self._attempt(rows), self.model.size
            error = np.where(attempt.usable, attempt.error, 0)
            # With a margin, so that the points outside the sample pass too.
            bad = np.flatnonzero(error > 0.6 * _TOLERANCE)
            if len(bad):
                worst = bad[np.argsort(-error[bad])]
                picks = worst[
                    np.unique(np.geomspace(1, len(worst), _SNAPSHOTS_AT_ONCE).astype(int)) - 1
                ]
                self._learn(rows[picks], attempt.weights[picks], 0.25 * _TOLERANCE)
            if self.model.size == before:
                return
            self._coarse = min(self.model.size, 40)

    def _learn(self, rows: Ints, weights: Floats, tolerance: float) -> None:
        snapshots = [np.zeros((self.model.basis.shape[0], 0))]
        for row, weight in zip(rows, weights, strict=True):
            restrictors = self._film.restrictors(self._mean_gap[row])
            conditions = FilmConditions(
                self._conditions.speed[row], self._film.bearing.oil.viscosity, restrictors
            )
            state = solve_film(self._full_film, weight @ self._gaps.shapes, conditions)
            linear = Linearised(state, self._film.motions)
            snapshots += [state.unknowns[:, None], linear.moved, linear.dp_dqdot]
        self.model.enrich(np.hstack(snapshots), tolerance)

    def _restrictors(self, rows: Ints) -> Restrictors:
        restrictors = self._film.restrictors(self._mean_gap[rows])
        assert restrictors is not None
        return restrictors

    def _attempt(self, rows: Ints) -> _Attempt:
        conditions, model = self._conditions, self.model
        held, given = conditions.held[rows, None], conditions.given[rows]
        speed, mean_gap = conditions.speed[rows], self._mean_gap[rows]
        weights = self._gaps.weights[rows].copy()
        room = (weights.astype(np.float32) @ self._probes).min(axis=1) - _THINNEST * mean_gap
        weights[:, -4:-2] = given * held
        # A point that needs more room is solved at the centre, which is harmless, and left out.
        fits = np.hypot(*weights[:, -4:-2].T) < room
        weights[~fits] = np.eye(weights.shape[1])[0]

        def newton(active: Ints, size: int) -> tuple[ReducedStates, Floats]:
            states = model.solve(
                weights[active], speed[active], self._restrictors(rows[active]), size
            )
            unbalanced = (states.force[:, :2] + given[active]) * ~held[active]
            return states, solve_small(states.stiffness[:, :2, :2], unbalanced[..., None])[..., 0]

        def advance(active: Ints, step: Floats) -> Ints:
            """Take the steps that are not yet negligible, and return their rows."""
            length = np.hypot(*step.T)
            spare = room[active] - np.hypot(*weights[active, -4:-2].T)
            moving = (length > _LAST_STEP * mean_gap[active]) & (spare > 0.01 * mean_gap[active])
            share = np.minimum(1, 0.7 * spare[moving] / length[moving])
            weights[active[moving], -4:-2] += share[:, None] * step[moving]
            return active[moving]

        active = np.flatnonzero(fits & ~held[:, 0])
        for _ in range(_ITERATIONS):
            if len(active):
                active = advance(active, newton(active, self._coarse)[1])
        active = np.arange(len(rows))
        states, step = newton(active, model.size)
        for _ in range(_ITERATIONS // 2):
            active = advance(active[fits[active]], step[active[fits[active]]])
            if len(active):
                newer, step[active] = newton(active, model.size)
                for name, values in vars(newer).items():
                    getattr(states, name)[active] = values

        min_film = (weights.astype(np.float32) @ self._probes).min(axis=1).astype(float)
        field = states.amounts[..., 0].astype(np.float32) @ model.basis.T.astype(np.float32)
        span = np.minimum(field.min(axis=1), 0.0), np.maximum(field.max(axis=1), 0.0)
        usable = fits & (np.hypot(*step.T) <= _LAST_STEP * mean_gap)
        bearing = self._film.bearing
        if bearing.cavitation != "none":
            usable &= span[0] >= bearing.cavitation_pressure
        if bearing.turbulence:
            widest = (weights.astype(np.float32) @ self._probes).max(axis=1).astype(float)
            usable &= self._film.reynolds(widest, speed, bearing.oil.viscosity) < LAMINAR_REYNOLDS
        # A film thinner than the mean turns the same residual into a larger error.
        thinning = np.minimum(np.maximum(min_film, 1e-12) / self._mean_gap.mean(), 1)
        error = model.residuals(weights, speed, states) / thinning**1.5
        return _Attempt(weights, states, step, min_film, span, usable, error)

    def _centred_ratios(self) -> Floats:
        _, first, which = np.unique(
            self._conditions.closure, return_index=True, return_inverse=True
        )
        ratios = []
        for rows in np.array_split(first, -(-len(first) // _CHUNK)):
            weights, restrictors = self._gaps.weights[rows].copy(), self._restrictors(rows)
            weights[:, -4:] = 0
            states = self.model.solve(weights, np.zeros(len(rows)), restrictors, self.model.size)
            fed = np.flatnonzero(restrictors.factors > 0)
            ratios.append(states.amounts[:, fed, 0].mean(axis=1) / restrictors.supply.pressure)
        return np.concatenate(ratios)[which]

    def _record(self, outcomes: PointResults, rows: Ints, attempt: _Attempt, good: Flags) -> None:
        film, oil, space = self._film, self._film.bearing.oil, self._film.space
        states = ReducedStates(*(values[good] for values in vars(attempt.states).values()))
        speed, weights, step = (
            self._conditions.speed[rows],
            attempt.weights[good],
            attempt.step[good],
        )
        state, area = states.amounts[..., 0], space.area[space.on_land]
        inverse_gap = np.reciprocal(weights.astype(np.float32) @ self._lands) @ area.astype(
            np.float32
        )
        on_lands = oil.viscosity * (speed * film.bearing.layout.radius) ** 2 * inverse_gap
        on_lands += self.model.wedge_power(weights, speed, state)
        mean_gap = weights @ (self._gaps.shapes @ space.land_area) / area.sum()
        friction = on_lands + recess_friction_power(film, mean_gap, speed, oil.viscosity)
        pumping = self._restrictors(rows).supply.pressure * states.flow
        found = {
            "status": Status.OK.value,
            "reduced": True,
            "position": weights[:, -4:-2] + step,
            "force": states.force - np.matvec(states.stiffness[..., :2], step),
            "force_range": 0.0,
            "stiffness": states.stiffness,
            "damping": states.damping,
            "recess_pressure": state[:, : film.bearing.layout.pads],
            "min_film": attempt.min_film[good],
            "lowest_pressure": attempt.pressure_range[0][good],
            "max_pressure": attempt.pressure_range[1][good],
            "flow": states.flow,
            "land_friction_power": on_lands,
            "friction_power": friction,
            "viscosity": oil.viscosity,
            "temperature_rise": oil.temperature_rise(friction + pumping, states.flow),
            "cavitated": 0.0,
            "thermal_closure": self._thermal_closure,
        }
        found["whirl_frequency"], found["critical_mass"] = threshold(
            states.stiffness, states.damping
        )
        for name, values in found.items():
            getattr(outcomes, name)[rows] = values
