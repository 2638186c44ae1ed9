"""One-sided contact of the bands with their seat, while they slide in or out of it."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.pad_modes import MODES, PARITY
from hydrospindle.solvers.complementarity import solve_complementarity


@dataclass(frozen=True)
class Seating:
    """The sleeve's loads and movements at one draw.

    Attributes:
        loads: All of CondensedSleeve's, with the draw.
        gaps: Between each patch of a band and its seat.
        shapes: The outward movement of each pad's modes, a row for each pad.
    """

    loads: Floats
    gaps: Floats
    shapes: Floats
    nut_force: float

    @property
    def draw(self) -> float:
        """The axial draw from the first touch of the seat, in m."""
        return float(self.loads[-1])

    @property
    def closure(self) -> float:
        """The mean inward movement of the lands, in m."""
        return -float(self.shapes[:, 0].mean())


class Seat:
    """A sleeve in its stepped seat, whose cones all touch it at zero draw."""

    def __init__(
        self, sleeve: CondensedSleeve, friction: float = 0.0, spacing_error: float = 0.0
    ) -> None:
        """Set up the contact. `friction` is Coulomb's coefficient, negative while loosening.

        With a positive spacing error the front cone touches later than the others.
        """
        self.sleeve, contacts, places = sleeve, sleeve.contacts, sleeve.places
        # Equal cells carry equal forces, which leaves few unknowns.
        alike = contacts.twin if sleeve.symmetric else np.arange(len(contacts.twin))
        self._spread = 1.0 * (alike[:, None] == np.unique(alike))
        self._loads = np.zeros((len(sleeve.response), self._spread.shape[1]))
        self._loads[places.normal] = self._spread
        self._loads[places.friction] = friction * self._spread
        self._moved = self._spread.T @ sleeve.response[places.normal]
        self._matrix = self._moved @ self._loads
        on_front = contacts.band == contacts.band.max()
        idle = np.where(on_front, max(spacing_error, 0), max(-spacing_error, 0))
        self._free_gaps = -(idle - idle.min()) * sleeve.response[places.normal, -1]
        self._pressed = np.ones(len(self._matrix), dtype=bool)

    def at_draw(self, draw: float, bore_loads: Floats) -> Seating:
        """Solve the contact at a draw in m, under loads on the pads' modes with a row for each."""
        sleeve, places = self.sleeve, self.sleeve.places
        loads = np.zeros(len(sleeve.response))
        if sleeve.symmetric:
            # Equal contact forces could not hold the floating sleeve against a rounding error.
            bore_loads = np.resize(bore_loads.mean(axis=0) * (PARITY > 0), bore_loads.shape)
        loads[places.bore], loads[-1] = bore_loads.ravel(), draw
        offset = self._moved @ loads + self._spread.T @ self._free_gaps
        forces, self._pressed = solve_complementarity(self._matrix, offset, self._pressed)
        loads += self._loads @ forces
        moved = sleeve.response @ loads
        gaps = np.maximum(moved[places.normal] + self._free_gaps, 0) * (loads[places.normal] == 0)
        return Seating(loads, gaps, moved[places.bore].reshape(-1, MODES), -moved[-1])

    def at_closure(self, closure: float, bore_loads: Floats) -> Seating:
        """Find the draw at which the lands have moved inward by this much on average."""

        def excess(draw: float) -> float:
            return self.at_draw(draw, bore_loads).closure - closure

        low = high = step = max(closure, 1e-6)
        while excess(high) < 0:
            low, high = high, 2 * high
        while excess(low) > 0:
            low, high = low - 2 * (step - low) - step, low
        return self.at_draw(brentq(excess, low, high, xtol=1e-8 * step), bore_loads)
