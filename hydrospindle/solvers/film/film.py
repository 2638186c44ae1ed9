"""The film of one bearing: what stays the same from one solution to the next."""

import copy
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.spatial import KDTree

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.gap import journal_modes
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.restrictors import Restrictors
from hydrospindle.solvers.turbulence import flow_resistances


@dataclass(frozen=True)
class FilmConditions:
    """How a film runs, apart from its gap. `rise` is what the heat balance has warmed it by."""

    speed: float
    viscosity: float
    restrictors: Restrictors | None
    rise: float = 0.0


class Modes(NamedTuple):
    """Ways in which the gap can close.

    Attributes:
        values: A row for each, at the quadrature points.
        on_lands: The same, times the area of land that each point stands for.
        pushed: In columns, the integral of each times each shape function. It turns pressures
            into forces, and equally velocities into squeezed-out flow.
    """

    values: Floats
    on_lands: Floats
    load_vectors: Floats

    @classmethod
    def of(cls, space: FilmSpace, values: Floats) -> Self:
        """From their values."""
        return cls(values, values * space.land_area, space.value_t @ (values * space.area).T)


class Film:
    """A bearing on a mesh.

    Attributes:
        phi: The angle of each quadrature point, at which gaps are given.
        z: Their axial positions.
        modes: How each of q = (x, y, tilt_x, tilt_y) closes the gap there.
        journal: The same as Modes, of which `pushed` is a part.
    """

    def __init__(self, bearing: Bearing, space: FilmSpace) -> None:
        self.bearing, self.space = bearing, space
        self.phi, self.z = self.angle_and_z(space.points)
        self.motions = Modes.of(space, journal_modes(self.phi, self.z))
        self._nearest: dict[FilmSpace, Ints] = {}

    def with_fluid(self, oil: Oil, supply: Supply | None) -> "Film":
        """The same film with another oil and supply, at no cost."""
        film = copy.copy(self)
        film.bearing = replace(self.bearing, oil=oil, supply=supply)
        vars(film).pop("_unit_outflow", None)
        vars(film).update(sample_points=self.sample_points, sample_modes=self.sample_modes)
        return film

    def angle_and_z(self, places: Floats) -> tuple[Floats, Floats]:
        """The angle phi and the z of places (s, z) on the unrolled film."""
        return places[:, 0] / self.bearing.layout.radius + self.bearing.first_pad_at, places[:, 1]

    def nearest_unknowns(self, other: "Film") -> Ints:
        """For each unknown, return the nearest one of the same bearing on another mesh."""
        if other.space not in self._nearest:
            ours, theirs = (space.land_places for space in (self.space, other.space))
            recesses = len(theirs) + np.arange(self.bearing.layout.recess_count)
            self._nearest[other.space] = np.append(KDTree(theirs).query(ours)[1], recesses)
        return self._nearest[other.space]

    def restrictors(self, running_clearance: float | Floats) -> Restrictors | None:
        """The restrictors, for one running clearance or for an array of them."""
        supply, count = self.bearing.supply, self.bearing.layout.recess_count
        if supply is None:
            return None
        outflow = self._unit_outflow if isinstance(supply.size, RatioSizing) else math.nan
        sized = Restrictors.sized(supply, count, outflow, np.asarray(running_clearance))
        return sized.placed(self.bearing, self.phi, self.z)

    def reynolds(self, gap: Floats, speed: Floats | float, viscosity: Floats | float) -> Floats:
        """The Reynolds number of the sliding motion."""
        return (
            self.bearing.oil.density * self.bearing.layout.radius * np.abs(speed) * gap / viscosity
        )

    def conductances(self, gap: Floats, conditions: FilmConditions) -> tuple[Floats, Floats]:
        """Flow per width and per pressure gradient: around the bore, and along it."""
        cubed = gap * gap * gap / conditions.viscosity
        if not self.bearing.turbulence:
            cubed /= 12
            return cubed, cubed
        reynolds = self.reynolds(np.abs(gap), conditions.speed, conditions.viscosity)
        around, along = flow_resistances(reynolds)
        return cubed / around, cubed / along

    @cached_property
    def sample_points(self) -> tuple[Floats, Floats]:
        """The phi and z at which to look for the thinnest film: all lands, both ends closely."""
        space, layout = self.space, self.bearing.layout
        across = np.linspace(-0.5, 0.5, 1440 // layout.pads + 1) * layout.pad_angle
        s = layout.radius * (across + layout.pitch * np.arange(layout.pads)[:, None]).ravel()
        ends = [np.column_stack([s, np.full_like(s, side * layout.length / 2)]) for side in (-1, 1)]
        return self.angle_and_z(
            np.vstack([space.nodes[np.unique(space.cells[space.recess == 0])], *ends])
        )

    @cached_property
    def sample_modes(self) -> Floats:
        """The same as `modes`, at the probes."""
        return journal_modes(*self.sample_points)

    @cached_property
    def _unit_outflow(self) -> float:
        unit = np.full_like(self.z, 1 / (12 * self.bearing.oil.viscosity))
        system = System(self.space.pattern, self.space.flow_matrix(unit, unit), symmetric=True)
        return float(system.between_recesses.sum() / self.bearing.layout.recess_count)
