"""Solve a meshed body for its unit loads, harmonic by harmonic.

The body is held by its thread, evenly: on average the thread neither moves nor turns.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.sleeve.elastic import Stresses, stiffness_matrix
from hydrospindle.solvers.sleeve.loads import Loads, Surface
from hydrospindle.solvers.sleeve.symmetry import RingHarmonic, harmonics

# A weak spring on the thread stops a drift that no balanced load excites. This is its stiffness
# per area, over Young's modulus divided by the body's size.
_WEAK_SPRING = 1e-7
_VALUES_AT_ONCE = 16_000_000
_SPOTS_IN_A_CELL = 12
# This control of MUMPS says how many right-hand sides it solves at once.
_ICNTL_BLOCK_SIZE = 27


@dataclass(frozen=True)
class UnitLoadResponse:
    """A ring's response to its unit loads. `stress` and `to_fields` are as in CondensedSleeve.

    Attributes:
        compliance: This takes the loads to their displacements, in m/N.
        fields: Each row is a displacement field of the meshed body, which `to_fields` weights.
    """

    compliance: Floats
    stress: Floats
    to_fields: Floats
    fields: Floats


def solve_unit_loads(
    solid: SolidMesh,
    material: Material,
    pads: int,
    kinds: Sequence[Loads],
    even_only: Sequence[int] = (),
    typical_loads: Callable[[Floats], Floats] | None = None,
    comm: MPI.Intracomm = MPI.COMM_SELF,
) -> UnitLoadResponse:
    """Return the ring's response to these kinds of load, in their order.

    Args:
        solid: The whole body, or its cell 0.
        material: The body's material.
        pads: The number of pads.
        kinds: The unit loads of each kind.
        even_only: The indices of the kinds that are alike in all cells whenever the cells are.
        typical_loads: A function from the compliance to columns of loads. Stresses are kept for
            the nodes that those loads stress most.
        comm: The MPI ranks that share the work.
    """
    even, *others = harmonics(solid, pads)
    copies = len(even.maps)
    stresses = Stresses(solid, material)
    forces = sparse.hstack([kind.forces for kind in kinds], format="csc")
    counts = [kind.forces.shape[1] for kind in kinds]
    gathers = [
        sparse.block_diag(
            [k.gather[c * n : (c + 1) * n] for k, n in zip(kinds, counts, strict=True)]
        )
        for c in range(copies)
    ]
    gather = sparse.vstack(gathers, format="csr")
    thread = Surface.of_faces(solid, "thread").mass
    spring = _WEAK_SPRING * material.youngs_modulus / np.ptp(solid.nodes)
    matrix = stiffness_matrix(solid, material) + spring * thread
    solve = partial(_solve, solid.nodes, matrix, thread, comm)

    def of_ring(parts: Floats) -> Floats:
        return parts.reshape(-1, gather.shape[0]) @ gather

    total = sum(counts)
    fields, moved = np.empty((total, solid.nodes.size), np.float32), np.empty((total, total))
    for columns, displacement in solve(even, forces):
        fields[columns], moved[:, columns] = displacement.T, forces.T @ displacement
    compliance = even.spread(moved[None, :, None])
    to_fields = sum(gathers[1:], gathers[0]).toarray() / copies

    spots: Ints = np.zeros(0, dtype=np.int64)
    if typical_loads is not None:
        weights = (to_fields @ typical_loads(gather.T @ of_ring(compliance))).T.astype(np.float32)
        count = _SPOTS_IN_A_CELL * (2 * pads // copies)
        spots = np.unique([stresses.hot_spots(weight @ fields, count) for weight in weights])
    at_spots = np.column_stack([stresses(field, spots).ravel() for field in fields])
    stress = even.spread(at_spots[None, :, None])

    used = np.flatnonzero(np.repeat([i not in even_only for i in range(len(kinds))], counts))
    for harmonic in others if len(used) else ():
        size = harmonic.dimension
        found = np.zeros((size, total + len(at_spots), size * len(used)))
        for columns, displacement in solve(harmonic, forces[:, used]):
            for part, each in zip(found, np.split(displacement, size), strict=True):
                part[used, columns] = forces[:, used].T @ each
                part[total:, columns] = stresses(each, spots).reshape(-1, each.shape[1])
        parts = harmonic.spread(found.reshape(size, -1, size, len(used)))
        compliance[..., used] += parts[:, :total]
        stress[..., used] += parts[:, total:]
    ring = gather.T @ of_ring(compliance)
    return UnitLoadResponse((ring + ring.T) / 2, of_ring(stress), to_fields, fields)


def _solve(
    nodes: Floats,
    matrix: sparse.csr_array,
    thread: sparse.csr_array,
    comm: MPI.Intracomm,
    harmonic: RingHarmonic,
    loads: sparse.csc_array,
) -> Iterator[tuple[slice, Floats]]:
    """Yield, in batches, the displacements under each load on each of the harmonic's copies."""
    stiffness, mass, forces = (
        sparse.block_diag([each] * harmonic.dimension, format="csr")
        for each in (matrix, thread, loads)
    )
    basis, rigid = harmonic.basis(nodes), harmonic.rigid_motions(nodes, mass)
    held = mass @ rigid
    reduced, reactions, unbalanced = (basis.T @ forces).tocsc(), basis.T @ held, rigid.T @ forces
    step = max(_VALUES_AT_ONCE // basis.shape[0], 1)
    with Cholesky((basis.T @ stiffness @ basis).tocsr(), comm) as factors:
        for first in range(0, forces.shape[1], step):
            columns = slice(first, first + step)
            right = reduced[:, columns].toarray() - reactions @ unbalanced[:, columns]
            displacement = basis @ factors.solve(right)
            displacement -= rigid @ (held.T @ displacement)
            yield columns, displacement


class Cholesky:
    """The factors of a positive definite matrix, by MUMPS. Use it in a `with` statement.

    Every MPI rank passes the whole problem and gets the whole answer. The ranks share the factors.
    """

    def __init__(self, matrix: sparse.csr_array, comm: MPI.Intracomm) -> None:
        self._comm = comm
        size = matrix.shape[0]
        self._ends = np.arange(comm.size + 1) * size // comm.size
        self._rows = slice(*self._ends[comm.rank : comm.rank + 2])
        local = matrix[self._rows]
        local.sort_indices()
        self._size = (local.shape[0], size)
        parts = (
            local.indptr.astype(PETSc.IntType),
            local.indices.astype(PETSc.IntType),
            local.data,
        )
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
        preconditioner.getFactorMatrix().setMumpsIcntl(_ICNTL_BLOCK_SIZE, 256)
        self._solver.setUp()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.destroy()
        self._matrix.destroy()

    def solve(self, right: Floats) -> Floats:
        """Return the solution for each column of right-hand sides."""
        columns = right.shape[1]
        shape = self._size, (PETSc.DECIDE, columns)
        given = PETSc.Mat().createDense(shape, array=right[self._rows], comm=self._comm)
        given.assemble()
        found = given.duplicate()
        self._solver.matSolve(given, found)
        local, whole = np.ascontiguousarray(found.getDenseArray()), np.empty(right.shape)
        self._comm.Allgatherv(local, (whole, np.diff(self._ends) * columns))
        given.destroy()
        found.destroy()
        return whole
