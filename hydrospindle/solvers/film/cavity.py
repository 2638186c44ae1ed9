"""How the journal drags a cavity along: upwind finite volumes around the elements' nodes.

An element is cut at 1/6 and 5/6 of each side. Each node's share then has the same area as its
shape function's integral, so these volumes and the finite elements balance the same oil.
"""

from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints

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


# An element whose middle and far nodes are held acts like a plain land 6/7 of a spacing long.
_HELD_AT_MIDDLE = 6 / 7
_FARTHEST = 0.7


@dataclass(frozen=True)
class Lines:
    """Each unknown's neighbour in one direction around the bore, where the mesh runs that way.

    Attributes:
        ahead: The neighbour, or -1.
        spacing: The distance to it.
        in_middle: Whether the unknown lies midway along its elements.
    """

    ahead: Ints
    spacing: Floats
    in_middle: Flags

    @classmethod
    def of(cls, nodes: Floats, cells: Ints, unknown: Ints, lands: int, direction: int) -> "Lines":
        """Find them in the lands' elements; `unknown` numbers the nodes."""
        grid = cells[:, AS_GRID]
        rows = np.concatenate([grid, grid.transpose(0, 2, 1)]).reshape(-1, 3)
        rows = rows[np.ptp(nodes[rows, 1], axis=1) < 1e-6 * np.ptp(nodes[rows, 0], axis=1)]
        rows = np.take_along_axis(rows, np.argsort(direction * nodes[rows, 0], axis=1), axis=1)
        size = unknown.max() + 1
        lines = cls(np.full(size, -1), np.zeros(size), np.zeros(size, dtype=bool))
        for place in (0, 1):
            here, there = unknown[rows[:, place]], unknown[rows[:, place + 1]]
            free = (here >= 0) & (here < lands)
            lines.ahead[here[free]] = np.where(there < lands, there, -1)[free]
            lines.spacing[here[free]] = np.ptp(nodes[rows[free], 0], axis=1) / 2
            lines.in_middle[here[free]] = place == 1
        return lines


def outline_leaks(
    lines: Lines,
    cavity: Flags,
    fed: Floats,
    demand: Floats,
    area: Floats,
    conductance: Floats,
) -> tuple[Ints, Ints, Floats]:
    """The last full unknowns, the first of the cavity, and the extra conductance between them.

    Args:
        lines: Leading from the full film into the cavity.
        cavity: Which unknowns lie in it.
        fed: The flow that the pressure drives into each unknown.
        demand: The flow that would keep each one full.
        area: The area that each stands for.
        conductance: Flow per width and per pressure gradient, at each.
    """
    ahead = lines.ahead
    full = np.flatnonzero(~cavity & (ahead >= 0) & cavity[ahead] & (demand[ahead] > 0))
    first, spacing = ahead[full], lines.spacing[full]
    second, middle = ahead[first], lines.in_middle[first]
    length = np.where(middle, 4 * spacing, spacing + lines.spacing[first]) / 3
    oil = fed[first] + np.where(middle & (second >= 0) & cavity[second], fed[second], 0)
    # From the last full node: to where the first one's volume starts, and on as far as it is fed.
    real = spacing * np.where(middle, 1 / 3, 2 / 3) + length * oil / demand[first]
    snapped = spacing * np.where(middle, _HELD_AT_MIDDLE, 1)
    shift = np.clip(real - snapped, -_FARTHEST * snapped, _FARTHEST * snapped)
    width = area[first] / length
    return full, first, conductance[first] * width * (1 / (snapped + shift) - 1 / snapped)
