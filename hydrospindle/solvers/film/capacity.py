"""The load that a bearing carries at a stated thinnest film, in every direction."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status, Warn
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.film.equilibrium import encloses_origin, repeated, solve_at_film
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import run_warm
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.warnings import would_rupture

_DIRECTIONS_PER_PAD = 8
_LEAST_DIRECTIONS = 32
_STEPS_TO_WEAKEST = 20


@dataclass(frozen=True)
class Capacity:
    """The loads that leave a stated minimum film thickness.

    Attributes:
        status: `ok` if any direction has a load, or else why none has.
        loads: Rows (x, y), once around the bore and with the weakest among them. A direction that
            could not be solved has NaN.
        statuses: The status of each of those rows.
    """

    status: Status
    film: float
    loads: Floats | None = None
    warnings: tuple[Warn, ...] = ()
    statuses: tuple[Status, ...] = ()


def find_capacity(journal: Journal, speed: float) -> Capacity:
    """The capacity at the bearing's allowed film, or else at half the running clearance."""
    bearing = journal.film.bearing
    film = bearing.allowed_film or journal.running_clearance / 2
    solution: FilmSolution | None = None
    raised: set[Warn] = set()

    def solve_direction(angle: float) -> Floats:
        nonlocal solution

        def at_film(
            warm: Journal, conditions: FilmConditions, near: FilmSolution | None
        ) -> FilmSolution:
            if warm.min_film(warm.max_clearance_position) <= film:
                raise NoAnswerError(Status.OVERLOAD)
            return solve_at_film(warm, conditions, angle, film, near)

        try:
            solution = run_warm(journal, speed, at_film, solution, 0.5 if solution else 1.0)
        except NoAnswerError as error:
            if solution is None or error.status is not Status.NOT_CONVERGED:
                raise
            # The last direction's cavity can be a bad start.
            solution = run_warm(journal, speed, at_film, share=0.5)
        if isinstance(solution, ElasticFilmSolution) and solution.seating.lifts_off:
            raised.add(Warn.LIFT_OFF)
        for state in solution.states:
            span = state.pressure.min(keepdims=True), state.pressure.max(keepdims=True)
            if bearing.cavitation == "none" and would_rupture(*span, bearing.cavitation_pressure):
                raised.add(Warn.NEGATIVE_PRESSURE)
            if bearing.cavitation == "mass_conserving" and state.starved:
                raised.add(Warn.STARVED_RECESS)
        return -solution.force[:2]

    loads: dict[float, Floats] = {}
    failures: dict[float, Status] = {}

    def size_at(angle: float) -> float:
        """Return the size of the load in a direction, and keep the load or why there is none."""
        try:
            loads[angle] = solve_direction(angle)
        except NoAnswerError as error:
            failures[angle] = error.status
            raise
        return float(np.linalg.norm(loads[angle]))

    pads = bearing.layout.pads
    count = pads * max(_DIRECTIONS_PER_PAD, -(-_LEAST_DIRECTIONS // pads))
    step = 2 * np.pi / count
    repeats = pads if journal.pads_alike else 1
    angles = (bearing.first_pad_at + step * np.arange(count // repeats)).tolist()
    for angle in angles:
        with suppress(NoAnswerError):  # It is kept in `failures`.
            size_at(angle)
    if not loads:
        return Capacity(failures[angles[0]], film)

    near = min(loads, key=lambda angle: float(np.linalg.norm(loads[angle])))
    with suppress(NoAnswerError):  # Likewise.
        options = {"xatol": step / 20, "maxiter": _STEPS_TO_WEAKEST}
        weakest = minimize_scalar(size_at, bounds=(near - step, near + step), options=options).x
        if abs(weakest - near) > step / 10:
            size_at(weakest)
            angles.append(weakest)
    angles = sorted({*angles, *failures})
    polar = repeated(np.array([loads.get(angle, (np.nan, np.nan)) for angle in angles]), repeats)
    if not failures and not encloses_origin(polar):
        return Capacity(Status.OVERLOAD, film)
    statuses = tuple(failures.get(angle, Status.OK) for angle in angles) * repeats
    return Capacity(Status.OK, film, polar, tuple(sorted(raised)), statuses)
