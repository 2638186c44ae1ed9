"""A solved film's response to small changes of its gap."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.solvers.film.cavity import outline_leaks
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.inertia import flow_lag, vibrating_conductance
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.film.system import System


@dataclass(frozen=True, eq=False)
class Linearised:
    """The derivatives of a film's unknowns by the amplitudes of some modes, a column for each.

    `force_map.T @ dp_dq` is the stiffness matrix, and `force_map.T @ dp_dqdot` the damping matrix.
    The units below are for a mode whose amplitude is a length.
    """

    state: FilmState
    modes: Modes

    @cached_property
    def force_map(self) -> Floats:
        """Return minus the change of each mode's force per change of each unknown, in m²."""
        state, space = self.state, self.state.film.space
        if state.film.bearing.clips:
            return space.value_t @ (self.modes.values * space.area * state.unclipped_fraction).T
        return self.modes.load_vectors * ~state.cavity[:, None]

    @cached_property
    def dp_dq(self) -> Floats:
        """Return the pressure change per unit displacement of each mode, in Pa/m."""
        return self._respond(self._matrix[1], self.inflow)

    def discrete_dp_dq(self, count: int | None = None) -> Floats:
        """Return `dp_dq` of the first `count` modes, with the cavity's outline held at its nodes.

        This is the exact derivative of the discrete solution, which Newton's method needs.
        """
        if count is None and not self.state.cavity.any():
            return self.dp_dq
        inflow = self.inflow if count is None else self._inflow_of_first(count)
        return self._respond(self.state.equations.system, inflow)

    @cached_property
    def dp_dqdot(self) -> Floats:
        """Return the pressure change per unit velocity of each mode in slow motion, in Pa s/m."""
        inflow = self.modes.load_vectors - self._storage[:, None] * self.dp_dq
        if self.state.film.bearing.inertia:
            inflow += self._lagging_inflow(self._flux_per_displacement)
        return self._respond(self._matrix[1], inflow)

    @cached_property
    def dp_dqddot(self) -> Floats:
        """Return the pressure change per unit acceleration in slow motion, in Pa s²/m.

        It is the part that the fluid's inertia causes, and leaves out any oil that the film stores.
        """
        lagging = self._lagging_inflow(self._flux_per_displacement)
        dp_dqdot = self._respond(self._matrix[1], self.modes.load_vectors + lagging)
        flux = self._pressure_flux(dp_dqdot) - self._lag[:, None] * self._flux_per_displacement
        return self._respond(self._matrix[1], self._lagging_inflow(flux))

    @property
    def instant_dp_dqdot(self) -> Floats:
        """Return the pressure change per unit velocity, in Pa s/m, before the cavity can change."""
        return self._respond(self.state.equations.system, self.modes.load_vectors)

    def dp_dq_whirling(self, frequency: float) -> Complex:
        """Return the complex pressure per amplitude, in Pa/m, at an angular frequency in rad/s."""
        pattern, (entries, system) = self.state.film.space.pattern, self._matrix
        in_lands, in_recesses = np.split(1j * frequency * self._storage, [pattern.lands])
        inflow = self.inflow + 1j * frequency * self.modes.load_vectors
        if in_lands.any() or self.state.film.bearing.inertia:
            shifted: Complex = entries.astype(complex)
            shifted[pattern.diagonal[: pattern.lands]] += in_lands
            if self.state.film.bearing.inertia:
                change = vibrating_conductance(self._lag, frequency) - 1
                shifted += self._entries_of(change * self._conductance)
                inflow += self._inflow_of(change[:, None] * self._flux_by_gap)
            system = System(pattern, shifted, symmetric=False)
        return self._respond(system, inflow, np.diag(in_recesses))

    @cached_property
    def inflow(self) -> Floats:
        """Return each unknown's extra inflow per displacement, at fixed pressure, in m²/s."""
        return self._inflow_of_first(None)

    def _inflow_of_first(self, count: int | None) -> Floats:
        state, modes = self.state, self.modes.values[:count]
        film, conditions = state.film, state.conditions
        flux = self._flux_per_closing()
        flux[0] -= conditions.speed * film.radius / 2
        inflow = film.space.net_inflow(flux) @ self.modes.weighted[:, :count]
        if state.rims:
            inflow += state.rims.inflow_by_modes(modes)
        if restrictors := conditions.restrictors:
            fed = restrictors.inflow_by_modes(state.gap, state.recess_flow, modes)
            inflow[film.space.land_unknowns :] += fed
        return inflow

    def _flux_per_closing(self) -> Floats:
        """Return the change of the pressure-driven flux per loss of gap, in m/s, in two rows."""
        state = self.state
        film, gap, conditions = state.film, state.thickness, state.conditions
        if film.bearing.turbulence:
            wider, narrower = (film.conductances(gap * f, conditions) for f in (1.0001, 0.9999))
            conductance_slope = (np.array(wider) - narrower) / np.where(gap == 0, 1, 2e-4 * gap)
        else:
            conductance_slope = gap * gap / (4 * conditions.viscosity)
        return state.driving_gradient * conductance_slope

    # The members from here to `_entries_of` serve the fluid's inertia. Their arrays have a row for
    # each quadrature point around the bore, followed by one for each along it.

    @cached_property
    def _conductance(self) -> Floats:
        """Return the flux per pressure gradient, in m³/(Pa s)."""
        return np.concatenate(
            self.state.film.conductances(self.state.thickness, self.state.conditions)
        )

    @cached_property
    def _lag(self) -> Floats:
        """Return the time by which the flux lags behind its pressure gradient, in s."""
        film = self.state.film
        thickness = np.where(film.space.in_film, self.state.thickness, np.inf)
        return flow_lag(self._conductance, np.tile(thickness, 2), film.bearing.oil.density)

    @cached_property
    def _flux_by_gap(self) -> Floats:
        """Return the change of the pressure-driven flux per mode at fixed pressure, in m/s."""
        return self._flux_per_closing().reshape(-1, 1) * np.tile(self.modes.values, 2).T

    @cached_property
    def _flux_per_displacement(self) -> Floats:
        """Return the whole change of the pressure-driven flux per mode, in m/s."""
        return self._flux_by_gap + self._pressure_flux(self.dp_dq)

    def _pressure_flux(self, unknowns: Floats) -> Floats:
        """Return the flux that columns of changes of the unknowns drive."""
        gradient = self.state.film.space.gradient @ (unknowns * ~self.state.cavity[:, None])
        return -self._conductance[:, None] * gradient

    def _inflow_of(self, flux: Complex) -> Complex:
        """Return each unknown's inflow from columns of fluxes."""
        space = self.state.film.space
        return space.gradient.T @ (np.tile(space.film_area, 2)[:, None] * flux)

    def _lagging_inflow(self, flux: Floats) -> Floats:
        """Return the inflow that the lag takes from columns of fluxes, per their rate of change."""
        return -self._inflow_of(self._lag[:, None] * flux)

    def _entries_of(self, conductance: Complex) -> Complex:
        """Return the entries that a complex conductance adds to the matrix with its cavity."""
        space, cavity = self.state.film.space, self.state.cavity
        real, imaginary = (
            space.flow_matrix(*np.split(part, 2)) for part in (conductance.real, conductance.imag)
        )
        unused = cavity[space.pattern.columns]
        if self.state.equations.transport is None:
            unused = unused | cavity[space.pattern.rows]
        return (real + 1j * imaginary) * ~unused

    @cached_property
    def _matrix(self) -> tuple[Floats, System]:
        """Return the entries and factors of the matrix, with the outline between the nodes."""
        state, space = self.state, self.state.film.space
        flows, inflow, transport, entries, system = state.equations
        if not state.cavity.any():
            return entries, system
        entries = entries.copy()
        fed = -space.pattern.times(flows, state.unknowns * ~state.cavity)
        around = state.film.conductances(state.thickness, state.conditions)[0] * space.film_area
        conductance = space.value_t @ around / space.unknown_area
        # Where a mass-conserving film forms again, its pressure has a slope and needs no leak.
        for forward in (False, True) if transport is None else (state.conditions.speed > 0,):
            last_full, first_empty, leak = outline_leaks(
                space.lines[forward], state.cavity, fed, -inflow, space.unknown_area, conductance
            )
            entries[space.pattern.diagonal[last_full]] += leak
            if transport is not None:
                entries[space.pattern.find(first_empty, last_full)] -= leak
        return entries, System(space.pattern, entries, symmetric=transport is None)

    @cached_property
    def _storage(self) -> Floats:
        """Return the volume of oil that each unknown takes up, in m³ per unit of that unknown."""
        state, space, bearing = self.state, self.state.film.space, self.state.film.bearing
        storage = np.zeros_like(state.unknowns)
        if bearing.oil.bulk_modulus and bearing.supply:
            depth = state.film.floors.depth + np.average(state.gap, weights=space.land_area)
            volume = space.value_t @ (depth * (space.area - space.land_area))
            first = space.land_unknowns
            volume[first : first + bearing.layout.fed_count] += bearing.supply.line_volume
            storage = volume / bearing.oil.bulk_modulus
        if state.equations.transport is not None:
            storage = np.where(state.cavity, -space.unknown_area / state.cavity_speed, storage)
        return storage

    def _respond(self, system: System, inflow: Floats, stored: Complex | float = 0.0) -> Floats:
        """Return the change of the unknowns that each column of small extra inflows causes.

        `stored` is the flow per pressure that compression takes up in the recesses.
        """
        state = self.state
        if state.equations.transport is None and state.cavity.any():
            inflow = inflow * ~state.cavity[:, None]
        on_lands, in_recesses = system.condense(inflow)
        if restrictors := state.conditions.restrictors:
            outflow, empty = system.between_recesses + stored, state.cavity[len(on_lands) :]
            in_recesses = restrictors.in_gap(state.gap).respond(
                outflow, state.recess_pressure, state.recess_flow, in_recesses, empty
            )
        return system.expand(on_lands, in_recesses)
