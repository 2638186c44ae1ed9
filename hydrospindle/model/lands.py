"""Samples of the lands, at which a bore's shape is known."""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev, legendre

from hydrospindle.model.arrays import Flags, Floats, Ints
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


@dataclass(frozen=True)
class Lands:
    """Those of every pad, or those of the positive half of pad 1 if all halves are alike.

    Attributes:
        angle: From the centre of each sample's pad.
    """

    layout: PadLayout
    pad: Ints
    angle: Floats
    z: Floats
    area: Floats

    @classmethod
    def of_layout(cls, layout: PadLayout, whole: bool = False) -> Self:
        """Quadrature points."""
        angle, z, area = land_samples(layout)
        if not whole:
            return cls(layout, np.zeros(len(z), dtype=np.int64), angle, z, area)
        halves = 2 * layout.pads
        angles = np.tile(np.concatenate([-angle, angle]), layout.pads)
        pad = np.repeat(np.arange(layout.pads), 2 * len(z))
        return cls(layout, pad, angles, np.tile(z, halves), np.tile(area, halves))

    def movement(self, shapes: Floats, detail: Floats | None = None) -> Floats:
        """That of the pads' modes, plus whatever of a finer solution the modes cannot show."""
        modes = land_modes(self.layout, self.angle, self.z)
        movement = np.vecdot(modes, shapes[self.pad])
        for pad in np.unique(self.pad) if detail is not None else ():
            assert detail is not None
            on = self.pad == pad
            used, weight = modes[on][:, (PARITY > 0) | (self.angle.min() < 0)], self.area[on] ** 0.5
            shown = np.linalg.lstsq(weight[:, None] * used, weight * detail[on])[0]
            movement[on] += detail[on] - used @ shown
        return movement

    def fit(self, movement: Floats) -> tuple[tuple[PadShape, ...], Floats]:
        """The shape of each pad that has samples, and the error at each sample."""
        across, along = 2 * self.angle / self.layout.pad_angle, 2 * self.z / self.layout.length
        shapes, error = [], np.empty(len(movement))
        for pad in np.unique(self.pad):
            on = self.pad == pad
            shapes.append(PadShape.fit(across[on], along[on], self.area[on], movement[on]))
            error[on] = shapes[-1](across[on], along[on]) - movement[on]
        return tuple(shapes), error


@dataclass(frozen=True)
class AdjustedLands:
    """Their outward movement, with a row for each closure."""

    lands: Lands
    closures: Floats
    movement: Floats
