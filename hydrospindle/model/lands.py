"""Samples of the lands, at which a bore's shape is known."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.pad_modes import PARITY, land_modes, land_samples
from hydrospindle.model.pad_shape import PadShape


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
