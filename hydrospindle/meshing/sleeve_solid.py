"""Build half a sector of the sleeve as an OpenCASCADE solid.

The sector runs from the middle of a fold (the plane y = 0) to the middle of a pad (the angle
pi / pads). The sleeve is this piece mirrored and repeated.
"""

import math
from collections.abc import Sequence

import gmsh

from hydrospindle.model.sleeve import Band, SleeveGeometry

# OpenCASCADE's tolerances are absolute, and meant for millimetres.
MM = 1e3

type Solids = list[tuple[int, int]]


def build_half_sector(sleeve: SleeveGeometry) -> int:
    """Add the solid to the current gmsh model, in millimetres, and return its tag."""
    occ = gmsh.model.occ
    layout = sleeve.layout
    half_pitch, nose, outer = layout.pitch / 2, layout.length / 2, sleeve.outer_diameter / 2
    wall = [
        (sleeve.neck_bore / 2, sleeve.tail_start),
        (outer, sleeve.tail_start),
        (outer, nose),
        (layout.radius, nose),
        (layout.radius, -nose),
        (sleeve.neck_bore / 2, -nose),
    ]
    bands = _band(sleeve, sleeve.rear_band) + _band(sleeve, sleeve.front_band)
    body, _ = occ.fuse(_revolve(wall, 0, half_pitch), bands)

    floor, end = layout.radius + sleeve.recess_depth, layout.recess_length / 2
    inside = 0.9 * layout.radius
    recess = _revolve(
        [(inside, -end), (floor, -end), (floor, end), (inside, end)],
        half_pitch - layout.recess_angle / 2,
        layout.recess_angle,
    )
    half_width = sleeve.slot_width / 2
    side = sleeve.slot_width + sleeve.web
    middle_slot = _slot(
        sleeve,
        y=0,
        mouth=math.sqrt(layout.radius**2 - half_width**2) - half_width,
        centre=sleeve.middle_slot_top - half_width,
    )
    side_slot = _slot(
        sleeve,
        y=side,
        mouth=outer + half_width,
        centre=sleeve.side_slot_centre,
    )
    for tool in (recess, middle_slot, side_slot):
        body, _ = occ.cut(body, tool)
    if len(body) != 1:
        raise RuntimeError(f"the slots cut the sleeve into {len(body)} pieces")

    # A line around the outside parts the thread from the neck.
    ring = occ.addCircle(0, 0, sleeve.neck_start * MM, outer * MM, angle1=0, angle2=half_pitch)
    pieces, _ = occ.fragment(body, [(1, ring)])
    occ.synchronize()
    return next(tag for dim, tag in pieces if dim == 3)


def _revolve(profile: Sequence[tuple[float, float]], start: float, angle: float) -> Solids:
    """Sweep a polygon in (r, z) about the axis."""
    occ = gmsh.model.occ
    cos, sin = math.cos(start), math.sin(start)
    corners = [occ.addPoint(r * cos * MM, r * sin * MM, z * MM) for r, z in profile]
    lines = [occ.addLine(corners[i - 1], corners[i]) for i in range(len(corners))]
    face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    return _solids(occ.revolve([(2, face)], 0, 0, 0, 0, 0, 1, angle))


def _band(sleeve: SleeveGeometry, band: Band) -> Solids:
    """The band over the pad, which stops at the wall of the side slot."""
    occ = gmsh.model.occ
    root = sleeve.middle_slot_top
    large = band.radius_at(band.end, sleeve.cone_angle)
    profile = [
        (root, band.start),
        (band.small_diameter / 2, band.start),
        (large, band.end),
        (root, band.end),
    ]
    reach = 2 * MM * max(large, sleeve.layout.length)
    fold = occ.addBox(0, -reach, -reach, reach, reach + sleeve.fold_half_width * MM, 2 * reach)
    return occ.cut(_revolve(profile, 0, sleeve.layout.pitch / 2), [(3, fold)])[0]


def _slot(sleeve: SleeveGeometry, y: float, mouth: float, centre: float) -> Solids:
    """What a round-edged slitting saw removes, running in from the nose.

    The slot is open at x = mouth and ends in a half circle about x = centre. The saw's arc
    runs out toward the tail, which leaves no sharp corner for stress to gather in.
    """
    occ = gmsh.model.occ
    half_width = sleeve.slot_width / 2
    inward = math.copysign(1, centre - mouth)
    tip = centre + inward * half_width
    z = sleeve.neck_start + abs(tip - mouth)

    def section() -> Solids:
        outline = [
            (mouth, y - half_width),
            (centre, y - half_width),
            (tip, y),
            (centre, y + half_width),
            (mouth, y + half_width),
            (centre, y),
        ]
        a, b, c, d, e, middle = (occ.addPoint(px * MM, py * MM, z * MM) for px, py in outline)
        curves = [
            occ.addLine(a, b),
            occ.addCircleArc(b, middle, c),
            occ.addCircleArc(c, middle, d),
            occ.addLine(d, e),
            occ.addLine(e, a),
        ]
        occ.remove([(0, middle)])
        return [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]

    straight = occ.extrude(section(), 0, 0, (sleeve.layout.length - z) * MM)
    run_out = occ.revolve(section(), mouth * MM, 0, z * MM, 0, inward, 0, math.pi / 2)
    return occ.fuse(_solids(straight), _solids(run_out))[0]


def _solids(entities: Solids) -> Solids:
    return [(dim, tag) for dim, tag in entities if dim == 3]
