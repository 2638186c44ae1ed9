"""Mirror and repeat the solved half sector into the whole sleeve."""

import meshio
import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.solid import MIRRORED, SolidMesh, cell_maps, rotation, turn_to_bearing


def whole_ring(
    solid: SolidMesh, pads: int, first_pad_at: float, displacement: Floats, von_mises: Floats
) -> meshio.Mesh:
    """The sleeve in the bearing's axes, with its displacement and von Mises stress."""
    nodes, both_ways = solid.nodes, (solid.tetrahedra, solid.tetrahedra[:, MIRRORED])
    maps = rotation(turn_to_bearing(pads, first_pad_at)) @ cell_maps(pads)
    maps = maps[:1] if solid.is_whole else maps
    cells = [both_ways[copy % 2] + copy * len(nodes) for copy in range(len(maps))]
    points, moved = (np.vstack(list(each @ maps.mT)) for each in (nodes, displacement))
    kept, merged = np.unique(first_coincident(points, 1e-7 * np.ptp(nodes)), return_inverse=True)
    return meshio.Mesh(
        points[kept],
        [("tetra10", merged[np.vstack(cells)].astype(np.int32))],
        point_data={
            "displacement": moved[kept].astype(np.float32),
            "von_mises": np.tile(von_mises, len(maps))[kept].astype(np.float32),
        },
    )
