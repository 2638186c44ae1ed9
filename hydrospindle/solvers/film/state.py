"""A solved film: its pressures, forces and losses."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.turbulence import couette_shear

_NO_PRESSURE = 1e-4  # Pa


class Equations(NamedTuple):
    """What was solved.

    Attributes:
        flows: The matrix of a full film.
        inflow: What sliding and squeezing bring to each unknown.
        transport: The matrix that carries the cavity along; None unless mass is conserved.
        entries: The matrix with the cavity in it.
        system: Its factors.
    """

    flows: Floats
    inflow: Floats
    transport: Floats | None
    entries: Floats
    system: System


@dataclass(frozen=True)
class FilmState:
    """One instant of a film. Forces are in the order (x, y, tilt_x, tilt_y).

    Attributes:
        unknowns: Where the film is full, its pressure above the cavitation pressure. In the
            cavity of a mass-conserving film, the flow per width that is missing.
        cavity: Which unknowns lie in the cavity.
        recess_flow: Through each restrictor.
    """

    film: Film
    gap: Floats
    conditions: FilmConditions
    unknowns: Floats
    cavity: Flags
    recess_flow: Floats
    equations: Equations

    @cached_property
    def pressure(self) -> Floats:
        """The gauge pressure of each unknown; half_sommerfeld has not clipped it."""
        return self.unknowns * ~self.cavity + self.film.bearing.cavitation_pressure

    @property
    def recess_pressure(self) -> Floats:
        """The pressure in each recess."""
        return self.pressure[self.film.space.land_unknowns :]

    @property
    def starved(self) -> bool:
        """Whether the journal drags more oil from a recess than its restrictor can replace."""
        lands = self.film.space.land_unknowns
        return bool((self.cavity[lands:] | (self.unknowns[lands:] < -_NO_PRESSURE)).any())

    @property
    def ruptured(self) -> Flags:
        """Which unknowns lie in the cavity, or are clipped by half_sommerfeld."""
        clipping = self.film.bearing.cavitation == "half_sommerfeld"
        return self.unknowns < -_NO_PRESSURE if clipping else self.cavity

    @property
    def cavitated(self) -> float:
        """The share of the lands' area on which the film has ruptured."""
        lands = self.film.space.land_unknowns
        area = self.film.space.unknown_area[:lands]
        return float(area @ self.ruptured[:lands] / area.sum())

    @cached_property
    def void_thickness(self) -> Floats:
        """For each unknown, the part of the gap without oil; zero unless mass is conserved."""
        if self.equations.transport is None:
            return np.zeros_like(self.unknowns)
        return self.unknowns * self.cavity / abs(self.surface_speed / 2)

    @cached_property
    def force(self) -> Floats:
        """The forces and moments of the pressure on the journal."""
        film = self.film
        if film.bearing.cavitation != "half_sommerfeld":
            return -self.pressure @ film.motions.load_vectors
        return -film.motions.values @ (self.acting_pressure * film.space.area)

    @property
    def acting_pressure(self) -> Floats:
        """The pressure at the quadrature points, clipped if the model clips it."""
        bearing, pressure = self.film.bearing, self.film.space.value @ self.pressure
        clipping = bearing.cavitation == "half_sommerfeld"
        return np.maximum(pressure, bearing.cavitation_pressure) if clipping else pressure

    @cached_property
    def land_friction_power(self) -> float:
        """The power that shear on the lands takes from the journal."""
        space, conditions, speed = self.film.space, self.conditions, self.surface_speed
        gap = np.where(space.on_land, self.gap, 1.0)
        shear = conditions.viscosity * speed / gap
        if self.film.bearing.turbulence:
            shear *= couette_shear(self.film.reynolds(gap, conditions.speed, conditions.viscosity))
        if self.equations.transport is not None and self.cavity.any():
            shear *= 1 - space.value @ self.void_thickness / gap
        shear += gap / 2 * self.slopes[: len(gap)] * self.unclipped
        return float(speed * shear @ space.land_area)

    @property
    def end_leakage(self) -> float:
        """The flow out of both ends of a plain bearing, which carries its heat away."""
        space = self.film.space
        pressure = self.pressure
        if self.film.bearing.cavitation in ("none", "half_sommerfeld"):
            pressure = np.maximum(pressure, 0)
        slope = (space.gradient @ pressure)[len(self.gap) :]
        return float(
            -self.film.conductances(self.gap, self.conditions)[1] * slope @ space.end_weights
        )

    @property
    def surface_speed(self) -> float:
        """That of the journal."""
        return self.conditions.speed * self.film.bearing.layout.radius

    @cached_property
    def slopes(self) -> Floats:
        """Of the pressure, at the quadrature points: around the bore, then along it."""
        return self.film.space.gradient @ self.pressure

    @cached_property
    def unclipped(self) -> Floats | float:
        """The share of each quadrature point's area whose pressure counts."""
        film = self.film
        if film.bearing.cavitation != "half_sommerfeld":
            return 1.0
        space = film.space
        above = space.value @ self.pressure - film.bearing.cavitation_pressure
        # Where the outline crosses an element, a plain yes or no would make the share jump.
        at_nodes = (space.to_nodes @ self.unknowns)[space.cells]
        crossed = (at_nodes.min(axis=1) < -_NO_PRESSURE)[space.cell_of_point]
        spread = np.abs(self.slopes[: len(above)]) * space.point_width * crossed
        return np.clip(0.5 + above / np.maximum(spread, 1e-6), 0, 1)
