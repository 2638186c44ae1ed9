"""Mesh a film with recesses of any outline: in triangles, each cut into three quadrilaterals."""

import math
from collections.abc import Callable

import gmsh
import numpy as np

from hydrospindle.meshing.film.grid import translation
from hydrospindle.meshing.film.sector import QUAD9, Piece, Sector
from hydrospindle.meshing.session import gmsh_session
from hydrospindle.model.recess import Recess

_OPTIONS = {
    "General.Verbosity": 1,  # a folded element is no fault yet, as the mesh is then made again
    "Mesh.Algorithm": 6,
    "Mesh.SubdivisionAlgorithm": 1,
    "Mesh.MeshSizeExtendFromBoundary": 0,
    "Mesh.LcIntegrationPrecision": 1e-2,
    "Mesh.SmoothRatio": 100,
}
# These size a triangle, which is twice as large as its elements.
_SIZE_PER_ARC = 3.0
_SIZE_PER_LAND = 1.6
_CORNER_SIZE_PER_LAND = 1 / 4
_GROWTH = 1.3
# Along a curved rim, a triangle's side turns by at most this angle, in rad.
_TURN = 0.9
# An element that folds over is cured by smaller ones, so the sizes are divided by these in turn.
_ATTEMPTS = (1.0, 1.3, 1.8, 2.5, 4.0)


def mesh_freely(sector: Sector, arc: float, refinement: float) -> Piece:
    """Return the sector's mesh, with elements of about `arc` / `refinement` rad at most."""
    size_at = _size_function(sector, _SIZE_PER_ARC * arc)
    for finer in _ATTEMPTS:
        if piece := _try_mesh(sector, size_at, finer * refinement):
            return piece
    raise RuntimeError("the film could not be meshed without folded elements")


def _try_mesh(
    sector: Sector, size_at: Callable[[float, float], float], finer: float
) -> Piece | None:
    """Return the mesh with all sizes divided by `finer`, or None if an element is folded."""
    curvature = {"Mesh.MeshSizeFromCurvature": round(finer * math.tau / _TURN)}
    with gmsh_session(_OPTIONS | curvature):
        _draw(sector)
        if not sector.mirrored[0]:
            _match_seams(sector)
        gmsh.model.mesh.setSizeCallback(
            lambda _d, _t, s, z, _n, own: min(own, size_at(s, z) / finer)
        )
        gmsh.model.mesh.generate(2)
        gmsh.model.mesh.setOrder(2)
        elements = gmsh.model.mesh.getElementsByType(QUAD9)[0]
        is_sound = gmsh.model.mesh.getElementQualities(elements, "minSJ").min() > 0
        return Piece.from_gmsh() if is_sound else None


def _draw(sector: Sector) -> None:
    """Draw the sector in gmsh, cut up by the edges of all recesses, holes, grooves and steps."""
    occ, ((first, last), (start, end)) = gmsh.model.occ, sector.ranges

    def line(*ends: tuple[float, float]) -> int:
        return occ.addLine(*(occ.addPoint(*each, 0) for each in ends))

    phi_edges, z_edges = (
        sector.stations(*each)[1:-1] for each in enumerate(sector.straight_edges())
    )
    curves = [line((phi, start), (phi, end)) for phi in phi_edges]
    curves += [line((first, z), (last, z)) for z in z_edges]
    scale = np.array([1, sector.layout.radius])
    for recess, _ in sector.recesses():
        if recess.is_ring or recess.phi_range[0] >= last or recess.phi_range[1] <= first:
            continue
        middle = (recess.phi, recess.z) / scale
        if recess.shape == "elliptical":
            curves.append(_add_ellipse(*middle, *(recess.angle, recess.length) / scale / 2))
            continue
        corners = recess.outline() / scale
        curves += [line(*pair) for pair in zip(corners, np.roll(corners, -1, axis=0), strict=True)]
        if recess.corners and recess.feed_diameter:
            radii = sector.layout.surface.radius_at(recess.z), sector.layout.radius
            curves.append(_add_ellipse(*middle, *(recess.feed_diameter / 2 / r for r in radii)))
    rectangle = occ.addRectangle(first, start, 0, last - first, end - start)
    occ.fragment([(2, rectangle)], [(1, curve) for curve in curves])
    occ.synchronize()
    outside = [
        each for each in gmsh.model.getEntities(1) if not len(gmsh.model.getAdjacencies(*each)[0])
    ]
    occ.remove(outside, recursive=True)
    occ.synchronize()


def _add_ellipse(s: float, z: float, across: float, along: float) -> int:
    """Add the ellipse with this centre and these half-axes, and return its tag."""
    longer_axis = [1, 0, 0] if across >= along else [0, 1, 0]
    radii = max(across, along), min(across, along)
    return gmsh.model.occ.addEllipse(s, z, 0, *radii, zAxis=[0, 0, 1], xAxis=longer_axis)


def _match_seams(sector: Sector) -> None:
    """Give the sector's two sides the same nodes, so that its copies fit together."""
    (first, last), (start, end) = sector.ranges
    margin = 1e-6

    def side(phi: float) -> list[int]:
        box = phi - margin, start - margin, -margin, phi + margin, end + margin, margin
        curves = [tag for _, tag in gmsh.model.getEntitiesInBoundingBox(*box, dim=1)]
        return sorted(curves, key=lambda tag: gmsh.model.occ.getCenterOfMass(1, tag)[1])

    gmsh.model.mesh.setPeriodic(1, side(last), side(first), translation(last - first, 0))


def _size_function(sector: Sector, largest: float) -> Callable[[float, float], float]:
    """Return the function from a place to the size of the triangles there, in radii."""
    import shapely  # Few bearings need it.

    layout, scale = sector.layout, np.array([1, sector.layout.radius])
    (first, last), reach = sector.ranges[0], 2 * largest
    near = [
        recess
        for recess, _ in sector.recesses()
        if not recess.is_ring
        and first - reach < recess.phi_range[1]
        and recess.phi_range[0] < last + reach
    ]
    rims = [shapely.LinearRing(recess.outline() / scale) for recess in near]
    phi_edges, z_edges = (np.unique(np.round(each, 9)) for each in sector.straight_edges())
    phi_edges = np.concatenate([phi_edges, phi_edges - math.tau])
    largest = min(largest, layout.length / layout.radius / 2)

    def land_at(s: float, z: float) -> float:
        """Return the width of the land here, as the distances to the two nearest edges."""
        to_rims = shapely.distance(shapely.Point(s, z), rims)
        others = np.abs(phi_edges - s).min(initial=np.inf), *np.abs(z_edges - z)
        return float(np.sort(np.append(to_rims, others))[:2].sum())

    finest = [(0.0, 0.0, largest)]
    for recess in near:
        width = _width(recess, layout.radius)
        for s, z in recess.outline() / scale if recess.shape != "elliptical" else ():
            finest.append((s, z, _CORNER_SIZE_PER_LAND * min(land_at(s, z), width, 0.25)))
        if recess.feed_diameter:
            least = recess.feed_diameter / layout.radius / 2 if recess.corners else width / 2
            finest.append((recess.phi, recess.z / layout.radius, _TURN * least))
    places, least_sizes = np.array(finest)[:, :2], np.array(finest)[:, 2]

    def size_at(s: float, z: float) -> float:
        graded = np.maximum(least_sizes, _GROWTH * np.hypot(*(places - (s, z)).T)).min()
        # The pressure falls straight across a narrow land, so its elements may be long.
        land = land_at(s, z)
        return min(largest, graded, max(_SIZE_PER_LAND * land, math.sqrt(land * largest) / 2))

    return size_at


def _width(recess: Recess, radius: float) -> float:
    """Return the smaller of a recess's arc and length, in radii."""
    return min(recess.angle, recess.length / radius)
