"""Find where the film's force cancels a load."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.restrictors import NotConvergedError
from hydrospindle.solvers.film.reynolds import FilmState

# In theory a turning journal carries any load on a film thin enough. A film under this share of
# the running clearance is no thicker than the roughness of ground steel, so we call it overload.
THINNEST_FILM = 0.02

_ITERATIONS = 60
_TOLERANCE = 1e-9
_DIRECTIONS = 72
_RESTARTS = 6


class OverloadError(Exception):
    """No position with a usable film carries the load."""


def find_equilibrium(journal: Journal, speed: float, load: Floats) -> tuple[Floats, FilmState]:
    """The journal's position under a load, and its film.

    Raises:
        OverloadError: The load lies outside what the film can carry.
        NotConvergedError: An equilibrium exists, but was not found.
    """
    start, floor = journal.roomiest_position, THINNEST_FILM * journal.running_clearance
    if journal.min_film(start) <= floor:
        raise OverloadError
    if found := _newton(journal, speed, load, start):
        return found

    # Walk once around the rim of the usable positions. If the unbalanced force turns a full
    # circle on the way, it vanishes somewhere inside.
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    rim = [position_at_film(journal, angle, floor) for angle in angles]
    unbalanced = np.array([journal.solve(position, speed).force[:2] + load for position in rim])
    for nearest in np.argsort(np.linalg.norm(unbalanced, axis=1))[:_RESTARTS]:
        if found := _newton(journal, speed, load, start + 0.9 * (rim[nearest] - start)):
            return found
    if encloses_origin(unbalanced):
        raise NotConvergedError("the journal's equilibrium")
    raise OverloadError


def position_at_film(journal: Journal, angle: float, film: float) -> Floats:
    """Where the journal is when moved in this direction until the film is this thin."""
    start, step = journal.roomiest_position, np.array([np.cos(angle), np.sin(angle)])
    # A wide groove would let the journal sink in without end.
    return start + min(journal.reach(start, step, film), 2 * journal.running_clearance) * step


def encloses_origin(polygon: Floats) -> bool:
    """Whether a closed polygon winds around (0, 0)."""
    corners = polygon[:, 0] + 1j * polygon[:, 1]
    return bool(abs(np.angle(np.roll(corners, -1) * corners.conj()).sum()) > np.pi)


def _newton(
    journal: Journal, speed: float, load: Floats, position: Floats
) -> tuple[Floats, FilmState] | None:
    clearance = journal.running_clearance
    floor = THINNEST_FILM * clearance
    state = journal.solve(position, speed)
    for _ in range(_ITERATIONS):
        unbalanced = state.force[:2] + load
        size = np.linalg.norm(unbalanced)
        carried = np.abs(state.unknowns) @ np.abs(state.film.pushed[:, 0])
        if size <= _TOLERANCE * carried:
            return position, state
        try:
            step = np.linalg.solve(state.stiffness[:2, :2], unbalanced)
        except np.linalg.LinAlgError:
            return None
        if np.linalg.norm(step) <= _TOLERANCE * floor:
            return position, state

        # The force grows steeply as the film thins, so one step may at most halve the film.
        allowed = max(journal.min_film(position) / 2, floor)
        share = min(1.0, journal.reach(position, step, allowed))
        while True:
            if share < 1 and share * np.linalg.norm(step) < 1e-4 * floor:
                return None
            trial = journal.solve(position + share * step, speed)
            if np.linalg.norm(trial.force[:2] + load) < (1 - 0.1 * share) * size:
                break
            share /= 4
        position, state = position + share * step, trial
    return None
