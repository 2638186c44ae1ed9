"""The measure of stress that is judged against strength."""

import numpy as np

from hydrospindle.model.arrays import Floats


def von_mises(stress: Floats) -> Floats:
    """The equivalent of each row of stresses xx, yy, zz, xy, yz and zx."""
    differences = stress[:, :3] - stress[:, [1, 2, 0]]
    return np.sqrt((differences**2).sum(axis=1) / 2 + 3 * (stress[:, 3:] ** 2).sum(axis=1))
