"""A solid of ten-node tetrahedra, with named faces."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.cells import locate
from hydrospindle.model.cone import Cone

# Swapping two corners, and the edges with them, turns a tetrahedron inside out.
MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]


@dataclass(frozen=True)
class SolidMesh:
    """A whole ring, or its cell 0 if that stands for all cells. Node orders are VTK's.

    Attributes:
        faces: Six-node triangles that face outward. Oil presses on the `bore`, the `band` touches
            another body, the `thread` holds the solid, and a bush has a `filler`.
    """

    nodes: Floats
    tetrahedra: Ints
    faces: Mapping[str, Ints]

    @property
    def is_whole(self) -> bool:
        """Whether it goes all round the axis."""
        quadrants = (self.nodes[:, 0] > 0) + 2 * (self.nodes[:, 1] > 0)
        return len(np.unique(quadrants)) == 4


def split_bands(corners: Floats) -> list[Floats]:
    """The corners of each band's triangles, from the rear. Gaps in z tell the bands apart."""
    corners = corners[corners[:, :, 2].min(axis=1).argsort()]
    reached = np.maximum.accumulate(corners[:, :, 2].max(axis=1))
    apart = corners[1:, :, 2].min(axis=1) > reached[:-1] + 1e-9
    return [part.reshape(-1, 3) for part in np.split(corners, np.flatnonzero(apart) + 1)]


def find_cones(solid: SolidMesh, pads: int) -> tuple[Cone, ...]:
    """The cone that fits each band."""
    cones = []
    for points in split_bands(solid.nodes[solid.faces["band"][:, :3]]):
        z = points[:, 2]
        slope, radius = np.polyfit(z - z.min(), np.hypot(*points[:, :2].T), 1)
        half_arc = locate(pads, points)[1].max()
        cones.append(Cone(*map(float, (z.min(), z.max(), radius, slope, half_arc))))
    return tuple(cones)
