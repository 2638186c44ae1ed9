"""Solve one operating point with the full model."""

from collections.abc import Callable

import numpy as np

from hydrospindle.model.bearing import Point
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.equilibrium import THINNEST_FILM, find_equilibrium
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.heat import RUNAWAY_RISE, balance_heat, refuse_runaway
from hydrospindle.solvers.work import WorkLimitError, limited_work

# The share of a point's work that may be added to find out why it has no answer.
_DIAGNOSIS_SHARE = 0.15
# A plain bearing that fails once heat has taken more than this share of its gap has seized.
_SEIZING = 0.5

type Solve = Callable[[Journal, FilmConditions, FilmSolution | None], FilmSolution]


def solve_point(journal: Journal, point: Point, start: FilmSolution | None = None) -> FilmSolution:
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
        lambda at, conditions, near: find_equilibrium(at, conditions, load, near),
        start,
    )


def run_warm(
    journal: Journal,
    speed: float,
    solve: Solve,
    near: FilmSolution | None = None,
    share: float = 1.0,
) -> FilmSolution:
    """Return what `solve` finds once the film, and all that grows with it, is at its temperature.

    It may take this share of the work that is allowed for a point.

    Raises:
        NoAnswerError: With the status that names the cause.
    """
    try:
        return _within_limit(journal, speed, solve, near, share)
    except NoAnswerError as error:
        if error.status in (Status.OVERLOAD, Status.NOT_CONVERGED) and (
            cause := _failure_without_load(journal, speed, share * _DIAGNOSIS_SHARE)
        ):
            raise NoAnswerError(cause) from error
        raise


def _failure_without_load(journal: Journal, speed: float, share: float) -> Status | None:
    """Return the status of a fed bearing that seizes or overheats even with its journal centred.

    The load is then not the cause. A plain bearing pumps no oil when centred, so it is not judged.
    """
    if journal.film.bearing.supply is None:
        return None

    def centred(
        warm: Journal, conditions: FilmConditions, near: FilmSolution | None
    ) -> FilmSolution:
        return warm.solve(warm.max_clearance_position, conditions, near)

    try:
        _within_limit(journal, speed, centred, None, share)
    except NoAnswerError as error:
        return error.status if error.status in (Status.CONTACT, Status.OVERHEATED) else None
    return None


def _within_limit(
    journal: Journal, speed: float, solve: Solve, near: FilmSolution | None, share: float
) -> FilmSolution:
    bearing = journal.film.bearing
    latest: FilmSolution | None = None

    def at(rise: float, nearer: FilmSolution | None) -> FilmSolution:
        nonlocal latest
        warm = journal.warmed(rise)
        room = warm.min_film(warm.max_clearance_position) / warm.running_clearance
        closing = warm.thermal_closure > min(journal.thermal_closure, 0.0)
        # A gap that heat has all but closed is a seizure, whatever the load.
        if room <= (THINNEST_FILM if closing else 1e-9):
            raise NoAnswerError(Status.CONTACT)
        try:
            latest = solve(warm, warm.conditions(speed, rise), nearer or near)
        except NoAnswerError as error:
            lost = (warm.thermal_closure - journal.thermal_closure) / warm.running_clearance
            if error.status is Status.OVERLOAD and bearing.supply is None and lost > _SEIZING:
                raise NoAnswerError(Status.CONTACT) from error
            raise
        return latest

    try:
        with limited_work(share * journal.allowed_work):
            solution = _refuse_starved(balance_heat(bearing.oil, at))
    except WorkLimitError:
        # A film with empty recesses passes next to no oil, so its heat finds no balance.
        starved = (
            latest is not None
            and any(state.starved for state in latest.states)
            and bearing.oil.temperature_rise(*latest.heat) > RUNAWAY_RISE
        )
        status = Status.STARVED if starved else Status.NOT_CONVERGED
        raise NoAnswerError(status, "the limit of work was reached") from None
    if bearing.supply is not None:
        refuse_runaway(bearing.oil, solution)
    return solution


def _refuse_starved(solution: FilmSolution) -> FilmSolution:
    """Only a mass-conserving film can model a recess that loses more oil than it gets."""
    cavitation = solution.states[0].film.bearing.cavitation
    if cavitation in ("half_sommerfeld", "reynolds") and any(s.starved for s in solution.states):
        raise NoAnswerError(Status.STARVED)
    return solution
