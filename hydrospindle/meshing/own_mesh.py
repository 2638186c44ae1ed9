"""Turn the user's own mesh into a sleeve: place it in the sleeve's axes, and check its elements."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import gmsh
import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from hydrospindle.meshing.mesh_files import read_tagged_mesh
from hydrospindle.meshing.own_checks import check_faces, check_size, check_tags
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.tetrahedra import (
    GMSH_ORDER,
    OUTWARD_FACES,
    TETRA10,
    ModelError,
    outer_faces,
    solid_from_arrays,
    untagged_faces,
)
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import SolidMesh, cell_maps, locate, rotation, turn_to_bearing

# Nodes closer than this fraction of the solid's size are taken to be at one place.
_COINCIDENT = 1e-7


def read_own_mesh(path: Path, sleeve: OwnSleeve) -> SolidMesh:
    """Return the whole ring, or cell 0 if the file holds any one cell, in metres.

    Raises:
        ModelError: If the file does not hold a sound sleeve for this bearing.
    """
    nodes, cells, corners = read_tagged_mesh(path)
    nodes = nodes * sleeve.unit
    check_size(nodes[corners["bore"].ravel()], sleeve)
    check_elements(solid_from_arrays(nodes, cells, {}))
    solid = solid_from_arrays(_in_own_axes(nodes, np.unique(cells), sleeve), cells, corners)
    untagged = untagged_faces(solid)
    if not solid.is_whole:
        pads = sleeve.layout.pads
        faces = {tag: _off_the_planes(each, solid, pads) for tag, each in solid.faces.items()}
        solid, untagged = replace(solid, faces=faces), _off_the_planes(untagged, solid, pads)
    check_tags([tag for tag, faces in solid.faces.items() if len(faces)], "it must lie outside")
    for (tag, triangles), (other, others) in combinations(solid.faces.items(), 2):
        if set(map(bytes, triangles)) & set(map(bytes, others)):
            raise ModelError(f"has faces that are tagged both '{tag}' and '{other}'")
    outline = {tag: solid.nodes[faces[:, :3]] for tag, faces in solid.faces.items()}
    check_faces(outline, solid.nodes[untagged[:, :3]], sleeve, solid.is_whole)
    return solid


def _in_own_axes(nodes: Floats, used: Ints, sleeve: OwnSleeve) -> Floats:
    """Turn the nodes into the sleeve's axes, and map a single cell onto cell 0."""
    pads = sleeve.layout.pads
    nodes = nodes @ rotation(turn_to_bearing(pads, sleeve.first_pad_at))
    around = np.sort(np.arctan2(nodes[used, 1], nodes[used, 0]))
    if np.diff(around, append=around[0] + 2 * np.pi).max() < np.pi / 6:
        return nodes
    nodes = nodes @ cell_maps(pads)[locate(pads, nodes[used].mean(axis=0)[None])[0][0]]
    flat = nodes[:, 0] + 1j * nodes[:, 1]
    angle, half_pitch = np.angle(flat), np.pi / pads
    if max(abs(angle[used].min()), abs(angle[used].max() - half_pitch)) > 1e-4:
        raise ModelError(
            "is part of a ring; give all of it, or exactly the part from the middle of a groove to"
            " the middle of a recess"
        )
    # Rounded coordinates would leave nodes off the planes of symmetry.
    angle = np.where(angle < 1e-4, 0, np.where(angle > half_pitch - 1e-4, half_pitch, angle))
    radius = np.abs(flat)
    return np.column_stack([radius * np.cos(angle), radius * np.sin(angle), nodes[:, 2]])


def _off_the_planes(triangles: Ints, cell: SolidMesh, pads: int) -> Ints:
    """Drop the triangles in a cell's planes of symmetry, which are no faces of the ring."""
    corners = cell.nodes[triangles[:, :3]]
    angle = np.arctan2(corners[..., 1], corners[..., 0])
    return triangles[~((angle < 1e-9).all(axis=1) | (angle > np.pi / pads - 1e-9).all(axis=1))]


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
        cells = solid.tetrahedra[:, GMSH_ORDER] + 1
        mesh.addElementsByType(volume, TETRA10, numbers, cells.ravel())
        return np.array(mesh.getElementQualities(numbers, "minDetJac"))


def _overlapping(cells: Ints) -> Ints:
    """Return the elements that lie on the same side of a face as another one does."""
    faces = cells[:, OUTWARD_FACES][..., :3].reshape(-1, 3)
    from_lowest = (faces.argmin(axis=1)[:, None] + np.arange(3)) % 3
    oriented = np.take_along_axis(faces, from_lowest, 1)
    _, first, count = np.unique(oriented, axis=0, return_index=True, return_counts=True)
    return first[count > 1] // 4


def _piece_of_each(cells: Ints, node_count: int) -> Ints:
    """Return a number for each cell, which is the same for cells that hang together."""
    links = (np.ones(cells.size), (np.repeat(cells[:, 0], cells.shape[1]), cells.ravel()))
    graph = sparse.csr_array(links, shape=(node_count, node_count))
    return np.asarray(sparse.csgraph.connected_components(graph)[1][cells[:, 0]])
