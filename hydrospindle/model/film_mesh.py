"""The film's mesh of nine-node quadrilaterals, and solved fields on it."""

from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats, Ints

# An element's four edges, each as its first, middle and last node in VTK's order.
EDGES = [[0, 4, 1], [1, 5, 2], [2, 6, 3], [3, 7, 0]]


@dataclass(frozen=True)
class FilmMesh:
    """The unrolled lands and recesses. Grooves are left out.

    Attributes:
        points: The (s, z) of each node in m, where s is the layout's angle times its radius.
        cells: The nodes of each element, in VTK's order.
        recess: The number of each element's recess, or 0 on a land.
    """

    points: Floats
    cells: Ints
    recess: Ints


@dataclass(frozen=True)
class FilmField:
    """A solved film on the journal's surface.

    Attributes:
        points: The x, y and z of each node, in m.
        cells: The nodes of each element, in VTK's order.
        recess: For each element, the number of its recess, or 0 on a land.
        values: Each quantity at the nodes, by the name that docs/results.md gives it.
    """

    points: Floats
    cells: Ints
    recess: Ints
    values: dict[str, Floats]


def first_coincident(points: Floats, tolerance: float) -> Ints:
    """Return, for each point, the lowest index of a point within `tolerance` of it."""
    # Close points are close in any direction, and few others are so in a skew one. Sorting along
    # it takes less time than importing a k-d tree.
    skew = np.sqrt(np.arange(points.shape[1]) + np.pi)
    along = points @ skew / np.linalg.norm(skew)
    order, twin = np.argsort(along), np.arange(len(points))
    for apart in range(1, len(points)):
        near = np.flatnonzero(along[order[apart:]] - along[order[:-apart]] <= tolerance)
        if not len(near):
            break
        pairs = np.sort([order[near], order[near + apart]], axis=0)
        pairs = pairs[:, np.linalg.norm(np.subtract(*points[pairs]), axis=1) <= tolerance]
        np.minimum.at(twin, pairs[1], pairs[0])
    return twin
