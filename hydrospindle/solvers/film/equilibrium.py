"""Find where the film's force cancels a load."""

import math

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.film import Running
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.turn import Turn

# In theory a turning journal carries any load on a film thin enough. A film under this share of
# the running clearance is no thicker than the roughness of ground steel, so we call it overload.
THINNEST_FILM = 0.02

_ITERATIONS = 60
# Of the load, or else of the thinnest film.
_TOLERANCE = 1e-7
_DIRECTIONS = 48
_RESTARTS = 4


def find_equilibrium(
    journal: Journal, running: Running, load: Floats, near: Turn | None = None
) -> Turn:
    """The film under a load; `near` is a similar one to start from.

    Raises:
        NoAnswerError: An overload, or an equilibrium that exists but was not found.
    """
    start, floor = journal.roomiest_position, THINNEST_FILM * journal.running_clearance
    if journal.min_film(start) <= floor:
        raise NoAnswerError(Status.OVERLOAD)
    key = (running.speed, running.viscosity)
    if key not in journal.rim_forces or not _far_outside(load, journal.rim_forces[key]):
        first = near.position if near else _first_guess(journal, running, load)
        if found := _newton(journal, running, load, first, near):
            return found

    # Walk once around the rim of the usable positions. If the unbalanced force turns a full
    # circle on the way, it vanishes somewhere inside.
    angles = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    rim = [position_at_film(journal, angle, floor) for angle in angles]
    if key not in journal.rim_forces:
        forces, turn = [], None
        for position in rim:
            turn = journal.solve(position, running, turn)
            forces.append(turn.force[:2])
        journal.rim_forces[key] = np.array(forces)
    unbalanced = journal.rim_forces[key] + load
    if not _far_outside(load, journal.rim_forces[key]):
        for nearest in np.argsort(np.linalg.norm(unbalanced, axis=1))[:_RESTARTS]:
            if found := _newton(journal, running, load, start + 0.9 * (rim[nearest] - start), None):
                return found
    raise NoAnswerError(Status.NOT_CONVERGED if encloses_origin(unbalanced) else Status.OVERLOAD)


def _far_outside(load: Floats, rim_forces: Floats) -> bool:
    return bool(math.hypot(*load) > 2 * np.linalg.norm(rim_forces, axis=1).max())


def position_at_film(journal: Journal, angle: float, film: float) -> Floats:
    """Where the journal is when moved in this direction until the film is this thin."""
    start, step = journal.roomiest_position, np.array([np.cos(angle), np.sin(angle)])
    # A wide groove would let the journal sink in without end.
    return start + min(journal.reach(start, step, film), 2 * journal.running_clearance) * step


def encloses_origin(polygon: Floats) -> bool:
    """Whether a closed polygon winds around (0, 0)."""
    corners = polygon[:, 0] + 1j * polygon[:, 1]
    return bool(abs(np.angle(np.roll(corners, -1) * corners.conj()).sum()) > np.pi)


def _first_guess(journal: Journal, running: Running, load: Floats) -> Floats:
    """The centre for a fed bearing. A plain one has no cavity there, so short-bearing theory."""
    start, size = journal.roomiest_position, math.hypot(*load)
    if running.restrictors is not None or not running.speed or not size:
        return start
    layout, clearance = journal.film.bearing.layout, journal.running_clearance
    slenderness = layout.length / layout.diameter
    scale = running.viscosity * abs(running.speed) * layout.radius * layout.length**3 / clearance**2
    ratios = np.linspace(0, 0.9, 46)
    loads = ratios / (1 - ratios**2) ** 2 * np.sqrt(np.pi**2 * (1 - ratios**2) + 16 * ratios**2) / 4
    # A bearing that is not short carries less than the theory says.
    ratio = float(np.interp(size / scale * (1 + 0.9 * slenderness**2), loads, ratios))
    attitude = math.atan2(math.pi * math.sqrt(1 - ratio**2), 4 * ratio)
    angle = math.atan2(load[1], load[0]) + math.copysign(attitude, running.speed)
    return position_at_film(journal, angle, (1 - ratio) * journal.min_film(start))


def _newton(
    journal: Journal, running: Running, load: Floats, position: Floats, near: Turn | None
) -> Turn | None:
    floor = THINNEST_FILM * journal.running_clearance
    turn = journal.solve(position, running, near)
    for _ in range(_ITERATIONS):
        unbalanced = turn.force[:2] + load
        size = math.hypot(*unbalanced)
        if size <= _TOLERANCE * math.hypot(*load):
            return turn
        (xx, xy), (yx, yy) = turn.tangent[:2, :2]
        if not (determinant := xx * yy - xy * yx):
            return None
        step = np.array([[yy, -xy], [-yx, xx]]) @ unbalanced / determinant
        length = math.hypot(*step)
        if length <= _TOLERANCE * floor:
            return turn

        # The force grows steeply as the film thins, so one step may at most halve the film.
        allowed = max(journal.min_film(turn.position) / 2, floor)
        share = min(1.0, journal.reach(turn.position, step, allowed), 50 * floor / length)
        while True:
            if share < 1 and share * length < 1e-3 * floor:
                return None
            trial = journal.solve(turn.position + share * step, running, turn)
            if math.hypot(*(trial.force[:2] + load)) < (1 - 0.1 * share) * size:
                break
            share /= 4
        turn = trial
    return None
