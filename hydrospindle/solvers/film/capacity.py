"""The load capacity: the load in each direction that leaves a stated minimum film thickness."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status, Warn
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.film.equilibrium import encloses_origin, repeat_around, solve_at_film
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_warm
from hydrospindle.solvers.film.simultaneous import AtFilm
from hydrospindle.solvers.film.solution import FilmSolution, Guess
from hydrospindle.solvers.film.warnings import would_rupture

_DIRECTIONS_PER_PAD = 8
_LEAST_DIRECTIONS = 32
_STEPS_TO_WEAKEST = 20
# The film is met to within this fraction.
_TOLERANCE = 1e-4


@dataclass(frozen=True)
class Capacity:
    """The loads that leave a stated minimum film thickness.

    Attributes:
        status: `ok` if any direction has a load, or else the reason why none has.
        min_film: The minimum film thickness, in m.
        loads: Rows (x, y) in N, once around the bore and with the weakest direction among them.
            A direction that could not be solved has NaN.
        statuses: The status of each of those rows.
    """

    status: Status
    min_film: float
    loads: Floats | None = None
    warnings: tuple[Warn, ...] = ()
    statuses: tuple[Status, ...] = ()


def find_capacity(journal: Journal, speed: float) -> Capacity:
    """Return the capacity at a speed in rad/s, at the allowed film or else half the clearance."""
    bearing = journal.film.bearing
    min_film = bearing.allowed_film or journal.running_clearance / 2
    latest: FilmSolution | None = None
    loads: dict[float, Floats] = {}
    failures: dict[float, Status] = {}
    warnings: set[Warn] = set()

    def load_toward(angle: float) -> float:
        """Return the size of the load that moves the journal this way, and record the outcome."""
        nonlocal latest
        try:
            latest = _solve_direction(journal, speed, angle, min_film, latest)
        except NoAnswerError as error:
            failures[angle] = error.status
            raise
        if isinstance(latest, ElasticFilmSolution) and latest.seating.lifts_off:
            warnings.add(Warn.LIFT_OFF)
        for state in latest.states:
            span = state.pressure.min(keepdims=True), state.pressure.max(keepdims=True)
            if bearing.cavitation == "none" and would_rupture(*span, bearing.cavitation_pressure):
                warnings.add(Warn.NEGATIVE_PRESSURE)
        if bearing.cavitation == "mass_conserving" and latest.starved:
            warnings.add(Warn.STARVED_RECESS)
        loads[angle] = -latest.force[:2]
        return float(np.linalg.norm(loads[angle]))

    pads = bearing.layout.repeats
    count = pads * max(_DIRECTIONS_PER_PAD, math.ceil(_LEAST_DIRECTIONS / pads))
    step = 2 * np.pi / count
    repeats = pads if journal.pads_alike else 1
    angles = (bearing.first_pad_at + step * np.arange(count // repeats)).tolist()
    for angle in angles:
        with suppress(NoAnswerError):  # It is recorded in `failures`.
            load_toward(angle)
    if not loads:
        return Capacity(failures[angles[0]], min_film)

    weak = min(loads, key=lambda angle: float(np.linalg.norm(loads[angle])))
    with suppress(NoAnswerError):  # It is recorded in `failures`.
        options = {"xatol": step / 20, "maxiter": _STEPS_TO_WEAKEST}
        weakest = minimize_scalar(load_toward, bounds=(weak - step, weak + step), options=options).x
        if abs(weakest - weak) > step / 10:
            load_toward(weakest)
            angles.append(weakest)
    angles = sorted({*angles, *failures})
    polar = repeat_around(np.array([loads.get(a, (np.nan, np.nan)) for a in angles]), repeats)
    if not failures and not encloses_origin(polar):
        return Capacity(Status.OVERLOAD, min_film)
    statuses = tuple(failures.get(angle, Status.OK) for angle in angles) * repeats
    return Capacity(Status.OK, min_film, polar, tuple(sorted(warnings)), statuses)


def _solve_direction(
    journal: Journal, speed: float, angle: float, min_film: float, initial_guess: Guess
) -> FilmSolution:
    """Return the warm film with the journal moved toward `angle` until `min_film` is left."""

    def solve(warm: Journal, conditions: FilmConditions, guess: Guess) -> FilmSolution:
        if warm.radial_room <= min_film:
            raise NoAnswerError(Status.OVERLOAD)
        return solve_at_film(warm, conditions, angle, min_film, guess, _TOLERANCE)

    goal = AtFilm(angle, min_film, _TOLERANCE)
    try:
        return solve_warm(
            journal, speed, goal, solve, initial_guess, work=0.5 if initial_guess else 1.0
        )
    except NoAnswerError as error:
        if initial_guess is None or error.status is not Status.NOT_CONVERGED:
            raise
        # The cavity of the previous direction can be a bad start.
        return solve_warm(journal, speed, goal, solve, work=0.5)
