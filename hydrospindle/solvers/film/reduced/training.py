"""Choose the solutions of the full film that make up a reduced model's basis."""

from dataclasses import replace

import numpy as np

from hydrospindle.model.arrays import Flags, Ints
from hydrospindle.model.bearing import Point
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.compliance import SleeveCompliance
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.film.feeds import sized_restrictors
from hydrospindle.solvers.film.film import Film, FilmConditions, Modes
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.point_results import PointArrays
from hydrospindle.solvers.film.reduced.iteration import (
    AROUND_A_CAVITY,
    THINNEST,
    TOLERANCE,
    Iteration,
    ReducedFilm,
)
from hydrospindle.solvers.film.reduced.sector_film import BORE_WEIGHT, PRESSURE_WEIGHT, SectorFilm
from hydrospindle.solvers.film.reduced.sectors import MOTIONS
from hydrospindle.solvers.film.reduced.states import Gaps, States
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.simultaneous import AtPoint, solve_at_once

_LARGEST_BASIS = 160
_ROWS, _CLOSURES, _LIKELY_STATES = 64, 8, 400
_SNAPSHOTS_AT_ONCE = 4
# The first basis is made of this many sectors' solutions, down to this fraction of their norm.
_FIRST_SNAPSHOTS, _QUICK_TOLERANCE = 10, 0.02


def spread_rows(points: PointArrays, clearance: float, has_sleeve: bool) -> Ints:
    """Return a sample of a sweep's rows, with its extremes. A sleeve's has only a few closures."""
    closures = np.unique(points.closure)
    if has_sleeve:
        closures = closures[np.linspace(0, len(closures) - 1, _CLOSURES).round().astype(int)]
    rows = np.flatnonzero(np.isin(points.closure, closures))
    speed, closure, size = (
        np.abs(points.speed[rows]),
        points.closure[rows],
        np.hypot(*points.given[rows].T),
    )
    size = size + 1e-3 * size.max()
    measures = [size, size * closure, size * (clearance - closure), speed * size * (closure + 1e-9)]
    sample = np.random.default_rng(0).choice(len(rows), min(len(rows), _ROWS), replace=False)
    return rows[
        np.unique([*sample, *np.argmin(measures, 1), *np.argmax(measures, 1), 0, len(rows) - 1])
    ]


class Training:
    """A reduced film that has been trained on the answers of some states."""

    def __init__(self, bore: Bore, states: States, sleeves: list[SleeveCompliance]) -> None:
        self._bore, self._likely = bore, _likely_states(bore, states)
        modes = bore.modes.modes if bore.sleeve else bore.film.motions
        self.film = self._started(bore.film, modes)
        iteration = Iteration(self.film, states, sleeves)
        iteration.approach()
        states = states[iteration.in_range()]
        ruptures = self._improve(self.film, modes, states, TOLERANCE)
        self.film.usual_size = self.film.model.size
        self._improve(self.film, modes, states[ruptures], AROUND_A_CAVITY * TOLERANCE)
        # If few of these have a cavity, those of the other rows may lie anywhere near them.
        self._to_check = states[ruptures | (ruptures.sum() < _SNAPSHOTS_AT_ONCE)]

    def on_other_mesh(self, film: Film) -> ReducedFilm:
        """Return a model of the states that have a cavity, on another mesh and in a rigid bore."""
        reduced = self._started(film, film.motions)
        self._improve(reduced, film.motions, self._to_check, AROUND_A_CAVITY * TOLERANCE)
        return reduced

    def _started(self, film: Film, modes: Modes) -> ReducedFilm:
        """Return a model with the rough basis of a few likely states."""
        model = SectorFilm(self._bore, film, modes, self._likely)
        count = max(_FIRST_SNAPSHOTS // len(model.sectors.unknowns), 2)
        self._enrich(model, film.motions, self._likely[np.arange(count)], _QUICK_TOLERANCE)
        return ReducedFilm(self._bore, model)

    def _improve(self, film: ReducedFilm, modes: Modes, states: States, tolerance: float) -> Flags:
        """Keep adding the full solutions of the worst states. Flag those that have a cavity."""
        has_cavity, wanted = np.zeros(len(states), dtype=bool), np.arange(len(states))
        while len(wanted) and (size := film.model.size) < _LARGEST_BASIS:
            errors, has_cavity[wanted] = film.errors(states[wanted])
            # The margin lets the points outside the sample pass too.
            wanted = wanted[np.argsort(-errors)[: np.sum(errors > 0.6 * tolerance)]]
            if len(wanted):
                ranks = np.unique(np.geomspace(1, len(wanted), _SNAPSHOTS_AT_ONCE).astype(int)) - 1
                self._enrich(film.model, modes, states[wanted[ranks]], 0.4 * tolerance)
            if film.model.size == size:
                break
        return has_cavity

    def _enrich(self, model: SectorFilm, modes: Modes, states: States, tolerance: float) -> None:
        """Add the full film's pressures at these states, and their derivatives, to the basis."""
        bearing = replace(model.film.bearing, cavitation="none", cavitation_pressure=0.0)
        film, fields = replace(model.film, bearing=replace(bearing, turbulence=False)), []
        for row, thickness in enumerate(model.whole_thickness(states)):
            restrictors = sized_restrictors(film, model.running_clearance(states)[row])
            viscosity = bearing.oil.viscosity_after(states.rise[row])
            conditions = FilmConditions(states.speed[row], viscosity, restrictors)
            state = solve_film(film, thickness - film.floors.film_depth, conditions)
            linear = Linearised(state, modes)
            fields += [state.unknowns[:, None], linear.dp_dq, linear.dp_dqdot]
        of_modes = np.where(np.arange(len(modes.values)) < MOTIONS, 1, BORE_WEIGHT)
        weights = np.tile([PRESSURE_WEIGHT, *of_modes, *of_modes], len(states))
        model.enrich(np.hstack(fields), weights, tolerance)


def _likely_states(bore: Bore, states: States) -> States:
    """Return random states that cover the answers to these, judged by the most heavily loaded."""
    random, clearance = np.random.default_rng(0), bore.gap.clearance - states.closure
    size = np.nan_to_num(np.hypot(*states.load.T)) + np.hypot(*states.q[:, :2].T)
    measures = (size * clearance**2, size * clearance, size / clearance, size * states.speed**2)
    ratios, shifts = [0.0], [0 * states.movement[0]]
    for row in {int(each.argmax()) for each in measures}:
        x, y, *tilt = states.q[row].tolist()
        given = {"load": tuple(states.load[row])} if states.is_free[row] else {"position": (x, y)}
        point = Point(states.speed[row], states.closure[row], tilt=tuple(tilt), **given)
        journal = bore.journal(point.closure, point.tilt)
        solution = solve_at_once(journal, point.speed, AtPoint(point), None)
        ratios.append(np.hypot(*solution.position) / clearance[row] if solution else 1.0)
        if isinstance(solution, ElasticFilmSolution):
            shifts.append(solution.shift)

    likely = states[random.integers(len(states), size=_LIKELY_STATES)]
    reach = 1.1 * max(ratios) * (bore.gap.clearance - likely.closure)
    offset = (
        reach
        * np.sqrt(random.random(len(likely)))
        * np.exp(2j * np.pi * random.random(len(likely)))
    )
    likely.q[likely.is_free, :2] = np.column_stack([offset.real, offset.imag])[likely.is_free]
    likely.movement[:] += random.dirichlet(np.full(len(shifts), 0.3), len(likely)) @ shifts
    thinnest = Gaps(bore, *(each[::5] for each in bore.film.sample_points))(likely).min(axis=1)
    return likely[thinnest > THINNEST * (bore.gap.clearance - likely.closure)]
