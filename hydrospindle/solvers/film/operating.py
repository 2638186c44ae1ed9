"""Solve one operating point with the full model."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.equilibrium import find_equilibrium
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.turn import Turn
from hydrospindle.solvers.heat import balance_heat


def solve_point(journal: Journal, point: Point) -> Turn:
    """The film at a point, with the journal made for the point's closure and tilt.

    Raises:
        NoAnswerError: With the point's status.
    """
    if point.position is not None:
        return hold(journal, np.array(point.position), point.speed)
    _refuse_contact(journal, journal.roomiest_position)

    def carry(viscosity: float, near: Turn | None) -> Turn:
        running = journal.running(point.speed, viscosity)
        return find_equilibrium(journal, running, np.array(point.load), near)

    return _refuse_starved(balance_heat(journal.film.bearing.oil, carry))


def hold(journal: Journal, position: Floats, speed: float, near: Turn | None = None) -> Turn:
    """The film around a held journal, at its running temperature."""
    _refuse_contact(journal, position)

    def held(viscosity: float, nearer: Turn | None) -> Turn:
        return journal.solve(position, journal.running(speed, viscosity), nearer or near)

    return _refuse_starved(balance_heat(journal.film.bearing.oil, held))


def _refuse_contact(journal: Journal, position: Floats) -> None:
    # A film of a rounding error is contact too.
    if journal.min_film(position) <= 1e-9 * journal.running_clearance:
        raise NoAnswerError(Status.CONTACT)


def _refuse_starved(turn: Turn) -> Turn:
    """Only a mass-conserving film can model a recess that loses more oil than it gets."""
    cavitation = turn.states[0].film.bearing.cavitation
    if cavitation in ("half_sommerfeld", "reynolds") and any(s.starved for s in turn.states):
        raise NoAnswerError(Status.STARVED)
    return turn
