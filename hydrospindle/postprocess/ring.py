"""Mirror and repeat the solved half sector into the whole sleeve."""

import meshio
import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.solid import MIRRORED, SolidMesh, cell_maps, rotation, turn_to_bearing


def whole_ring(
    solid: SolidMesh, pads: int, first_pad_at: float, displacement: Floats, von_mises: Floats
) -> meshio.Mesh:
    """Return the whole sleeve in the bearing's axes, with displacement (m) and stress (Pa)."""
    nodes = solid.nodes
    # Every second copy is a mirror image, whose cells need their nodes in another order.
    orientations = solid.tetrahedra, solid.tetrahedra[:, MIRRORED]
    maps = rotation(turn_to_bearing(pads, first_pad_at)) @ cell_maps(pads)
    maps = maps[:1] if solid.is_whole else maps
    cells = [orientations[copy % 2] + copy * len(nodes) for copy in range(len(maps))]
    points, displacements = (np.vstack(list(each @ maps.mT)) for each in (nodes, displacement))
    kept, merged = np.unique(first_coincident(points, 1e-7 * np.ptp(nodes)), return_inverse=True)
    return meshio.Mesh(
        points[kept],
        [("tetra10", merged[np.vstack(cells)].astype(np.int32))],
        point_data={
            "displacement": displacements[kept].astype(np.float32),
            "von_mises": np.tile(von_mises, len(maps))[kept].astype(np.float32),
        },
    )
