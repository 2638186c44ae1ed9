"""Many points on their way to an answer, and the film thickness that each of them has."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Self

import numpy as np
from numpy.typing import DTypeLike

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.solvers.film.bore import Bore


@dataclass(frozen=True)
class States:
    """A row for each point, in SI units. The arrays are changed in place as the points settle.

    Attributes:
        q: The shaft's coordinates.
        load: The load (x, y) on the journal, or NaN if the journal is held.
        movement: The outward amplitude of each mode of an elastic bore, from its adjusted shape.
        rise: How much the heat balance has warmed the film above the supply, in K.
    """

    speed: Floats
    closure: Floats
    load: Floats
    q: Floats
    movement: Floats
    rise: Floats

    def __len__(self) -> int:
        return len(self.speed)

    def __getitem__(self, rows: Ints | Flags) -> Self:
        """Return a copy of some rows."""
        return type(self)(*(values[rows] for values in vars(self).values()))

    @property
    def is_free(self) -> Flags:
        """Flag the points whose journal moves to carry a load."""
        return np.isfinite(self.load[:, 0])

    def centred(self) -> Self:
        """Return the points at rest, with a centred shaft, in a bore that has not moved."""
        return replace(self, speed=0 * self.speed, q=0 * self.q, movement=0 * self.movement)


class Gaps:
    """The film thickness at fixed places (phi, z), with the depth of any step, for any states."""

    def __init__(self, bore: Bore, phi: Floats, z: Floats, dtype: DTypeLike = float) -> None:
        gap, layout = bore.gap, bore.film.bearing.layout
        depth = layout.step_depth(z)
        self._is_uniform, self._dtype = gap.sleeve is None, dtype
        self._centred = cache(lambda closure: (gap.centred(phi, z, closure) + depth).astype(dtype))
        self._by_shaft = bore.film.surface.dh_dq(phi, z).astype(dtype)
        self._by_bore = np.zeros((0, len(z)), dtype)
        if bore.sleeve:
            self._by_bore = bore.modes.opening_at(phi, z).T.astype(dtype).toarray(order="C")

    def __call__(self, states: States) -> Floats:
        """Return the thickness in m, in a row for each state."""
        gaps = states.q.astype(self._dtype) @ self._by_shaft
        if len(self._by_bore):
            gaps += self.opening(states.movement)
        if self._is_uniform:
            gaps += self._centred(0.0)
            gaps -= states.closure.astype(self._dtype)[:, None]
        else:
            for row, closure in zip(gaps, states.closure.tolist(), strict=True):
                row += self._centred(closure)
        return gaps

    def centred(self, closure: float) -> Floats:
        """Return the thickness around a centred shaft, in a bore that has not moved, in m."""
        return self._centred(0.0) - closure if self._is_uniform else self._centred(closure)

    def opening(self, movement: Floats) -> Floats:
        """Return how far rows of the bore's movements widen the gap, in m."""
        return movement.astype(self._dtype) @ self._by_bore
