"""An independent solver of the Reynolds equation: finite volumes on an even grid of (phi, s).

It knows nothing of outlines. A case gives it the film thickness and the feeds cell by cell, so a
slanted rim is a staircase, and a recess of one pressure is simply a very deep one.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def cell_centres(length, around, along):
    """The phi and the s of every cell, for a surface of this length."""
    phi = (np.arange(around) + 0.5) * 2 * np.pi / around
    return np.meshgrid(phi, ((np.arange(along) + 0.5) / along - 0.5) * length, indexing="ij")


def _equations(gap, radius, length, viscosity, speed):
    """The matrix from the cells' pressures to their outflows, and the inflow that is dragged."""
    around, along = gap.shape
    dphi, ds, index = 2 * np.pi / around, length / along, np.arange(gap.size).reshape(gap.shape)
    ahead, resistance = np.roll(gap, -1, axis=0), 6 * viscosity / gap**3
    next_resistance = np.roll(resistance, -1, axis=0)
    per_length = resistance / radius
    faces = [
        (index, np.roll(index, -1, axis=0), ds / (radius * dphi * (resistance + next_resistance))),
        (index[:, :-1], index[:, 1:], dphi / (ds * (per_length[:, :-1] + per_length[:, 1:]))),
    ]
    first, second, conductance = (np.concatenate([f[i].ravel() for f in faces]) for i in range(3))
    links = sparse.coo_array((conductance, (first, second)), shape=(gap.size, gap.size)).tocsr()
    to_ends = np.zeros(gap.shape)
    to_ends[:, [0, -1]] = dphi / (ds * per_length[:, [0, -1]])
    matrix = sparse.diags_array((links + links.T).sum(axis=1) + to_ends.ravel()) - links - links.T
    dragged = speed * radius / 2 * ds * (gap**-2 + ahead**-2) / (gap**-3 + ahead**-3)
    return matrix, (np.roll(dragged, 1, axis=0) - dragged).ravel()


def solve(centred_gap, gap, feeds, radius, length, viscosity, speed, supplied, ratio):
    """Return the pressure in each cell, that at each feed, and the total flow.

    `feeds` numbers the cells of each feed from 1. Their capillaries are sized for `ratio` at rest
    in `centred_gap`, or there are none if that is 1.
    """
    free, count = np.flatnonzero(feeds.ravel() == 0), feeds.max()
    unknown = len(free) + feeds.ravel() - 1
    unknown[free] = np.arange(len(free))
    tie = sparse.csr_array((np.ones(gap.size), (np.arange(gap.size), unknown)))

    def held_flows(film, turning):
        matrix, inflow = _equations(film, radius, length, viscosity, turning)
        matrix, inflow, n = (tie.T @ matrix @ tie).tocsc(), tie.T @ inflow, len(free)
        right = np.column_stack([inflow[:n], -matrix[:n, n:].toarray()])
        fields = np.vstack([spsolve(matrix[:n, :n], right), np.eye(count + 1)[1:]])
        flows = matrix[n:] @ fields
        return fields, flows[:, 1:], flows[:, 0] - inflow[n:]

    fields, outflow, dragged = held_flows(gap, speed)
    pressure = np.full(count, supplied)
    if ratio < 1:
        capillary = held_flows(centred_gap, 0.0)[1].sum(axis=1) * ratio / (1 - ratio)
        pressure = np.linalg.solve(outflow + np.diag(capillary), capillary * supplied - dragged)
    cells = (tie @ fields @ np.append(1, pressure)).reshape(gap.shape)
    return cells, pressure, (outflow @ pressure + dragged).sum()
