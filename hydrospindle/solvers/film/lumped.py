"""The monograph's lumped model, its equations (5.58) and (6.1), for comparison.

Oil crosses each land in one dimension, nothing flows through a pad's corners, and only the
recess's own area carries load. The monograph's recesses drain sideways into grooves; without
grooves, the same side land leads to the next recess.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.gap import GapFunction, journal_modes
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.restrictors import Restrictors

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)


class LumpedBearing:
    """A bearing with rectangular recesses, at one closure. It sizes its own restrictors."""

    def __init__(
        self, bearing: Bearing, gap: GapFunction, closure: float, narrower: float = 0.0
    ) -> None:
        """The gap is `narrower` than its function says, by growth that the function lacks."""
        assert bearing.supply is not None
        self._bearing, self._gap, self._closure = (
            bearing,
            replace(gap, clearance=gap.clearance - narrower),
            closure,
        )
        layout = bearing.layout
        self._centres = bearing.first_pad_at + layout.pitch * np.arange(layout.pads)[:, None]
        unit = self._flows(lambda phi, z: np.ones_like(phi), 0.0, bearing.oil.viscosity)[0]
        self._restrictors = Restrictors.sized(
            bearing.supply, layout.pads, unit.sum() / layout.pads, np.array(gap.clearance - closure)
        )

    def solve(self, q: Floats, speed: float, viscosity: float) -> tuple[Floats, float]:
        """The force (x, y) and the total flow, with the journal at (x, y, tilt_x, tilt_y)."""

        def gap(phi: Floats, z: float) -> Floats:
            along = np.full(phi.size, z)
            centred = self._gap.centred(phi.ravel(), along, self._closure)
            film = (centred - q @ journal_modes(phi.ravel(), along)).reshape(phi.shape)
            if film.min() <= 0:
                # A real bore may have given way, but this one cannot.
                raise NoAnswerError(Status.CONTACT)
            return film

        layout = self._bearing.layout
        outflow, dragged = self._flows(gap, speed, viscosity)
        feeds = self._restrictors
        if (angle := feeds.supply.restrictor.senses_at) is not None:
            feeds = replace(feeds, sensed=gap(self._centres + angle, 0.0).ravel())
        pressure = feeds.balance(outflow, dragged)
        area = layout.diameter * np.sin(layout.recess_angle / 2) * layout.recess_length
        directions = np.hstack([np.cos(self._centres), np.sin(self._centres)])
        return -area * pressure @ directions, float((outflow @ pressure + dragged).sum())

    def stiffness(self, q: Floats, speed: float, viscosity: float) -> Floats:
        """The x-y coefficients, by central differences."""
        step = 1e-5 * self._gap.clearance
        changes = [
            self.solve(q - shift, speed, viscosity)[0] - self.solve(q + shift, speed, viscosity)[0]
            for shift in step * np.eye(4)[:2]
        ]
        return np.column_stack(changes) / (2 * step)

    def _flows(
        self, gap: Callable[[Floats, float], Floats], speed: float, viscosity: float
    ) -> tuple[Floats, Floats]:
        """Each recess's outflow per recess pressure, and what the journal drags out of it."""
        layout, half = self._bearing.layout, self._bearing.layout.recess_angle / 2
        middle = (layout.length - layout.end_land) / 2
        cubes = sum(
            gap(self._centres + half * _NODES, z) ** 3 @ _WEIGHTS for z in (-middle, middle)
        )
        outflow = np.diag(layout.radius * half * cubes / (12 * viscosity * layout.end_land))
        dragged = np.zeros(layout.pads)
        grooved = layout.groove_angle is not None
        width = layout.side_land / layout.radius * (1 if grooved else 2)
        for side in (-1, 1):
            land = gap(self._centres + side * (half + width * (1 + _NODES) / 2), 0.0)
            resistance = 12 * viscosity * layout.radius * width / 2 * (land**-3 @ _WEIGHTS)
            conductance = np.diag(layout.recess_length / resistance)
            outflow += conductance - (0 if grooved else np.roll(conductance, side, axis=1))
            carrying = (land**-2 @ _WEIGHTS) / (land**-3 @ _WEIGHTS)
            dragged += side * speed * layout.radius / 2 * layout.recess_length * carrying
        return outflow, dragged
