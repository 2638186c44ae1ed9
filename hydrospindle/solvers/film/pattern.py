"""The sparsity of the film's matrices. A matrix is an array of entries on this one pattern."""

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from hydrospindle.model.arrays import Floats, Ints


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
