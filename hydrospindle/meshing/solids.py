"""Mesh any elastic sleeve or bush: a generated one, or the user's own.

Run as a module, it checks one of the user's files: SLEEVE_JSON PATH. It then prints any fault, and
exits with 2.
"""

import sys
from collections.abc import Sequence
from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle.meshing.own_mesh import read_own_mesh
from hydrospindle.meshing.rings import mesh_bush
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.meshing.step import check_step, mesh_step
from hydrospindle.meshing.tetrahedra import ModelError
from hydrospindle.model.designs import Bush, OwnSleeve
from hydrospindle.model.solid import SolidMesh
from hydrospindle.model.specs import SolidSpec


def mesh_solid(spec: SolidSpec, files: Sequence[Path] = ()) -> SolidMesh:
    """Return the mesh of half a sector or, if the user's file has no symmetry, of the ring."""
    if isinstance(spec.design, OwnSleeve):
        return mesh_own_sleeve(files[0], spec.design, spec.refinement)
    if isinstance(spec.design, Bush):
        return mesh_bush(spec.design, spec.refinement)
    return mesh_sleeve(spec.design, spec.refinement)


def mesh_own_sleeve(path: Path, sleeve: OwnSleeve, refinement: float = 1.0) -> SolidMesh:
    """Return the user's sleeve: a STEP model is meshed, and a mesh is taken as it is."""
    return mesh_step(path, sleeve, refinement) if sleeve.is_step else read_own_mesh(path, sleeve)


if __name__ == "__main__":
    given = TypeAdapter(OwnSleeve).validate_json(sys.argv[1])
    try:
        (check_step if given.is_step else read_own_mesh)(Path(sys.argv[2]), given)
    except ModelError as error:
        print(f"\n{error}", file=sys.stderr)
        sys.exit(2)
