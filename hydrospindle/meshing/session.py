"""A gmsh session that gives the same mesh every time."""

from collections.abc import Iterator
from contextlib import contextmanager

import gmsh


@contextmanager
def gmsh_session(options: dict[str, float]) -> Iterator[None]:
    """Start gmsh with these options, deaf to the user's own gmsh settings."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        fixed = {"General.Verbosity": 2, "General.NumThreads": 1, "Mesh.MeshSizeFromPoints": 0}
        for name, value in (fixed | options).items():
            gmsh.option.setNumber(name, value)
        yield
    finally:
        gmsh.finalize()
