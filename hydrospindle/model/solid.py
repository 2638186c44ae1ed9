"""A sleeve's solid mesh, and the cells into which its symmetry divides it.

A cell is half a pad. In the sleeve's own axes, cell 0 runs from the middle of a groove, at the
angle 0, to the centre of pad 1. The cells follow in the order of rising angle, so pad p + 1 is
the cells 2p and 2p + 1.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.sleeve import Cone

# Swapping two corners, and the edges with them, turns a tetrahedron inside out.
MIRRORED = [0, 2, 1, 3, 6, 5, 4, 7, 9, 8]


def rotation(angle: float) -> Floats:
    """Return the matrix that rotates a point about z by an angle in rad."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def cell_maps(pads: int) -> Floats:
    """Return, for each cell, the rotation or reflection that takes cell 0 to it."""
    return np.array(
        [
            rotation((cell + 1) // 2 * 2 * np.pi / pads) @ np.diag([1, (-1) ** cell, 1])
            for cell in range(2 * pads)
        ]
    )


def locate(pads: int, points: Floats) -> tuple[Ints, Floats]:
    """Return each point's cell, and its unsigned angle in rad from the centre of its pad."""
    width = np.pi / pads
    phi = np.arctan2(points[:, 1], points[:, 0]) % (2 * np.pi)
    cell = np.minimum(phi // width, 2 * pads - 1).astype(np.int64)
    return cell, np.abs(phi - (cell // 2 * 2 + 1) * width)


def turn_to_bearing(pads: int, first_pad_at: float) -> float:
    """Return the angle, in rad, that rotates the sleeve's axes into the bearing's."""
    return first_pad_at - np.pi / pads


@dataclass(frozen=True, eq=False)
class SolidMesh:
    """Ten-node tetrahedra of a whole ring, or of its cell 0 if all cells are alike.

    The nodes are in m, and each element lists its nodes in VTK's order.

    Attributes:
        faces: These are six-node triangles that face outward, by their tag. Oil presses on the
            `bore`, the `band` touches another body, the `thread` holds the solid, and the `filler`
            presses on a bush.
    """

    nodes: Floats
    tetrahedra: Ints
    faces: Mapping[str, Ints]

    @property
    def is_whole(self) -> bool:
        """Whether the mesh goes all the way round the axis."""
        quadrants = (self.nodes[:, 0] > 0) + 2 * (self.nodes[:, 1] > 0)
        return len(np.unique(quadrants)) == 4


def split_bands(corners: Floats) -> list[Floats]:
    """Return the corners of each band's triangles, from the rear. Gaps in z separate the bands."""
    corners = corners[corners[:, :, 2].min(axis=1).argsort()]
    reached = np.maximum.accumulate(corners[:, :, 2].max(axis=1))
    apart = corners[1:, :, 2].min(axis=1) > reached[:-1] + 1e-9
    return [part.reshape(-1, 3) for part in np.split(corners, np.flatnonzero(apart) + 1)]


def find_cones(solid: SolidMesh, pads: int) -> tuple[Cone, ...]:
    """Return the cone that fits each band best, from the rear."""
    cones = []
    for points in split_bands(solid.nodes[solid.faces["band"][:, :3]]):
        z = points[:, 2]
        slope, radius = np.polyfit(z - z.min(), np.hypot(*points[:, :2].T), 1)
        half_arc = locate(pads, points)[1].max()
        cones.append(Cone(*map(float, (z.min(), z.max(), radius, slope, half_arc))))
    return tuple(cones)
