"""Solve a meshed body for its unit loads, harmonic by harmonic.

The body is held by its thread, evenly: on average the thread neither moves nor turns. The
harmonics are independent, so MPI ranks solve them side by side.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial

import numpy as np
from mpi4py import MPI
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.sleeve.cholesky import Cholesky
from hydrospindle.solvers.sleeve.elastic import Stresses, stiffness_matrix
from hydrospindle.solvers.sleeve.loads import Loads, Surface
from hydrospindle.solvers.sleeve.symmetry import RingHarmonic, harmonics

# A weak spring on the thread stops a drift that no balanced load excites. This is its stiffness
# per area, over Young's modulus divided by the body's size.
_WEAK_SPRING = 1e-7
_VALUES_AT_ONCE = 6_500_000
_SPOTS_IN_A_CELL = 12


@dataclass(frozen=True)
class UnitLoadResponse:
    """A ring's response to its unit loads. `stress` and `to_fields` are as in CondensedSleeve.

    Attributes:
        compliance: This takes the loads to their displacements, in m/N.
        fields: Each row is a displacement field of the meshed body, which `to_fields` weights.
            Of several MPI ranks, only the first is sure to have them.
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
    used = np.flatnonzero(np.repeat([i not in even_only for i in range(len(kinds))], counts))
    others = others if len(used) else []
    team, own = _share_out([even, *others], comm)
    solve = partial(_solve, solid.nodes, matrix, thread, team)

    def of_ring(parts: Floats) -> Floats:
        return parts.reshape(-1, gather.shape[0]) @ gather

    total, to_fields = sum(counts), sum(gathers[1:], gathers[0]).toarray() / copies
    fields: Floats = np.zeros((0, 0))
    spots: Ints = np.zeros(0, dtype=np.int64)
    # By harmonic: the loads' displacements and then the stresses, for each copy and load.
    found: dict[int, Floats] = {}
    if 0 in own:
        fields, moved = np.empty((total, solid.nodes.size), np.float32), np.empty((total, total))
        for columns, displacement in solve(even, forces):
            fields[columns], moved[:, columns] = displacement.T, forces.T @ displacement
        if typical_loads is not None:
            loads = typical_loads(gather.T @ of_ring(even.spread(moved[None, :, None])))
            weights = (to_fields @ loads).T.astype(np.float32)
            count = _SPOTS_IN_A_CELL * (2 * pads // copies)
            spots = np.unique([stresses.hot_spots(weight @ fields, count) for weight in weights])
        at_spots = np.column_stack([stresses(field, spots).ravel() for field in fields])
        found[0] = np.vstack([moved, at_spots])[None]

    # The other ranks factorise their first harmonic before they need to wait for these nodes.
    shared_spots = cache(lambda: comm.bcast(spots))
    if 0 in own:
        shared_spots()
    for number in (each for each in own if each):
        harmonic, parts = others[number - 1], []
        for _, displacement in solve(harmonic, forces[:, used]):
            on_copies = np.split(displacement, harmonic.dimension)
            at = (stresses(u, shared_spots()).reshape(-1, u.shape[1]) for u in on_copies)
            parts.append([np.vstack([forces.T @ u, s]) for u, s in zip(on_copies, at, strict=True)])
        found[number] = np.concatenate(parts, axis=2)
    for of_rank in comm.allgather(found):
        found |= of_rank

    whole = even.spread(found[0][:, :, None])
    is_used = np.isin(np.arange(len(found[0][0])), used) | (np.arange(len(found[0][0])) >= total)
    for number, harmonic in enumerate(others, 1):
        size = harmonic.dimension
        own_part = found[number].reshape(size, -1, size, len(used)) * is_used[:, None, None]
        whole[..., used] += harmonic.spread(own_part)
    compliance, stress = whole[:, :total], whole[:, total:]
    ring = gather.T @ of_ring(compliance)
    return UnitLoadResponse((ring + ring.T) / 2, of_ring(stress), to_fields, fields)


def _share_out(
    harmonics: Sequence[RingHarmonic], comm: MPI.Intracomm
) -> tuple[MPI.Intracomm, list[int]]:
    """Return the team of ranks that this one works in, and the indices of that team's harmonics.

    Each harmonic goes to the team that has least to do so far. The first rank gets the first one.
    """
    teams: list[list[int]] = [[] for _ in range(min(comm.size, len(harmonics)))]
    costs = [harmonic.dimension**1.5 for harmonic in harmonics]
    for number in (0, *sorted(range(1, len(costs)), key=lambda each: -costs[each])):
        min(teams, key=lambda team: sum(costs[each] for each in team)).append(number)
    own = comm.rank % len(teams)
    team = MPI.COMM_SELF if len(teams) == comm.size else MPI.Intracomm(comm.Split(own))
    return team, teams[own]


def _solve(
    nodes: Floats,
    matrix: sparse.csr_array,
    thread: sparse.csr_array,
    comm: MPI.Intracomm,
    harmonic: RingHarmonic,
    loads: sparse.csc_array,
) -> Iterator[tuple[slice, Floats]]:
    """Yield, in batches, the displacements under each load on each of the harmonic's copies."""
    mass, forces = (
        sparse.block_diag([each] * harmonic.dimension, format="csr") for each in (thread, loads)
    )
    basis, rigid = harmonic.basis(nodes), harmonic.rigid_motions(nodes, mass)
    held = mass @ rigid
    reduced, reactions, unbalanced = (basis.T @ forces).tocsc(), basis.T @ held, rigid.T @ forces
    step = max(_VALUES_AT_ONCE // basis.shape[0], 1)
    on_copies = (
        basis[first : first + nodes.size] for first in range(0, basis.shape[0], nodes.size)
    )
    with Cholesky(sum(each.T.tocsr() @ (matrix @ each) for each in on_copies), comm) as factors:
        for first in range(0, forces.shape[1], step):
            columns = slice(first, first + step)
            right = reduced[:, columns].toarray(order="F")
            right -= (unbalanced[:, columns].T @ reactions.T).T
            displacement = basis @ factors.solve(right)
            displacement -= rigid @ (held.T @ displacement)
            yield columns, displacement
