"""The film's sparse matrices, and the solution of their linear equations.

A matrix is an array of entries on one shared pattern. Its block for the lands is factorised,
which leaves a small dense matrix for the recesses.
"""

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
    """The rows and columns of a matrix's entries, and their places in LAPACK's band storage.

    Attributes:
        lands: The number of unknowns on the lands. Those of the recesses follow them.
        size: The number of all unknowns.
        diagonal: The index of each unknown's entry on the diagonal.
        width: The half-bandwidth of the lands' block.
    """

    def __init__(self, rows: Ints, columns: Ints, lands: int) -> None:
        """Take the unknowns of every pair of nodes that share an element, with -1 for none."""
        self.lands, self.size = lands, int(rows.max()) + 1
        kept = (rows >= 0) & (columns >= 0)
        self._keys = np.unique(rows[kept] * self.size + columns[kept])
        self.rows, self.columns = row, column = np.divmod(self._keys, self.size)
        self.diagonal = np.flatnonzero(row == column)
        self._starts = np.searchsorted(row, np.arange(self.size + 1))
        # The inner entries couple two unknowns of the lands.
        self._inner = np.flatnonzero((row < lands) & (column < lands))
        self.width = width = int((row - column)[self._inner].max())
        self._lower = self._inner[(row >= column)[self._inner]]
        self._lower_at = (column * (width + 1) + row - column)[self._lower]
        self._inner_at = (column * (3 * width + 1) + 2 * width + row - column)[self._inner]
        self._recess_columns = np.flatnonzero(column >= lands)
        self._recess_rows = np.flatnonzero((row >= lands) & (column < lands))

    def gatherer(self, rows: Ints, columns: Ints) -> sparse.csr_array:
        """Return the matrix that sums values at these rows and columns into entries, but for -1."""
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        places = self.find(rows[kept], columns[kept])
        shape = (len(self._keys), len(rows))
        return sparse.csr_array((np.ones(len(kept)), (places, kept)), shape=shape)

    def find(self, rows: Ints, columns: Ints) -> Ints:
        """Return the indices of the entries at these rows and columns."""
        return np.searchsorted(self._keys, rows * self.size + columns)

    def matrix(self, entries: Floats) -> sparse.csr_array:
        """Return the sparse matrix that has these entries."""
        return sparse.csr_array((entries, self.columns, self._starts), shape=(self.size,) * 2)

    def times(self, entries: Floats, vector: Floats) -> Floats:
        """Return the product of a matrix and a vector, without building the matrix."""
        return np.add.reduceat(entries * vector[self.columns], self._starts[:-1])

    def band(self, entries: Floats, symmetric: bool) -> Floats:
        """Return the lands' block in LAPACK's storage for a Cholesky or an LU factorisation."""
        height = self.width + 1 if symmetric else 3 * self.width + 1
        source, target = (
            (self._lower, self._lower_at) if symmetric else (self._inner, self._inner_at)
        )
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
        """Return a matrix of the entries' indices in minimum-degree order, and that order."""
        rows, columns = self.rows[self._inner], self.columns[self._inner]
        dominant = sparse.csc_array((np.where(rows == columns, 1e3, 1.0), (rows, columns)))
        rank = splu(dominant, "MMD_AT_PLUS_A", options={"SymmetricMode": True}).perm_c
        return sparse.csc_array((self._inner, (rank[rows], rank[columns]))), np.argsort(rank)

    def borders(self, entries: Floats) -> tuple[Floats, Floats]:
        """Return the recesses' whole columns, and the lands' part of their rows."""
        count = self.size - self.lands
        right = np.zeros((self.size, count), dtype=entries.dtype)
        at = self.rows[self._recess_columns], self.columns[self._recess_columns] - self.lands
        right[at] = entries[self._recess_columns]
        bottom = np.zeros((count, self.lands), dtype=entries.dtype)
        at = self.rows[self._recess_rows] - self.lands, self.columns[self._recess_rows]
        bottom[at] = entries[self._recess_rows]
        return right, bottom


# Beyond these half-widths of the band, SuperLU is faster than LAPACK's banded factorisations.
_WIDEST_SYMMETRIC, _WIDEST_UNSYMMETRIC = 160, 80
# This much of the work of a solve does not grow with the mesh. It is counted in unknowns.
_OVERHEAD = 100
_SINGULAR = "the film's matrix is singular"

type _Solver = Callable[[Floats], Floats]


class System:
    """The film's real or complex linear equations, with the lands' block factorised.

    Attributes:
        between_recesses: The matrix from the recesses' unknowns to the flow that leaves each.
    """

    def __init__(self, pattern: Pattern, entries: Floats, symmetric: bool) -> None:
        spend(pattern.lands + _OVERHEAD)
        self._lands = pattern.lands
        self._is_real = np.isrealobj(entries)
        if pattern.width > (_WIDEST_SYMMETRIC if symmetric else _WIDEST_UNSYMMETRIC):
            self._substitute = _sparse_solver(pattern, entries)
        else:
            self._substitute = _banded_solver(pattern, entries, symmetric)
        self._has_no_recess = pattern.size == pattern.lands
        self.between_recesses: Floats = np.zeros((0, 0))
        if not self._has_no_recess:
            right, self._from_lands = pattern.borders(entries)
            self._per_recess = -self._solve(right[: self._lands])
            self.between_recesses = right[self._lands :] + self._from_lands @ self._per_recess

    def condense(self, inflow: Floats) -> tuple[Floats, Floats]:
        """Return the lands' unknowns and the flow into each recess, with the recesses at zero."""
        on_lands = self._solve(inflow[: self._lands])
        if self._has_no_recess:
            return on_lands, inflow[:0]
        return on_lands, inflow[self._lands :] - self._from_lands @ on_lands

    def expand(self, on_lands: Floats, in_recesses: Floats) -> Floats:
        """Return all unknowns, from the lands' ones of `condense` and those of the recesses."""
        if self._has_no_recess:
            return on_lands
        return np.concatenate([on_lands + self._per_recess @ in_recesses, in_recesses])

    @property
    def recess_shapes(self) -> Floats:
        """Return a column for each recess: the pressure field with that recess alone at one."""
        count = len(self.between_recesses)
        return self.expand(np.zeros((self._lands, count)), np.eye(count))

    def _solve(self, right: Floats) -> Floats:
        if np.iscomplexobj(right) and self._is_real:
            return self._substitute(right.real) + 1j * self._substitute(right.imag)
        return self._substitute(right)


def _banded_solver(pattern: Pattern, entries: Floats, symmetric: bool) -> _Solver:
    """Factorise the lands' block with LAPACK, and return the function that solves with it."""
    band, width = pattern.band(entries, symmetric), pattern.width
    if symmetric:
        factor, info = lapack.dpbtrf(band, lower=1, overwrite_ab=1)
    else:
        factorise, substitute = lapack.get_lapack_funcs(("gbtrf", "gbtrs"), (band,))
        factor, pivots, info = factorise(band, width, width, overwrite_ab=1)
    if info:
        raise NoAnswerError(Status.NOT_CONVERGED, _SINGULAR)
    if symmetric:
        return lambda right: lapack.dpbtrs(factor, right, lower=1)[0]
    return lambda right: substitute(factor, width, width, right, pivots)[0]


def _sparse_solver(pattern: Pattern, entries: Floats) -> _Solver:
    """Factorise the lands' block with SuperLU, and return the function that solves with it."""
    matrix, order = pattern.reordered(entries)
    options = {"SymmetricMode": True}
    try:
        factors = splu(
            matrix, "NATURAL", diag_pivot_thresh=0.1, relax=1, panel_size=4, options=options
        )
    except RuntimeError as error:
        raise NoAnswerError(Status.NOT_CONVERGED, _SINGULAR) from error

    def solve(right: Floats) -> Floats:
        reordered = factors.solve(right[order])
        solution = np.empty_like(reordered)
        solution[order] = reordered
        return solution

    return solve
