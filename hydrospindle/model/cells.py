"""The sleeve's own axes, and its cells: the halves of its pads.

Cell 0 runs from the middle of a groove, at the angle 0, to the centre of pad 1. The cells follow
in the order of rising angle, so pad p + 1 is the cells 2p and 2p + 1.
"""

import numpy as np

from hydrospindle.model.arrays import Floats, Ints


def rotation(angle: float) -> Floats:
    """The matrix that turns a point about z."""
    cos, sin = np.cos(angle), np.sin(angle)
    return np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def cell_maps(pads: int) -> Floats:
    """For each cell, the rotation or reflection that takes cell 0 to it."""
    return np.array(
        [
            rotation((cell + 1) // 2 * 2 * np.pi / pads) @ np.diag([1, (-1) ** cell, 1])
            for cell in range(2 * pads)
        ]
    )


def locate(pads: int, points: Floats) -> tuple[Ints, Floats]:
    """Each point's cell, and its angle from the centre of that cell's pad, which is positive."""
    width = np.pi / pads
    phi = np.arctan2(points[:, 1], points[:, 0]) % (2 * np.pi)
    cell = np.minimum(phi // width, 2 * pads - 1).astype(np.int64)
    return cell, np.abs(phi - (cell // 2 * 2 + 1) * width)


def turn_to_bearing(pads: int, first_pad_at: float) -> float:
    """The angle that turns the sleeve's axes into the bearing's."""
    return first_pad_at - np.pi / pads
