"""Mesh the film with nine-node quadrilaterals, following the edges of recesses and grooves.

gmsh meshes the smallest sector from which mirroring and repeating give the whole film. The mesh
then has every symmetry of the bearing, so a centred journal gets no force from the discretisation.
"""

import math

import numpy as np

from hydrospindle.meshing.film.ellipse import mesh_around_ellipse
from hydrospindle.meshing.film.free import mesh_freely
from hydrospindle.meshing.film.grid import mesh_grid
from hydrospindle.meshing.film.holes import with_feed_holes
from hydrospindle.meshing.film.sector import Sector
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import FilmMesh

_LARGEST_ARC = math.radians(5)
# A plain bearing needs finer elements: its coefficients depend on where the film ruptures.
_LARGEST_PLAIN_ARC = math.radians(4.5)
# On a thrust face with a ring recess, the oil flows almost only along the radius.
_LARGEST_RING_ARC = math.radians(22.5)
_ELEMENTS_PER_WAVE = 4


def mesh_film(layout: FilmLayout, highest_order: int = 0, refinement: float = 1.0) -> FilmMesh:
    """Return the mesh of the whole film.

    Args:
        layout: The bearing's surface, recesses and grooves.
        highest_order: The order of the shortest wave around the axis that the mesh must resolve.
        refinement: The divisor of every element size.
    """
    largest = _LARGEST_ARC if layout.recesses else _LARGEST_PLAIN_ARC
    if not layout.surface.radial_gain and layout.recesses[0].is_ring:
        largest = _LARGEST_RING_ARC
    arc = min(largest, math.tau / (_ELEMENTS_PER_WAVE * max(highest_order, 1)))
    sector, pads = Sector.of(layout), layout.as_pads
    if all(recess.shape == "rectangular" for recess in layout.recesses):
        piece = mesh_grid(sector, arc, refinement)
    elif pads is not None:
        piece = mesh_around_ellipse(pads, arc, refinement)
    else:
        piece = mesh_freely(sector, arc, refinement)

    points, cells = sector.whole(piece)
    phi, z = points[cells[:, 8]].T / [[layout.radius], [1]]
    kept = ~layout.is_drained(phi, z)
    mesh = FilmMesh(points, cells[kept], layout.recess_at(phi, z)[kept])
    mesh = with_feed_holes(mesh, layout, refinement)
    used, renumbered = np.unique(mesh.cells, return_inverse=True)
    return FilmMesh(mesh.points[used], renumbered, mesh.recess)
