"""The film, the thrust bearing, the sleeve and the rotor. dolfinx assembles film and sleeve."""

import os
import sys
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from mpi4py import MPI


def requested_ranks() -> int:
    """Return the number of MPI ranks that the workflow has started this job with."""
    return int(os.environ.get("HYDROSPINDLE_RANKS", "1"))


def communicator(of_all_ranks: bool = True) -> "MPI.Intracomm":
    """Return this process alone, or all ranks, which must then be as many as were asked for."""
    from mpi4py import MPI

    if not of_all_ranks:
        return MPI.COMM_SELF
    if MPI.COMM_WORLD.size != requested_ranks():
        raise RuntimeError(
            f"asked for {requested_ranks()} MPI ranks, but got {MPI.COMM_WORLD.size}; the resource"
            " `mpi` must name a launcher that suits MPICH, such as mpiexec or srun --mpi=pmi2"
        )
    return MPI.COMM_WORLD


# Importing dolfinx starts MPI. Slurm's MpiDefault gives every job step the address of a process
# manager, but a process further down has no connection to it, and MPI_Init would abort. So a serial
# process forgets that address, unless the program that imports us has started MPI already.
if requested_ranks() == 1 and "mpi4py.MPI" not in sys.modules:
    for _name in [name for name in os.environ if name.startswith(("PMI_", "PMIX_"))]:
        del os.environ[_name]
