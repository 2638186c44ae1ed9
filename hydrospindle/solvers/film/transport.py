"""How the journal drags a cavity along: upwind finite volumes around the elements' nodes.

An element is cut at 1/6 and 5/6 of each side. Each node's share then has the same area as its
shape function's integral, so these volumes and the finite elements balance the same oil.
"""

import numpy as np

from hydrospindle.model.arrays import Floats, Ints

AS_GRID = [[0, 4, 1], [7, 8, 5], [3, 6, 2]]
_CUTS = np.array([0, 1 / 6, 5 / 6, 1])
_SHAPES = np.column_stack(
    [(1 - _CUTS) * (1 - 2 * _CUTS), 4 * _CUTS * (1 - _CUTS), _CUTS * (2 * _CUTS - 1)]
)


def upwind_transport(nodes: Floats, cells: Ints, direction: int) -> tuple[Ints, Ints, Floats]:
    """Rows, columns and values of the matrix from flow per width to net outflow.

    Args:
        nodes: (s, z) of each node.
        cells: The elements of the lands, in VTK's order.
        direction: 1 if the journal's surface moves toward larger s, else -1.
    """
    grid = cells[:, AS_GRID]
    z = np.einsum("aj,cji,bi->cab", _SHAPES, nodes[grid, 1], _SHAPES)
    first, second = (nodes[cells[:, end]] - nodes[cells[:, 8]] for end in (5, 6))
    handedness = np.sign(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0])[:, None, None]
    # The width that a face shows to the motion is the z that it spans.
    faces = (
        (grid[:, :, :-1], grid[:, :, 1:], np.diff(z[:, :, 1:3], axis=1) * handedness),
        (grid[:, :-1, :], grid[:, 1:, :], -np.diff(z[:, 1:3, :], axis=2) * handedness),
    )
    before, after, width = (np.concatenate([face[i].ravel() for face in faces]) for i in range(3))
    onward = direction * width > 0
    source, sink = np.where(onward, before, after), np.where(onward, after, before)
    width = np.abs(width)
    return np.concatenate([source, sink]), np.tile(source, 2), np.concatenate([width, -width])
