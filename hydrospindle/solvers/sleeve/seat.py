"""One-sided, frictionless contact of the bands with a rigid conical seat.

The sleeve is condensed once to the pressures at the bands' nodes. Any draw is then a small
quadratic programme, which non-negative least squares solves exactly.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse
from scipy.optimize import brentq, nnls

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.sleeve.elastic import ElasticSleeve

_COLUMNS_AT_ONCE = 64


@dataclass(frozen=True)
class Seating:
    """The sleeve at one draw. Forces are those on the meshed part.

    Attributes:
        band_pressure: At the nodes of the rear band, then of the front band.
        land_movement: Radial, at the sleeve's `land_points`.
        forces: The nodal forces of oil and seat together.
    """

    draw: float
    closure: float
    band_pressure: Floats
    land_movement: Floats
    forces: Floats


class Seat:
    """A sleeve in its stepped seat, whose two cones both touch it at zero draw.

    Attributes:
        area: The area that each band node stands for.
        on_front: Whether each band node belongs to the front band.
    """

    def __init__(self, sleeve: ElasticSleeve, cone_angle: float, spacing_error: float = 0) -> None:
        """Condense the sleeve. With a positive spacing error the front cone touches later."""
        self.sleeve, self._cone_angle = sleeve, cone_angle
        self._loads = sparse.hstack([band.loads for band in sleeve.bands], format="csc")
        self.on_front = np.repeat([False, True], [len(band.points) for band in sleeve.bands])
        self.area = np.concatenate([band.area for band in sleeve.bands])
        # Seen from the thread, it is the seat that moves along z, by the draw.
        self._per_draw = self.area * math.sin(cone_angle)
        self._idle_draw = np.where(self.on_front, max(spacing_error, 0), max(-spacing_error, 0))

        compliance, movement = [], []
        for first in range(0, len(self.area), _COLUMNS_AT_ONCE):
            response = sleeve.displace(self._loads[:, first : first + _COLUMNS_AT_ONCE].toarray())
            compliance.append(self._loads.T @ response)
            movement.append(sleeve.land_movement @ response)
        self._root = linalg.cholesky(np.hstack(compliance))
        self._movement = np.hstack(movement)

    def at_draw(self, draw: float, bore_pressure: Floats) -> Seating:
        """Draw the sleeve in this far, with these pressures at the nodes of its bore."""
        return self._seat(draw, self._oil(bore_pressure))

    def at_closure(self, closure: float, bore_pressure: Floats) -> Seating:
        """Find the draw at which the lands have moved inward by this much on average."""
        oil = self._oil(bore_pressure)
        rigid = max(closure, 1e-6) / math.tan(self._cone_angle)
        low, high = 0.0, 2 * rigid
        if self._seat(low, oil).closure >= closure:
            return self._seat(low, oil)
        while self._seat(high, oil).closure < closure:
            low, high = high, 2 * high
        draw = brentq(lambda d: self._seat(d, oil).closure - closure, low, high, xtol=1e-9 * rigid)
        return self._seat(draw, oil)

    def _oil(self, bore_pressure: Floats) -> tuple[Floats, Floats, Floats]:
        """The oil's forces, and how far they alone would move the bands and the lands."""
        forces = self.sleeve.bore.loads @ bore_pressure
        free = self.sleeve.displace(forces[:, None])[:, 0]
        return forces, self._loads.T @ free, self.sleeve.land_movement @ free

    def _seat(self, draw: float, oil: tuple[Floats, Floats, Floats]) -> Seating:
        forces, bands, lands = oil
        overlap = (draw - self._idle_draw) * self._per_draw - bands
        target = linalg.solve_triangular(self._root, overlap, trans="T")
        # nnls judges convergence in absolute terms, so it gets numbers near one.
        unit, scale = np.abs(self._root).max(), np.abs(target).max() or 1.0
        pressure = nnls(self._root / unit, target / scale, maxiter=50 * len(target))[0]
        pressure *= scale / unit
        movement = lands + self._movement @ pressure
        closure = -float(np.average(movement, weights=self.sleeve.land_area))
        return Seating(draw, closure, pressure, movement, forces + self._loads @ pressure)
