"""The views of a fixed bush, and of the unrolled bore of any journal bearing."""

import math

import numpy as np
import shapely
from shapely import affinity

from hydrospindle.model.fixed_bush import FixedBush
from hydrospindle.model.recess import Recess
from hydrospindle.postprocess.drawings import numbers as n
from hydrospindle.postprocess.drawings.view import View, circle, polygon


def with_mirror_image(upper: shapely.Geometry, lower: shapely.Geometry) -> shapely.Geometry:
    """Return an axial section from its two halves, which are both given above the axis."""
    return shapely.GeometryCollection(
        [*shapely.get_parts(upper), *shapely.get_parts(affinity.scale(lower, 1, -1, origin=(0, 0)))]
    )


def draw_axis(view: View, start: float, end: float) -> None:
    """Draw the axis of a part that lies between two axial positions, in m."""
    view.line([start - 0.04 * (end - start), end + 0.04 * (end - start)], "centre")


def draw_cross(view: View, radius: float) -> None:
    """Draw the axes x and y across a round part of this radius, in m."""
    for way in (1, 1j):
        view.line([-1.06 * radius * way, 1.06 * radius * way], "centre")
    view.label(1.13 * radius, "x")
    view.label(1.13j * radius, "y")


def radial_slot(angle: float, width: float, start: float, end: float) -> shapely.Polygon:
    """Return a slot or a hole in a cross-section, from one radius to another in m."""
    corners = np.array([start, end, end, start]) + 0.5j * width * np.array([-1, -1, 1, 1])
    return polygon(corners * np.exp(1j * angle))


def _half_section(bush: FixedBush, angle: float) -> shapely.Geometry:
    """Return the steel in the half-plane from the axis toward a direction, in rad."""
    cuts, reach = [], bush.length / bush.cosine
    for recess in (each for each in bush.recesses if not each.is_ring):
        phi = recess.phi + math.remainder(angle - bush.first_pad_at - recess.phi, math.tau)
        crossed = shapely.Polygon(recess.outline()) & shapely.LineString(
            [(phi, -reach), (phi, reach)]
        )
        for part in (each for each in shapely.get_parts(crossed) if each.length):
            z = np.linspace(part.bounds[1], part.bounds[3], 21 if recess.is_dished else 2)
            floor = list(map(bush.place, z, recess.depth_at(phi + 0 * z, z)))
            cuts.append(shapely.Polygon([*floor, (floor[-1][0], 0), (floor[0][0], 0)]))
    if any(abs(math.remainder(angle - each, math.tau)) < 1e-6 for each in bush.groove_angles):
        cuts.append(bush.hollow(-reach, reach, bush.groove_depth))
    for toward, at, size in bush.holes():
        if abs(math.remainder(angle - toward, math.tau)) < 1e-6:
            cuts.append(shapely.box(at - size / 2, 0, at + size / 2, bush.outer_diameter))
    return bush.profile() - shapely.union_all(cuts)


def axial_section(bush: FixedBush, tolerance: float) -> View:
    """Return the section through recess 1, with the bore's diameter to this tolerance in m."""
    view = View(f"Axial section: nose to the right, {n.direction(bush.first_pad_at)} on top")
    halves = (_half_section(bush, bush.first_pad_at + turn) for turn in (0, math.pi))
    view.region(with_mirror_image(*halves), "steel")
    half, outer = bush.overall_length / 2, bush.outer_diameter / 2
    ends = [complex(*bush.place(side * bush.length / 2 / bush.cosine)) for side in (-1, 1)]
    for end in ends:
        view.line([end.conjugate(), end])
    draw_axis(view, -half, half)
    axial, radius = bush.place(0.0)
    bore = f"Ø{n.with_limits(2 * radius, tolerance / bush.cosine)}"
    if bush.slope:
        view.dimension(axial - 1j * radius, axial + 1j * radius, bore, "left", 0)
        _draw_cone(view, bush, *ends)
    else:
        view.dimension(ends[0].conjugate(), ends[0], bore, "left")
    view.dimension(-half - 1j * outer, -half + 1j * outer, f"Ø{n.size(2 * outer)}", "left", 2)
    view.dimension(-half - 1j * outer, half - 1j * outer, n.size(2 * half), "bottom")
    if bush.faces:
        _draw_faces(view, bush)
    if bush.recesses:
        axial = bush.place(bush.recesses[0].z)[0]
        hole = bush.feed_diameters[0]
        view.dimension(
            axial - hole / 2 + 1j * outer, axial + hole / 2 + 1j * outer, f"Ø{n.size(hole)}", "top"
        )
    return view


def _draw_cone(view: View, bush: FixedBush, rear: complex, front: complex) -> None:
    """Draw a cone's lands behind its recesses, with its angle and the diameters at its ends."""
    view.line([rear, front], "thin")
    view.line([rear.conjugate(), front.conjugate()], "thin")
    for end, side in ((rear, "left"), (front, "right")):
        view.dimension(end.conjugate(), end, f"(Ø{n.size(2 * end.imag)})", side)
    view.label(
        (rear + 0.97 * (front - rear)).conjugate(),
        f"half-angle {n.angle(math.asin(abs(bush.slope)))}",
        14 - 12j,
    )


def _draw_faces(view: View, bush: FixedBush) -> None:
    """Draw the ring recesses of a Yates bearing's faces, with their sizes."""
    layout, face, half = bush.layout, bush.faces[-1], bush.overall_length / 2
    ring = layout.radius + face.length
    for end in (-half, half):
        view.line([end - 1j * ring, end + 1j * ring])
    for row, edge in enumerate((ring, layout.surface.largest_radius), 1):
        view.dimension(half - 1j * edge, half + 1j * edge, f"Ø{n.size(2 * edge)}", "right", row)
    floor = half - face.depth - 1j * (layout.radius + face.length / 2)
    view.dimension(floor, floor + face.depth, f"{n.size(face.depth)}, both ends", "bottom", 2)


def _wedge(bush: FixedBush, recess: Recess, z: float) -> list[shapely.Polygon]:
    """Return what a recess takes from the cross-section at a z of the film."""
    across = shapely.LineString([(recess.phi - math.tau, z), (recess.phi + math.tau, z)])
    found = []
    for part in (
        each
        for each in shapely.get_parts(shapely.Polygon(recess.outline()) & across)
        if each.length
    ):
        phi = np.linspace(part.bounds[0], part.bounds[2], 41)
        floor = np.array([bush.place(z, each)[1] for each in recess.depth_at(phi, z + 0 * phi)])
        found.append(polygon([*floor * np.exp(1j * (phi + bush.first_pad_at)), 0]))
    return found


def cross_section(bush: FixedBush) -> View:
    """Return the section through the middle of recess 1, as seen from the nose."""
    z = bush.recesses[0].z if bush.recesses else 0.0
    axial = bush.place(z)[0]
    view, outer = (
        View(f"Cross-section at z = {n.size(axial)}, from the nose"),
        bush.outer_diameter / 2,
    )
    turned = bush.profile() & shapely.LineString([(axial, 0), (axial, 2 * outer)])
    cuts = [polygon(circle(0, turned.bounds[1]))]
    cuts += [cut for each in bush.recesses if not each.is_ring for cut in _wedge(bush, each, z)]
    floor = bush.place(z, bush.groove_depth)[1]
    cuts += [radial_slot(each, bush.groove_width, 0, floor) for each in bush.groove_angles]
    cuts += [
        radial_slot(to, size, 0, 2 * outer)
        for to, at, size in bush.holes()
        if abs(at - axial) < size / 2
    ]
    view.region(polygon(circle(0, outer)) - shapely.union_all(cuts), "steel")
    number_recesses(view, bush, z)
    draw_cross(view, outer)
    if bush.recesses and not bush.recesses[0].is_ring:
        first = bush.recesses[0]
        toward = np.exp(1j * (bush.first_pad_at - first.angle / 4 * (not first.is_dished)))
        view.label(
            toward * bush.place(z, first.depth)[1],
            f"{n.size(first.depth)} deep",
            14 * toward + math.copysign(9, toward.imag) * 1j,
        )
    return view


def number_recesses(view: View, bush: FixedBush, z: float) -> None:
    """Write the number of each recess that a cross-section at this z of the film goes through."""
    for number, recess in enumerate(bush.recesses, 1):
        if recess.z_range[0] < z < recess.z_range[1]:
            toward = np.exp(1j * (bush.first_pad_at + recess.phi + min(0.12, recess.angle / 4)))
            view.label(0.84 * bush.layout.radius * toward, str(number))


def unrolled_bore(bush: FixedBush) -> View:
    """Return the bore cut open beside recess 1. The nose is on top, and angles rise rightward."""
    layout, view = (
        bush.layout,
        View("The bore unrolled, as seen through the wall from outside, with the nose on top"),
    )
    radius, half = layout.radius, bush.length / 2
    grooves = [phi % math.tau - math.tau for phi in layout.grooves]
    start = max(grooves) if grooves else -math.pi / max(layout.repeats, 2)
    whole = shapely.box(radius * start, -half, radius * (start + math.tau), half)

    def add(shape: shapely.Geometry, is_filled: bool = True) -> None:
        for turn in (-1, 0, 1):
            view.region(
                whole & affinity.translate(shape, turn * math.tau * radius),
                "oil" if is_filled else None,
            )

    view.region(whole, None)
    for band in (*layout.ring_grooves, *layout.steps):
        low, high = (bush.cosine * each for each in band[:2])
        view.region(
            shapely.box(whole.bounds[0], low, whole.bounds[2], high), None if band.depth else "oil"
        )
    for phi in grooves:
        add(
            shapely.box(
                radius * phi - bush.groove_width / 2,
                -half,
                radius * phi + bush.groove_width / 2,
                half,
            )
        )
    for number, recess in enumerate(bush.recesses, 1):
        phi = start + math.pi if recess.is_ring else start + (recess.phi - start) % math.tau
        add(
            shapely.Polygon(
                (recess.outline() + np.array([phi - recess.phi, 0])) * (radius, bush.cosine)
            )
        )
        beside = (
            0.28 * recess.angle * radius
            if recess.length < 0.4 * bush.length
            else 0.3j * recess.length
        )
        view.label(radius * phi + 1j * bush.cosine * recess.z + beside, str(number))
    for toward, z, size in bush.holes():
        view.line(
            circle(
                radius * (start + (toward - bush.first_pad_at - start) % math.tau) + 1j * z,
                size / 2,
            )
        )
    _dimension_bore(view, bush, start)
    return view


def _dimension_bore(view: View, bush: FixedBush, start: float) -> None:
    """Give the sizes of recess 1 and of the first groove. The notes have all the others."""
    layout, radius, half = bush.layout, bush.layout.radius, bush.length / 2
    left, right = radius * start, radius * (start + math.tau)
    view.dimension(
        left - 1j * half,
        right - 1j * half,
        f"360°, from {n.direction(start + bush.first_pad_at)}",
        "bottom",
    )
    view.dimension(right - 1j * half, right + 1j * half, n.size(bush.length), "right")
    if bush.recesses:
        first = bush.recesses[0]
        (west, east), (rear, front) = (
            radius * np.array(first.phi_range),
            bush.cosine * np.array(first.z_range),
        )
        if not first.is_ring:
            view.dimension(west + 1j * front, east + 1j * front, n.angle(first.angle), "top")
        edge = left if first.is_ring else west
        view.dimension(edge + 1j * rear, edge + 1j * front, n.size(front - rear), "left")
        view.dimension(edge + 1j * front, left + 1j * half, n.size(half - front), "left", 2)
    if len(layout.grooves) > 1:
        second = radius * (
            start + sorted((phi - start + 1e-9) % math.tau for phi in layout.grooves)[1]
        )
        view.dimension(
            left + 1j * half, second + 1j * half, n.angle(second / radius - start), "top", 2
        )
        wall = second - bush.groove_width / 2 + 1j * half
        view.dimension(wall, wall + bush.groove_width, n.size(bush.groove_width), "top")
