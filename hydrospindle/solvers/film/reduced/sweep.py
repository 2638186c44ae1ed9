"""Train the reduced model on a sweep, and fill the rows whose answers pass every check."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property

import numpy as np

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.status import Status
from hydrospindle.solvers.film import mesh_error
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.compliance import SleeveCompliance
from hydrospindle.solvers.film.point_results import PointArrays, PointResults
from hydrospindle.solvers.film.reduced.iteration import (
    THINNEST,
    TOLERANCE,
    Answers,
    Iteration,
    ReducedFilm,
)
from hydrospindle.solvers.film.reduced.states import Gaps, States
from hydrospindle.solvers.film.reduced.training import Training, spread_rows
from hydrospindle.solvers.film.relaxation import Relaxation
from hydrospindle.solvers.film.solution import SMALL_CAVITY
from hydrospindle.solvers.film.stability import threshold
from hydrospindle.solvers.heat import RUNAWAY_RISE
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

_CHUNK, _CLOSURES_AT_ONCE = 128, 12
# A mesh error within this fraction of the aim is too close to call, and goes to the full model.
_DOUBT = 0.1
# The bore's slowest time constant times the speed must be under this for the quick whirl threshold.
_QUICK_BORE = 0.2
# The tilt stiffness in a sleeve is a small difference of large parts. It is accurate only while the
# film keeps this fraction of the running clearance.
_THINNEST_IN_A_SLEEVE = 0.42


class ReducedSweep:
    """A reduced model that is trained on the points that it is to solve."""

    def __init__(self, bore: Bore, points: PointArrays) -> None:
        self._bore, self._points, film = bore, points, bore.film
        self._samples = Gaps(bore, *film.sample_points, np.float32)
        rows = spread_rows(points, bore.gap.clearance, bore.gap.sleeve is not None)
        self._training = training = Training(bore, self._states(rows), self._sleeves(rows))
        self.film = training.film

    def solve_into(
        self, results: PointResults, wanted: Ints, progress: Callable[[int], None]
    ) -> Floats:
        """Fill the wanted rows that pass every check. Return their estimated errors, else NaN."""
        errors = np.full(len(self._points.speed), np.nan)
        for rows in self._chunks(wanted):
            states, sleeves = self._states(rows), self._sleeves(rows)
            at_rest = states.centred()
            at_rest.movement[:] = states.movement
            iteration = Iteration(self.film, states, sleeves)
            iteration.approach()
            for answers in iteration.finish():
                own = rows[answers.rows]
                good = self._record(
                    results, own, states[answers.rows], at_rest[answers.rows], answers
                )
                for row in own[~good].tolist():
                    results.clear(row, Status.NOT_CONVERGED)
                errors[own[good]] = answers.films.error[answers.places[good]]
                progress(int(good.sum()))
        return errors

    def _chunks(self, rows: Ints) -> Iterator[Ints]:
        """Yield parts that are small enough to be solved at once, and need few sleeves."""
        groups = [rows]
        if self._bore.sleeve:
            rows = rows[np.argsort(self._points.closure[rows], kind="stable")]
            number = np.unique(self._points.closure[rows], return_inverse=True)[1]
            number //= _CLOSURES_AT_ONCE
            groups = [rows[number == each] for each in range(number.max() + 1)]
        for group in groups:
            yield from np.array_split(group, math.ceil(len(group) / _CHUNK))

    def _sleeves(self, rows: Ints) -> list[SleeveCompliance]:
        """Return each row's elastic sleeve, or an empty list if the bore is rigid."""
        closures = self._points.closure[rows].tolist() if self._bore.sleeve else []
        sleeves = {closure: self._bore.seated(closure) for closure in closures}
        return [sleeves[closure] for closure in closures]

    def _states(self, rows: Ints) -> States:
        """Return these rows at their start: cold, in the bore at rest, and centred unless held."""
        points, held = self._points, self._points.held[rows, None]
        q = np.hstack([points.given[rows] * held, points.tilt[rows]])
        at_rest = np.array([sleeve.at_rest for sleeve in self._sleeves(rows)]).reshape(
            len(rows), -1
        )
        load = np.where(held, np.nan, points.given[rows])
        return States(
            points.speed[rows], points.closure[rows], load, q, at_rest, np.zeros(len(rows))
        )

    def _record(
        self, results: PointResults, rows: Ints, states: States, at_rest: States, answers: Answers
    ) -> Flags:
        """Fill these rows of the results, and flag those that pass every check."""
        if not len(rows):
            return np.zeros(0, dtype=bool)
        film, bearing, places = self._bore.film, self._bore.film.bearing, answers.places
        films, solution = answers.films, answers.films.solution
        gaps = self._samples(states)
        flow, friction = solution.flow.sum(axis=(1, 2))[places], solution.friction_power[places]
        power = friction + solution.feeds.supply.pressure * flow
        in_recesses = solution.amounts[places, :, : self.film.model.sectors.recesses]

        results.status[rows], results.reduced[rows] = Status.OK.value, True
        results.position[rows], results.force[rows] = states.q[:, :2], answers.force
        results.force_range[rows], results.cavitated[rows] = 0.0, films.cavitated[places]
        results.stiffness[rows], results.damping[rows] = answers.stiffness, answers.damping
        results.recess_pressure[rows] = in_recesses.reshape(len(rows), -1)
        results.min_film[rows] = gaps.min(axis=1)
        results.lowest_pressure[rows], results.max_pressure[rows] = films.pressure_range[places].T
        results.flow[rows], results.friction_power[rows] = flow, friction
        results.land_friction_power[rows] = solution.land_friction_power[places]
        results.viscosity[rows], results.rise[rows] = solution.viscosity[places], states.rise
        results.temperature_rise[rows] = bearing.oil.temperature_rise(power, flow)
        results.centred_ratio[rows] = self._centred_ratios(replace(at_rest, rise=states.rise))
        results.thermal_closure[rows] = self._bore.gap.thermal_closure
        whirl = threshold(answers.stiffness, answers.damping)
        if answers.bores:
            whirl = self._record_sleeve(results, rows, states, at_rest, answers)
        results.whirl_frequency[rows], results.critical_mass[rows] = whirl

        good = films.cavitated[places] <= SMALL_CAVITY
        thinnest = _THINNEST_IN_A_SLEEVE if answers.bores else THINNEST
        good &= results.min_film[rows] > thinnest * (self._bore.gap.clearance - states.closure)
        good &= (results.temperature_rise[rows] <= RUNAWAY_RISE) & np.isfinite(whirl[0])
        if bearing.turbulence:
            sliding, widest = film.surface.sliding_speed(states.speed), gaps.max(axis=1)
            good &= (
                bearing.oil.reynolds(sliding, widest, results.viscosity[rows]) < LAMINAR_REYNOLDS
            )
        if bearing.accuracy and (checked := good & (films.cavitated[places] > 0)).any():
            error = self._mesh_errors(answers.only(checked), results.min_film[rows[checked]])
            error /= ACCURACIES[bearing.accuracy].aim
            results.coarse[rows[checked]], good[checked] = error > 1, np.abs(error - 1) > _DOUBT
        return good

    def _record_sleeve(
        self, results: PointResults, rows: Ints, states: States, at_rest: States, answers: Answers
    ) -> tuple[Floats, Floats]:
        """Fill the columns of an elastic sleeve. Return the whirl threshold, or NaN if in doubt."""
        films, sectors, space = answers.films, self.film.model.sectors, self._bore.film.space
        results.rigid_stiffness[rows] = sectors.on_shaft(films.stiffness[answers.places])
        results.rigid_damping[rows] = sectors.on_shaft(films.damping[answers.places])
        results.shift[rows] = shift = states.movement - at_rest.movement
        results.deflection[rows] = np.abs(self._samples.opening(shift)).max(axis=1)
        mean_opening = space.land_area @ self._bore.modes.on_lands / space.land_area.sum()
        results.thermal_closure[rows] -= at_rest.movement @ mean_opening
        results.record_seatings(rows, answers.seatings)
        results.relaxation[rows] = [bore.relaxation().packed() for bore in answers.bores]

        # The coefficients hardly change up to the shaft's speed, so the threshold settles at once.
        terms, frequency = Relaxation.unpacked(results.relaxation[rows]), np.abs(states.speed) / 2
        for _ in range(3):
            found = terms.coefficients(answers.stiffness, answers.damping, frequency[:, None])
            frequency, mass = threshold(found[0][:, 0], found[1][:, 0])
        is_quick = np.abs(terms.times).max(axis=1) * np.abs(states.speed) < _QUICK_BORE
        return np.where(is_quick & (mass > 0), frequency, np.nan), mass

    def _centred_ratios(self, at_rest: States) -> Floats:
        """Return each state's pressure ratio around a centred, untilted journal at rest."""
        model, feeds = self.film.model, self.film.model.feeds(at_rest)
        _, first, which = np.unique(at_rest.closure, return_index=True, return_inverse=True)
        solution = model.solve(at_rest[first])
        thinning = solution.viscosity[which] / model.viscosity(at_rest)
        outflow = solution.outflow[which] * thinning[:, None, None, None]
        pressure = feeds.balance(outflow, np.zeros(outflow.shape[:-1]))
        return pressure[:, feeds.factors > 0].mean(axis=1) / feeds.supply.pressure

    def _mesh_errors(self, answers: Answers, min_film: Floats) -> Floats:
        """Return the error that `MeshCheck` would estimate for each row, or NaN if in doubt."""
        finer, surface = (
            self._finer.solve(answers.films.states[answers.places]),
            self._bore.film.surface,
        )
        both = []
        for film, films, places in (
            (self.film, answers.films, answers.places),
            (self._finer, finer, np.arange(len(min_film))),
        ):
            matrices = film.model.sectors.on_shaft(np.stack([films.stiffness, films.damping], 1))
            flow, friction = films.solution.flow.sum(axis=(1, 2)), films.solution.friction_power
            force = films.force[:, : len(surface.motions)]
            both.append(
                [
                    mesh_error.quantities(surface, force[i], matrices[i], flow[i], friction[i])
                    for i in places
                ]
            )
        changes = list(map(mesh_error.relative_changes, *both, min_film))
        is_known = (finer.error <= TOLERANCE) & np.isfinite(finer.cavitated)
        return np.where(is_known, mesh_error.RICHARDSON * np.max(changes, axis=1), np.nan)

    @cached_property
    def _finer(self) -> ReducedFilm:
        return self._training.on_other_mesh(self._bore.mesh_check.finer)
