"""Mesh the film, following the edges of recesses and grooves.

gmsh meshes a quarter of one pad. Mirroring and repeating it gives the mesh every symmetry of
the bearing, so a centred journal feels no force from the discretisation.
"""

import math

import gmsh
import numpy as np

from hydrospindle.meshing.session import gmsh_session
from hydrospindle.model.film_mesh import FilmMesh, first_twin
from hydrospindle.model.layout import PadLayout

_LARGEST_ARC = math.radians(6)
_ELEMENTS_PER_WAVE = 4
_ELEMENTS_ALONG = 10
# A recess's corner is re-entrant, and the pressure gradient is infinite there.
_CORNER_SHARE_OF_LAND = 1 / 25
_GROWTH = 0.55
# Where the film is thin, the pressure falls to ambient in a narrow strip along the rim.
_RIM_SHARE = 0.5


def mesh_film(layout: PadLayout, highest_order: int = 0, refinement: float = 1.0) -> FilmMesh:
    """Mesh the whole film.

    Args:
        layout: The bearing.
        highest_order: The shortest wave of the bore's form that the mesh must follow.
        refinement: Divides every element size.
    """
    quarter = _mesh_quarter(layout, highest_order, refinement)
    copies = [
        (quarter.points * (across, along) + (pad * layout.pitch * layout.radius, 0), pad + 1)
        for pad in range(layout.pads)
        for across in (1, -1)
        for along in (1, -1)
    ]
    points = np.vstack([points for points, _ in copies])
    triangles = np.vstack([quarter.triangles + i * len(quarter.points) for i in range(len(copies))])
    kept, merged = np.unique(first_twin(points, 1e-9 * layout.radius), return_inverse=True)
    recess = np.concatenate([quarter.recess * number for _, number in copies])
    return FilmMesh(points[kept], merged[triangles], recess)


def _mesh_quarter(layout: PadLayout, highest_order: int, refinement: float) -> FilmMesh:
    # In units of the radius, so that gmsh's absolute tolerances suit every bearing.
    edge, end = layout.pad_angle / 2, layout.length / layout.diameter
    corner = (layout.recess_angle / 2, layout.recess_length / layout.diameter)
    largest = min(
        _LARGEST_ARC,
        2 * end / _ELEMENTS_ALONG,
        math.tau / (_ELEMENTS_PER_WAVE * max(highest_order, 1)),
    )
    narrowest = min(edge - corner[0], end - corner[1], 2 * corner[0], 2 * corner[1], 2 * largest)

    def size(_dim: int, _tag: int, s: float, z: float, _third: float, _size: float) -> float:
        from_rim = end - z if layout.groove_angle is None else min(end - z, edge - s)
        wanted = min(largest, _RIM_SHARE * largest + _GROWTH * from_rim)
        if layout.recess_count:
            at_corner = _CORNER_SHARE_OF_LAND * narrowest
            wanted = min(wanted, at_corner + _GROWTH * math.dist((s, z), corner))
        return wanted / refinement

    with gmsh_session({"Mesh.MeshSizeExtendFromBoundary": 0, "Mesh.Smoothing": 3}):
        occ = gmsh.model.occ
        surfaces = [(2, occ.addRectangle(0, 0, 0, edge, end))]
        recess = []
        if layout.recess_count:
            tool = [(2, occ.addRectangle(0, 0, 0, *corner))]
            surfaces, (_, recess) = occ.fragment(surfaces, tool)
        occ.synchronize()
        gmsh.model.mesh.setSizeCallback(size)
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        index = np.zeros(tags.max() + 1, dtype=np.int64)
        index[tags] = np.arange(len(tags))
        blocks = [index[gmsh.model.mesh.getElementsByType(2, tag)[1]] for _, tag in surfaces]
    in_recess = [int(surface in recess) for surface in surfaces]
    return FilmMesh(
        points=coordinates.reshape(-1, 3)[:, :2] * layout.radius,
        triangles=np.concatenate(blocks).reshape(-1, 3),
        recess=np.repeat(in_recess, [len(block) // 3 for block in blocks]),
    )
