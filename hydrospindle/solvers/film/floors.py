"""The floors of the recesses and the steps: how deep they lie, and the friction in the pools."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.turbulence import couette_shear, recess_shear


@dataclass(frozen=True)
class Floors:
    """The depths below the lands, in m.

    Attributes:
        depth: The depth of the recess or the step at each quadrature point.
        film_depth: The same where the Reynolds equation holds, or a plain zero if that is only on
            the lands.
        pool_area: The pools' area, in parts that each have one of the three values below.
        pool_radius: Each part's radius.
        pool_depth: Each part's depth.
        pool_is_ring: Whether each part belongs to a ring.
    """

    depth: Floats
    film_depth: Floats | float
    pool_area: Floats
    pool_radius: Floats
    pool_depth: Floats
    pool_is_ring: Flags

    @classmethod
    def of(cls, space: FilmSpace) -> Self:
        """Return the floors of a meshed film."""
        layout, numbers = space.layout, space.recess[space.cell_of_point]
        phi, z = space.points[:, 0] / layout.radius, space.points[:, 1]
        depth, is_ring = np.zeros((2, len(z)))
        if layout.steps:
            depth = layout.step_depth(z)
        for number, recess in enumerate(layout.recesses, 1):
            inside = numbers == number
            depth[inside], is_ring[inside] = recess.depth_at(phi[inside], z[inside]), recess.is_ring
        in_pools = np.column_stack([layout.radius * space.stretch + 0 * z, depth, is_ring])[
            ~space.in_film
        ]
        _, first, part = np.unique(in_pools.round(9) @ (1, 1e3, 1e6), True, True)
        radius, pool_depth, ring = in_pools[first].T
        area = np.bincount(part, space.area[~space.in_film]).astype(float)
        film_depth = depth * space.in_film
        return cls(
            depth, film_depth if film_depth.any() else 0.0, area, radius, pool_depth, ring > 0
        )

    def friction_power(
        self, bearing: Bearing, gap: Floats, speed: Floats | float, viscosity: Floats | float
    ) -> Floats:
        """Return the friction in all pools, in W, for the lands' mean gap and a speed in rad/s.

        These and the viscosity may be arrays. A ring has no ends, and so no return flow: its shear
        is that of plain sliding.
        """
        sliding, depth = (
            np.multiply.outer(speed, self.pool_radius),
            np.add.outer(gap, self.pool_depth),
        )
        viscosity = np.expand_dims(viscosity, -1)
        reynolds = bearing.oil.reynolds(sliding, depth, viscosity) * bearing.turbulence
        factor = np.where(self.pool_is_ring, couette_shear(reynolds), recess_shear(reynolds))
        return factor * viscosity * sliding**2 / depth @ self.pool_area
