"""The part of a film that is meshed, and how the whole is made from it.

Lengths are in radii here, so that gmsh's absolute tolerances suit every bearing. A place is then
(phi, z / radius).
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple, Self

import gmsh
import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.film_layout import EDGE_TOLERANCE, FilmLayout
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.recess import Recess

QUAD9 = 10
# These keep gmsh from evening out the sizes that are asked for.
BLOCK_OPTIONS = {
    "Mesh.RecombinationAlgorithm": 0,  # the default would make every count of elements even
    "Mesh.SmoothRatio": 100,  # and would slow the growth of their sizes
    "Mesh.Smoothing": 0,
    "Mesh.LcIntegrationPrecision": 1e-4,
}


class Piece(NamedTuple):
    """A sector's nodes, and the nine nodes of each of its elements in VTK's order."""

    points: Floats
    cells: Ints

    @classmethod
    def from_gmsh(cls) -> Self:
        """Return the nine-node quadrilaterals of gmsh's present model."""
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        order = np.argsort(tags)
        cells = np.searchsorted(tags[order], gmsh.model.mesh.getElementsByType(QUAD9)[1])
        return cls(coordinates.reshape(-1, 3)[order, :2], cells.reshape(-1, 9))


@dataclass(frozen=True)
class Sector:
    """A rectangle of the unrolled film.

    Attributes:
        ranges: Its first and last phi, and its first and last z.
        mirrored: Whether the whole has its mirror image in phi, and that in z.
    """

    layout: FilmLayout
    ranges: tuple[tuple[float, float], tuple[float, float]]
    mirrored: tuple[bool, bool]

    @classmethod
    def of(cls, layout: FilmLayout) -> Self:
        """Return the smallest sector of this layout."""
        across, along = layout.is_symmetric(across=-1), layout.is_symmetric(along=-1)
        start, end = 0.0 if across else _seam(layout), layout.length / layout.radius / 2
        ranges = (start, start + layout.pitch / (1 + across)), (0.0 if along else -end, end)
        return cls(layout, ranges, (across, along))

    def recesses(self) -> Iterator[tuple[Recess, Recess]]:
        """Yield each recess within a turn of the sector, as it lies there and in the layout."""
        for recess in self.layout.recesses:
            turns = round((sum(self.ranges[0]) / 2 - recess.phi) / math.tau)
            for more in (-1, 0, 1):
                yield recess.mapped(math.tau * (turns + more)), recess

    def straight_edges(self) -> tuple[list[float], list[float]]:
        """Return the phi of each edge that runs the whole length, and the z of each circle."""
        layout, half = self.layout, self.layout.groove_angle / 2
        start = self.ranges[0][0]
        edges = (centre + side for centre in layout.grooves for side in (-half, half))
        circles = [*layout.drained_edges, *(z for step in layout.steps for z in step[:2])]
        circles += [z for recess in layout.recesses if recess.is_ring for z in recess.z_range]
        circles += [face.start for face in layout.surface.faces]
        return [start + (phi - start) % math.tau for phi in edges], [
            z / layout.radius for z in circles
        ]

    def stations(self, axis: int, places: Iterable[float]) -> list[float]:
        """Return both limits of phi (axis 0) or z (axis 1), and these places between, each once."""
        (start, end), found = self.ranges[axis], [self.ranges[axis][0]]
        for place in sorted(places):
            if found[-1] + EDGE_TOLERANCE / 2 < place < end - EDGE_TOLERANCE / 2:
                found.append(place)
        return [start, *found[1:], end]

    def whole(self, piece: Piece) -> tuple[Floats, Ints]:
        """Return the nodes (s, z) in m and the elements of the whole film."""
        layout = self.layout
        copies = [
            piece.points * (across, along) + (repeat * layout.pitch, 0)
            for repeat in range(layout.repeats)
            for across in (1, -1)[: 1 + self.mirrored[0]]
            for along in (1, -1)[: 1 + self.mirrored[1]]
        ]
        points = np.vstack(copies)
        cells = np.vstack([piece.cells + i * len(piece.points) for i in range(len(copies))])
        kept, merged = np.unique(first_coincident(points, 1e-9), return_inverse=True)
        return points[kept] * layout.radius, merged[cells]


def _seam(layout: FilmLayout) -> float:
    """Return the angle at which to cut the film open: in a groove, or else far from all corners."""
    if layout.grooves:
        return layout.grooves[0] % layout.pitch - layout.pitch
    avoided = []
    for recess in (each for each in layout.recesses if not each.is_ring):
        hole = (recess.feed_diameter or 0.0) / 2 / float(layout.surface.radius_at(recess.z))
        avoided += [*recess.phi_range, *(recess.phi + np.linspace(-hole, hole, 9))]
        avoided += [recess.phi + phi for phi, _ in recess.corners]
    angles = np.sort(np.mod(avoided, layout.pitch))
    widths = np.diff(angles, append=angles[0] + layout.pitch)
    middles = angles + widths / 2
    # A cut through the lands keeps each recess in one piece on a map.
    is_cut = [
        any((middle - each.phi_range[0]) % layout.pitch < each.angle for each in layout.recesses)
        for middle in middles
    ]
    return float(middles[np.argmax(widths / np.where(is_cut, 100, 1))]) - layout.pitch
