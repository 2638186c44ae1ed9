"""Mesh cell 0 of the generated sleeve."""

import math

import gmsh

from hydrospindle.meshing.session import MM, gmsh_session
from hydrospindle.meshing.sleeve_solid import build_sleeve, name_faces
from hydrospindle.meshing.tetrahedra import SOLID_OPTIONS, mesh_solid
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.model.solid import SolidMesh

# Element sizes: in slot widths at a slot's end and at its tip, where the stress peaks;
# elsewhere in wall thicknesses.
_AT_SLOT_END = 0.40
_AT_SLOT_TIP = 0.15
_AT_BAND = 0.20
_LARGEST = 0.40
_GROWTH = 0.45


def mesh_sleeve(sleeve: SleeveGeometry, refinement: float = 1.0) -> SolidMesh:
    """Mesh half a sector of the sleeve. `refinement` divides every element size."""
    with gmsh_session(SOLID_OPTIONS):
        solid = build_sleeve(sleeve)
        _set_sizes(sleeve, refinement)
        return mesh_solid(name_faces(sleeve, solid))


def _set_sizes(sleeve: SleeveGeometry, refinement: float) -> None:
    wall = sleeve.outer_diameter / 2 - sleeve.layout.radius
    half_width, side = sleeve.slot_width / 2, sleeve.slot_width + sleeve.web
    depth = sleeve.slot_end_depth
    ends = [(sleeve.middle_slot_top - depth, 0.0), (sleeve.side_slot_centre, side)]
    tips = [(sleeve.middle_slot_top, 0.0), (sleeve.side_slot_centre - depth, side)]
    slot = min(sleeve.slot_width, 2 * sleeve.web)
    # An ellipse's sharpest curve has a smaller radius than the circle's.
    at_end = _AT_SLOT_END * slot * min(sleeve.slot_end_ratio, 1 / sleeve.slot_end_ratio)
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
            at_end + _GROWTH * max(from_end - max(half_width, depth), 0),
            _AT_SLOT_TIP * slot + _GROWTH * from_tip,
            at_band + _GROWTH * from_band,
        )
        return wanted * MM / refinement

    gmsh.model.mesh.setSizeCallback(size)
