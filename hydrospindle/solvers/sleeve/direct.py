"""MUMPS, on any number of MPI ranks. Every rank gives the whole problem and gets the answer."""

from typing import Self

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse

from hydrospindle.model.arrays import Floats

_COLUMNS_AT_ONCE = 27  # MUMPS's ICNTL for it


class Factors:
    """A positive definite matrix, factorised; the ranks share the factors. Use it in `with`."""

    def __init__(self, matrix: sparse.csr_array, comm: MPI.Intracomm) -> None:
        size, self._comm = matrix.shape[0], comm
        self._ends = np.arange(comm.size + 1) * size // comm.size
        self._rows = slice(*self._ends[comm.rank : comm.rank + 2])
        mine = matrix[self._rows]
        mine.sort_indices()
        self._size = (mine.shape[0], size)
        parts = (mine.indptr.astype(PETSc.IntType), mine.indices.astype(PETSc.IntType), mine.data)
        self._matrix = PETSc.Mat().createAIJ((self._size, self._size), csr=parts, comm=comm)
        self._matrix.setOption(PETSc.Mat.Option.SPD, True)
        self._solver = PETSc.KSP().create(comm)
        self._solver.setOperators(self._matrix)
        self._solver.setType("preonly")
        self._solver.setErrorIfNotConverged(True)
        preconditioner = self._solver.getPC()
        preconditioner.setType("cholesky")
        preconditioner.setFactorSolverType("mumps")
        preconditioner.setFactorSetUpSolverType()
        preconditioner.getFactorMatrix().setMumpsIcntl(_COLUMNS_AT_ONCE, 256)
        self._solver.setUp()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.destroy()
        self._matrix.destroy()

    def solve(self, right: Floats) -> Floats:
        """Return the solution for each column of right-hand sides."""
        columns = right.shape[1]
        given = PETSc.Mat().createDense(
            (self._size, (PETSc.DECIDE, columns)), array=right[self._rows], comm=self._comm
        )
        given.assemble()
        found = given.duplicate()
        self._solver.matSolve(given, found)
        mine, whole = np.ascontiguousarray(found.getDenseArray()), np.empty(right.shape)
        self._comm.Allgatherv(mine, (whole, np.diff(self._ends) * columns))
        given.destroy()
        found.destroy()
        return whole
