"""Find the position, the bore's deflection and the temperature of many points at once.

A quick iteration on the first basis vectors brings each point near its answer. Newton's method on
the whole basis then finishes it, usually in one step, and gives its coefficients.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import compress

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.solvers import heat
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.compliance import LoadedSleeve, SleeveCompliance
from hydrospindle.solvers.film.reduced.local_cavity import LocalCavities
from hydrospindle.solvers.film.reduced.sector_film import SectorFilm, SectorSolution
from hydrospindle.solvers.film.reduced.sectors import MOTIONS
from hydrospindle.solvers.film.reduced.states import States
from hydrospindle.solvers.film.relaxation import FollowingBore
from hydrospindle.solvers.restrictors import solve_small

_ITERATIONS, _NEWTON_STEPS = 14, 4
# The last step of each, and the thinnest film that is attempted, as fractions of the film.
_LAST_QUICK_STEP, _LAST_STEP, THINNEST = 5e-4, 3e-4, 0.15
_LONGEST_STEP, _SHORT_STEP, _REMEMBERED = 0.5, 0.2, 3
# A rise of so many kelvin changes the coefficients about as much as the whole thickness would.
_KELVIN_SCALE = 60.0
# This limits the estimated error in the energy norm. Forces and coefficients err by less.
TOLERANCE = 0.008
# A cavity depends on the pressure at single nodes, so its film gets this part of the tolerance.
AROUND_A_CAVITY = 0.5
# The interpolated conductance gets this part of it.
_INTERPOLATION = 0.1


@dataclass(frozen=True)
class Films:
    """The films of some states with their cavities. Matrices are on the axes (point, sector).

    Attributes:
        force: The forces on the shaft's coordinates, and then on every pad's modes.
        cavitated: The fraction of the lands in the cavity, or NaN if that is beyond this model.
        pressure_range: The lowest and the highest gauge pressure, in Pa, in two columns.
        error: The estimated relative error of the pressure, in the energy norm.
    """

    states: States
    solution: SectorSolution
    force: Floats
    stiffness: Floats
    damping: Floats
    cavitated: Floats
    pressure_range: Floats
    error: Floats


class ReducedFilm:
    """A sector's model together with its cavities.

    Attributes:
        quick_size: The number of basis vectors that bring a point near its answer.
        usual_size: The number that is enough for a film without a cavity.
    """

    def __init__(self, bore: Bore, model: SectorFilm) -> None:
        self._bore, self.model = bore, model
        self.quick_size = self.usual_size = model.size

    @cached_property
    def _cavities(self) -> LocalCavities:
        return LocalCavities(self._bore, self.model)

    def errors(self, states: States) -> tuple[Floats, Flags]:
        """Return the estimated errors of these states' full films, and flag those that rupture."""
        solution = self.model.solve(states)
        return solution.error(solution.per_displacement(MOTIONS)), self._pressure_range(solution)[1]

    def _pressure_range(self, solution: SectorSolution) -> tuple[Floats, Flags]:
        """Return the lowest and highest pressures of full films, and flag those that rupture."""
        model, bearing = self.model, self.model.film.bearing
        # Single precision is enough for this large array, and twice as fast.
        pressure = np.tensordot(
            solution.amounts.astype(np.float32),
            model.basis[:, : solution.size].astype(np.float32),
            (2, 1),
        )
        extremes = np.column_stack([f(pressure, (1, 2), initial=0) for f in (np.min, np.max)])
        ruptures = (extremes[:, 0] < bearing.cavitation_pressure) & (bearing.cavitation != "none")
        return extremes.astype(float), ruptures

    def solve(self, states: States, with_cavities: bool = True) -> Films:
        """Return the films of these states: on the whole basis, or else without their cavities."""
        model, bearing = self.model, self.model.film.bearing
        solution = model.solve(states, None if with_cavities else self.usual_size)
        displaced, squeezed = solution.per_displacement(), solution.per_velocity
        stiffness, damping = solution.coefficients(displaced), solution.coefficients(squeezed)
        extremes, ruptures = self._pressure_range(solution)
        cavitated = np.where(ruptures, np.nan, 0.0)
        error = solution.error(displaced) / np.where(ruptures, AROUND_A_CAVITY, 1)
        # An error of the conductance passes into the results as it is, and not as its square.
        error = np.maximum(error, model.interpolation_error(solution.thickness) / _INTERPOLATION)
        if with_cavities and ruptures.any() and not (bearing.cavitation_pressure or bearing.clips):
            is_fed = solution.amounts[..., : model.sectors.recesses].min(axis=(1, 2)) > 0
            added = self._cavities.correct(states, solution, ruptures & is_fed, displaced)
            solution.add_inflow(added.inflow)
            stiffness, damping = stiffness + added.stiffness, damping + added.damping
            cavitated, extremes[:, 0] = np.where(is_fed, added.cavitated, cavitated), 0
        force = model.sectors.whole_force(solution.force)
        return Films(states, solution, force, stiffness, damping, cavitated, extremes, error)


@dataclass(frozen=True)
class Answers:
    """The points that one step of Newton's method has finished.

    Attributes:
        rows: Their rows among the states.
        places: Their rows among the films.
        stiffness: The coefficients of the shaft, with the bore following it.
        bores: In an elastic sleeve, how each one's bore follows the film.
        seatings: The sleeve under each one's film.
    """

    films: Films
    rows: Ints
    places: Ints
    force: Floats
    stiffness: Floats
    damping: Floats
    bores: list[FollowingBore]
    seatings: list[LoadedSleeve]

    def only(self, kept: Flags) -> "Answers":
        """Return some of these answers."""
        rows, places = self.rows[kept], self.places[kept]
        force, stiffness, damping = self.force[kept], self.stiffness[kept], self.damping[kept]
        bores, seatings = list(compress(self.bores, kept)), list(compress(self.seatings, kept))
        return Answers(self.films, rows, places, force, stiffness, damping, bores, seatings)


class Iteration:
    """The iteration of some states, which it changes in place.

    Attributes:
        alive: Whether each state is still unfinished, and within the reduced model's range.
    """

    def __init__(self, film: ReducedFilm, states: States, sleeves: list[SleeveCompliance]) -> None:
        self._film, self._model, self._states, self._sleeves = film, film.model, states, sleeves
        self._oil = film.model.film.bearing.oil
        self._seatings: dict[int, LoadedSleeve] = {}
        self._clearance = self._model.running_clearance(states)
        self.alive = np.ones(len(states), dtype=bool)

    def approach(self) -> None:
        """Bring the states near their answers, on the first basis vectors."""
        states, sectors = self._states, self._model.sectors
        is_fixed = ~states.is_free & (not self._sleeves and not self._oil.heating)
        rows = self._within_range(np.flatnonzero(~is_fixed))
        history = np.zeros((len(states), 0, 2, 3 + states.movement.shape[1]))
        for _ in range(_ITERATIONS):
            if not len(rows):
                return
            own = states[rows]
            solution = self._model.solve(own, self._film.quick_size)
            force = sectors.whole_force(solution.force)
            stiffness = solution.coefficients(solution.per_displacement(2))
            travel = _travel(own, sectors.on_shaft(stiffness), force)
            step = np.column_stack(
                [
                    travel,
                    self._warming(solution, slice(None), own.rise),
                    self._residual(rows, force),
                ]
            )

            # Anderson's acceleration learns how the three act on each other.
            scale = self._scales(rows)
            state = np.column_stack([own.q[:, :2], own.rise, own.movement]) / scale
            latest = np.zeros((len(states), 1, *history.shape[2:]))
            latest[rows, 0] = np.stack([state, step / scale], axis=1)
            history = np.hstack([history[:, -_REMEMBERED:], latest])
            sizes = self._advance(rows, solution.thickness, scale * _accelerated(history[rows]))
            rows = self._within_range(rows[sizes > _LAST_QUICK_STEP])

    def in_range(self) -> Ints:
        """Return the rows that are still within the reduced model's range."""
        return self._within_range(np.flatnonzero(self.alive))

    def finish(self) -> Iterator[Answers]:
        """Take Newton's steps, and yield the answers that each gives.

        A film that ruptures, or whose error is too large, goes on with the whole basis.
        """
        needs_all = np.zeros(len(self._states), dtype=bool)
        for with_cavities in (False, True):
            rows = self.in_range()
            for _ in range(_NEWTON_STEPS):
                if not len(rows := rows[needs_all[rows] == with_cavities]):
                    break
                films = self._film.solve(self._states[rows], with_cavities)
                is_fit = np.isfinite(films.cavitated) & (films.error <= TOLERANCE)
                needs_all[rows[~is_fit]] = True
                self.alive[rows[~is_fit]] &= not with_cavities
                answers = self._step_to_answers(rows[is_fit], np.flatnonzero(is_fit), films)
                self.alive[answers.rows] = False
                yield answers
                rows = self._within_range(rows)

    def _step_to_answers(self, rows: Ints, places: Ints, films: Films) -> Answers:
        """Take one step from these places among the films, and return those that it finishes."""
        rise, solution = self._states.rise[rows], films.solution
        answers, step = self._newton_step(rows, places, films)
        warming = self._warming(solution, places, rise)
        sizes = self._advance(rows, solution.thickness[places], np.insert(step, 2, warming, axis=1))
        is_done = (sizes <= _LAST_STEP) & self.alive[rows]
        # The film's results are those of the temperature at which it was solved.
        self._states.rise[rows[is_done]] = rise[is_done]
        return answers.only(is_done)

    def _newton_step(self, rows: Ints, places: Ints, films: Films) -> tuple[Answers, Floats]:
        """Return the answers in a linear film, and the steps (x, y, bore) that lead to them."""
        sectors, of_film = self._model.sectors, (films.stiffness[places], films.damping[places])
        stiffness, damping = map(sectors.on_shaft, of_film)
        force, bore_step = films.force[places, :MOTIONS], self._residual(rows, films.force[places])
        seatings, bores = [self._seatings[row] for row in rows.tolist() if self._sleeves], []
        for place, seating in enumerate(seatings):
            whole = sectors.whole_matrix(of_film[0][place]), sectors.whole_matrix(of_film[1][place])
            bores.append(bore := FollowingBore(*whole, seating.tangent_compliance))
            stiffness[place], damping[place] = bore.stiffness, bore.damping
            bore_step[place] = bore.settled(bore_step[place])
            force[place] -= bore.film_stiffness[:MOTIONS, MOTIONS:] @ bore_step[place]
        travel = _travel(self._states[rows], stiffness, force)
        for place, bore in enumerate(bores):
            bore_step[place] -= bore.static[:, :2] @ travel[place]
        force -= np.matvec(stiffness[..., :2], travel)
        answers = Answers(films, rows, places, force, stiffness, damping, bores, seatings)
        return answers, np.hstack([travel, bore_step])

    def _residual(self, rows: Ints, force: Floats) -> Floats:
        """Return the sleeve's movement under these forces, less the one that was assumed, in m."""
        residual, seatings = -self._states.movement[rows], self._seatings
        if self._sleeves:
            for row, loads, own in zip(rows.tolist(), np.nan_to_num(force), residual, strict=True):
                seatings[row] = self._sleeves[row].under(loads[MOTIONS:], seatings.get(row))
                own += seatings[row].movement
        return residual

    def _warming(self, solution: SectorSolution, places: Ints | slice, rise: Floats) -> Floats:
        """Return the step of some films' rises toward their heat balance, in K."""
        if not self._oil.heating:
            return 0 * rise
        flow = solution.flow.sum(axis=(1, 2))
        power = solution.friction_power + solution.feeds.supply.pressure * flow
        excess = self._oil.temperature_rise(power, flow)[places] - rise
        return heat.likely_step(self._oil, excess, rise)

    def _scales(self, rows: Ints) -> Floats:
        scales = np.repeat(self._clearance[rows, None], 3 + self._states.movement.shape[1], axis=1)
        scales[:, 2] = _KELVIN_SCALE
        return scales

    def _advance(self, rows: Ints, thickness: Floats, step: Floats) -> Floats:
        """Take steps (x, y, rise, bore), shortened if need be, and return their relative sizes."""
        states = self._states
        closing = np.hypot(*step[:, :2].T)[:, None] - self._model.gaps.opening(step[:, 3:])
        sizes = np.abs(closing / thickness.reshape(closing.shape)).max(axis=1)
        self.alive[rows] &= np.isfinite(step).all(axis=1)
        step = np.nan_to_num(step * (_LONGEST_STEP / np.maximum(sizes, _LONGEST_STEP))[:, None])
        states.q[rows, :2] += step[:, :2]
        states.rise[rows] += step[:, 2]
        states.movement[rows] += step[:, 3:]
        return np.maximum(sizes, np.abs(step[:, 2]) / _KELVIN_SCALE)

    def _within_range(self, rows: Ints) -> Ints:
        """Give up the rows whose film has become too thin or too hot, and return the others."""
        states, heating = self._states[rows], self._oil.heating
        thinnest = self._model.gaps(states).min(axis=1, initial=np.inf)
        self.alive[rows] &= thinnest > THINNEST * self._clearance[rows]
        if heating:
            self.alive[rows] &= (states.rise >= 0) & (
                states.rise < heating.hottest - heating.supply_temperature
            )
        return rows[self.alive[rows]]


def _travel(states: States, stiffness: Floats, force: Floats) -> Floats:
    """Return the step (x, y) at which each free journal carries its load, in m."""
    unbalanced = np.where(states.is_free[:, None], force[:, :2] + states.load, 0.0)
    return solve_small(stiffness[:, :2, :2], unbalanced[..., None])[..., 0]


def _accelerated(history: Floats) -> Floats:
    """Return better steps than the latest plain ones, from the axes (point, age, state or step)."""
    steps, is_short = history[:, -1, 1], np.abs(history[:, :, 1]).max(axis=-1) < _SHORT_STEP
    usable = is_short[:, 1:] & is_short[:, :-1] & is_short[:, -1:]
    moves, changes = (np.diff(history, axis=1) * usable[..., None, None]).transpose(2, 0, 1, 3)
    products = changes @ changes.mT
    damped = products * (1 + 1e-6 * np.eye(products.shape[-1])) + 1e-30 * np.eye(products.shape[-1])
    mix = solve_small(damped, changes @ steps[..., None])
    return steps - (mix.mT @ (moves + changes))[:, 0]
