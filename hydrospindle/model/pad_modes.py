"""The few shapes in which film and sleeve exchange load and movement."""

from functools import cache

import numpy as np
from numpy.polynomial import chebyshev, legendre

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.layout import PadLayout

_DEGREES = (6, 4)
_TERMS = [(i, j) for j, count in enumerate((7, 6, 5, 3, 2)) for i in range(count)]
# Of each pad: the modes of its lands, the first being uniform, and last that of its recess.
MODES = len(_TERMS) + 1
PARITY = np.array([(-1) ** i for i, _ in _TERMS] + [1])


def in_recess(layout: PadLayout, angle: Floats, z: Floats) -> Flags:
    """Whether places, given by their angle from a pad's centre, lie over its recess."""
    across, along = 2 * angle / layout.recess_angle, 2 * z / layout.recess_length
    if layout.recess_shape == "elliptical":
        return np.hypot(across, along) < 1
    return np.maximum(np.abs(across), np.abs(along)) < 1


def land_area(layout: PadLayout) -> float:
    """The area of one pad's lands."""
    return layout.radius * layout.pad_angle * layout.length - layout.recess_area


def land_modes(layout: PadLayout, angle: Floats, z: Floats) -> Floats:
    """The modes in columns, with zeros for the recess's.

    Over the lands they are orthogonal, with a mean square of one.
    """
    return np.pad(_terms(layout, angle, z) @ _orthonormal(layout), ((0, 0), (0, 1)))


def land_samples(layout: PadLayout) -> tuple[Floats, Floats, Floats]:
    """Angles, z and areas of quadrature points on the lands of the positive half of a pad."""
    half_recess, end = layout.recess_angle / 2, layout.recess_length / 2
    angle, arcs = gauss_points(np.array([0, half_recess, layout.pad_angle / 2]), 12)
    z, lengths = gauss_points(np.array([-layout.length / 2, -end, end, layout.length / 2]), 12)
    angle, z = (each.ravel() for each in np.meshgrid(angle, z, indexing="ij"))
    on_land = ~in_recess(layout, angle, z)
    return angle[on_land], z[on_land], layout.radius * np.outer(arcs, lengths).ravel()[on_land]


def gauss_points(stations: Floats, count: int) -> tuple[Floats, Floats]:
    """So many points, and their weights, between each two stations."""
    points, weights = legendre.leggauss(count)
    half = np.diff(stations)[:, None] / 2
    places = stations[:-1, None] + half * (1 + points)
    return places.ravel(), (half * weights).ravel()


def _terms(layout: PadLayout, angle: Floats, z: Floats) -> Floats:
    terms = chebyshev.chebvander2d(2 * angle / layout.pad_angle, 2 * z / layout.length, _DEGREES)
    return terms.astype(float, copy=False)[:, [i * (_DEGREES[1] + 1) + j for i, j in _TERMS]]


@cache
def _orthonormal(layout: PadLayout) -> Floats:
    angle, z, area = land_samples(layout)
    terms = _terms(layout, angle, z)
    gram = (terms.T * area) @ terms / area.sum() * (PARITY[:-1, None] == PARITY[:-1])
    return np.linalg.inv(np.linalg.cholesky(gram)).T
