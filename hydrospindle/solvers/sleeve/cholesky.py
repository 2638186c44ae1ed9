"""Solve a large, sparse, positive definite system with MUMPS, on one MPI rank or on several."""

from typing import Self

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse

from hydrospindle.model.arrays import Floats

# This control of MUMPS says how many right-hand sides it solves at once.
_ICNTL_BLOCK_SIZE = 27


class Cholesky:
    """The factors of a positive definite matrix, by MUMPS. A `with` statement makes them.

    Every MPI rank passes the whole problem and gets the whole answer. The ranks share the factors.
    """

    def __init__(self, matrix: sparse.csr_array, comm: MPI.Intracomm) -> None:
        self._comm = comm
        size = matrix.shape[0]
        self._ends = np.arange(comm.size + 1) * size // comm.size
        self._rows = slice(*self._ends[comm.rank : comm.rank + 2])
        local = sparse.triu(matrix, format="csr")[self._rows]
        local.sort_indices()
        self._size = (local.shape[0], size)
        parts = (
            local.indptr.astype(PETSc.IntType, copy=False),
            local.indices.astype(PETSc.IntType, copy=False),
            local.data,
        )
        self._matrix = PETSc.Mat().createSBAIJ((self._size, self._size), 1, csr=parts, comm=comm)
        self._matrix.setOption(PETSc.Mat.Option.SPD, True)
        self._solver = PETSc.KSP().create(comm)
        self._solver.setOperators(self._matrix)
        self._solver.setType("preonly")
        self._solver.setErrorIfNotConverged(True)
        preconditioner = self._solver.getPC()
        preconditioner.setType("cholesky")
        preconditioner.setFactorSolverType("mumps")
        preconditioner.setFactorSetUpSolverType()
        preconditioner.getFactorMatrix().setMumpsIcntl(_ICNTL_BLOCK_SIZE, 256)

    def __enter__(self) -> Self:
        self._solver.setUp()
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.destroy()
        self._matrix.destroy()

    def solve(self, right: Floats) -> Floats:
        """Return the solution for each column of right-hand sides."""
        columns = right.shape[1]
        shape = self._size, (PETSc.DECIDE, columns)
        own = np.asfortranarray(right[self._rows])
        given = PETSc.Mat().createDense(shape, array=own, comm=self._comm)
        given.assemble()
        found = given.duplicate()
        self._solver.matSolve(given, found)
        solution = np.array(found.getDenseArray(), order="C")
        given.destroy()
        found.destroy()
        return np.vstack(self._comm.allgather(solution)) if self._comm.size > 1 else solution
