"""Find the axial position at which a cone, a Yates bearing or a thrust bearing carries a load."""

import math
from collections.abc import Callable

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.model.surface import AXIAL
from hydrospindle.solvers.film.equilibrium import THINNEST_FILM
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution, Guess

_ITERATIONS = 80
# This limits the unbalanced force relative to the load, or the step relative to the whole travel.
_TOLERANCE = 1e-8
# If the film cannot be solved where it starts, these fractions of the travel are tried.
_OTHER_STARTS = (0.1, 0.2, 0.35, 0.5, 0.7)
# The edge of the positions that can be solved is found to this fraction of the travel.
_EDGE = 2e-3


def balance_axially(
    journal: Journal,
    load: float,
    solve: Callable[[Journal, Guess], FilmSolution],
    is_free_radially: bool,
    initial_guess: Guess = None,
) -> FilmSolution:
    """Return the film whose axial force balances a load along z, in N.

    Newton's method is kept within the positions between which the force has to change its sign.

    Args:
        journal: The journal at any axial position.
        load: The load on the shaft.
        solve: A function that solves the film of a journal at one axial position.
        is_free_radially: Whether that function moves the journal to carry a radial load.
        initial_guess: A similar solution.

    Raises:
        NoAnswerError: If no position within the journal's travel carries the load.
    """
    limits = journal.axial_travel(THINNEST_FILM * journal.least_clearance)
    travel = limits[1] - limits[0]
    solution = _first_solution(journal, solve, limits, initial_guess)
    # Each end has a position, and the status that holds if the answer lies beyond it.
    ends: list[tuple[float, Status | None]] = [(each, Status.OVERLOAD) for each in limits]
    for _ in range(_ITERATIONS):
        z, unbalanced = solution.axial, solution.force[AXIAL] + load
        stiffness = _axial_stiffness(solution.stiffness, is_free_radially)
        if abs(unbalanced) <= _TOLERANCE * max(abs(load), abs(stiffness) * travel / 10):
            return solution
        ahead = int(unbalanced > 0)
        ends[1 - ahead] = z, None
        end, beyond = ends[ahead]
        if abs(end - z) <= travel * (_EDGE if beyond and end not in limits else _TOLERANCE / 100):
            raise NoAnswerError(beyond or Status.NOT_CONVERGED, "the axial position")
        fraction = unbalanced / stiffness / (end - z) if stiffness > 0 else math.inf
        trial = z + (end - z) * (fraction if fraction < 0.9 else 0.5)
        if fraction >= 0.9 and beyond and end in limits and abs(end - z) < travel / 8:
            trial = end
        try:
            solution = solve(journal.shifted(trial), solution)
        except NoAnswerError as error:
            status = Status.OVERLOAD if error.status is Status.CONTACT else error.status
            ends[ahead] = trial - 1e-12 * (end - z), status
    raise NoAnswerError(Status.NOT_CONVERGED, "the axial position")


def _first_solution(
    journal: Journal,
    solve: Callable[[Journal, Guess], FilmSolution],
    limits: tuple[float, float],
    initial_guess: Guess,
) -> FilmSolution:
    """Return the film at the first axial position at which it can be solved."""
    low, high = limits
    usual = initial_guess.axial if initial_guess else 0.0
    # The others begin at the end of the travel that is nearer, where the film is thinner.
    near, far = sorted(limits, key=abs)
    starts = [usual, *(near + part * (far - near) for part in _OTHER_STARTS)]
    errors = []
    for start in (each for each in starts if low < each < high):
        try:
            return solve(journal.shifted(start), initial_guess)
        except NoAnswerError as error:
            errors.append(error)
    raise errors[0] if errors else NoAnswerError(Status.CONTACT)


def _axial_stiffness(stiffness: Floats, is_free_radially: bool) -> float:
    """Return the axial stiffness in N/m, allowing for the radial motion of a free journal."""
    if not is_free_radially:
        return float(stiffness[AXIAL, AXIAL])
    radial_motion = np.linalg.lstsq(stiffness[:2, :2], stiffness[:2, AXIAL])[0]
    return float(stiffness[AXIAL, AXIAL] - stiffness[AXIAL, :2] @ radial_motion)
