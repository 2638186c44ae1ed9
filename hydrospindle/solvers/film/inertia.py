"""The fluid's inertia: at the rims of the recesses, within them, and in a vibrating film.

docs/method.md gives the laws and their sources.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Complex, Floats, Ints
from hydrospindle.solvers.film.film import SPIN_PRESSURE, Film, FilmConditions
from hydrospindle.solvers.film.rims import Rims
from hydrospindle.solvers.turbulence import flow_resistances, recess_shear

# These constants are fitted to Navier-Stokes solutions of a section through a recess.
# Entering a land takes this many dynamic heads of the mean speed on it.
_ENTRANCE_HEADS = 1.8
# The dragged oil rams the downstream rim with this many of its own heads, and more if it is slow.
_RAM_HEADS, _SLOW_RAM_HEADS = 0.6, 1.1
_FRICTION_GROWTH = 0.055
# Those solutions reach this Reynolds number of sliding over the recess's depth.
FITTED_REYNOLDS = 2000.0
# A link needs some resistance where oil enters the recess: that of this many gaps of land.
_LEAST_RESISTANCE = 0.005
_STEP = 1e-6


def rim_drop(
    speed: Floats,
    sliding: Floats,
    gap: Floats,
    depth: Floats,
    density: float,
    viscosity: Floats | float,
) -> Floats:
    """Return the pressure in a recess less that on the land beside it, in Pa.

    Args:
        speed: The oil's mean speed onto the land, in m/s. It is negative where oil enters.
        sliding: The part of the shaft's surface speed that points onto the land, in m/s.
        gap: The film thickness on the land, in m.
        depth: The recess's depth, in m.
        density: The oil's density, in kg/m³.
        viscosity: Its viscosity, in Pa s.
    """
    viscous = 12 * _LEAST_RESISTANCE * viscosity * (speed - sliding / 2) / gap
    gap_ratio, onto_land = gap / (gap + depth), np.maximum(sliding, 0)
    entrance = _ENTRANCE_HEADS * (1 - gap_ratio**2) * np.maximum(speed, 0) ** 2
    reynolds = density * onto_land * gap / viscosity
    ram_heads = (1 - gap_ratio) * (_RAM_HEADS + _SLOW_RAM_HEADS / np.sqrt(1 + reynolds * gap_ratio))
    return viscous + density / 2 * (entrance - ram_heads * onto_land**2)


def laminar_recess_shear(reynolds: float, gap: float, depth: float, arc: float) -> float:
    """Return the shear in a recess with the fluid's inertia, as a multiple of mu U / (gap + depth).

    It is near 4 in creeping flow. At speed, the shaft has to accelerate the oil anew in each
    recess, within a thin layer. The Reynolds number is that of sliding over gap and depth together.
    The gap, the depth and the recess's arc are in m.
    """
    growth = 1 + _FRICTION_GROWTH * reynolds * depth**2 / ((gap + depth) * arc)
    return (4 - 3 * gap / (gap + depth)) * growth ** (1 / 3)


def extra_recess_friction(film: Film, gap: float, speed: float, viscosity: float) -> float:
    """Return the power, in W, that inertia adds in the recesses unless turbulence adds more.

    The lands' mean gap is in m, the speed in rad/s, and the viscosity in Pa s.
    """
    bearing, space, power = film.bearing, film.space, 0.0
    areas = np.bincount(space.recess[space.cell_of_point], space.area)[1:]
    for recess, area in zip(bearing.layout.recesses, areas, strict=True):
        radius, depth = float(film.surface.radius_at(recess.z)), recess.depth + gap
        reynolds = bearing.oil.reynolds(speed * radius, depth, viscosity)
        laminar = laminar_recess_shear(float(reynolds), gap, recess.depth, radius * recess.angle)
        extra = max(laminar - float(recess_shear(reynolds * bearing.turbulence)), 0.0)
        power += 0.0 if recess.is_ring else extra * viscosity * (speed * radius) ** 2 / depth * area
    return power


def rise_in_pools(
    film: Film, gap: Floats, conditions: FilmConditions, places: Floats, recess: Ints
) -> Floats:
    """Return how far the pressure in a pool lies above that at its feed, in Pa.

    Sliding raises it along the recess, and rotation raises it toward a larger radius.

    Args:
        film: The bearing on its mesh.
        gap: The film thickness at the quadrature points, in m.
        conditions: The speed and the viscosity.
        places: The (s, z) at which the rise is wanted, in m.
        recess: The index of the recess at each place, counted from 0, or -1 on a land.
    """
    bearing, surface, space = film.bearing, film.surface, film.space
    viscosity, rise = conditions.mean_viscosity(space.area - space.land_area), np.zeros(len(places))
    mean_gap = gap @ space.land_area / space.land_area.sum()
    for index, each in enumerate(bearing.layout.recesses):
        if each.feed_diameter:
            continue
        s, z = places[recess == index].T
        radius, middle = surface.radius_at(z), surface.radius_at(each.z)
        sliding, depth = conditions.speed * radius, each.depth + mean_gap
        reynolds = bearing.oil.reynolds(sliding, depth, viscosity) * bearing.turbulence
        slope = flow_resistances(reynolds)[0] * viscosity * sliding / (2 * depth**2)
        arc = radius * each.offsets(s / surface.radius, z)[0] * (not each.is_ring)
        spin = SPIN_PRESSURE * bearing.oil.density * conditions.speed**2 * (radius**2 - middle**2)
        rise[recess == index] = slope * arc + spin
    return rise


@dataclass(frozen=True)
class RimFlow:
    """The law of the rims, linearised about some flows across them.

    Attributes:
        gap: The film thickness on the land's side of each link, in m.
        rise: How far the pressure on the recess's side lies above its unknown's, in Pa.
        flow: The flow per width onto the land, in m²/s.
    """

    film: Film
    conditions: FilmConditions
    gap: Floats
    rise: Floats
    flow: Floats

    @classmethod
    def dragged(cls, film: Film, gap: Floats, conditions: FilmConditions) -> "RimFlow":
        """Return the law about the flows that sliding alone drags, for the gap at the points."""
        rims = film.space.rims
        assert rims is not None
        at_rims = rims.from_points @ gap + film.bearing.layout.step_depth(rims.places[:, 1])
        rise = rise_in_pools(film, gap, conditions, rims.places, rims.recess)
        sliding = film.surface.sliding_speed(conditions.speed, rims.places[:, 1]) * rims.facing
        return cls(film, conditions, at_rims, rise, sliding * at_rims / 2)

    @property
    def rims(self) -> Rims:
        """Return the links across the rims."""
        assert self.film.space.rims is not None
        return self.film.space.rims

    def _drop(self, flow: Floats, gap: Floats) -> Floats:
        """Return the pressure drop across each link, in Pa, for a flow per width and a gap."""
        film, rims, viscosity = self.film, self.rims, self.conditions.viscosity
        sliding = film.surface.sliding_speed(self.conditions.speed, rims.places[:, 1]) * rims.facing
        depth = np.array([each.depth for each in film.bearing.layout.recesses])[rims.recess]
        viscosity = rims.from_points @ viscosity if np.ndim(viscosity) else viscosity
        return rim_drop(flow / gap, sliding, gap, depth, film.bearing.oil.density, viscosity)

    @cached_property
    def drop(self) -> Floats:
        """Return the pressure drop across each link at its present flow, in Pa."""
        return self._drop(self.flow, self.gap)

    @cached_property
    def _resistance(self) -> Floats:
        """Return the slope of each drop by the flow per width, in Pa s/m²."""
        step = _STEP * (np.abs(self.flow) + self.gap)
        return (self._drop(self.flow + step, self.gap) - self._drop(self.flow - step, self.gap)) / (
            2 * step
        )

    def flow_at(self, pressure: Floats) -> Floats:
        """Return the flows per width that the linearised law gives for the unknowns' pressures."""
        across = pressure[self.rims.inside] + self.rise - pressure[self.rims.land]
        return self.flow + (across - self.drop) / self._resistance

    def misfit(self, pressure: Floats) -> float:
        """Return how far the law misses the unknowns' pressures at any link, in Pa."""
        return float(np.abs((self.flow_at(pressure) - self.flow) * self._resistance).max())

    @property
    def entries(self) -> Floats:
        """Return the links' part of the matrix from pressures to outflows."""
        land, inside, pattern = self.rims.land, self.rims.inside, self.film.space.pattern
        places = pattern.find(np.r_[land, inside, land, inside], np.r_[land, inside, inside, land])
        signed = np.outer([1, 1, -1, -1], self.rims.width / self._resistance).ravel()
        return np.bincount(places, signed, len(pattern.rows)).astype(float)

    @property
    def inflow(self) -> Floats:
        """Return the flow that the links bring to each unknown at equal pressures, in m³/s."""
        return self._to_unknowns(self.flow_at(np.zeros(self.film.space.pattern.size))[:, None])[
            :, 0
        ]

    def inflow_by_modes(self, modes: Floats) -> Floats:
        """Return each unknown's extra inflow at fixed pressure, per unit of each row of modes."""
        wider, narrower = (self._drop(self.flow, self.gap * (1 + step)) for step in (_STEP, -_STEP))
        per_closing = (wider - narrower) / (2 * _STEP * self.gap * self._resistance)
        return self._to_unknowns(per_closing[:, None] * (self.rims.from_points @ modes.T))

    def _to_unknowns(self, flows: Floats) -> Floats:
        """Return the unknowns' inflows in m³/s, for columns of flows per width onto the lands."""
        inflow, total = (
            np.zeros((self.film.space.pattern.size, flows.shape[1])),
            self.rims.width[:, None] * flows,
        )
        inflow[self.rims.land] = total
        np.subtract.at(inflow, self.rims.inside, total)
        return inflow


def flow_lag(conductance: Floats, thickness: Floats, density: float) -> Floats:
    """Return the time, in s, by which a film's flow lags behind its pressure in slow motion.

    It is rho h² / 10 mu in a laminar film. The conductance is in m³/(Pa s), and the thickness in m.
    """
    return 1.2 * density * conductance / thickness


def vibrating_conductance(lag: Floats, frequency: float) -> Complex:
    """Return the factor on a slot's conductance in a vibration, at a frequency in rad/s.

    It is 3 (s - tanh s) / s³, with s² = 2.5 i frequency lag.
    """
    squared = 2.5j * frequency * lag
    is_slow = np.abs(squared) < 1e-3
    s = np.sqrt(np.where(is_slow, 1.0, squared))
    series = 1 - 2 / 5 * squared + 17 / 105 * squared**2
    return np.where(is_slow, series, 3 * (s - np.tanh(s)) / s**3)
