"""Condense the sleeve: solve it once for every load that can act on it."""

import os
from pathlib import Path

import numpy as np
from mpi4py import MPI

from hydrospindle.jobs.stored import fetch, store
from hydrospindle.model.designs import Bush, Segments
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.sleeve.condense import condense_sleeve
from hydrospindle.solvers.sleeve.rigid import condense_bush, condense_segments


def run(
    body: PadLayout | Segments | Bush,
    material: Material,
    refinement: float,
    condensed: Path,
    fields: Path,
    mesh: Path | None = None,
) -> None:
    """Write its response and its fields. Of an elastic sleeve, the mesh says all but the layout."""
    comm, wanted = MPI.COMM_WORLD, int(os.environ.get("HYDROSPINDLE_RANKS", "1"))
    if comm.size != wanted:
        raise RuntimeError(
            f"asked for {wanted} MPI ranks, but got {comm.size}; the resource `mpi` must name a"
            " launcher that suits MPICH, such as mpiexec or srun --mpi=pmi2"
        )
    if isinstance(body, Segments):
        sleeve, displacements = condense_segments(body, material, refinement), np.zeros((0, 0))
    else:
        assert mesh is not None
        solid = fetch(SolidMesh, mesh)
        if isinstance(body, Bush):
            sleeve, displacements = condense_bush(solid, body, material, refinement, comm)
        else:
            sleeve, displacements = condense_sleeve(solid, body, material, refinement, comm)
    if comm.rank == 0:
        print(f"condensed to {len(sleeve.response)} loads; MPI ranks: {comm.size}")
        store(sleeve, condensed)
        np.save(fields, displacements)
