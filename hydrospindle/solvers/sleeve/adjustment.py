"""Adjust the bearing: move the sleeve, with the oil on and the journal centred and at rest.

The bore's shape decides the oil's pressure and the pressure the shape, so the two are iterated.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import AdjustedSleeve, CondensedSleeve
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.bore_modes import BoreModes
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.sleeve.seat import Seat, Seating

_ITERATIONS = 200
_TOLERANCE = 1e-6
# A bore that touches the journal still gets a shape; its points then report the contact.
_THINNEST = 0.01


@dataclass(frozen=True)
class Adjustment:
    """The sleeve's state at the draw that gives a closure, while tightening and while loosening."""

    closure: float
    tightening: Seating
    letting_out: Seating
    recess_pressure: float


def adjust(
    sleeve: CondensedSleeve,
    film: Film,
    clearance: float,
    closures: list[float],
    friction: float = 0.0,
    spacing_error: float = 0.0,
) -> list[Adjustment]:
    """Find the draw and the loads for each closure. Clearance and closures are in m."""
    inward, outward = (Seat(sleeve, way * friction, spacing_error) for way in (1, -1))
    modes = BoreModes(film)

    def to_closure(closure: float) -> Adjustment:
        mean_gap = clearance - closure
        running = FilmConditions(0.0, film.bearing.oil.viscosity, film.restrictors(mean_gap))

        def oil(seating: Seating | None) -> Floats:
            gap = clearance + modes.on_lands @ seating.shapes.ravel() if seating else mean_gap
            gap = np.maximum(gap, np.full_like(film.z, _THINNEST * mean_gap))
            return modes.loads(solve_film(film, gap, running))

        tight, loads = _settle(lambda loads: inward.at_closure(closure, loads), oil, oil(None))
        loose, _ = _settle(lambda loads: outward.at_draw(tight.draw, loads), oil, loads)
        return Adjustment(closure, tight, loose, loads[:, -1].mean() / sleeve.layout.recess_area)

    return [to_closure(closure) for closure in closures]


def _settle(
    seat: Callable[[Floats], Seating], oil: Callable[[Seating], Floats], loads: Floats
) -> tuple[Seating, Floats]:
    share, last_change = 1.0, np.inf
    for _ in range(_ITERATIONS):
        seating = seat(loads)
        update = oil(seating) - loads
        change = np.abs(update).max()
        if change <= _TOLERANCE * np.abs(loads).max():
            return seating, loads
        if change > 0.9 * last_change:
            share = max(share / 2, 0.05)
        loads, last_change = loads + share * update, change
    raise NoAnswerError(Status.NOT_CONVERGED, "the sleeve's adjustment")


def as_adjusted(
    sleeve: CondensedSleeve, adjustments: list[Adjustment], peak_stress: Floats
) -> AdjustedSleeve:
    """Return the adjusted sleeve for the film solver. Friction stays as tightening left it."""
    places, seatings = sleeve.places, [each.tightening for each in adjustments]
    kept = np.r_[places.normal, places.bore]
    loads = np.array([seating.loads for seating in seatings])
    return AdjustedSleeve(
        contacts=sleeve.contacts,
        compliance=sleeve.response[np.ix_(kept, kept)],
        per_strain=sleeve.per_strain,
        axial=-sleeve.response[-1, kept],
        stress=sleeve.stress[:, kept].astype(np.float32),
        closures=np.array([each.closure for each in adjustments]),
        loads=loads[:, kept],
        gaps=np.array([seating.gaps for seating in seatings]),
        stresses=loads @ sleeve.stress.T,
        peak_stress=peak_stress,
        nut_force=np.array([seating.nut_force for seating in seatings]),
    )
