"""A bearing's film on its mesh, with all that stays the same from one solution to the next."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.model.surface import FilmSurface
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.restrictors import Restrictors
from hydrospindle.solvers.turbulence import flow_resistances

# Each end of the bearing is searched for the minimum film thickness at about this many angles.
_SAMPLES_AROUND = 1440


@dataclass(frozen=True)
class FilmConditions:
    """The conditions under which a film runs, apart from its gap.

    Attributes:
        speed: The shaft's angular speed, in rad/s.
        viscosity: The dynamic viscosity in Pa s, as one number or at each quadrature point. The
            reduced models and the check on a finer mesh need one number.
        restrictors: The sized restrictors, or None in a plain bearing.
        rise: How much the heat balance has warmed the film above the supply, in K.
    """

    speed: float
    viscosity: Floats | float
    restrictors: Restrictors | None
    rise: float = 0.0

    def expecting(self, recess_pressure: Floats) -> Self:
        """Return conditions whose restrictors seek their balance near these pressures, in Pa."""
        restrictors = self.restrictors and self.restrictors.expecting(recess_pressure)
        return replace(self, restrictors=restrictors)

    def mean_viscosity(self, area: Floats) -> float:
        """Return the mean viscosity, in Pa s, over these areas of the quadrature points."""
        is_field = np.ndim(self.viscosity) > 0
        return float(np.average(self.viscosity, weights=area) if is_field else self.viscosity)


class Modes(NamedTuple):
    """A set of shapes in which the gap can close.

    Attributes:
        values: The decrease of the gap per unit of each mode, in rows, at the quadrature points.
        land_weighted: The values times the area of land that each point stands for.
        load_vectors: The integral of each mode times each shape function, in columns. They turn
            pressures into forces, and equally the modes' velocities into squeezed-out flow.
    """

    values: Floats
    land_weighted: Floats
    load_vectors: Floats

    @classmethod
    def of(cls, space: FilmSpace, values: Floats) -> Self:
        """Return the modes that have these rows of values at the quadrature points."""
        return cls(values, values * space.land_area, space.value_t @ (values * space.area).T)


@dataclass(frozen=True, eq=False)
class Film:
    """A bearing on a mesh. `Film.of` builds one.

    Attributes:
        surface: The surface on which the film lies.
        phi: The angle of each quadrature point, in rad.
        z: The axial position of each quadrature point, in m.
        motions: The modes of the shaft's coordinates, which are -dh/dq.
        sample_points: The phi and z at which the minimum film thickness is sought. They are the
            nodes of all lands, and closely spaced points on both ends of the bearing.
        sample_modes: The values of `motions` at the sample points.
    """

    bearing: Bearing
    space: FilmSpace
    surface: FilmSurface
    phi: Floats
    z: Floats
    motions: Modes
    sample_points: tuple[Floats, Floats]
    sample_modes: Floats

    @classmethod
    def of(cls, bearing: Bearing, space: FilmSpace) -> Self:
        """Return the film of a bearing on these finite elements."""
        layout, surface = bearing.layout, space.surface
        across = np.linspace(-0.5, 0.5, _SAMPLES_AROUND // layout.pads + 1) * layout.pad_angle
        s = surface.radius * (across + layout.pitch * np.arange(layout.pads)[:, None]).ravel()
        ends = [np.column_stack([s, np.full_like(s, side * layout.length / 2)]) for side in (-1, 1)]
        land_nodes = space.nodes[np.unique(space.cells[space.recess == 0])]
        samples = bearing.angle_and_z(np.vstack([land_nodes, *ends]))
        phi, z = bearing.angle_and_z(space.points)
        motions = Modes.of(space, -surface.dh_dq(phi, z))
        return cls(bearing, space, surface, phi, z, motions, samples, -surface.dh_dq(*samples))

    def with_fluid(self, oil: Oil, supply: Supply | None) -> Self:
        """Return a film with another oil and supply, which shares this one's geometry."""
        return replace(self, bearing=replace(self.bearing, oil=oil, supply=supply))

    def restrictors(self, running_clearance: float | Floats) -> Restrictors | None:
        """Return the restrictors as sized for one or many running clearances, in m."""
        supply, count = self.bearing.supply, self.bearing.layout.recess_count
        if supply is None:
            return None
        outflow = self._unit_outflow if isinstance(supply.size, RatioSizing) else math.nan
        sized = Restrictors.sized(supply, count, outflow, np.asarray(running_clearance))
        return sized.placed(self.bearing, self.phi, self.z)

    def conductances(self, gap: Floats, conditions: FilmConditions) -> tuple[Floats, Floats]:
        """Return the flow per width and pressure gradient, in m³/(Pa s), around and axially."""
        cubed = gap * gap * gap / conditions.viscosity
        if not self.bearing.turbulence:
            cubed /= 12
            return cubed, cubed
        sliding = self.surface.sliding_speed(conditions.speed, self.z)
        reynolds = self.bearing.oil.reynolds(sliding, np.abs(gap), conditions.viscosity)
        around, along = flow_resistances(reynolds)
        return cubed / around, cubed / along

    @cached_property
    def _unit_outflow(self) -> float:
        """Return one recess's outflow per pressure and per uniform gap cubed, in 1/(Pa s)."""
        unit = np.full_like(self.z, 1 / (12 * self.bearing.oil.viscosity))
        system = System(self.space.pattern, self.space.flow_matrix(unit, unit), symmetric=True)
        return float(system.between_recesses.sum() / self.bearing.layout.recess_count)
