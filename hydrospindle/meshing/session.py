"""A gmsh session that gives the same mesh every time."""

from collections.abc import Iterator
from contextlib import contextmanager

import gmsh
import numpy as np

from hydrospindle.model.arrays import Floats

# OpenCASCADE's tolerances are absolute, and meant for millimetres.
MM = 1e3


@contextmanager
def gmsh_session(options: dict[str, float]) -> Iterator[None]:
    """Start gmsh with these options, ignoring the user's own gmsh settings."""
    gmsh.initialize(readConfigFiles=False, interruptible=False)
    try:
        fixed = {"General.Verbosity": 2, "General.NumThreads": 1, "Mesh.MeshSizeFromPoints": 0}
        for name, value in (fixed | options).items():
            gmsh.option.setNumber(name, value)
        yield
    finally:
        gmsh.finalize()


def face_outline(face: int) -> Floats:
    """Return points along every edge of a face, in the model's millimetres."""
    values = []
    for _, curve in gmsh.model.getBoundary([(2, face)], combined=False, oriented=False):
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, abs(curve))
        values.append(gmsh.model.getValue(1, abs(curve), np.linspace(low, high, 7)))
    return np.concatenate(values).reshape(-1, 3)
