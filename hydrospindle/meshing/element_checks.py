"""Refuse tetrahedra that do not make up one sound solid."""

import gmsh
import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.tetrahedra import (
    GMSH_ORDER,
    OUTWARD_FACES,
    TETRA10,
    ModelError,
    outer_faces,
)
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.solid import SolidMesh

# Nodes closer than this fraction of the solid's size are taken to be at one place.
_COINCIDENT = 1e-7


def check_elements(solid: SolidMesh) -> None:
    """Raise ModelError for flat, inverted or overlapping elements, and for cracks and voids.

    The messages give a place in the solid's own coordinates, so call this before turning it.
    """
    nodes, cells = solid.nodes, solid.tetrahedra
    centres = nodes[cells[:, :4]].mean(axis=1)
    edges = nodes[cells[:, 1:4]] - nodes[cells[:, :1]]
    flat = np.linalg.det(edges) < 1e-9 * np.abs(edges).max(axis=(1, 2)) ** 3
    _refuse_at(centres[flat], "has elements without volume", "remesh there")
    _refuse_at(
        centres[_least_jacobians(solid) <= 0],
        "has curved elements that are turned inside out (their Jacobian is not positive)",
        "refine the mesh there, or straighten their edges",
    )
    _refuse_at(centres[_overlapping(cells)], "has elements that overlap", "remesh there")
    if (pieces := len(np.unique(_piece_of_each(cells, len(nodes))))) > 1:
        raise ModelError(
            f"is in {pieces} pieces; merge its coincident nodes, and mesh only the sleeve"
        )
    twins = KDTree(nodes).query_pairs(_COINCIDENT * np.ptp(nodes), output_type="ndarray")
    _refuse_at(nodes[twins[:, 0]], "has a crack, where nodes coincide", "merge them")
    surface = outer_faces(cells)
    shell = _piece_of_each(surface, len(nodes))
    inner = surface[shell != shell[nodes[surface[:, 0], 2].argmin()], 0]
    _refuse_at(nodes[inner], "has a closed void, as if elements were missing", "fill it")


def _refuse_at(places: Floats, fault: str, advice: str) -> None:
    if len(places):
        where = ", ".join(f"{1e3 * value:.4g}" for value in places[0])
        raise ModelError(f"{fault}, first near ({where}) mm; {advice}")


def _least_jacobians(solid: SolidMesh) -> Floats:
    """Return the least determinant of each element's Jacobian, which gmsh bounds all over it."""
    numbers = np.arange(1, len(solid.tetrahedra) + 1)
    with gmsh_session({}):
        mesh, volume = gmsh.model.mesh, gmsh.model.addDiscreteEntity(3)
        mesh.addNodes(3, volume, np.arange(1, len(solid.nodes) + 1), 1e3 * solid.nodes.ravel())
        mesh.addElementsByType(
            volume, TETRA10, numbers, solid.tetrahedra[:, GMSH_ORDER].ravel() + 1
        )
        return np.array(mesh.getElementQualities(numbers, "minDetJac"))


def _overlapping(cells: Ints) -> Ints:
    """Return the elements that lie on the same side of a face as another one does."""
    faces = cells[:, OUTWARD_FACES][..., :3].reshape(-1, 3)
    from_lowest = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    _, first, count = np.unique(
        np.take_along_axis(faces, from_lowest, 1), axis=0, return_index=True, return_counts=True
    )
    return first[count > 1] // 4


def _piece_of_each(cells: Ints, node_count: int) -> Ints:
    """Return a number for each cell, which is the same for cells that hang together."""
    links = (np.ones(cells.size), (np.repeat(cells[:, 0], cells.shape[1]), cells.ravel()))
    graph = sparse.csr_array(links, shape=(node_count, node_count))
    return np.asarray(sparse.csgraph.connected_components(graph)[1][cells[:, 0]])
