"""The load that a bearing carries at a stated thinnest film, in every direction."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status, Warn
from hydrospindle.solvers.film.coupled import CoupledTurn
from hydrospindle.solvers.film.equilibrium import encloses_origin, repeated, solve_at_film
from hydrospindle.solvers.film.film import Running
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import run_warm
from hydrospindle.solvers.film.turn import Turn
from hydrospindle.solvers.film.warnings import would_rupture

_DIRECTIONS_PER_PAD = 8
_LEAST_DIRECTIONS = 32


@dataclass(frozen=True)
class Capacity:
    """The loads (x, y), once around the bore and the weakest among them, that leave this film."""

    status: Status
    film: float
    loads: Floats | None = None
    warnings: tuple[Warn, ...] = ()


def find_capacity(journal: Journal, speed: float) -> Capacity:
    """The capacity at the bearing's allowed film, or else at half the running clearance."""
    bearing = journal.film.bearing
    film = bearing.allowed_film or journal.running_clearance / 2
    turn: Turn | None = None
    raised: set[Warn] = set()

    def load_at(angle: float) -> Floats:
        nonlocal turn

        def at_film(warm: Journal, running: Running, near: Turn | None) -> Turn:
            if warm.min_film(warm.roomiest_position) <= film:
                raise NoAnswerError(Status.OVERLOAD)
            return solve_at_film(warm, running, angle, film, near)

        try:
            turn = run_warm(journal, speed, at_film, turn)
        except NoAnswerError as error:
            if turn is None or error.status is not Status.NOT_CONVERGED:
                raise
            # The last direction's cavity can be a bad start.
            turn = run_warm(journal, speed, at_film)
        if isinstance(turn, CoupledTurn) and turn.seating.lifts_off:
            raised.add(Warn.LIFT_OFF)
        for state in turn.states:
            span = state.pressure.min(keepdims=True), state.pressure.max(keepdims=True)
            if bearing.cavitation == "none" and would_rupture(*span, bearing.cavitation_pressure):
                raised.add(Warn.NEGATIVE_PRESSURE)
            if bearing.cavitation == "mass_conserving" and state.starved:
                raised.add(Warn.STARVED_RECESS)
        return -turn.force[:2]

    pads = bearing.layout.pads
    count = pads * max(_DIRECTIONS_PER_PAD, -(-_LEAST_DIRECTIONS // pads))
    step = 2 * np.pi / count
    repeats = pads if journal.pads_alike else 1
    angles = bearing.first_pad_at + step * np.arange(count // repeats)
    try:
        loads = np.array([load_at(angle) for angle in angles])
        near = angles[np.linalg.norm(loads, axis=1).argmin()]
        weakest = minimize_scalar(
            lambda angle: np.linalg.norm(load_at(angle)),
            bounds=(near - step, near + step),
            options={"xatol": step / 20},
        ).x
        if abs(weakest - near) > step / 10:
            loads = np.insert(loads, np.searchsorted(angles, weakest), load_at(weakest), axis=0)
    except NoAnswerError as error:
        return Capacity(error.status, film)
    loads = repeated(loads, repeats)
    if not encloses_origin(loads):
        return Capacity(Status.OVERLOAD, film)
    return Capacity(Status.OK, film, loads, tuple(sorted(raised)))
