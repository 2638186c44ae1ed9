"""A flow matrix with its lands factorised, which leaves a small matrix for the recesses."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.linalg import splu

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.work import spend


class Pattern:
    """Rows and columns of the entries, and their places in LAPACK's band storage.

    Attributes:
        diagonal: The entry on the diagonal of each unknown.
        width: How far the lands' block reaches from its diagonal.
    """

    def __init__(self, rows: Ints, columns: Ints, lands: int) -> None:
        """Take the unknowns of every pair of nodes that share an element; -1 is left out."""
        self.lands, self.size = lands, int(rows.max()) + 1
        kept = (rows >= 0) & (columns >= 0)
        self._keys = np.unique(rows[kept] * self.size + columns[kept])
        self.rows, self.columns = row, column = np.divmod(self._keys, self.size)
        self.diagonal = np.flatnonzero(row == column)
        self._starts = np.searchsorted(row, np.arange(self.size + 1))
        self._both = np.flatnonzero((row < lands) & (column < lands))
        self.width = width = int((row - column)[self._both].max())
        self._lower = self._both[(row >= column)[self._both]]
        self._lower_at = (column * (width + 1) + row - column)[self._lower]
        self._both_at = (column * (3 * width + 1) + 2 * width + row - column)[self._both]
        self._right = np.flatnonzero(column >= lands)
        self._bottom = np.flatnonzero((row >= lands) & (column < lands))

    def gatherer(self, rows: Ints, columns: Ints) -> sparse.csr_array:
        """What sums values at these rows and columns into entries; -1 is left out."""
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        places = self.find(rows[kept], columns[kept])
        shape = (len(self._keys), len(rows))
        return sparse.csr_array((np.ones(len(kept)), (places, kept)), shape=shape)

    def find(self, rows: Ints, columns: Ints) -> Ints:
        """The entries at these rows and columns."""
        return np.searchsorted(self._keys, rows * self.size + columns)

    def matrix(self, entries: Floats) -> sparse.csr_array:
        """The whole matrix."""
        return sparse.csr_array((entries, self.columns, self._starts), shape=(self.size,) * 2)

    def times(self, entries: Floats, vector: Floats) -> Floats:
        """The matrix times a vector, without making the matrix."""
        return np.add.reduceat(entries * vector[self.columns], self._starts[:-1])

    def band(self, entries: Floats, symmetric: bool) -> Floats:
        """The lands' block, stored for Cholesky's or for Gauss's factorisation."""
        height = self.width + 1 if symmetric else 3 * self.width + 1
        source, target = (self._lower, self._lower_at) if symmetric else (self._both, self._both_at)
        band = np.zeros(self.lands * height, dtype=entries.dtype)
        band[target] = entries[source]
        return band.reshape(self.lands, height).T

    def reordered(self, entries: Floats) -> tuple[sparse.csc_array, Ints]:
        """Return the lands' block in an order that keeps sparse factors small, and that order."""
        places, order = self._sparse_order
        parts = entries[places.data], places.indices, places.indptr
        return sparse.csc_array(parts, shape=places.shape), order

    @cached_property
    def _sparse_order(self) -> tuple[sparse.csc_array, Ints]:
        """A matrix of the entries' numbers in minimum-degree order, and that order."""
        rows, columns = self.rows[self._both], self.columns[self._both]
        dominant = sparse.csc_array((np.where(rows == columns, 1e3, 1.0), (rows, columns)))
        rank = splu(dominant, "MMD_AT_PLUS_A", options={"SymmetricMode": True}).perm_c
        return sparse.csc_array((self._both, (rank[rows], rank[columns]))), np.argsort(rank)

    def borders(self, entries: Floats) -> tuple[Floats, Floats]:
        """The recesses' whole columns, and the lands' part of their rows."""
        count = self.size - self.lands
        right = np.zeros((self.size, count), dtype=entries.dtype)
        right[self.rows[self._right], self.columns[self._right] - self.lands] = entries[self._right]
        bottom = np.zeros((count, self.lands), dtype=entries.dtype)
        at = self.rows[self._bottom] - self.lands, self.columns[self._bottom]
        bottom[at] = entries[self._bottom]
        return right, bottom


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
