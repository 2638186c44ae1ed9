"""Mesh the inside of a rectangular or elliptical recess in rings, from its feed hole to its rim.

The pressure around a hole varies as the logarithm of the distance, and so do the rings' widths.
"""

import math

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import EDGES, FilmMesh

# These are widths of a ring, as the logarithm of its outer over its inner radius.
_WIDEST_RING = 0.6
_RING_AT_RIM = 0.08
# A dished floor meets the lands, so its resistance lies in a narrow strip along the rim.
_RING_AT_DISHED_RIM = 0.006
_GROWTH = 1.4
# The hole is one more ring. It ends at this fraction of its radius, as elements need four corners.
_PINHOLE = 1e-3
# A ring's element has these of its edge's three nodes, on these of its three circles.
_ALONG_EDGE, _INWARD = [0, 2, 2, 0, 1, 2, 1, 0, 1], [0, 0, 2, 2, 0, 1, 2, 1, 1]


def with_feed_holes(mesh: FilmMesh, layout: FilmLayout, refinement: float) -> FilmMesh:
    """Return the mesh with rings in each recess that has a hole. A polygon has its hole already."""
    for number, recess in enumerate(layout.recesses, 1):
        if not recess.feed_diameter or recess.corners:
            continue
        inside = mesh.recess == number
        edges = mesh.cells[inside][:, EDGES].reshape(-1, 3)
        edges = edges[np.isin(edges[:, 1], mesh.cells[~inside])]
        rim, edges = np.unique(edges, return_inverse=True)

        # The distances from the hole are those on the true surface.
        metric = np.array([float(layout.surface.radius_at(recess.z)) / layout.radius, 1.0])
        phi, z = recess.offsets(mesh.points[rim, 0] / layout.radius, mesh.points[rim, 1])
        spokes = np.column_stack([phi * layout.radius, z])
        to_hole = recess.feed_diameter / 2 / np.linalg.norm(spokes * metric, axis=1)
        at_rim = _RING_AT_DISHED_RIM if recess.is_dished else _RING_AT_RIM
        powers = _circles(float(-np.log(to_hole).mean()), at_rim, refinement)
        fractions = np.vstack([to_hole ** powers[1:, None], np.outer([0.5, _PINHOLE], to_hole)])
        points = mesh.points[rim] - (1 - fractions[..., None]) * spokes

        added = len(mesh.points) + np.arange(fractions.size).reshape(fractions.shape)
        circles = np.vstack([rim, added])
        rings = [
            circles[first + np.array(_INWARD), edges[:, _ALONG_EDGE]]
            for first in range(0, len(circles) - 1, 2)
        ]
        cells = np.vstack([mesh.cells[~inside], *rings])
        numbers = np.append(mesh.recess[~inside], np.full(len(rings) * len(edges), number))
        mesh = FilmMesh(np.vstack([mesh.points, points.reshape(-1, 2)]), cells, numbers)
    return mesh


def _circles(span: float, at_rim: float, refinement: float) -> Floats:
    """Return where the rings' edges and middles lie, from 0 at the rim to 1 at the hole.

    `span` is the logarithm of the rim's distance over the hole's radius.
    """
    depth = np.linspace(0, 1, 400) ** 3 * span
    widths = np.minimum(at_rim + math.log1p(_GROWTH) * depth, _WIDEST_RING) / refinement
    counted = np.append(0, np.cumsum(np.diff(depth) / widths[1:]))
    rings = max(math.ceil(counted[-1]), 2)
    edges = np.interp(np.linspace(0, counted[-1], rings + 1), counted, depth / span)
    return np.interp(np.arange(2 * rings + 1) / 2, np.arange(rings + 1), edges)
