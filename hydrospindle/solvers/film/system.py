"""The film's sparse matrices, and the solution of their linear equations.

A matrix is an array of entries on one shared pattern. Its block for the lands is factorised,
which leaves a small dense matrix for the recesses.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy

import numpy as np
from scipy import sparse
from sksparse import cholmod, klu

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.work import spend

# This much of the work of a solve does not grow with the mesh. It is counted in unknowns.
_OVERHEAD = 100
_TINY = 1e-300


class Pattern:
    """The rows and columns of the entries that all of a film's matrices have.

    Attributes:
        lands: The number of unknowns on the lands. Those of the recesses follow them.
        size: The number of all unknowns.
        diagonal: The index of each unknown's entry on the diagonal.
    """

    def __init__(self, pairs: Ints, lands: int, size: int) -> None:
        """Take two rows with the unknowns of each pair of linked nodes, with -1 for none."""
        self.lands, self.size = lands, size
        self._given = np.flatnonzero((pairs[0] >= 0) & (pairs[1] >= 0))
        given = (pairs[0] * size + pairs[1])[self._given]
        keys = np.append(given, np.arange(size) * (size + 1))
        self._keys, self._places = np.unique(keys, return_inverse=True)
        self.rows, self.columns = row, column = np.divmod(self._keys, self.size)
        self.diagonal = np.flatnonzero(row == column)
        starts = np.searchsorted(row, np.arange(size + 1))
        self._model = sparse.csr_array((np.ones(len(row)), column, starts), shape=(size, size))
        self._recess_columns = np.flatnonzero(column >= lands)
        self._recess_rows = np.flatnonzero((row >= lands) & (column < lands))
        self._blocks: dict[tuple[bool, bool], _Block] = {}

    def gatherer(self, rows: Ints, columns: Ints) -> sparse.csr_array:
        """Return the matrix that sums values at these rows and columns into entries, but for -1."""
        kept = np.flatnonzero((rows >= 0) & (columns >= 0))
        places = self.find(rows[kept], columns[kept])
        shape = (len(self._keys), len(rows))
        return sparse.csr_array((np.ones(len(kept)), (places, kept)), shape=shape)

    def gatherer_of_first(self, count: int) -> sparse.csc_array:
        """Return the `gatherer` of the first pairs from which the pattern was made."""
        starts = np.searchsorted(self._given, np.arange(count + 1))
        parts = np.ones(starts[-1]), self._places[: starts[-1]], starts
        return sparse.csc_array(parts, shape=(len(self._keys), count))

    def find(self, rows: Ints, columns: Ints) -> Ints:
        """Return the indices of the entries at these rows and columns."""
        return np.searchsorted(self._keys, rows * self.size + columns)

    def matrix(self, entries: Floats) -> sparse.csr_array:
        """Return the sparse matrix that has these entries."""
        matrix = copy(self._model)
        matrix.data = entries
        return matrix

    def times(self, entries: Floats, vector: Floats) -> Floats:
        """Return the product of a matrix and a vector."""
        return self.matrix(entries) @ vector

    def block(self, symmetric: bool, is_real: bool) -> "_Block":
        """Return the lands' block as the factorisation for such a matrix needs it."""
        if (key := (symmetric, is_real)) not in self._blocks:
            self._blocks[key] = _Block(self, symmetric, is_real)
        return self._blocks[key]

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


class _Block:
    """The lands' block of a pattern, analysed once for all the matrices that share it.

    A symmetric matrix goes to CHOLMOD and any other to KLU. Both keep the order of elimination,
    which is safe because a node's own entry carries off all the flow that the others receive.
    """

    def __init__(self, pattern: Pattern, symmetric: bool, is_real: bool) -> None:
        rows, columns, size = pattern.rows, pattern.columns, pattern.lands
        kept = np.flatnonzero(
            (rows < size) & (columns < size) & ((rows >= columns) | (not symmetric))
        )
        self._places = kept[np.argsort(columns[kept], kind="stable")]
        self._rows, self._columns = rows[self._places], columns[self._places]
        self._diagonal = pattern.diagonal[:size]
        dominant = np.where(self._rows == self._columns, 1e3, 1.0 if is_real else 1j)
        indices = self._rows.astype(np.int32), self._columns.astype(np.int32)
        self._model = sparse.csc_array((dominant, indices))
        self._per_column = np.diff(self._model.indptr)
        if symmetric:
            options = {"order": "amd", "supernodal_mode": "simplicial"}
            self._analysed = cholmod.CholeskyFactor(self._model, lower=True, **options)
        else:
            self._analysed = klu.klu_factor(self._model, btf=False, scale="none")

    def factorise(self, entries: Floats) -> Callable[[Floats], Floats]:
        """Return the function that solves the block's equations for one or more right sides."""
        # The entries span many powers of ten, which the libraries would take for a singularity.
        scale = 1 / np.sqrt(np.maximum(np.abs(entries[self._diagonal]), _TINY))
        matrix, factors = copy(self._model), self._analysed.copy()
        matrix.data = entries.take(self._places)
        matrix.data *= scale.take(self._rows) * np.repeat(scale, self._per_column)
        with _refusing_singular():
            factors.factorize(matrix)

        def solve(right: Floats) -> Floats:
            with _refusing_singular():
                return (factors.solve((right.T * scale).T).T * scale).T

        return solve


@contextmanager
def _refusing_singular() -> Iterator[None]:
    try:
        yield
    except (cholmod.CholmodNotPositiveDefiniteError, klu.KLUError) as error:
        raise NoAnswerError(Status.NOT_CONVERGED, "the film's matrix is singular") from error


class System:
    """The film's real or complex linear equations, with the lands' block factorised.

    Attributes:
        between_recesses: The matrix from the recesses' unknowns to the flow that leaves each.
    """

    def __init__(self, pattern: Pattern, entries: Floats, symmetric: bool) -> None:
        spend(pattern.lands + _OVERHEAD)
        self._lands = pattern.lands
        self._is_real = np.isrealobj(entries)
        self._substitute = pattern.block(symmetric, self._is_real).factorise(entries)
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
