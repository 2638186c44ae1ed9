"""Build the slotted sleeve as an OpenCASCADE solid in its own axes, and mesh its cell 0."""

import math
from collections.abc import Sequence

import gmsh
import numpy as np

from hydrospindle.meshing.session import MM, Solids, face_outline, gmsh_session, solids_among
from hydrospindle.meshing.tetrahedra import SOLID_OPTIONS, mesh_gmsh_model
from hydrospindle.model.arrays import Floats
from hydrospindle.model.sleeve import Band, SleeveGeometry, Slot
from hydrospindle.model.solid import SolidMesh, locate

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
        return mesh_gmsh_model(name_faces(sleeve, solid))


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


def build_sleeve(sleeve: SleeveGeometry, whole: bool = False, clearance: float = 0.0) -> int:
    """Add the solid to the current gmsh model, in millimetres, and return its tag.

    Its bore has this radial `clearance` in m. A mesh has none, as it hardly changes the stiffness.
    """
    occ = gmsh.model.occ
    layout, bore = sleeve.layout, sleeve.layout.radius + clearance
    neck = max(sleeve.neck_bore / 2, 1.001 * bore)
    nose, outer = layout.length / 2, sleeve.outer_diameter / 2
    arc, sides = (math.tau, (1, -1)) if whole else (layout.pitch / 2, (1,))

    def all_round(solids: Solids) -> Solids:
        copies = [occ.copy(solids) for _ in range(1, layout.pads if whole else 1)]
        for pad, copy in enumerate(copies, 1):
            occ.rotate(copy, 0, 0, 0, 0, 0, 1, pad * layout.pitch)
        return [solid for each in (solids, *copies) for solid in each]

    wall = [
        (neck, sleeve.tail_start),
        (outer, sleeve.tail_start),
        (outer, nose),
        (bore, nose),
        (bore, -nose),
        (neck, -nose),
    ]
    bands = _band(sleeve, sleeve.rear_band, whole) + _band(sleeve, sleeve.front_band, whole)
    body, _ = occ.fuse(_revolve(wall, 0, arc), all_round(bands))

    floor, end = bore + sleeve.recess_depth, layout.recess_length / 2
    inside = 0.9 * layout.radius
    section = [(inside, -end), (floor, -end), (floor, end), (inside, end)]
    recess = _revolve(section, (layout.pitch - layout.recess_angle) / 2, layout.recess_angle)
    middle_slot, aside = _slot(sleeve, 0, sleeve.middle_slot), sleeve.slot_width + sleeve.web
    side_slots = [_slot(sleeve, side * aside, sleeve.side_slot) for side in sides]
    for tool in (recess, middle_slot, *side_slots):
        body, _ = occ.cut(body, all_round(tool))
    if len(body) != 1:
        raise RuntimeError(f"the slots cut the sleeve into {len(body)} pieces")

    # A line around the outside parts the thread from the neck.
    ring = occ.addCircle(0, 0, sleeve.neck_start * MM, outer * MM, angle1=0, angle2=arc)
    pieces, _ = occ.fragment(body, [(1, ring)])
    occ.synchronize()
    return next(tag for dim, tag in pieces if dim == 3)


def name_faces(sleeve: SleeveGeometry, solid: int, clearance: float = 0.0) -> dict[int, str]:
    """Return the tag (bore, band or thread) of each face that has one, by gmsh's number."""
    faces = (face for _, face in gmsh.model.getBoundary([(3, solid)], oriented=False))
    bore = sleeve.layout.radius + clearance
    names = {face: _tag_of_face(sleeve, bore, face_outline(face) / MM) for face in faces}
    return {face: name for face, name in names.items() if name}


def _tag_of_face(sleeve: SleeveGeometry, bore: float, outline: Floats) -> str | None:
    layout, tolerance = sleeve.layout, 1e-6 * sleeve.layout.radius
    radius, z = np.hypot(*outline[:, :2].T), outline[:, 2]

    def on(distance: Floats) -> bool:
        return bool(np.all(np.abs(distance) < tolerance))

    def within(values: Floats, limit: float | Floats) -> bool:
        return bool(np.all(values < limit + tolerance))

    if on(radius - sleeve.outer_diameter / 2) and within(z, sleeve.neck_start):
        return "thread"
    for band in (sleeve.rear_band, sleeve.front_band):
        if on(radius - band.small_diameter / 2 - (z - band.start) * math.tan(sleeve.cone_angle)):
            return "band"
    recess = (
        within(radius, bore + sleeve.recess_depth)
        and within(np.abs(z), layout.recess_length / 2)
        and within(radius * locate(layout.pads, outline)[1], radius * layout.recess_angle / 2)
    )
    return "bore" if recess or on(radius - bore) else None


def _revolve(profile: Sequence[tuple[float, float]], start: float, angle: float) -> Solids:
    """Sweep a polygon in (r, z) about the axis."""
    occ = gmsh.model.occ
    cos, sin = math.cos(start), math.sin(start)
    corners = [occ.addPoint(r * cos * MM, r * sin * MM, z * MM) for r, z in profile]
    lines = [occ.addLine(corners[i - 1], corners[i]) for i in range(len(corners))]
    face = occ.addPlaneSurface([occ.addCurveLoop(lines)])
    return solids_among(occ.revolve([(2, face)], 0, 0, 0, 0, 0, 1, angle))


def _band(sleeve: SleeveGeometry, band: Band, whole: bool) -> Solids:
    """Return the band over the pad, which stops at the wall of the side slot."""
    occ = gmsh.model.occ
    root = sleeve.middle_slot_top
    small, large = band.small_diameter / 2, band.radius_at(band.end, sleeve.cone_angle)
    profile = [(root, band.start), (small, band.start), (large, band.end), (root, band.end)]
    reach = 2 * MM * max(large, sleeve.layout.length)
    half_width, pitch = sleeve.fold_half_width * MM, sleeve.layout.pitch
    solid = _revolve(profile, 0, pitch if whole else pitch / 2)
    for angle in (0, pitch) if whole else (0,):
        fold = [(3, occ.addBox(0, -half_width, -reach, reach, 2 * half_width, 2 * reach))]
        occ.rotate(fold, 0, 0, 0, 0, 0, 1, angle)
        solid, _ = occ.cut(solid, fold)
    return solid


def _slot(sleeve: SleeveGeometry, y: float, slot: Slot) -> Solids:
    """Return the solid that a round-edged slitting saw removes, running in from the nose.

    The slot is open at x = mouth and ends in half an ellipse about x = centre. The saw's arc
    runs out toward the tail, which leaves no sharp corner for stress to gather in.
    """
    occ = gmsh.model.occ
    half_width = sleeve.slot_width / 2
    mouth, centre, tip = slot.mouth, slot.centre, slot.tip
    inward, z = math.copysign(1, centre - mouth), sleeve.neck_start + slot.run_out

    def section() -> Solids:
        low, high = y - half_width, y + half_width
        outline = [(mouth, low), (centre, low), (tip, y), (centre, high), (mouth, high)]
        a, b, c, d, e = (occ.addPoint(px * MM, py * MM, z * MM) for px, py in outline)
        middle = occ.addPoint(centre * MM, y * MM, z * MM)
        if sleeve.slot_end_ratio == 1:
            end = [occ.addCircleArc(b, middle, c), occ.addCircleArc(c, middle, d)]
        else:
            major = c if sleeve.slot_end_ratio > 1 else b
            end = [occ.addEllipseArc(one, middle, major, other) for one, other in ((b, c), (c, d))]
        curves = [occ.addLine(a, b), *end, occ.addLine(d, e), occ.addLine(e, a)]
        occ.remove([(0, middle)])
        return [(2, occ.addPlaneSurface([occ.addCurveLoop(curves)]))]

    straight = occ.extrude(section(), 0, 0, (sleeve.layout.length - z) * MM)
    run_out = occ.revolve(section(), mouth * MM, 0, z * MM, 0, inward, 0, math.pi / 2)
    return occ.fuse(solids_among(straight), solids_among(run_out))[0]
