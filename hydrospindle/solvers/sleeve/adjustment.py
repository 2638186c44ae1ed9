"""Adjust the bearing: draw the sleeve in, with the oil on and the journal centred and at rest.

The bore's shape decides the oil's pressure and the pressure the shape, so the two are iterated.
"""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.pad_shape import PadShape
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.film import Film, Running
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.sleeve.seat import Seat, Seating

_ITERATIONS = 60
_TOLERANCE = 1e-5
# A bore that touches the journal still gets a shape; its points then report the contact.
_THINNEST = 0.01


def adjust(seat: Seat, film: Film, clearance: float, closure: float) -> tuple[Seating, float]:
    """The seating that gives this closure, and the recess pressure that goes with it."""
    layout, sleeve = film.bearing.layout, seat.sleeve
    across, along = pad_coordinates(layout, sleeve.bore.points)
    on_film = np.column_stack(
        [across * layout.pad_angle / 2 * layout.radius, along * layout.length / 2]
    )
    mean_gap = clearance - closure
    running = Running(0.0, film.bearing.oil.viscosity, film.restrictors(mean_gap))
    state = solve_film(film, np.full_like(film.z, mean_gap), running)
    pressure = film.space.pressure_at(state.pressure, on_film)
    share, last_change = 1.0, np.inf
    for _ in range(_ITERATIONS):
        seating = seat.at_closure(closure, pressure)
        shape = PadShape.fit(
            *pad_coordinates(layout, sleeve.land_points), sleeve.land_area, seating.land_movement
        )
        gap = GapFunction(
            layout, clearance, film.bearing.first_pad_at, sleeve=(SleeveTerm(closure, shape, 0, 0),)
        ).centred(film.phi, film.z, closure)
        state = solve_film(film, np.maximum(gap, _THINNEST * mean_gap), running)
        update = film.space.pressure_at(state.pressure, on_film) - pressure
        change = np.abs(update).max()
        if change <= _TOLERANCE * np.abs(pressure).max():
            return seating, float(state.recess_pressure.mean())
        if change > 0.8 * last_change:
            share /= 2
        pressure, last_change = pressure + share * update, change
    raise NoAnswerError(Status.NOT_CONVERGED, f"the sleeve at a closure of {closure * 1e6:g} um")


def pad_coordinates(layout: PadLayout, points: Floats) -> tuple[Floats, Floats]:
    """`across` and `along` of PadShape, for points (x, y, z) of the meshed half sector."""
    from_pad_centre = layout.pitch / 2 - np.arctan2(points[:, 1], points[:, 0])
    across, along = from_pad_centre / (layout.pad_angle / 2), points[:, 2] / (layout.length / 2)
    return np.clip(across, -1, 1), np.clip(along, -1, 1)
