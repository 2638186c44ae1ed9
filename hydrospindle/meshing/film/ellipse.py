"""Mesh a quarter of a pad that has an elliptical recess at its centre, in three blocks."""

import math

import gmsh
import numpy as np

from hydrospindle.meshing.film.grid import add_block, mesh_blocks
from hydrospindle.meshing.film.sector import BLOCK_OPTIONS, Piece
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.model.arrays import Floats
from hydrospindle.model.layout import PadLayout


def mesh_around_ellipse(layout: PadLayout, arc: float, refinement: float) -> Piece:
    """Return the mesh of a quarter of pad 1, with elements at most `arc` / `refinement` rad."""
    with gmsh_session(BLOCK_OPTIONS):
        _add_blocks(layout, arc, refinement)
        points, cells = mesh_blocks()
    return Piece(_onto_ellipse(layout, points), cells)


def _add_blocks(layout: PadLayout, arc: float, refinement: float) -> None:
    """Build the recess, and two blocks from its rim to the pad's edge and end.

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
    add_block(radii[0], low, high, radii[1])
    add_block(spokes[0], rim[0], -spokes[1], -low)
    add_block(spokes[1], rim[1], -spokes[2], -high)
    geo.synchronize()

    def nodes(length: float, least: int) -> int:
        return 1 + math.ceil(refinement * max(length / arc, least))

    for curves, length in (((low, rim[0], radii[1]), end), ((high, rim[1], radii[0]), edge)):
        for curve in curves:
            gmsh.model.mesh.setTransfiniteCurve(curve, nodes(length, 6))
    count = nodes(math.hypot(edge - a / 2**0.5, end - b / 2**0.5), 4)
    for line in spokes:
        gmsh.model.mesh.setTransfiniteCurve(line, count, coef=3 ** (1 / count))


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
