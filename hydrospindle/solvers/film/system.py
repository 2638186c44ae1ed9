"""A flow matrix with its lands factorised, which leaves a small matrix for the recesses."""

import numpy as np
from scipy.linalg import lapack

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.pattern import Pattern


class System:
    """The film's linear equations, real or complex. The lands form a narrow band.

    Attributes:
        between_recesses: Takes the recesses' unknowns to the flow that leaves each.
    """

    def __init__(self, pattern: Pattern, entries: Floats, symmetric: bool) -> None:
        self._lands, self._width = pattern.lands, pattern.width
        band, self._pivots = pattern.band(entries, symmetric), None
        if symmetric:
            self._factor, fault = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
        else:
            factorise, self._substitute = lapack.get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
            self._factor, self._pivots, fault = factorise(band, *[self._width] * 2, overwrite_ab=1)
        if fault:
            raise NoAnswerError(Status.NOT_CONVERGED, "the film's matrix is singular")
        self._plain = pattern.size == pattern.lands
        self.between_recesses: Floats = np.zeros((0, 0))
        if not self._plain:
            right, self._from_lands = pattern.borders(entries)
            self._spread = -self._solve(right[: self._lands])
            self.between_recesses = right[self._lands :] + self._from_lands @ self._spread

    def condense(self, inflow: Floats) -> tuple[Floats, Floats]:
        """With the recesses' unknowns at zero: the lands' ones, and the flow into each recess."""
        on_lands = self._solve(inflow[: self._lands])
        if self._plain:
            return on_lands, inflow[:0]
        return on_lands, inflow[self._lands :] - self._from_lands @ on_lands

    def expand(self, on_lands: Floats, in_recesses: Floats) -> Floats:
        """All unknowns, once those of the recesses are known."""
        if self._plain:
            return on_lands
        return np.concatenate([on_lands + self._spread @ in_recesses, in_recesses])

    def _solve(self, right: Floats) -> Floats:
        if np.iscomplexobj(right) and not np.iscomplexobj(self._factor):
            return self._solve(right.real) + 1j * self._solve(right.imag)
        if self._pivots is None:
            return lapack.dpbtrs(self._factor, right, lower=1)[0]
        return self._substitute(self._factor, self._width, self._width, right, self._pivots)[0]
