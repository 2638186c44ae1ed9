"""Mesh cell 0 of the bodies of revolution that can be a seat: a housing, and a bush."""

import math
from collections.abc import Callable, Sequence

import gmsh
import numpy as np

from hydrospindle.meshing.session import MM, face_outline, gmsh_session
from hydrospindle.meshing.tetrahedra import SOLID_OPTIONS, ModelError, mesh_gmsh_model
from hydrospindle.model.designs import Bush
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone
from hydrospindle.model.solid import SolidMesh

# A corner (r, z) of a section, then the name and any centre (r, z) of the edge that leaves it.
type Corner = tuple[float, float, str, tuple[float, float] | None]


def mesh_housing(
    layout: PadLayout, cones: Sequence[Cone], outer_diameter: float, refinement: float = 1.0
) -> SolidMesh:
    """Mesh a housing: a ring with these cones in its bore, a little longer than the bearing."""
    outer, largest = outer_diameter / 2, max(cone.radius_at(cone.end) for cone in cones)
    if outer < 1.02 * largest:
        least = 2.04 * largest * MM
        raise ModelError(f"the housing must enclose the seat: make it at least {least:.4g} mm")
    margin = 0.05 * layout.length
    rear = min(cones[0].start, -layout.length / 2) - margin
    front = max(cones[-1].end, layout.length / 2) + margin
    section: list[Corner] = [(cones[0].radius, rear, "", None)]
    for cone in cones:
        section += [(cone.radius, cone.start, "band", None)]
        section += [(cone.radius_at(cone.end), cone.end, "", None)]
    section += [(section[-1][0], front, "", None), (outer, front, "thread", None)]
    section += [(outer, rear, "", None)]
    finest = min(0.05 * largest, *((cone.end - cone.start) / 3 for cone in cones))

    def size(r: float, _z: float) -> float:
        return (finest + 0.6 * max(r - largest, 0)) / refinement

    return mesh_revolved(layout, section, cones, size)


def mesh_bush(bush: Bush, refinement: float = 1.0) -> SolidMesh:
    """Mesh the bush: its thin tube and its collars, with a round fillet between them."""
    (cone,) = bush.segments.cones
    inner, thin = bush.bore / 2, bush.thin_length / 2
    back, fillet = inner + bush.wall, bush.cavity_height / 2
    outer, end = back + bush.cavity_height, thin + 1.5 * bush.cavity_height
    section: list[Corner] = [
        (inner, -end, "", None),
        (inner, cone.start, "band", None),
        (inner, cone.end, "", None),
        (inner, end, "", None),
        (outer, end, "thread", None),
        (outer, thin, "filler", None),
        (back + fillet, thin, "filler", (back + fillet, thin - fillet)),
        (back, thin - fillet, "filler", None),
        (back, fillet - thin, "filler", (back + fillet, fillet - thin)),
        (back + fillet, -thin, "filler", None),
        (outer, -thin, "thread", None),
        (outer, -end, "", None),
    ]
    # A tube's bending dies away over this length.
    decay = math.sqrt(inner * bush.wall)

    def size(r: float, z: float) -> float:
        from_root = math.hypot(r - back, abs(z) - thin + fillet)
        return min(0.35 * decay, 0.18 * decay + 0.3 * from_root) / refinement

    return mesh_revolved(bush.layout, section, [cone], size)


def mesh_revolved(
    layout: PadLayout,
    section: Sequence[Corner],
    cones: Sequence[Cone],
    size: Callable[[float, float], float],
) -> SolidMesh:
    """Sweep a section in steps, so that element edges follow those of the bands."""
    half_pitch = layout.pitch / 2
    edge = half_pitch - max(cone.half_arc for cone in cones)
    stations = [0, edge, half_pitch] if edge > 0.02 * half_pitch else [0, half_pitch]
    with gmsh_session(SOLID_OPTIONS):
        occ = gmsh.model.occ
        points = [occ.addPoint(r * MM, 0, z * MM) for r, z, *_ in section]
        curves = []
        for i, (_, _, _, centre) in enumerate(section):
            start, stop = points[i], points[(i + 1) % len(points)]
            if centre is None:
                curves.append(occ.addLine(start, stop))
            else:
                middle = occ.addPoint(centre[0] * MM, 0, centre[1] * MM)
                curves.append(occ.addCircleArc(start, middle, stop))
                occ.remove([(0, middle)])
        face = (2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))
        for step in np.diff(stations):
            face = occ.revolve([face], 0, 0, 0, 0, 0, 1, step)[0]
        occ.synchronize()
        names = {}
        for _, tag in gmsh.model.getEntities(2):
            x, y, z = face_outline(tag).T / MM
            reached = [np.hypot(np.hypot(x, y) - r, z - at).min() < 1e-8 for r, at, *_ in section]
            for i, (_, _, name, _) in enumerate(section):
                if name and sum(reached) == 2 and reached[i] and reached[(i + 1) % len(section)]:
                    names[tag] = name
        gmsh.model.mesh.setSizeCallback(
            lambda _dim, _tag, x, y, z, _size: MM * size(math.hypot(x, y) / MM, z / MM)
        )
        return mesh_gmsh_model(names)
