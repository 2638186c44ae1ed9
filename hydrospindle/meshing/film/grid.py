"""Mesh a film whose recesses are all rectangular, in blocks between the lines of their edges.

The elements line up with the journal's motion, so a cavity is carried without smearing.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import pairwise

import gmsh

from hydrospindle.meshing.film.sector import BLOCK_OPTIONS, Piece, Sector
from hydrospindle.meshing.session import gmsh_session

_LARGEST_ALONG = 0.5
_ELEMENTS_ALONG = 4
_ELEMENTS_ON_A_LAND = 4
# A recess's corner is re-entrant, and the pressure gradient is infinite there.
_CORNER_SIZE_PER_LAND = 1 / 20
_GROWTH = 1.6
# Where the film is thin, the pressure falls to ambient in a narrow strip along each end.
_SIZE_AT_END = 0.12
# The pressure varies as the logarithm of the radius, so an element spans at most this part of it.
_SIZE_PER_RADIUS = 0.12
# Seen from a feed hole, an element of its recess's rim spans about this angle, in rad.
_ANGLE_AT_HOLE = 0.6


@dataclass
class _Axis:
    """The element sizes that are wanted along phi or along z, in radii.

    Attributes:
        largest: The size that holds everywhere.
        edges: The places that must be edges of elements.
        finest: Places with their own size, and the rate at which it grows away from them.
        bands: Stretches, from one place to another, with their own size.
    """

    largest: float
    edges: list[float]
    finest: list[tuple[float, float, float]] = field(default_factory=list)
    bands: list[tuple[float, float, float]] = field(default_factory=list)

    def add_land(self, start: float, end: float) -> None:
        """Ask for enough elements across a land between these places."""
        self.bands.append((start, end, (end - start) / _ELEMENTS_ON_A_LAND))

    def sizes_in(self, start: float, end: float) -> Callable[[float], float]:
        """Return the function from a place to its size, in the block between these places."""
        middle = (start + end) / 2
        largest = min([self.largest, *(size for a, b, size in self.bands if a < middle < b)])
        # gmsh asks thousands of times, and most of the finest places are too far away to matter.
        finest = [
            (place, least, growth)
            for place, least, growth in set(self.finest)
            if least + growth * max(start - place, place - end) < largest
        ]
        return lambda at: min(
            [largest, *[least + growth * abs(at - place) for place, least, growth in finest]]
        )


def mesh_grid(sector: Sector, arc: float, refinement: float) -> Piece:
    """Return the sector's mesh, with elements of at most `arc` / `refinement` rad."""
    axes = _wanted_sizes(sector, arc)
    stations = [sector.stations(number, axis.edges) for number, axis in enumerate(axes)]
    with gmsh_session(BLOCK_OPTIONS):
        geo = gmsh.model.geo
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
        for s, next_s in pairwise(stations[0]):
            for z, next_z in pairwise(stations[1]):
                add_block(
                    across[s, z], lengthwise[next_s, z], -across[s, next_z], -lengthwise[s, z]
                )
        geo.synchronize()

        # The first row and the first column of lines are sized, and all others copy them.
        sized, surface = {}, sector.layout.surface
        for number, lines in enumerate((across, lengthwise)):
            following = dict(pairwise(stations[number]))
            for key, line in lines.items():
                first = (key[0], stations[1][0]) if number == 0 else (stations[0][0], key[1])
                if key == first:
                    ends = key[number], following[key[number]]
                    slope = number * abs(float(surface.slope_at(sum(ends) / 2 * surface.radius)))
                    sized[line] = number, axes[number].sizes_in(*ends), slope
                else:
                    shift = key[0] - first[0], key[1] - first[1]
                    gmsh.model.mesh.setPeriodic(1, [line], [lines[first]], translation(*shift))

        def size(dim: int, tag: int, s: float, z: float, _normal: float, _size: float) -> float:
            if dim != 1 or tag not in sized:
                return 1.0
            number, size_at, slope = sized[tag]
            wanted = size_at((s, z)[number])
            if slope:
                radius = float(surface.radius_at(z * surface.radius)) / surface.radius
                wanted = min(wanted, _SIZE_PER_RADIUS * radius / slope)
            return wanted / refinement

        gmsh.model.mesh.setSizeCallback(size)
        return mesh_blocks()


def _wanted_sizes(sector: Sector, arc: float) -> tuple[_Axis, _Axis]:
    """Return the edges and the element sizes along phi and along z."""
    layout, scale = sector.layout, sector.layout.radius
    phi_edges, z_edges = sector.straight_edges()
    around = _Axis(arc, phi_edges)
    along = _Axis(min(_LARGEST_ALONG, layout.length / scale / _ELEMENTS_ALONG), z_edges)
    along.finest += [(z / scale, _SIZE_AT_END, _GROWTH) for z in layout.drained_edges]
    if layout.steps or layout.ring_grooves or layout.face_clearance:
        for start, end in pairwise(sorted(z_edges)):
            along.add_land(start, end)
    lands = dict(zip(layout.recesses, layout.lands, strict=True))
    for recess, original in sector.recesses():
        stretch = float(layout.surface.radius_at(recess.z)) / scale
        side, rear, front = (width / scale for width in lands[original])
        (first, last), (start, end) = recess.phi_range, (z / scale for z in recess.z_range)
        along.add_land(start - rear, start)
        along.add_land(end, end + front)
        if recess.is_ring:
            continue
        around.edges += [first, last]
        along.edges += [start, end]
        around.add_land(first - side / stretch, first)
        around.add_land(last, last + side / stretch)
        width = min(recess.angle * stretch, end - start)
        corner = _CORNER_SIZE_PER_LAND * min(side, rear, front, width, 0.25)
        around.finest += [(phi, corner / stretch, _GROWTH) for phi in (first, last)]
        along.finest += [(z, corner, _GROWTH) for z in (start, end)]
        if recess.feed_diameter:
            least = _ANGLE_AT_HOLE * width / 2
            around.finest.append((recess.phi, least / stretch, _ANGLE_AT_HOLE / 2))
            along.finest.append((recess.z / scale, least, _ANGLE_AT_HOLE / 2))
    return around, along


def translation(s: float, z: float) -> list[float]:
    """Return gmsh's affine transformation for a shift by (s, z)."""
    return [1, 0, 0, s, 0, 1, 0, z, 0, 0, 1, 0, 0, 0, 0, 1]


def add_block(*curves: int) -> None:
    """Add the plane surface that these four curves bound."""
    gmsh.model.geo.addPlaneSurface([gmsh.model.geo.addCurveLoop(list(curves))])


def mesh_blocks() -> Piece:
    """Mesh every surface of gmsh's present model as a structured block."""
    for _, surface in gmsh.model.getEntities(2):
        gmsh.model.mesh.setTransfiniteSurface(surface)
        gmsh.model.mesh.setRecombine(2, surface)
    gmsh.model.mesh.generate(2)
    gmsh.model.mesh.setOrder(2)
    return Piece.from_gmsh()
