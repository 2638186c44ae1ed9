"""Solve an operating point, and say what its numbers must be read with."""

from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import Status, Warn
from hydrospindle.solvers.film.equilibrium import OverloadError, find_equilibrium
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.restrictors import NotConvergedError
from hydrospindle.solvers.film.reynolds import FilmState

_GOOD_RATIO = (0.2, 0.8)
_LAMINAR_REYNOLDS = 1000.0
# Quadratic elements dip slightly below zero where two ambient edges meet.
_UNDERSHOOT = 1e-3
_NO_PRESSURE = 1.0  # Pa
# Below this share of the running clearance, the default mesh no longer gives 0.5 %.
_THIN_FILM = 0.1


@dataclass(frozen=True)
class Solution:
    """The outcome at one point. Only a status of `ok` comes with a state."""

    status: Status
    position: Floats | None = None
    state: FilmState | None = None
    warnings: tuple[Warn, ...] = ()


def solve_point(journal: Journal, point: Point) -> Solution:
    """Solve a point, with the journal made for the point's closure and tilt."""
    given = None if point.position is None else np.array(point.position)
    # A film of a rounding error is contact too.
    touching = 1e-9 * journal.running_clearance
    if journal.min_film(journal.roomiest_position if given is None else given) <= touching:
        return Solution(Status.CONTACT)
    try:
        if given is None:
            position, state = find_equilibrium(journal, point.speed, np.array(point.load))
        else:
            position, state = given, journal.solve(given, point.speed)
    except OverloadError:
        return Solution(Status.OVERLOAD)
    except NotConvergedError:
        return Solution(Status.NOT_CONVERGED)
    if is_starved(state):
        return Solution(Status.STARVED)
    return Solution(Status.OK, position, state, warnings_for(journal, position, state))


def is_starved(state: FilmState) -> bool:
    """Whether the journal drags more oil from a recess than its restrictor can replace."""
    bearing = state.film.bearing
    empty = state.recess_pressure < bearing.cavitation_pressure
    return bearing.cavitation != "none" and bool(empty.any())


def has_negative_pressure(state: FilmState) -> bool:
    """Whether a real film would rupture somewhere."""
    noise = max(_UNDERSHOOT * np.abs(state.unknowns).max(), _NO_PRESSURE)
    limit = state.film.bearing.cavitation_pressure - noise
    return bool(state.unknowns.min() < limit)


def warnings_for(journal: Journal, position: Floats, state: FilmState) -> tuple[Warn, ...]:
    """Every warning that applies to a solved film."""
    bearing, restrictor = state.film.bearing, state.film.restrictor
    min_film, ratio = journal.min_film(position), journal.centred_ratio
    per_gap = bearing.oil.density * abs(state.surface_speed) / bearing.oil.viscosity
    stiffness = state.stiffness[:2, :2]
    softest = np.linalg.eigvals(stiffness).real.min()
    applies = {
        Warn.NEGATIVE_PRESSURE: has_negative_pressure(state),
        Warn.NEGATIVE_STIFFNESS: softest < -1e-3 * np.abs(stiffness).max(),
        Warn.THIN_FILM: min_film < _THIN_FILM * journal.running_clearance,
        Warn.BELOW_ALLOWED_FILM: min_film < (bearing.allowed_film or 0.0),
        Warn.PRESSURE_RATIO: ratio is not None
        and not _GOOD_RATIO[0] <= round(ratio, 6) <= _GOOD_RATIO[1],
        Warn.AT_SUPPLY_PRESSURE: restrictor is not None
        and state.recess_pressure.max() >= restrictor.supply_pressure * (1 - 1e-9),
        Warn.TURBULENT_LANDS: per_gap * journal.running_clearance > _LAMINAR_REYNOLDS,
        Warn.TURBULENT_RECESSES: per_gap * bearing.recess_depth > _LAMINAR_REYNOLDS,
    }
    return tuple(warning for warning, raised in applies.items() if raised)
