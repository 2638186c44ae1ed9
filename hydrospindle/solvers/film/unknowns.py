"""Decide which nodes of a film's mesh share an unknown pressure.

A "pool" is the part of a recess that has one pressure: its feed hole if it has one, and otherwise
all of it. Tying a pool's nodes to one unknown makes its row of the weak form its flow balance.
"""

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.film_mesh import first_coincident


def in_pool(layout: FilmLayout, middles: Floats, recess: Ints) -> Flags:
    """Flag the elements that lie in a pool, from their middles (s, z) and their recesses."""
    pooled = recess > 0
    for number, each in enumerate(layout.recesses, 1):
        if each.feed_diameter:
            s, z = middles[recess == number].T
            across, along = each.offsets(s / layout.radius, z)
            distance = np.hypot(across * layout.surface.radius_at(each.z), along)
            pooled[recess == number] = distance < each.feed_diameter / 2
    return pooled


def first_when_wrapped(layout: FilmLayout, nodes: Floats, side: Flags | bool = False) -> Ints:
    """Return, for each node (s, z), the first that meets it once the film is wrapped up.

    Nodes with different values of `side` stay apart.
    """
    phi, z = nodes.T / layout.radius
    return first_coincident(np.column_stack([np.cos(phi), np.sin(phi), z, side + 0 * z]), 1e-9)


def number_unknowns(layout: FilmLayout, nodes: Floats, twin: Ints, pool: Ints) -> Ints:
    """Return each node's unknown, or -1 at ambient pressure. The pools' unknowns come last.

    Args:
        layout: The film's geometry.
        nodes: The place (s, z) of each node, in m.
        twin: The first node that has the same pressure as each node.
        pool: The number of the pool that each node lies in, or 0.
    """
    phi, z = nodes[:, 0] / layout.radius, nodes[:, 1]
    pool_of_twin = np.zeros_like(pool)
    np.maximum.at(pool_of_twin, twin, pool)
    pool = pool_of_twin[twin]
    free = ~layout.is_drained(phi, z) & (pool == 0)
    owners, owner_of_node = np.unique(twin[free], return_inverse=True)
    unknown = np.full(len(z), -1)
    unknown[free] = owner_of_node
    unknown[pool > 0] = len(owners) + pool[pool > 0] - 1
    return unknown
