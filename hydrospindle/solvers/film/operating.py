"""Solve one operating point with the full model."""

from collections.abc import Callable

import numpy as np

from hydrospindle.model.bearing import Point
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.equilibrium import THINNEST_FILM, find_equilibrium
from hydrospindle.solvers.film.film import Running
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.turn import Turn
from hydrospindle.solvers.heat import balance_heat


def solve_point(journal: Journal, point: Point, start: Turn | None = None) -> Turn:
    """The film at a point, with the journal made for the point's closure and tilt.

    `start` is a similar film at the same speed.

    Raises:
        NoAnswerError: With the point's status.
    """
    if point.position is not None:
        position = np.array(point.position)
        return run_warm(journal, point.speed, lambda at, *film: at.solve(position, *film), start)
    load = np.array(point.load)
    return run_warm(
        journal,
        point.speed,
        lambda at, running, near: find_equilibrium(at, running, load, near),
        start,
    )


def run_warm(
    journal: Journal,
    speed: float,
    solve: Callable[[Journal, Running, Turn | None], Turn],
    near: Turn | None = None,
) -> Turn:
    """What `solve` finds once the film, and all that grows with it, is at its temperature."""
    oil = journal.film.bearing.oil

    def at(rise: float, nearer: Turn | None) -> Turn:
        # A gap that heat has all but closed is a seizure, whatever the load.
        warm = journal.warmed(rise)
        least = THINNEST_FILM if warm.thermal_closure > journal.thermal_closure else 1e-9
        if warm.min_film(warm.roomiest_position) <= least * warm.running_clearance:
            raise NoAnswerError(Status.CONTACT)
        return solve(warm, warm.running(speed, rise), nearer or near)

    return _refuse_starved(balance_heat(oil, at))


def _refuse_starved(turn: Turn) -> Turn:
    """Only a mass-conserving film can model a recess that loses more oil than it gets."""
    cavitation = turn.states[0].film.bearing.cavitation
    if cavitation in ("half_sommerfeld", "reynolds") and any(s.starved for s in turn.states):
        raise NoAnswerError(Status.STARVED)
    return turn
