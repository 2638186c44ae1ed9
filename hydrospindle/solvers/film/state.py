"""A solved film: its forces, its losses, and its linearisation."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Complex, Flags, Floats
from hydrospindle.solvers.film.film import Film, Running
from hydrospindle.solvers.film.outline import outline_leaks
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
    """One instant of a film. Forces and coefficients are in the order (x, y, tilt_x, tilt_y).

    Attributes:
        unknowns: Where the film is full, its pressure above the cavitation pressure. In the
            cavity of a mass-conserving film, the flow per width that is missing.
        cavity: Which unknowns lie in the cavity.
        recess_flow: Through each restrictor.
    """

    film: Film
    gap: Floats
    running: Running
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

    @property
    def responses(self) -> Floats:
        """In columns: the unknowns, their change with each of q, and with each velocity."""
        squeezed = self._respond(self._linearised[1], self.film.pushed)
        return np.column_stack([self.unknowns, self._moved, squeezed])

    @cached_property
    def missing(self) -> Floats:
        """For each unknown, the part of the gap without oil; zero unless mass is conserved."""
        if self.equations.transport is None:
            return np.zeros_like(self.unknowns)
        return self.unknowns * self.cavity / abs(self._surface_speed / 2)

    @cached_property
    def force(self) -> Floats:
        """The forces and moments of the pressure on the journal."""
        film = self.film
        if film.bearing.cavitation != "half_sommerfeld":
            return -self.pressure @ film.pushed
        clipped = np.maximum(film.space.value @ self.pressure, film.bearing.cavitation_pressure)
        return -film.modes @ (clipped * film.space.area)

    @property
    def tangent(self) -> Floats:
        """Minus the slope of the discrete x-y force, for Newton's method. Report `stiffness`."""
        inflow = self._inflow_by(self.film.land_modes[:2])
        return self._felt[:, :2].T @ self._respond(self.equations.system, inflow)

    @cached_property
    def stiffness(self) -> Floats:
        """k[a, b] = -dF_a / dq_b."""
        return self._felt.T @ self._moved

    @cached_property
    def damping(self) -> Floats:
        """c[a, b] = -dF_a / d(dq_b / dt), in the limit of slow motion."""
        inflow = self.film.pushed - self._storage[:, None] * self._moved
        return self._felt.T @ self._respond(self._linearised[1], inflow)

    def impedance(self, frequency: float) -> Complex:
        """K + i frequency c, for a small whirl at this angular frequency."""
        pattern, stored = self.film.space.pattern, 1j * frequency * self._storage
        (entries, system), extra = self._linearised, np.diag(stored[pattern.lands :])
        inflow = self._flow_from_moving + 1j * frequency * self.film.pushed
        if stored[: pattern.lands].any():
            shifted: Complex = entries.astype(complex)
            shifted[pattern.diagonal[: pattern.lands]] += stored[: pattern.lands]
            system = System(pattern, shifted, symmetric=False)
        return self._felt.T @ self._respond(system, inflow, extra)

    @cached_property
    def land_friction_power(self) -> float:
        """The power that shear on the lands takes from the journal."""
        space, running, speed = self.film.space, self.running, self._surface_speed
        gap = np.where(space.on_land, self.gap, 1.0)
        shear = running.viscosity * speed / gap
        if self.film.bearing.turbulence:
            shear *= couette_shear(self.film.reynolds(gap, running.speed, running.viscosity))
        if self.equations.transport is not None and self.cavity.any():
            shear *= 1 - space.value @ self.missing / gap
        shear += gap / 2 * self._slopes[: len(gap)] * self._unclipped
        return float(speed * shear @ space.land_area)

    @property
    def end_leakage(self) -> float:
        """The flow out of both ends of a plain bearing, which carries its heat away."""
        space = self.film.space
        pressure = self.pressure
        if self.film.bearing.cavitation in ("none", "half_sommerfeld"):
            pressure = np.maximum(pressure, 0)
        slope = (space.gradient @ pressure)[len(self.gap) :]
        return float(-self.film.conductances(self.gap, self.running)[1] * slope @ space.end_weights)

    @property
    def _surface_speed(self) -> float:
        return self.running.speed * self.film.bearing.layout.radius

    @cached_property
    def _slopes(self) -> Floats:
        return self.film.space.gradient @ self.pressure

    @cached_property
    def _unclipped(self) -> Floats | float:
        """The share of each quadrature point's area whose pressure counts."""
        film = self.film
        if film.bearing.cavitation != "half_sommerfeld":
            return 1.0
        space = film.space
        above = space.value @ self.pressure - film.bearing.cavitation_pressure
        # Where the outline crosses an element, a plain yes or no would make the share jump.
        at_nodes = (space.to_nodes @ self.unknowns)[space.cells]
        crossed = (at_nodes.min(axis=1) < -_NO_PRESSURE)[space.cell_of_point]
        spread = np.abs(self._slopes[: len(above)]) * space.point_width * crossed
        return np.clip(0.5 + above / np.maximum(spread, 1e-6), 0, 1)

    @cached_property
    def _felt(self) -> Floats:
        """Takes a change of the unknowns to minus the change of each force."""
        film = self.film
        if film.bearing.cavitation == "half_sommerfeld":
            return film.space.value_t @ (film.modes * film.space.area * self._unclipped).T
        return film.pushed * ~self.cavity[:, None]

    @cached_property
    def _flow_from_moving(self) -> Floats:
        return self._inflow_by(self.film.land_modes)

    def _inflow_by(self, modes: Floats) -> Floats:
        """The inflow that appears as each row of modes closes the gap, at fixed pressure."""
        film, gap = self.film, self.gap
        if film.bearing.turbulence:
            wider, narrower = (film.conductances(gap * f, self.running) for f in (1.0001, 0.9999))
            change = (np.array(wider) - narrower) / np.where(gap == 0, 1, 2e-4 * gap)
        else:
            change = gap * gap / (4 * self.running.viscosity)
        flux = self._slopes.reshape(2, -1) * change
        flux[0] -= self._surface_speed / 2
        return np.array([film.space.gradient_t @ (flux * mode).ravel() for mode in modes]).T

    @cached_property
    def _linearised(self) -> tuple[Floats, System]:
        """The matrix for small changes, and its factors."""
        flows, inflow, transport, entries, system = self.equations
        if not self.cavity.any():
            return entries, system
        space, pattern, entries = self.film.space, self.film.space.pattern, entries.copy()
        fed = -pattern.times(flows, self.unknowns * ~self.cavity)
        around = self.film.conductances(self.gap, self.running)[0] * space.land_area
        conductance = space.value_t @ around / space.unknown_area
        # Where a mass-conserving film forms again, it does so at a front with a slope.
        for forward in (False, True) if transport is None else (self.running.speed > 0,):
            full, first, leak = outline_leaks(
                space.lines[forward], self.cavity, fed, -inflow, space.unknown_area, conductance
            )
            entries[pattern.diagonal[full]] += leak
            if transport is not None:
                entries[pattern.find(first, full)] -= leak
        return entries, System(pattern, entries, symmetric=transport is None)

    @cached_property
    def _moved(self) -> Floats:
        return self._respond(self._linearised[1], self._flow_from_moving)

    @cached_property
    def _storage(self) -> Floats:
        """The oil that each unknown's volume takes up, per unit of that unknown."""
        space, bearing = self.film.space, self.film.bearing
        storage = np.zeros_like(self.unknowns)
        if bearing.oil.bulk_modulus and bearing.supply:
            depth = bearing.recess_depth + np.average(self.gap, weights=space.land_area)
            volume = bearing.layout.recess_area * depth + bearing.supply.line_volume
            storage[space.land_unknowns :] = volume / bearing.oil.bulk_modulus
        if self.equations.transport is not None and self.cavity.any():
            storage[self.cavity] = -space.unknown_area[self.cavity] / abs(self._surface_speed / 2)
        return storage

    def _respond(self, system: System, inflow: Floats, stored: Complex | float = 0.0) -> Floats:
        """The change of the unknowns that each column of small extra inflows brings about."""
        if self.equations.transport is None:
            inflow = inflow * ~self.cavity[:, None]
        on_lands, in_recesses = system.condense(inflow)
        if self.running.restrictors is not None:
            in_recesses = self.running.restrictors.respond(
                system.between_recesses + stored,
                self.recess_pressure,
                self.recess_flow,
                in_recesses,
                self.cavity[self.film.space.land_unknowns :],
            )
        return system.expand(on_lands, in_recesses)
