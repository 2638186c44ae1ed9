"""A flow matrix with its lands factorised, which leaves a small matrix for the recesses."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.pattern import Pattern
from hydrospindle.solvers.work import spend

# Beyond these half-widths of the band, SuperLU is faster than LAPACK's banded factorisations.
_WIDEST_SYMMETRIC, _WIDEST_UNSYMMETRIC = 160, 80
# The work of a solve that does not grow with the mesh, in unknowns.
_OVERHEAD = 100
_SINGULAR = "the film's matrix is singular"

type _Solver = Callable[[Floats], Floats]


class System:
    """The film's linear equations, real or complex.

    Attributes:
        between_recesses: Takes the recesses' unknowns to the flow that leaves each.
    """

    def __init__(self, pattern: Pattern, entries: Floats, symmetric: bool) -> None:
        spend(pattern.lands + _OVERHEAD)
        self._lands, self._is_real = pattern.lands, np.isrealobj(entries)
        if pattern.width > (_WIDEST_SYMMETRIC if symmetric else _WIDEST_UNSYMMETRIC):
            self._substitute = _sparse_solver(pattern, entries)
        else:
            self._substitute = _banded_solver(pattern, entries, symmetric)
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
        if np.iscomplexobj(right) and self._is_real:
            return self._substitute(right.real) + 1j * self._substitute(right.imag)
        return self._substitute(right)


def _banded_solver(pattern: Pattern, entries: Floats, symmetric: bool) -> _Solver:
    band, width = pattern.band(entries, symmetric), pattern.width
    if symmetric:
        factor, fault = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    else:
        factorise, substitute = lapack.get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
        factor, pivots, fault = factorise(band, width, width, overwrite_ab=1)
    if fault:
        raise NoAnswerError(Status.NOT_CONVERGED, _SINGULAR)
    if symmetric:
        return lambda right: lapack.dpbtrs(factor, right, lower=1)[0]
    return lambda right: substitute(factor, width, width, right, pivots)[0]


def _sparse_solver(pattern: Pattern, entries: Floats) -> _Solver:
    matrix, order = pattern.reordered(entries)
    try:
        factors = splu(
            matrix,
            "NATURAL",
            diag_pivot_thresh=0.1,
            relax=1,
            panel_size=4,
            options={"SymmetricMode": True},
        )
    except RuntimeError as error:
        raise NoAnswerError(Status.NOT_CONVERGED, _SINGULAR) from error

    def solve(right: Floats) -> Floats:
        reordered = factors.solve(right[order])
        solution = np.empty_like(reordered)
        solution[order] = reordered
        return solution

    return solve
