"""One instant of a solved film: its pressures, forces and losses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.inertia import RimFlow, rise_in_pools
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.turbulence import couette_shear

_NEGLIGIBLE_PRESSURE = 1e-4  # Pa


class Equations(NamedTuple):
    """The linear equations that a film satisfies. A matrix is given by its entries.

    Attributes:
        flows: The matrix from pressures to outflows in a full film.
        inflow: The flow that sliding and squeezing bring to each unknown, in m³/s.
        transport: The matrix that carries the cavity along, or None unless mass is conserved.
        entries: The matrix with the cavity in it.
        system: The factors of `entries`.
    """

    flows: Floats
    inflow: Floats
    transport: Floats | None
    entries: Floats
    system: System


@dataclass(frozen=True)
class FilmState:
    """The solution of the Reynolds equation for one gap.

    Attributes:
        gap: The film thickness at the quadrature points, in m, without the depth of any floor.
        unknowns: Where the film is full, its pressure above the cavitation pressure, in Pa. In the
            cavity of a mass-conserving film, the flow per width that is missing, in m²/s.
        cavity: Whether each unknown lies in the cavity.
        recess_flow: The flow through each restrictor, in m³/s.
        rims: The flow across the recesses' rims, if the fluid's inertia is modelled.
    """

    film: Film
    gap: Floats
    conditions: FilmConditions
    unknowns: Floats
    cavity: Flags
    recess_flow: Floats
    equations: Equations
    rims: RimFlow | None = None

    @cached_property
    def thickness(self) -> Floats:
        """Return the film's whole thickness at the quadrature points, in m."""
        return self.gap + self.film.floors.film_depth

    @cached_property
    def pressure(self) -> Floats:
        """Return each unknown's gauge pressure, in Pa, before any half-Sommerfeld clipping."""
        return self.unknowns * ~self.cavity + self.film.bearing.cavitation_pressure

    @property
    def recess_pressure(self) -> Floats:
        """Return the gauge pressure in each recess, in Pa."""
        return self.pressure[self.film.space.land_unknowns :]

    @property
    def starved(self) -> bool:
        """Return whether the journal drags more oil from a recess than its restrictor replaces."""
        empty = self.cavity | (self.unknowns < -_NEGLIGIBLE_PRESSURE)
        return bool(empty[self.film.space.land_unknowns :].any())

    @property
    def ruptured(self) -> Flags:
        """Flag the unknowns that lie in the cavity, or that the half-Sommerfeld model clips."""
        return self.unknowns < -_NEGLIGIBLE_PRESSURE if self.film.bearing.clips else self.cavity

    @property
    def cavitated(self) -> float:
        """Return the fraction of the lands' area on which the film has ruptured."""
        area = self.film.space.unknown_area[: self.film.space.land_unknowns]
        return float(area @ self.ruptured[: len(area)] / area.sum())

    @property
    def cavity_speed(self) -> Floats | float:
        """Return the speed at which a cavity is carried past each unknown, in m/s."""
        sliding = self.film.surface.sliding_speed(self.conditions.speed, self.film.space.unknown_z)
        return np.abs(sliding) / 2

    @cached_property
    def void_thickness(self) -> Floats:
        """Return the part of each unknown's gap that holds no oil, in m, if mass is conserved."""
        if self.equations.transport is None:
            return np.zeros_like(self.unknowns)
        return self.unknowns * self.cavity / self.cavity_speed

    @cached_property
    def force(self) -> Floats:
        """Return the pressure's force on each of the shaft's coordinates, in N or N m."""
        if self.film.bearing.clips or self.rims:
            return -self.film.motions.values @ (self.acting_pressure * self.film.space.area)
        return -self.pressure @ self.film.motions.load_vectors

    @property
    def acting_pressure(self) -> Floats:
        """Return the pressure at the quadrature points, in Pa, clipped if the model clips it."""
        bearing, pressure = self.film.bearing, self.film.space.value @ self.pressure
        if self.rims:
            space = self.film.space
            recess = space.recess[space.cell_of_point] - 1
            pressure += rise_in_pools(self.film, self.gap, self.conditions, space.points, recess)
        return np.maximum(pressure, bearing.cavitation_pressure) if bearing.clips else pressure

    @cached_property
    def friction_density(self) -> Floats:
        """Return the power per area that shear takes from the shaft outside the pools, in W/m²."""
        film, space = self.film, self.film.space
        sliding = self.conditions.speed * film.radius
        gap = np.where(space.in_film, self.thickness, 1.0)
        shear = self.conditions.viscosity * sliding / gap
        if film.bearing.turbulence:
            reynolds = film.bearing.oil.reynolds(sliding, gap, self.conditions.viscosity)
            shear *= couette_shear(reynolds)
        if self.equations.transport is not None and self.cavity.any():
            shear *= 1 - space.value @ self.void_thickness / gap
        shear += gap / 2 * self.pressure_gradient[0] * self.unclipped_fraction
        return sliding * shear

    @property
    def end_leakage(self) -> float:
        """Return the flow out of a plain bearing's ends and into its ring grooves, in m³/s."""
        space, pressure = self.film.space, self.pressure
        if self.film.bearing.cavitation in ("none", "half_sommerfeld"):
            pressure = np.maximum(pressure, 0)
        conductance = self.film.conductances(self.thickness, self.conditions)[1]
        gradient = (space.gradient @ pressure)[len(self.gap) :]
        axial_flux = conductance * (self.film.spin_gradient(self.conditions.speed) - gradient)
        return float(axial_flux @ space.end_weights)

    @cached_property
    def pressure_gradient(self) -> Floats:
        """Return the circumferential and the axial gradient at the quadrature points, in Pa/m."""
        return (self.film.space.gradient @ self.pressure).reshape(2, -1)

    @property
    def driving_gradient(self) -> Floats:
        """Return the part of those gradients that rotation does not balance, in Pa/m."""
        if self.film.surface.is_cylinder:
            return self.pressure_gradient
        return self.pressure_gradient - np.outer(
            [0, 1], self.film.spin_gradient(self.conditions.speed)
        )

    @cached_property
    def unclipped_fraction(self) -> Floats | float:
        """Return the fraction of each quadrature point's area whose pressure is not clipped."""
        if not self.film.bearing.clips:
            return 1.0
        space = self.film.space
        above_cavity = space.value @ self.pressure - self.film.bearing.cavitation_pressure
        # Where the outline crosses an element, a plain yes or no would make the fraction jump.
        at_nodes = (space.to_nodes @ self.unknowns)[space.cells]
        crossed = (at_nodes.min(axis=1) < -_NEGLIGIBLE_PRESSURE)[space.cell_of_point]
        spread = np.abs(self.pressure_gradient[0]) * space.point_width * crossed
        return np.clip(0.5 + above_cavity / np.maximum(spread, 1e-6), 0, 1)
