"""The user's own sleeve, whichever kind of file holds it.

Run as a module, it checks one file: SLEEVE_JSON PATH. It then prints any fault, and exits with 2.
"""

import sys
from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle.meshing.own_mesh import read_own_mesh
from hydrospindle.meshing.step import check_step, mesh_step
from hydrospindle.meshing.tetrahedra import ModelError
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import SolidMesh


def mesh_own_sleeve(path: Path, sleeve: OwnSleeve, refinement: float = 1.0) -> SolidMesh:
    """Return the mesh of the user's sleeve: a STEP model is meshed, a mesh is taken as it is."""
    return mesh_step(path, sleeve, refinement) if sleeve.is_step else read_own_mesh(path, sleeve)


if __name__ == "__main__":
    given = TypeAdapter(OwnSleeve).validate_json(sys.argv[1])
    try:
        (check_step if given.is_step else read_own_mesh)(Path(sys.argv[2]), given)
    except ModelError as error:
        print(f"\n{error}", file=sys.stderr)
        sys.exit(2)
