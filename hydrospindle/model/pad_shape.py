"""The elastic shape of one pad's lands, as a Chebyshev series."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev

from hydrospindle.model.arrays import Floats

_DEGREE_ACROSS = 14
_DEGREE_ALONG = 10
# The lands are a frame, which leaves the series free over the recess. This penalty keeps it
# tame there, and changes the fit on the lands by far less than a nanometre.
_RIDGE = 1e-5


@dataclass(frozen=True)
class PadShape:
    """The radial movement sum of c[i][j] T_i(across) T_j(along); positive opens the gap.

    `across` runs from -1 to 1 over the pad's angle and `along` over the bearing's length.
    """

    coefficients: tuple[tuple[float, ...], ...]

    def __call__(self, across: Floats, along: Floats) -> Floats:
        """The radial movement at these places on the lands."""
        return chebyshev.chebval2d(across, along, np.array(self.coefficients))

    @classmethod
    def fit(cls, across: Floats, along: Floats, area: Floats, movement: Floats) -> Self:
        """Fit a shape to samples, each standing for an area; to those of half a pad, an even one.

        The fit has the same mean as the samples, so it keeps the closure exactly.
        """
        shape = (_DEGREE_ACROSS + 1, _DEGREE_ALONG + 1)
        used = np.repeat((np.arange(shape[0]) % 2 == 0) | (across.min() < 0), shape[1])
        basis = chebyshev.chebvander2d(across, along, (_DEGREE_ACROSS, _DEGREE_ALONG))[:, used]
        weight = np.sqrt(area / area.sum())
        penalty = _RIDGE * np.eye(basis.shape[1])[1:]
        coefficients = np.zeros(used.size)
        coefficients[used] = np.linalg.lstsq(
            np.vstack([weight[:, None] * basis, penalty]),
            np.concatenate([weight * movement, np.zeros(len(penalty))]),
        )[0]
        return cls(tuple(map(tuple, coefficients.reshape(shape).tolist())))
