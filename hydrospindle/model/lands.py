"""The shape of the lands in an elastic bore.

Film and sleeve exchange load and movement in a few modes of each pad. The adjusted shape is known
at samples of the lands, and is fitted to them as a finer Chebyshev series. A place is given by its
angle from the centre of its pad, in rad, and its z, in m.
"""

from dataclasses import dataclass
from functools import cache
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev, legendre

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.layout import PadLayout

_DEGREES = (6, 4)
_TERMS = [(i, j) for j, count in enumerate((7, 6, 5, 3, 2)) for i in range(count)]
# Each pad has this many modes: those of its lands, of which the first is uniform, and its recess.
MODES = len(_TERMS) + 1
# Each mode is even (1) or odd (-1) about the centre line of its pad.
PARITY = np.array([(-1) ** i for i, _ in _TERMS] + [1])


def in_recess(layout: PadLayout, angle: Floats, z: Floats) -> Flags:
    """Flag the places that lie over their pad's recess."""
    across, along = 2 * angle / layout.recess_angle, 2 * z / layout.recess_length
    if layout.recess_shape == "elliptical":
        return np.hypot(across, along) < 1
    return np.maximum(np.abs(across), np.abs(along)) < 1


def land_area(layout: PadLayout) -> float:
    """Return the area of one pad's lands, in m²."""
    return layout.radius * layout.pad_angle * layout.length - layout.recess_area


def land_modes(layout: PadLayout, angle: Floats, z: Floats) -> Floats:
    """Return the modes' values at these places, in columns, with zeros for the recess's mode.

    Over the lands they are orthogonal, with a mean square of one.
    """
    return np.pad(_terms(layout, angle, z) @ _orthonormal(layout), ((0, 0), (0, 1)))


def land_samples(layout: PadLayout) -> tuple[Floats, Floats, Floats]:
    """Return the angles, z and areas in m² of quadrature points on half of a pad's lands.

    It is the half with positive angles.
    """
    half_recess, end = layout.recess_angle / 2, layout.recess_length / 2
    angle, arcs = gauss_points(np.array([0, half_recess, layout.pad_angle / 2]), 12)
    z, lengths = gauss_points(np.array([-layout.length / 2, -end, end, layout.length / 2]), 12)
    angle, z = (each.ravel() for each in np.meshgrid(angle, z, indexing="ij"))
    on_land = ~in_recess(layout, angle, z)
    return angle[on_land], z[on_land], layout.radius * np.outer(arcs, lengths).ravel()[on_land]


def gauss_points(stations: Floats, count: int) -> tuple[Floats, Floats]:
    """Return `count` Gauss points between each two neighbouring stations, and their weights."""
    points, weights = legendre.leggauss(count)
    half = np.diff(stations)[:, None] / 2
    places = stations[:-1, None] + half * (1 + points)
    return places.ravel(), (half * weights).ravel()


def _terms(layout: PadLayout, angle: Floats, z: Floats) -> Floats:
    """Return the products of Chebyshev polynomials from which the modes are made, in columns."""
    terms = chebyshev.chebvander2d(2 * angle / layout.pad_angle, 2 * z / layout.length, _DEGREES)
    return terms.astype(float, copy=False)[:, [i * (_DEGREES[1] + 1) + j for i, j in _TERMS]]


@cache
def _orthonormal(layout: PadLayout) -> Floats:
    """Return the matrix that combines those products into orthonormal modes."""
    angle, z, area = land_samples(layout)
    terms = _terms(layout, angle, z)
    gram = (terms.T * area) @ terms / area.sum() * (PARITY[:-1, None] == PARITY[:-1])
    return np.linalg.inv(np.linalg.cholesky(gram)).T


_DEGREE_ACROSS = 14
_DEGREE_ALONG = 10
# The lands are a frame, which leaves the series free over the recess. This penalty keeps it
# small there, and changes the fit on the lands by far less than a nanometre.
_RIDGE = 1e-5


@dataclass(frozen=True)
class PadShape:
    """The radial movement of one pad's lands, as the sum of c[i][j] T_i(across) T_j(along).

    The coefficients are in m, and a positive movement widens the gap. `across` runs from -1 to 1
    over the pad's angle, and `along` from -1 to 1 over the bearing's length.
    """

    coefficients: tuple[tuple[float, ...], ...]

    def __call__(self, across: Floats, along: Floats) -> Floats:
        """Return the radial movement at these places on the lands, in m."""
        series = np.array(self.coefficients)
        of_across, of_along = map(
            chebyshev.chebvander, (across, along), np.subtract(series.shape, 1)
        )
        return np.vecdot(of_across @ series, of_along)

    @classmethod
    def fit(cls, across: Floats, along: Floats, area: Floats, movement: Floats) -> Self:
        """Fit a shape to samples that each stand for an area. Half a pad gives an even shape.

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
    """Samples of the lands of every pad, or of the positive half of pad 1 if all halves are alike.

    Attributes:
        pad: The pad of each sample, counted from 0.
        angle: The angle from the centre of that pad, in rad.
        z: The axial position, in m.
        area: The area that each sample stands for, in m².
    """

    layout: PadLayout
    pad: Ints
    angle: Floats
    z: Floats
    area: Floats

    @classmethod
    def of_layout(cls, layout: PadLayout, whole: bool = False) -> Self:
        """Return quadrature points on half a pad or, with `whole`, on all pads."""
        angle, z, area = land_samples(layout)
        if not whole:
            return cls(layout, np.zeros(len(z), dtype=np.int64), angle, z, area)
        halves = 2 * layout.pads
        angles = np.tile(np.concatenate([-angle, angle]), layout.pads)
        pad = np.repeat(np.arange(layout.pads), 2 * len(z))
        return cls(layout, pad, angles, np.tile(z, halves), np.tile(area, halves))

    def movement(self, shapes: Floats, detail: Floats | None = None) -> Floats:
        """Return the outward movement at the samples, in m.

        Args:
            shapes: The amplitudes of the modes, in m, with a row for each pad.
            detail: A finer solution at the samples. The part that the modes cannot show is added.
        """
        modes = land_modes(self.layout, self.angle, self.z)
        movement = np.vecdot(modes, shapes[self.pad])
        for pad in np.unique(self.pad) if detail is not None else ():
            assert detail is not None
            on = self.pad == pad
            used, weight = modes[on][:, (PARITY > 0) | (self.angle.min() < 0)], self.area[on] ** 0.5
            amplitudes = np.linalg.lstsq(weight[:, None] * used, weight * detail[on])[0]
            movement[on] += detail[on] - used @ amplitudes
        return movement

    def fit(self, movement: Floats) -> tuple[tuple[PadShape, ...], Floats]:
        """Return the fitted shape of each pad that has samples, and each sample's error in m."""
        across, along = 2 * self.angle / self.layout.pad_angle, 2 * self.z / self.layout.length
        shapes, error = [], np.empty(len(movement))
        for pad in np.unique(self.pad):
            on = self.pad == pad
            shapes.append(PadShape.fit(across[on], along[on], self.area[on], movement[on]))
            error[on] = shapes[-1](across[on], along[on]) - movement[on]
        return tuple(shapes), error


@dataclass(frozen=True)
class AdjustedLands:
    """The lands' outward movement at their samples, in m, with a row for each closure."""

    lands: Lands
    closures: Floats
    movement: Floats
