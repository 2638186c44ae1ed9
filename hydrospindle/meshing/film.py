"""Mesh the film with nine-node quadrilaterals, following the edges of recesses and grooves.

gmsh meshes a quarter of one pad. Mirroring and repeating it gives the mesh every symmetry of
the bearing, so a centred journal gets no force from the discretisation. Around rectangular
recesses the elements line up with the journal's motion, so a cavity is carried without smearing.
"""

import math
from itertools import pairwise

import gmsh
import numpy as np

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_mesh import FilmMesh, first_coincident
from hydrospindle.model.layout import PadLayout

# Lengths are in radii, so that gmsh's absolute tolerances suit every bearing.
_LARGEST_ARC = math.radians(5)
# A plain bearing needs finer elements: its coefficients depend on where the film ruptures.
_LARGEST_PLAIN_ARC = math.radians(4.5)
_LARGEST_ALONG = 0.5
_ELEMENTS_PER_WAVE = 4
_ELEMENTS_ALONG = 4
_ELEMENTS_ON_A_LAND = 4
# A recess's corner is re-entrant, and the pressure gradient is infinite there.
_CORNER_SIZE_PER_LAND = 1 / 20
_GROWTH = 1.6
# Where the film is thin, the pressure falls to ambient in a narrow strip along each end.
_SIZE_AT_END = 0.12
_QUAD9 = 10


def mesh_film(layout: PadLayout, highest_order: int = 0, refinement: float = 1.0) -> FilmMesh:
    """Return the mesh of the whole film.

    Args:
        layout: The bearing's pads, recesses and grooves.
        highest_order: The order of the shortest wave of form error that the mesh must resolve.
        refinement: The divisor of every element size.
    """
    largest = _LARGEST_ARC if layout.recess_count else _LARGEST_PLAIN_ARC
    arc = min(largest, math.tau / (_ELEMENTS_PER_WAVE * max(highest_order, 1)))
    quarter = _mesh_quarter(layout, arc, refinement)
    copies = [
        (quarter.points * (across, along) + (pad * layout.pitch * layout.radius, 0), pad + 1)
        for pad in range(layout.pads)
        for across in (1, -1)
        for along in (1, -1)
    ]
    points = np.vstack([points for points, _ in copies])
    cells = np.vstack([quarter.cells + i * len(quarter.points) for i in range(len(copies))])
    kept, merged = np.unique(first_coincident(points, 1e-9 * layout.radius), return_inverse=True)
    recess = np.concatenate([quarter.recess * number for _, number in copies])
    return FilmMesh(points[kept], merged[cells], recess)


def _mesh_quarter(layout: PadLayout, arc: float, refinement: float) -> FilmMesh:
    """Return the mesh of a quarter of pad 1, with elements at most `arc` / `refinement` rad."""
    options = {
        "Mesh.RecombinationAlgorithm": 0,  # the default would make every count of elements even
        "Mesh.SmoothRatio": 100,  # and would slow the growth of their sizes
        "Mesh.Smoothing": 0,
        "Mesh.LcIntegrationPrecision": 1e-4,
    }
    with gmsh_session(options):
        build = _around_ellipse if layout.recess_shape == "elliptical" else _grid
        surfaces = build(layout, arc, refinement)
        for surface in surfaces:
            gmsh.model.mesh.setTransfiniteSurface(surface)
            gmsh.model.mesh.setRecombine(2, surface)
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        blocks = [gmsh.model.mesh.getElementsByType(_QUAD9, surface)[1] for surface in surfaces]
    order = np.argsort(tags)
    recess = np.zeros(sum(map(len, blocks)) // 9, dtype=np.int64)
    recess[: len(blocks[0]) // 9] = layout.recess_count > 0
    points = coordinates.reshape(-1, 3)[order, :2]
    if layout.recess_shape == "elliptical":
        points = _onto_ellipse(layout, points)
    return FilmMesh(
        points=points * layout.radius,
        cells=np.searchsorted(tags[order], np.concatenate(blocks)).reshape(-1, 9),
        recess=recess,
    )


def _grid(layout: PadLayout, arc: float, refinement: float) -> list[int]:
    """Build rectangular blocks in gmsh, and return their surfaces with the recess's first."""
    geo = gmsh.model.geo
    edge, end = layout.pad_angle / 2, layout.length / layout.diameter
    along = min(_LARGEST_ALONG, 2 * end / _ELEMENTS_ALONG)
    stations = [[0, edge], [0, end]]
    finest: list[list[tuple[float, float]]] = [[], [(end, _SIZE_AT_END)]]
    if layout.recess_count:
        corner = (layout.recess_angle / 2, layout.recess_length / layout.diameter)
        land = min(edge - corner[0], end - corner[1], 2 * corner[0], 2 * corner[1], 0.25)
        for axis in (0, 1):
            stations[axis].insert(1, corner[axis])
            finest[axis].append((corner[axis], _CORNER_SIZE_PER_LAND * land))

    points = {(s, z): geo.addPoint(s, z, 0) for s in stations[0] for z in stations[1]}
    across = {
        (a, z): geo.addLine(points[a, z], points[b, z])
        for a, b in pairwise(stations[0])
        for z in stations[1]
    }
    lengthwise = {
        (s, a): geo.addLine(points[s, a], points[s, b])
        for s in stations[0]
        for a, b in pairwise(stations[1])
    }
    surfaces = [
        _block(across[s, z], lengthwise[next_s, z], -across[s, next_z], -lengthwise[s, z])
        for s, next_s in pairwise(stations[0])
        for z, next_z in pairwise(stations[1])
    ]
    geo.synchronize()
    runs_across = set(across.values())
    on_land = {line for (s, _), line in across.items() if s} | {
        line for (_, z), line in lengthwise.items() if z
    }

    def size(dim: int, tag: int, s: float, z: float, _normal: float, _size: float) -> float:
        if dim != 1:
            return 1.0
        axis, at = (0, s) if tag in runs_across else (1, z)
        graded = (least + _GROWTH * abs(at - place) for place, least in finest[axis])
        largest = (arc, along)[axis]
        if tag in on_land:
            largest = min(largest, (stations[axis][2] - stations[axis][1]) / _ELEMENTS_ON_A_LAND)
        return min([largest, *graded]) / refinement

    gmsh.model.mesh.setSizeCallback(size)
    return surfaces


def _around_ellipse(layout: PadLayout, arc: float, refinement: float) -> list[int]:
    """Build the recess, and two blocks from its rim to the pad's edge and end, and return them.

    They are meshed as a unit square within a square of side two, which `_onto_ellipse` maps.
    """
    geo = gmsh.model.geo
    edge, end = layout.pad_angle / 2, layout.length / layout.diameter
    a, b = layout.recess_angle / 2, layout.recess_length / layout.diameter
    places = [(0, 0), (1, 0), (1, 1), (0, 1), (2, 0), (2, 2), (0, 2)]
    centre, side, middle, top, out_side, corner, out_top = (geo.addPoint(*p, 0) for p in places)
    low, high = geo.addLine(side, middle), geo.addLine(middle, top)
    radii = [geo.addLine(centre, side), geo.addLine(top, centre)]
    spokes = [geo.addLine(*pair) for pair in ((side, out_side), (middle, corner), (top, out_top))]
    rim = [geo.addLine(out_side, corner), geo.addLine(corner, out_top)]
    surfaces = [
        _block(radii[0], low, high, radii[1]),
        _block(spokes[0], rim[0], -spokes[1], -low),
        _block(spokes[1], rim[1], -spokes[2], -high),
    ]
    geo.synchronize()

    def nodes(length: float, least: int) -> int:
        return 1 + math.ceil(refinement * max(length / arc, least))

    for curves, length in (((low, rim[0], radii[1]), end), ((high, rim[1], radii[0]), edge)):
        for curve in curves:
            gmsh.model.mesh.setTransfiniteCurve(curve, nodes(length, 6))
    count = nodes(math.hypot(edge - a / 2**0.5, end - b / 2**0.5), 4)
    for line in spokes:
        gmsh.model.mesh.setTransfiniteCurve(line, count, coef=3 ** (1 / count))
    return surfaces


def _onto_ellipse(layout: PadLayout, points: Floats) -> Floats:
    """Map the nodes from the two squares onto the elliptical recess and its lands.

    Every node follows one smooth map, so that no element folds over, however narrow the land.
    """
    axes = np.array([layout.recess_angle / 2, layout.recess_length / layout.diameter])
    corner = np.array([layout.pad_angle / 2, layout.length / layout.diameter])

    def rim(on_square: Floats) -> Floats:
        angle = np.pi / 4 * (1 + on_square[:, 1:] - on_square[:, :1])
        return axes * np.hstack([np.cos(angle), np.sin(angle)])

    x, y = points.T[:, :, None]
    inside = x * rim(np.hstack([x**0, y])) + y * rim(np.hstack([x, y**0])) - x * y * axes / 2**0.5
    out = np.maximum(points.max(axis=1, keepdims=True), 1)
    outside = (2 - out) * rim(points / out) + (out - 1) * corner * points / out
    return np.where(out > 1, outside, inside)


def _block(*curves: int) -> int:
    """Add the plane surface that these curves bound, and return its tag."""
    return gmsh.model.geo.addPlaneSurface([gmsh.model.geo.addCurveLoop(list(curves))])
