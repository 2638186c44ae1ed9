"""Turn the user's own mesh into a sleeve: place it in the sleeve's axes, and check it."""

from dataclasses import replace
from itertools import combinations
from pathlib import Path

import numpy as np

from hydrospindle.meshing.element_checks import check_elements
from hydrospindle.meshing.mesh_files import read_tagged_mesh
from hydrospindle.meshing.own_checks import check_faces, check_size, check_tags
from hydrospindle.meshing.tetrahedra import ModelError, solid_mesh, untagged_faces
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.cells import cell_maps, locate, rotation, turn_to_bearing
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import SolidMesh


def read_own_mesh(path: Path, sleeve: OwnSleeve) -> SolidMesh:
    """Return the whole ring, or cell 0 if the file holds any one cell, in metres.

    Raises:
        ModelError: If the file does not hold a sound sleeve for this bearing.
    """
    nodes, cells, corners = read_tagged_mesh(path)
    nodes = nodes * sleeve.unit
    check_size(nodes[corners["bore"].ravel()], sleeve)
    check_elements(solid_mesh(nodes, cells, {}))
    solid = solid_mesh(_in_own_axes(nodes, np.unique(cells), sleeve), cells, corners)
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
    return np.column_stack(
        [np.abs(flat) * np.cos(angle), np.abs(flat) * np.sin(angle), nodes[:, 2]]
    )


def _off_the_planes(triangles: Ints, cell: SolidMesh, pads: int) -> Ints:
    """Drop the triangles in a cell's planes of symmetry, which are no faces of the ring."""
    corners = cell.nodes[triangles[:, :3]]
    angle = np.arctan2(corners[..., 1], corners[..., 0])
    return triangles[~((angle < 1e-9).all(axis=1) | (angle > np.pi / pads - 1e-9).all(axis=1))]
