"""Mesh half a sector of the sleeve with curved, ten-node tetrahedra, and name its faces."""

import math
from pathlib import Path

import gmsh
import numpy as np

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.meshing.sleeve_solid import MM, build_half_sector
from hydrospindle.model.arrays import Floats
from hydrospindle.model.sleeve import SleeveGeometry

_FACES = ("land", "recess", "rear_band", "front_band", "thread", "fold_plane", "pad_plane")
# Element sizes: in slot widths at a slot's round end and at its tip, where the stress peaks;
# elsewhere in wall thicknesses.
_AT_SLOT_END = 0.40
_AT_SLOT_TIP = 0.15
_AT_BAND = 0.20
_LARGEST = 0.40
_GROWTH = 0.45


def mesh_sleeve(sleeve: SleeveGeometry, path: Path, refinement: float = 1.0) -> int:
    """Write the mesh, in metres, as a gmsh file, and return the number of elements.

    Args:
        sleeve: Its dimensions.
        path: A name that ends in .msh.
        refinement: Divides every element size.
    """
    options = {"Mesh.MeshSizeExtendFromBoundary": 0, "Mesh.ScalingFactor": 1 / MM, "Mesh.Binary": 1}
    with gmsh_session(options):
        solid = build_half_sector(sleeve)
        gmsh.model.addPhysicalGroup(3, [solid], name="sleeve")
        _name_faces(sleeve, solid)
        _set_sizes(sleeve, refinement)
        gmsh.model.mesh.generate(3)
        gmsh.model.mesh.optimize("Netgen")
        gmsh.model.mesh.setOrder(2)
        if _worst_jacobian() < 0.1:
            gmsh.model.mesh.optimize("HighOrder")
        if _worst_jacobian() <= 0:
            raise RuntimeError("the sleeve's mesh has inverted elements; try another refinement")
        gmsh.write(str(path))
        return len(gmsh.model.mesh.getElements(3)[1][0])


def _worst_jacobian() -> float:
    elements = gmsh.model.mesh.getElements(3)[1][0]
    return float(gmsh.model.mesh.getElementQualities(elements, "minSJ").min())


def _set_sizes(sleeve: SleeveGeometry, refinement: float) -> None:
    wall = sleeve.outer_diameter / 2 - sleeve.layout.radius
    half_width, side = sleeve.slot_width / 2, sleeve.slot_width + sleeve.web
    ends = [(sleeve.middle_slot_top - half_width, 0.0), (sleeve.side_slot_centre, side)]
    tips = [(sleeve.middle_slot_top, 0.0), (sleeve.side_slot_centre - half_width, side)]
    slot = min(sleeve.slot_width, 2 * sleeve.web)
    bands = (sleeve.rear_band, sleeve.front_band)
    at_band = min(_AT_BAND * wall, *(0.3 * (band.end - band.start) for band in bands))

    def size(_dim: int, _tag: int, x: float, y: float, z: float, _size: float) -> float:
        x, y, z = x / MM, y / MM, z / MM
        in_tail, in_neck = max(sleeve.neck_start - z, 0), max(-sleeve.layout.length / 2 - z, 0)
        # The run-outs sweep the whole wall.
        in_run_out = z < sleeve.neck_start + wall + half_width
        from_end = min(math.hypot(0 if in_run_out else x - a, y - b, in_tail) for a, b in ends)
        from_tip = min(math.hypot(x - a, y - b, in_neck) for a, b in tips)
        below = max(sleeve.outer_diameter / 2 - math.hypot(x, y), 0)
        from_band = min(math.hypot(below, max(b.start - z, z - b.end, 0)) for b in bands)
        wanted = min(
            _LARGEST * wall,
            _AT_SLOT_END * slot + _GROWTH * max(from_end - half_width, 0),
            _AT_SLOT_TIP * slot + _GROWTH * from_tip,
            at_band + _GROWTH * from_band,
        )
        return wanted * MM / refinement

    gmsh.model.mesh.setSizeCallback(size)


def _name_faces(sleeve: SleeveGeometry, solid: int) -> None:
    groups: dict[str | None, list[int]] = {}
    for _, face in gmsh.model.getBoundary([(3, solid)], oriented=False):
        groups.setdefault(_name_of(sleeve, _outline(face)), []).append(face)
    for name in _FACES:
        if name not in groups:
            raise RuntimeError(f"the sleeve's solid came out without a face for '{name}'")
        gmsh.model.addPhysicalGroup(2, groups[name], name=name)


def _outline(face: int) -> Floats:
    """Points along every edge of a face, in metres."""
    values = []
    for _, curve in gmsh.model.getBoundary([(2, face)], oriented=False):
        (low,), (high,) = gmsh.model.getParametrizationBounds(1, curve)
        values.append(gmsh.model.getValue(1, curve, np.linspace(low, high, 5)))
    return np.concatenate(values).reshape(-1, 3) / MM


def _name_of(sleeve: SleeveGeometry, outline: Floats) -> str | None:
    layout = sleeve.layout
    x, y, z = outline.T
    radius = np.hypot(x, y)
    from_pad_plane = radius * (layout.pitch / 2 - np.arctan2(y, x))
    tolerance = 1e-6 * layout.radius

    def on(distance: Floats) -> bool:
        return bool(np.all(np.abs(distance) < tolerance))

    def within(values: Floats, limit: float | Floats) -> bool:
        return bool(np.all(values < limit + tolerance))

    if on(y):
        return "fold_plane"
    if on(from_pad_plane):
        return "pad_plane"
    if on(radius - layout.radius):
        return "land"
    if on(radius - sleeve.outer_diameter / 2) and within(z, sleeve.neck_start):
        return "thread"
    for name, band in (("rear_band", sleeve.rear_band), ("front_band", sleeve.front_band)):
        if on(radius - band.small_diameter / 2 - (z - band.start) * math.tan(sleeve.cone_angle)):
            return name
    if (
        within(radius, layout.radius + sleeve.recess_depth)
        and within(np.abs(z), layout.recess_length / 2)
        and within(from_pad_plane, radius * layout.recess_angle / 2)
    ):
        return "recess"
    return None
