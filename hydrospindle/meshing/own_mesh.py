"""Read the user's own mesh of a sleeve, in any format of meshio's."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np
from scipy import sparse

from hydrospindle.meshing.own_checks import check_faces, check_size, check_tags
from hydrospindle.meshing.step_text import tag_of_name
from hydrospindle.meshing.tetrahedra import ModelError, outer_faces, solid_mesh
from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.cells import cell_maps, locate, rotation, turn_to_bearing
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.solid import SolidMesh

_HOW = "give each as a named group of triangles or of nodes, or as a field that is 1 on it"


def read_own_mesh(path: Path, sleeve: OwnSleeve) -> SolidMesh:
    """The whole ring, or cell 0 if the file holds any one cell.

    Raises:
        ModelError: If it is no sleeve for this bearing.
    """
    # gmsh writes its six-node triangles under this name, which meshio lacks.
    meshio.abaqus._abaqus.abaqus_to_meshio_type.setdefault("CPS6", "triangle6")
    said = io.StringIO()
    try:
        with contextlib.redirect_stdout(said), contextlib.redirect_stderr(said):
            mesh = meshio.read(path)
    # Its readers raise whatever a broken file trips over, and it exits if none succeeds.
    except (Exception, SystemExit) as error:
        cause = "".join(f"{error}\n{said.getvalue()}".strip().splitlines()[-1:])[:200]
        raise ModelError(
            f"cannot be read as a mesh, such as .msh, .vtu or .inp: {cause}"
        ) from error
    kinds = {block.type for block in mesh.cells if block.dim == 3}
    if not kinds:
        raise ModelError("is an open surface, not a closed solid: it has no volume elements")
    if kinds not in ({"tetra"}, {"tetra10"}):
        raise ModelError(f"has {' and '.join(sorted(kinds))} elements; use tetra or tetra10 alone")
    cells = mesh.cells_dict[kinds.pop()].astype(np.int64)
    if not np.isfinite(mesh.points).all() or not 0 <= cells.min() <= cells.max() < len(mesh.points):
        raise ModelError("has nodes that are missing or not finite")
    tagged: dict[str, list[Ints]] = {}
    for name, members in _groups(mesh, cells):
        if (tag := tag_of_name(name)) and len(members):
            tagged.setdefault(tag, []).append(members)
    check_tags(tagged, _HOW)
    corners = {tag: np.vstack(parts) for tag, parts in tagged.items()}
    nodes = mesh.points.astype(float) * sleeve.unit
    check_size(nodes[corners["bore"].ravel()], sleeve)
    solid = solid_mesh(_in_own_axes(nodes, np.unique(cells), sleeve), cells, corners)
    if not solid.is_whole:
        solid = _off_the_planes(solid, sleeve.layout.pads)
    check_tags([tag for tag, faces in solid.faces.items() if len(faces)], "it must lie outside")
    _check_elements(solid)
    outline = {tag: solid.nodes[faces[:, :3]] for tag, faces in solid.faces.items()}
    check_faces(outline, sleeve, solid.is_whole)
    return solid


def _groups(mesh: meshio.Mesh, cells: Ints) -> Iterator[tuple[str, Ints]]:
    """Each name in the file, with the corners of its triangles."""
    surface = outer_faces(np.pad(cells, ((0, 0), (0, 10 - cells.shape[1]))))
    marks = {name: np.flatnonzero(v) for name, v in mesh.point_data.items() if np.ndim(v) == 1}
    for name, nodes in (marks | mesh.point_sets).items():
        on = np.isin(surface, nodes)
        with_middles = cells.shape[1] == 10 and on[:, 3:].any()
        yield name, surface[on[:, : 6 if with_middles else 3].all(axis=1), :3]
    for number, block in enumerate(mesh.cells):
        if block.type not in ("triangle", "triangle6"):
            continue
        members = {n: sets[number] for n, sets in mesh.cell_sets.items() if tag_of_name(n)}
        members |= {n: v[number].ravel() != 0 for n, v in mesh.cell_data.items() if tag_of_name(n)}
        if "gmsh:physical" in mesh.cell_data and not members:
            groups = mesh.cell_data["gmsh:physical"][number]
            members = {n: groups == v[0] for n, v in mesh.field_data.items() if v[-1] == 2}
        for name, which in members.items():
            if which is not None and len(which):
                yield name, block.data[which, :3].astype(np.int64)


def _in_own_axes(nodes: Floats, used: Ints, sleeve: OwnSleeve) -> Floats:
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


def _off_the_planes(solid: SolidMesh, pads: int) -> SolidMesh:
    """A group of nodes can span a triangle in a plane of symmetry, which is no face of the ring."""
    angle = np.arctan2(solid.nodes[:, 1], solid.nodes[:, 0])
    plane = (angle > np.pi / pads - 1e-9) * 1 - (angle < 1e-9)
    faces = {tag: f[np.abs(plane[f[:, :3]].sum(axis=1)) < 3] for tag, f in solid.faces.items()}
    return SolidMesh(solid.nodes, solid.tetrahedra, faces)


def _check_elements(solid: SolidMesh) -> None:
    cells = solid.tetrahedra
    edges = solid.nodes[cells[:, 1:4]] - solid.nodes[cells[:, :1]]
    if (np.linalg.det(edges) < 1e-9 * np.abs(edges).max(axis=(1, 2)) ** 3).any():
        raise ModelError("has elements without volume")
    links = (np.ones(cells.size), (np.repeat(cells[:, 0], 10), cells.ravel()))
    pieces, _ = sparse.csgraph.connected_components(sparse.csr_array(links, [len(solid.nodes)] * 2))
    if pieces > 1:
        raise ModelError(
            f"is in {pieces} pieces; merge its coincident nodes, and mesh only the sleeve"
        )
