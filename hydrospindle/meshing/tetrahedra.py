"""Curved, ten-node tetrahedra with named faces: from gmsh's model, or from any arrays."""

from collections.abc import Mapping

import gmsh
import numpy as np

from hydrospindle.meshing.session import MM
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.solid import MIRRORED, SolidMesh

SOLID_OPTIONS = {"Mesh.MeshSizeExtendFromBoundary": 0.0}
# The factors of so large a mesh take about 12 GB.
MOST_NODES = 500_000
# gmsh's numbers for the types of element.
TETRA10, _TRIANGLE6 = 11, 9
# gmsh numbers the last two nodes the other way round from VTK.
GMSH_ORDER = [*range(8), 9, 8]
_EDGES = [(0, 1), (1, 2), (0, 2), (0, 3), (1, 3), (2, 3)]
OUTWARD_FACES = [[0, 2, 1, 6, 5, 4], [0, 1, 3, 4, 8, 7], [1, 2, 3, 5, 9, 8], [0, 3, 2, 7, 9, 6]]


class ModelError(ValueError):
    """A solid model that cannot be used. The text says why, for its author."""


def mesh_gmsh_model(names: Mapping[int, str]) -> SolidMesh:
    """Mesh gmsh's current model, which is in millimetres and has these names for its faces."""
    mesh = gmsh.model.mesh
    mesh.generate(3)
    mesh.optimize("Netgen")
    # Its warnings are of bent elements, which are mended or refused below.
    gmsh.option.setNumber("General.Verbosity", 1)
    mesh.setOrder(2)
    if _worst_jacobian() < 0.1:
        mesh.optimize("HighOrder")
    if _worst_jacobian() <= 0:
        raise ModelError("the mesh has inverted elements; try another accuracy")
    tags, coordinates, _ = mesh.getNodes()
    nodes = np.zeros((int(tags.max()) + 1, 3))
    nodes[tags] = coordinates.reshape(-1, 3) / MM
    cells = mesh.getElementsByType(TETRA10)[1].reshape(-1, 10)[:, GMSH_ORDER]
    corners: dict[str, list[Ints]] = {}
    for face, name in names.items():
        triangles = mesh.getElementsByType(_TRIANGLE6, face)[1].reshape(-1, 6)
        corners.setdefault(name, []).append(triangles[:, :3].astype(np.int64))
    faces = {name: np.vstack(parts) for name, parts in corners.items()}
    return solid_from_arrays(nodes, cells.astype(np.int64), faces)


def solid_from_arrays(nodes: Floats, cells: Ints, corners: Mapping[str, Ints]) -> SolidMesh:
    """Put tetrahedra of four or ten nodes in order, and find the faces with these corners."""
    if cells.shape[1] == 4:
        pairs = np.sort(cells[:, _EDGES]).reshape(-1, 2)
        edges, middle = np.unique(pairs, axis=0, return_inverse=True)
        cells = np.hstack([cells, len(nodes) + middle.reshape(-1, 6)])
        nodes = np.vstack([nodes, nodes[edges].mean(axis=1)])
    used, renumbered = np.unique(cells, return_inverse=True)
    if len(used) > MOST_NODES:
        raise ModelError(f"the mesh has {len(used):,} nodes; the limit is {MOST_NODES:,}")
    inverted = np.linalg.det(nodes[cells[:, 1:4]] - nodes[cells[:, :1]]) < 0
    renumbered[inverted] = renumbered[inverted][:, MIRRORED]
    surface = outer_faces(renumbered)
    known = _triangle_keys(used[surface[:, :3]])
    faces = {tag: surface[np.isin(known, _triangle_keys(each))] for tag, each in corners.items()}
    return SolidMesh(nodes[used], renumbered, faces)


def outer_faces(tetrahedra: Ints) -> Ints:
    """Return the six-node triangles on the outside: those of one tetrahedron only."""
    triangles = tetrahedra[:, OUTWARD_FACES].reshape(-1, 6)
    keys = _triangle_keys(triangles[:, :3])
    _, first, count = np.unique(keys, return_index=True, return_counts=True)
    return triangles[first[count == 1]]


def untagged_faces(solid: SolidMesh) -> Ints:
    """Return the six-node triangles on the outside of a solid that have no tag."""
    surface, tagged = outer_faces(solid.tetrahedra), np.vstack(list(solid.faces.values()))
    return surface[~np.isin(_triangle_keys(surface[:, :3]), _triangle_keys(tagged[:, :3]))]


def _triangle_keys(corners: Ints) -> Ints:
    """Return a key for each triangle that does not depend on the order of its corners."""
    return np.ascontiguousarray(np.sort(corners), dtype=np.int64).view("V24").ravel()


def _worst_jacobian() -> float:
    elements = gmsh.model.mesh.getElementsByType(TETRA10)[0]
    if not len(elements):
        raise ModelError("gmsh could not fill the solid with elements")
    return float(gmsh.model.mesh.getElementQualities(elements, "minSJ").min())
