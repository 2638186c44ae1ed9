"""Read a mesh file: its nodes, its tetrahedra, and the triangles of its named groups."""

import contextlib
import io
from collections.abc import Iterator
from pathlib import Path

import meshio
import numpy as np

from hydrospindle.meshing.abaqus import read_abaqus
from hydrospindle.meshing.own_checks import check_tags, tag_of_name
from hydrospindle.meshing.tetrahedra import ModelError, outer_faces
from hydrospindle.model.arrays import Floats, Ints

_FIELD = "a field of that name that is 1 on its nodes or triangles"
# The formats whose tags are read, each with how a tag is given. docs/own-sleeve.md lists them.
TAGGED_FORMATS = {
    ".inp": "a *Surface, an *Nset, or an *Elset of triangles",
    ".msh": "a named physical surface of gmsh",
    ".med": "a group of faces or of nodes",
    ".exo": "a named node set; side sets are not read",
    ".vtu": _FIELD,
    ".vtk": _FIELD,
    ".xdmf": _FIELD,
}
_SAME_FORMAT = {".e": ".exo", ".ex2": ".exo", ".xmf": ".xdmf"}
_MOST_NAMES = 12


def read_tagged_mesh(path: Path) -> tuple[Floats, Ints, dict[str, Ints]]:
    """Return the nodes in the file's unit, the tetrahedra, and each tag's triangles by corners.

    Raises:
        ModelError: If the file cannot be read, is no mesh of tetrahedra, or lacks a tag.
    """
    suffix = _SAME_FORMAT.get(path.suffix.lower(), path.suffix.lower())
    mesh = read_abaqus(path) if suffix == ".inp" else _read_with_meshio(path, suffix)
    cells = _tetrahedra(mesh)
    surface = outer_faces(np.pad(cells, ((0, 0), (0, 10 - cells.shape[1]))))
    groups = list(_triangle_groups(mesh))
    for name, nodes in _node_groups(mesh):
        listed = np.isin(surface, nodes)
        with_middles = cells.shape[1] == 10 and listed[:, 3:].any()
        groups.append((name, surface[listed[:, : 6 if with_middles else 3].all(axis=1), :3]))
    tagged: dict[str, list[Ints]] = {}
    for name, triangles in groups:
        if (tag := tag_of_name(name)) and len(triangles):
            tagged.setdefault(tag, []).append(triangles)
    if suffix not in TAGGED_FORMATS and not tagged:
        raise ModelError(_unread_format(suffix))
    advice = f"give each as {TAGGED_FORMATS.get(suffix, _FIELD)}"
    if names := sorted({name for name, each in groups if name and len(each) and ":" not in name}):
        advice += f". The file's groups of faces are {', '.join(names[:_MOST_NAMES])}"
    check_tags(tagged, advice)
    return mesh.points.astype(float), cells, {tag: np.vstack(t) for tag, t in tagged.items()}


def _unread_format(suffix: str) -> str:
    return (
        f"the names of groups are not read from a '{suffix}' file; export the mesh as one of"
        f" {', '.join(TAGGED_FORMATS)}"
    )


def _read_with_meshio(path: Path, suffix: str) -> meshio.Mesh:
    printed = io.StringIO()
    try:
        with contextlib.redirect_stdout(printed), contextlib.redirect_stderr(printed):
            return meshio.read(path)
    except MemoryError:
        raise
    # Its readers raise whatever a broken file trips over, and it exits if none succeeds.
    except (Exception, SystemExit) as error:
        if suffix not in TAGGED_FORMATS:
            raise ModelError(_unread_format(suffix)) from error
        cause = printed.getvalue() if isinstance(error, SystemExit) else str(error)
        cause = " ".join(cause.split())[:300] or type(error).__name__
        raise ModelError(f"cannot be read as a {suffix} mesh: {cause}") from error


def _tetrahedra(mesh: meshio.Mesh) -> Ints:
    kinds = {block.type for block in mesh.cells if block.dim == 3}
    if not kinds:
        raise ModelError("is an open surface, not a closed solid: it has no volume elements")
    if kinds not in ({"tetra"}, {"tetra10"}):
        raise ModelError(f"has {' and '.join(sorted(kinds))} elements; use tetra or tetra10 alone")
    cells: Ints = mesh.cells_dict[kinds.pop()].astype(np.int64)
    if not np.isfinite(mesh.points).all() or not 0 <= cells.min() <= cells.max() < len(mesh.points):
        raise ModelError("has nodes that are missing or not finite")
    # Version 2 of gmsh's format repeats an element for each group that it belongs to.
    return cells[np.sort(np.unique(np.sort(cells), axis=0, return_index=True)[1])]


def _node_groups(mesh: meshio.Mesh) -> Iterator[tuple[str, Ints]]:
    """Yield the name and the nodes of each node set, marking field and MED family."""
    yield from mesh.point_sets.items()
    for name, values in mesh.point_data.items():
        if tag_of_name(name) and np.size(values) == len(mesh.points):
            yield name, np.flatnonzero(np.nan_to_num(values))
    for name, members in _med_groups(mesh, "point_tags", mesh.point_data.get("point_tags")):
        yield name, members


def _triangle_groups(mesh: meshio.Mesh) -> Iterator[tuple[str, Ints]]:
    """Yield the name of each group of triangles, with their corners."""
    for number, block in enumerate(mesh.cells):
        if block.type not in ("triangle", "triangle6"):
            continue
        fields = {name: values[number] for name, values in mesh.cell_data.items()}
        groups = [(name, sets[number]) for name, sets in mesh.cell_sets.items() if ":" not in name]
        groups += [
            (name, np.flatnonzero(np.nan_to_num(values)))
            for name, values in fields.items()
            if tag_of_name(name) and values is not None and np.size(values) == len(block)
        ]
        if "gmsh:physical" in fields:
            groups += [
                (name, np.flatnonzero(fields["gmsh:physical"] == physical[0]))
                for name, physical in mesh.field_data.items()
                if physical[-1] == 2
            ]
        groups += _med_groups(mesh, "cell_tags", fields.get("cell_tags"))
        for name, members in groups:
            if members is not None and len(members):
                yield name, block.data[members, :3].astype(np.int64)


def _med_groups(mesh: meshio.Mesh, kind: str, family_of: Ints | None) -> list[tuple[str, Ints]]:
    """Return MED's groups. Each node or cell has one family, which lists the groups it is in."""
    families: dict[int, list[str]] = {} if family_of is None else getattr(mesh, kind, {})
    groups: dict[str, list[int]] = {}
    for family, names in families.items():
        for name in names:
            groups.setdefault(name, []).append(family)
    return [
        (name, np.flatnonzero(np.isin(np.asarray(family_of), members)))
        for name, members in groups.items()
    ]
