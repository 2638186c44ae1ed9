"""Film and wall as one system: the pressure moves the wall, and the wall changes the gap.

Around a journal with lobes, the wall follows the mean pressure of a turn.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.compliance import LoadedSleeve, SleeveCompliance
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.state import FilmState

_ITERATIONS = 80
_CONTACT_PASSES = 6
# Of the thinnest film: the last step of the wall.
_TOLERANCE = 1e-5
# Of the mean gap: a journal that squeezes the film to this has touched.
_TOUCHING = 2e-3


@dataclass(frozen=True)
class ElasticFilmSolution(FilmSolution):
    """Its coefficients are those of film and wall together.

    Attributes:
        shift: The wall's movement from its shape at rest, for which the film was solved.
        loads: The film's, on the wall's modes.
        seating: The wall under them.
    """

    shift: Floats
    loads: Floats
    seating: LoadedSleeve

    @cached_property
    def deflection(self) -> Floats:
        """How much wider the gap is at the probes than in the bore at rest."""
        return self.seating.wall.modes.at_probes @ self.shift

    @property
    def has_memory(self) -> bool:
        """A wall that gives way takes up oil."""
        return True

    @cached_property
    def linearised(self) -> list[Linearised]:
        """Each state, for small motions of the journal and of the wall."""
        return [Linearised(state, self.seating.wall.modes.modes) for state in self.states]

    @cached_property
    def slopes(self) -> Floats:
        """Minus those of the discrete forces on journal and wall, by the motions of both."""
        return self._film_alone(Linearised.stepped)

    @property
    def tangent(self) -> Floats:
        """Minus the slope of the discrete x-y force, for Newton's method."""
        return (self.slopes[:4] @ self._followed(self.slopes))[:2, :2]

    @cached_property
    def stiffness(self) -> Floats:
        """All 16 coefficients."""
        return self._stiffness[:4] @ self._followed(self._stiffness)

    @cached_property
    def damping(self) -> Floats:
        """All 16 coefficients, in the limit of slow motion."""
        force_map = self._followed(self._stiffness.T).T
        return force_map @ self._damping @ self._followed(self._stiffness)

    def impedance(self, frequency: float) -> Complex:
        """Stiffness plus i frequency damping, at this angular frequency of whirl."""
        if super().has_memory:
            film = self._film_alone(lambda each: each.dp_dq_whirling(frequency))
        else:
            film = self._stiffness + 1j * frequency * self._damping
        return film[:4] @ self._followed(film)

    @property
    def rigid_coefficients(self) -> tuple[Floats, Floats]:
        """Stiffness and damping if the bore were held in the shape that it has here."""
        return self._stiffness[:4, :4], self._damping[:4, :4]

    @cached_property
    def _stiffness(self) -> Floats:
        return self._film_alone(lambda each: each.moved)

    @cached_property
    def _damping(self) -> Floats:
        return self._film_alone(lambda each: each.dp_dqdot)

    def _film_alone(self, response: Callable[[Linearised], Complex]) -> Complex:
        modes = self.seating.wall.modes
        return self._mean([modes.coefficients(e.force_map, response(e)) for e in self.linearised])

    def _followed(self, film: Complex) -> Complex:
        """Takes a motion of the journal to itself and the wall's motion with it."""
        through = self.seating.compliance @ film[4:]
        follows = -np.linalg.solve(np.eye(len(through)) + through[:, 4:], through[:, :4])
        return np.vstack([np.eye(4), follows])


@dataclass(frozen=True)
class Coupling:
    """Newton's method for the wall's movement.

    Attributes:
        film: From the position, the opening of the gap and a similar turn, the film's states.
        probe_gap: From the position, the gap at the probes in the bore at rest.
    """

    wall: SleeveCompliance
    film: Callable[..., tuple[FilmState, ...]]
    probe_gap: Callable[[Floats], Floats]

    def settle(
        self,
        position: Floats,
        roomiest: Floats,
        conditions: FilmConditions,
        near: FilmSolution | None,
    ) -> ElasticFilmSolution:
        """The film and the wall around a held journal.

        Where the bore at rest has no room for it, the journal pushes its way there.
        """
        at_probes, room = self.wall.modes.at_probes, self.probe_gap(roomiest).min()
        solution = near if isinstance(near, ElasticFilmSolution) else None
        if (
            solution is None
            or solution.conditions is not conditions
            or solution.seating.wall is not self.wall
        ):
            start = position if self.probe_gap(position).min() > 0.05 * room else roomiest
            shift = np.zeros(self.wall.size)
            if solution and (self.probe_gap(position) + solution.deflection).min() > 0.05 * room:
                start, shift = position, solution.shift
            solution = self._solve(start, shift, conditions, near)
        slopes, caution, last = solution.slopes, 1.0, np.inf
        for _ in range(_ITERATIONS):
            travel = position - solution.position
            step = self._step(solution, slopes, travel)
            gap, opening = self.probe_gap(solution.position) + solution.deflection, at_probes @ step
            size = np.abs(opening).max() / gap.min()
            if not travel.any() and size <= _TOLERANCE:
                return solution
            if gap.min() < _TOUCHING * room:
                raise NoAnswerError(Status.CONTACT)
            if not travel.any():
                caution = max(caution / 2, 0.1) if size > last else min(2 * caution, 1)
                last = size
            closing = (
                (self.probe_gap(solution.position) - self.probe_gap(position) - opening) / gap
            ).max()
            share = min(caution, 0.7 / max(closing, 0.7))
            moved = position if share == 1 else solution.position + share * travel
            solution = self._solve(moved, solution.shift + share * step, conditions, solution)
            # After a short step the old slopes do as well, and cost nothing.
            if closing > 0.05 or size > 0.02 or caution < 1:
                slopes = solution.slopes
        raise NoAnswerError(Status.NOT_CONVERGED, "the sleeve under the film's pressure")

    def _solve(
        self, position: Floats, shift: Floats, conditions: FilmConditions, near: FilmSolution | None
    ) -> ElasticFilmSolution:
        modes = self.wall.modes
        states = self.film(position, modes.on_lands @ shift, conditions, near)
        loads = np.mean([modes.loads(state).ravel() for state in states], axis=0)
        seating = self.wall.under(
            loads, near.seating if isinstance(near, ElasticFilmSolution) else None
        )
        return ElasticFilmSolution(position, states, shift, loads, seating)

    def _step(self, solution: ElasticFilmSolution, slopes: Floats, travel: Floats) -> Floats:
        """The wall's step if the film were linear; the contact stays exact."""
        by_wall, loads = slopes[4:, 4:], solution.loads - slopes[4:, :2] @ travel
        step, seating = np.zeros(len(loads)), solution.seating
        if travel.any():
            seating = self.wall.under(loads, seating)
        for _ in range(_CONTACT_PASSES):
            residual = seating.movement - self.wall.at_rest - solution.shift - step
            step += np.linalg.solve(np.eye(len(step)) + seating.compliance @ by_wall, residual)
            before, seating = seating, self.wall.under(loads - by_wall @ step, seating)
            if (seating.switched == before.switched).all():
                break
        return step
