"""An independent solver of the plain bearing under the Reynolds condition, to judge a table by."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve


def sommerfeld_number(ratio, eccentricity):
    """So = W (c/R)^2 / (mu omega L D), extrapolated from two grids of second order."""
    coarse, cavity = _solve(ratio, eccentricity, 60, 8, None)
    for around, along in ((120, 16), (240, 32), (480, 64)):
        guess = np.pad(cavity.repeat(2, 0).repeat(2, 1), ((0, 1), (0, 0)), mode="edge")
        previous, (coarse, cavity) = coarse, _solve(ratio, eccentricity, around, along, guess)
    return coarse + (coarse - previous) / 3


def _solve(ratio, eccentricity, around, along, cavity):
    """Half the length, with nodes in the angle from the widest gap and cells along the axis."""
    step, width = 2 * np.pi / around, ratio / along
    angle = step * np.arange(1, around)
    gap, between = (1 + eccentricity * np.cos(a) for a in (angle, step * (np.arange(around) + 0.5)))
    difference = sparse.diags_array([1.0, -1.0], offsets=[0, -1], shape=(around, around - 1)) / step
    middle = np.r_[1, np.full(along - 2, 2), 3]
    axial = sparse.diags_array(
        [-1.0, middle, -1.0], offsets=[-1, 0, 1], shape=(along, along), dtype=float
    )
    matrix = sparse.kron(
        difference.T @ sparse.diags_array(between**3) @ difference, sparse.eye(along)
    )
    matrix = (matrix + sparse.kron(sparse.diags_array(gap**3), axial / width**2)).tocsr()
    source = np.repeat(-6 * np.diff(between) / step, along)
    cavity = np.zeros(len(source), dtype=bool) if cavity is None else cavity.ravel()
    while True:
        pressure = np.zeros(len(source))
        pressure[~cavity] = spsolve(matrix[~cavity][:, ~cavity].tocsc(), source[~cavity])
        updated = np.where(cavity, matrix @ pressure >= source, pressure < 0)
        if (updated == cavity).all():
            break
        cavity = updated
    force = pressure.reshape(-1, along).mean(axis=1) @ np.exp(1j * angle) * step
    return abs(force) / 2, cavity.reshape(-1, along)
