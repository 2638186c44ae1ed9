"""The film and an elastic sleeve as one system: pressure deflects the bore, which changes the gap.

Around a journal with lobes, the bore follows the mean pressure of a revolution.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.compliance import LoadedSleeve, SleeveCompliance
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.relaxation import HIGHEST_FREQUENCY, FollowingBore, Relaxation
from hydrospindle.solvers.film.solution import FilmSolution, Guess, mean_of
from hydrospindle.solvers.film.state import FilmState

_ITERATIONS = 80
_CONTACT_PASSES = 6
# The bore's last step must be under this fraction of the minimum film thickness.
TOLERANCE = 1e-5
# A journal that squeezes the film to this fraction of the clearance has touched the bore.
_TOUCHING = 2e-3


class BoreStep(NamedTuple):
    """How the bore settles under a linear film, and what the journal then feels.

    Attributes:
        held: The step of the bore's shift if the journal stays where it is, in m.
        per_travel: The further step per travel of the journal along x and y.
        force: The forces on the held journal after that step, in N and N m.
        stiffness: Their decrease per travel of the journal, with the bore following.
    """

    held: Floats
    per_travel: Floats
    force: Floats
    stiffness: Floats


@dataclass(frozen=True)
class ElasticFilmSolution(FilmSolution):
    """The film in an elastic sleeve. Its coefficients are those of film and sleeve together.

    Attributes:
        shift: The movement of the bore from its shape at rest for which the film was solved, in m.
        loads: The film's forces on the bore's modes, in N.
        seating: The sleeve under those loads.
    """

    shift: Floats
    loads: Floats
    seating: LoadedSleeve

    @cached_property
    def deflection(self) -> Floats:
        """Return how far the load has widened the gap at the sample points, in m."""
        return self.seating.compliance.modes.at_samples @ self.shift

    @property
    def has_memory(self) -> bool:
        """Return True, because a bore that deflects stores oil."""
        return True

    @cached_property
    def linearised(self) -> list[Linearised]:
        """Return each state's response to small motions of the journal and of the bore."""
        return [Linearised(state, self.seating.compliance.modes.modes) for state in self.states]

    @cached_property
    def film_tangent(self) -> Floats:
        """Return the film's discrete -dF/dq for the journal's coordinates and the bore's modes."""
        if not any(state.cavity.any() for state in self.states):
            return self._film_stiffness
        return self._film_matrix(Linearised.discrete_dp_dq)

    @property
    def tangent(self) -> Floats:
        """Return the discrete -dF/dq in x and y, in N/m, for Newton's method."""
        return self._condensed(self.film_tangent)[:2, :2]

    def newton_matrix(self, count: int) -> Floats:
        """Return the film's own discrete -dF/dq, for all coordinates and modes."""
        return self.film_tangent

    def settle(
        self, tangent: Floats, choose_travel: Callable[[BoreStep], Floats]
    ) -> tuple[Floats, Floats]:
        """Return the journal's travel (x, y) and the bore's step, in m, with exact contact.

        The film is taken as linear, with this `film_tangent` of its own or of a similar film.
        """
        compliance, count = self.seating.compliance, len(self.force)
        on_journal, on_bore = tangent[:count], tangent[count:]
        travel, step, seating = np.zeros(2), np.zeros(len(self.shift)), self.seating
        for _ in range(_CONTACT_PASSES):
            residual = seating.movement - compliance.at_rest - self.shift - step
            yielding = seating.tangent_compliance @ on_bore
            jacobian = np.eye(len(step)) + yielding[:, count:]
            found = np.linalg.solve(jacobian, np.column_stack([residual, -yielding[:, :2]]))
            held, per_travel = step + found[:, 0] - found[:, 1:] @ travel, found[:, 1:]
            force = self.force - on_journal[:, count:] @ held
            stiffness = on_journal[:, :2] + on_journal[:, count:] @ per_travel
            travel = choose_travel(BoreStep(held, per_travel, force, stiffness))
            step = held + per_travel @ travel
            loads = self.loads - on_bore[:, :2] @ travel - on_bore[:, count:] @ step
            before, seating = seating, compliance.under(loads, seating)
            if (seating.switched == before.switched).all():
                break
        return travel, step

    @cached_property
    def stiffness(self) -> Floats:
        """Return the stiffness matrix -dF/dq, which is in N/m between displacements."""
        return self._condensed(self._film_stiffness)

    @cached_property
    def damping(self) -> Floats:
        """Return the damping matrix in slow motion, which is in N s/m between displacements."""
        return self._following.damping

    @cached_property
    def mass(self) -> Floats:
        """Return the fluid's added mass in slow motion, which is in kg between displacements."""
        if not self.film.bearing.inertia:
            return np.zeros_like(self.stiffness)
        film_matrix = self._film_matrix(lambda each: each.dp_dqddot)
        force_map = self._with_bore_motion(self._film_stiffness.T).T
        return force_map @ film_matrix @ self._with_bore_motion(self._film_stiffness)

    def impedance(self, frequency: float) -> Complex:
        """Return the dynamic stiffness k + i w c at the angular frequency of whirl w, in rad/s."""
        if super().has_memory:
            return self._condensed(self._film_matrix(lambda each: each.dp_dq_whirling(frequency)))
        return self._condensed(self._film_stiffness + 1j * frequency * self._film_damping)

    def lateral_impedance(self, frequency: float) -> Complex:
        """Return the impedance between x and y, in N/m, from the relaxation where that holds."""
        terms = self.relaxation
        if terms is None or np.isnan(terms.times).any() or frequency > HIGHEST_FREQUENCY:
            return super().lateral_impedance(frequency)
        one = Relaxation.unpacked(terms.packed()[None])
        k, c = one.coefficients(self.stiffness[None], self.damping[None], np.array([frequency]))
        return k[0, 0] + 1j * frequency * c[0, 0]

    @cached_property
    def relaxation(self) -> Relaxation | None:
        """Return the terms that give the impedance, or None if the film has a memory of its own."""
        if super().has_memory:
            return None
        return self._following.relaxation()

    @cached_property
    def _following(self) -> FollowingBore:
        compliance = self.seating.tangent_compliance
        return FollowingBore(self._film_stiffness, self._film_damping, compliance)

    @property
    def rigid_coefficients(self) -> tuple[Floats, Floats]:
        """Return the stiffness and the damping if the bore were held in its present shape."""
        journal = slice(len(self.force))
        return self._film_stiffness[journal, journal], self._film_damping[journal, journal]

    @cached_property
    def _film_stiffness(self) -> Floats:
        return self._film_matrix(lambda each: each.dp_dq)

    @cached_property
    def _film_damping(self) -> Floats:
        return self._film_matrix(lambda each: each.dp_dqdot)

    def _film_matrix(self, response: Callable[[Linearised], Complex]) -> Complex:
        """Return the film's own coefficients for the journal's coordinates and the bore's modes."""
        modes = self.seating.compliance.modes
        return mean_of(modes.coefficients(e.force_map, response(e)) for e in self.linearised)

    def _with_bore_motion(self, film_matrix: Complex) -> Complex:
        """Return the matrix from a motion of the journal to that motion and the bore's with it."""
        count = len(film_matrix) - len(self.shift)
        by_journal, by_bore = np.hsplit(
            self.seating.tangent_compliance @ film_matrix[count:], [count]
        )
        bore_motion = -np.linalg.solve(np.eye(len(by_bore)) + by_bore, by_journal)
        return np.vstack([np.eye(count), bore_motion])

    def _condensed(self, film_matrix: Complex) -> Complex:
        """Return the journal's coefficients when the bore is free to follow the pressure."""
        return film_matrix[: -len(self.shift)] @ self._with_bore_motion(film_matrix)


@dataclass(frozen=True)
class Coupling:
    """Newton's method for the deflection of the bore around a held journal.

    Attributes:
        solve_states: A function that solves the film, given the journal's position, the
            conditions, an initial guess and the widening of the gap at the quadrature points.
        sample_gap: A function from the journal's position to the gap at the sample points in the
            bore at rest.
    """

    compliance: SleeveCompliance
    conditions: FilmConditions
    solve_states: Callable[..., tuple[FilmState, ...]]
    sample_gap: Callable[[Floats], Floats]

    def solve(
        self, position: Floats, max_clearance_position: Floats, initial_guess: Guess
    ) -> ElasticFilmSolution:
        """Return the film and the sleeve with the journal's centre at this position, in m.

        If the bore at rest has no room there, the journal pushes its way there in steps.
        """
        max_clearance = self.sample_gap(max_clearance_position).min()
        solution = initial_guess if isinstance(initial_guess, ElasticFilmSolution) else None
        if (
            solution is None
            or solution.conditions is not self.conditions
            or solution.seating.compliance is not self.compliance
        ):
            gap, enough = self.sample_gap(position), 0.05 * max_clearance
            start = position if gap.min() > enough else max_clearance_position
            shift = np.zeros(self.compliance.modes.on_lands.shape[1])
            if solution and (gap + solution.deflection).min() > enough:
                start, shift = position, solution.shift
            solution = self.evaluate(start, shift, initial_guess)
        tangent = solution.film_tangent
        relaxation, last_size = 1.0, np.inf
        for _ in range(_ITERATIONS):
            travel = position - solution.position
            step = self._bore_step(solution, tangent, travel)
            gap_at_rest = self.sample_gap(solution.position)
            gap = gap_at_rest + solution.deflection
            opening = self.compliance.modes.at_samples @ step
            size = np.abs(opening).max() / gap.min()
            if not travel.any() and size <= TOLERANCE:
                return solution
            if gap.min() < _TOUCHING * max_clearance:
                raise NoAnswerError(Status.CONTACT)
            if not travel.any():
                relaxation = (
                    max(relaxation / 2, 0.1) if size > last_size else min(2 * relaxation, 1)
                )
                last_size = size
            closing = ((gap_at_rest - self.sample_gap(position) - opening) / gap).max()
            fraction = min(relaxation, 0.7 / max(closing, 0.7))
            reached = position if fraction == 1 else solution.position + fraction * travel
            solution = self.evaluate(reached, solution.shift + fraction * step, solution)
            # After a short step the old tangent does as well, and costs nothing.
            if closing > 0.05 or size > 0.02 or relaxation < 1:
                tangent = solution.film_tangent
        raise NoAnswerError(Status.NOT_CONVERGED, "the sleeve under the film's pressure")

    def evaluate(
        self, position: Floats, shift: Floats, initial_guess: Guess
    ) -> ElasticFilmSolution:
        """Solve the film for an assumed movement of the bore, and the sleeve under that film."""
        modes = self.compliance.modes
        states = self.solve_states(position, self.conditions, initial_guess, modes.on_lands @ shift)
        loads = mean_of(modes.loads(state).ravel() for state in states)
        guess = initial_guess.seating if isinstance(initial_guess, ElasticFilmSolution) else None
        return ElasticFilmSolution(
            position, states, shift, loads, self.compliance.under(loads, guess)
        )

    def _bore_step(self, solution: ElasticFilmSolution, tangent: Floats, travel: Floats) -> Floats:
        """Return the bore's step as the journal travels, for a linear film and exact contact."""
        return solution.settle(tangent, lambda _: travel)[1]
