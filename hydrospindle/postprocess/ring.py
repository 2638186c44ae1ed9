"""Mirror and repeat the solved half sector into the whole sleeve."""

import meshio
import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_mesh import first_twin
from hydrospindle.postprocess.sleeve import RawSolution

# Swapping two corners, and the edges with them, turns a mirrored tetrahedron right side out.
_MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]


def whole_ring(raw: RawSolution, pads: int, first_pad_at: float) -> meshio.Mesh:
    """The sleeve in the bearing's axes, with its displacement and von Mises stress."""
    nodes = raw["nodes"]
    maps: list[Floats] = []
    cells = []
    for pad in range(pads):
        angle = first_pad_at + (2 * pad - 1) * np.pi / pads
        cos, sin = np.cos(angle), np.sin(angle)
        for side in (1, -1):
            order = slice(None) if side == 1 else _MIRRORED
            cells.append(raw["tetrahedra"][:, order] + len(maps) * len(nodes))
            maps.append(np.array([[cos, sin, 0], [-side * sin, side * cos, 0], [0, 0, 1]]))
    points = np.vstack([nodes @ matrix for matrix in maps])
    displacement = np.vstack([raw["displacement"] @ matrix for matrix in maps])
    kept, merged = np.unique(first_twin(points, 1e-7 * np.ptp(nodes)), return_inverse=True)
    return meshio.Mesh(
        points[kept],
        [("tetra10", merged[np.vstack(cells)].astype(np.int32))],
        point_data={
            "displacement": displacement[kept].astype(np.float32),
            "von_mises": np.tile(raw["von_mises"], len(maps))[kept].astype(np.float32),
        },
    )
