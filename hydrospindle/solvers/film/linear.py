"""A solved film's response to small changes of its gap."""

from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.solvers.film.cavity import outline_leaks
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.film.system import System


class Linearised:
    """Each response is the change of the film's unknowns, with a column for each mode.

    `felt.T` times a response is a matrix of coefficients.
    """

    def __init__(self, state: FilmState, modes: Modes) -> None:
        self._state, self._modes = state, modes

    @cached_property
    def force_map(self) -> Floats:
        """Takes a change of the unknowns to minus the change of each mode's force."""
        state, space = self._state, self._state.film.space
        if state.film.bearing.cavitation == "half_sommerfeld":
            return space.value_t @ (self._modes.values * space.area * state.unclipped).T
        return self._modes.load_vectors * ~state.cavity[:, None]

    @cached_property
    def moved(self) -> Floats:
        """To a displacement."""
        return self._respond(self._matrix[1], self.inflow)

    def stepped(self, count: int | None = None) -> Floats:
        """The same for the first so many modes, with the cavity's outline held at its nodes.

        This is the slope of the discrete solution, which Newton's method needs.
        """
        if count is None and not self._state.cavity.any():
            return self.moved
        inflow = self.inflow if count is None else self._inflow_by(count)
        return self._respond(self._state.equations.system, inflow)

    @cached_property
    def dp_dqdot(self) -> Floats:
        """To a velocity, in the limit of slow motion."""
        inflow = self._modes.load_vectors - self._storage[:, None] * self.moved
        return self._respond(self._matrix[1], inflow)

    @property
    def pressed(self) -> Floats:
        """To a velocity at this instant, with the cavity as it is."""
        return self._respond(self._state.equations.system, self._modes.load_vectors)

    def dp_dq_whirling(self, frequency: float) -> Complex:
        """To a whirl at this angular frequency."""
        pattern, stored = self._state.film.space.pattern, 1j * frequency * self._storage
        (entries, system), extra = self._matrix, np.diag(stored[pattern.lands :])
        if stored[: pattern.lands].any():
            shifted: Complex = entries.astype(complex)
            shifted[pattern.diagonal[: pattern.lands]] += stored[: pattern.lands]
            system = System(pattern, shifted, symmetric=False)
        return self._respond(system, self.inflow + 1j * frequency * self._modes.load_vectors, extra)

    @cached_property
    def inflow(self) -> Floats:
        """What appears as each mode closes the gap, at fixed pressure."""
        return self._inflow_by(None)

    def _inflow_by(self, count: int | None) -> Floats:
        state, film, gap = self._state, self._state.film, self._state.gap
        if film.bearing.turbulence:
            wider, narrower = (
                film.conductances(gap * f, state.conditions) for f in (1.0001, 0.9999)
            )
            change = (np.array(wider) - narrower) / np.where(gap == 0, 1, 2e-4 * gap)
        else:
            change = gap * gap / (4 * state.conditions.viscosity)
        flux = state.slopes.reshape(2, -1) * change
        flux[0] -= state.surface_speed / 2
        inflow = film.space.net_inflow(flux) @ self._modes.on_lands[:count].T
        if feeds := state.conditions.restrictors:
            fed = feeds.inflow_by_modes(gap, state.recess_flow, self._modes.values[:count])
            inflow[film.space.land_unknowns :] += fed
        return inflow

    @cached_property
    def _matrix(self) -> tuple[Floats, System]:
        """The matrix for small changes, and its factors."""
        state = self._state
        flows, inflow, transport, entries, system = state.equations
        if not state.cavity.any():
            return entries, system
        space, pattern, entries = state.film.space, state.film.space.pattern, entries.copy()
        fed = -pattern.times(flows, state.unknowns * ~state.cavity)
        around = state.film.conductances(state.gap, state.conditions)[0] * space.land_area
        conductance = space.value_t @ around / space.unknown_area
        # Where a mass-conserving film forms again, it does so at a front with a slope.
        for forward in (False, True) if transport is None else (state.conditions.speed > 0,):
            full, first, leak = outline_leaks(
                space.lines[forward], state.cavity, fed, -inflow, space.unknown_area, conductance
            )
            entries[pattern.diagonal[full]] += leak
            if transport is not None:
                entries[pattern.find(first, full)] -= leak
        return entries, System(pattern, entries, symmetric=transport is None)

    @cached_property
    def _storage(self) -> Floats:
        """The oil that each unknown's volume takes up, per unit of that unknown."""
        state, space, bearing = self._state, self._state.film.space, self._state.film.bearing
        storage = np.zeros_like(state.unknowns)
        if bearing.oil.bulk_modulus and bearing.supply:
            depth = bearing.recess_depth + np.average(state.gap, weights=space.land_area)
            volume = bearing.layout.recess_area * depth + bearing.supply.line_volume
            storage[space.land_unknowns :] = volume / bearing.oil.bulk_modulus
        if state.equations.transport is not None and state.cavity.any():
            storage[state.cavity] = -space.unknown_area[state.cavity] / abs(state.surface_speed / 2)
        return storage

    def _respond(self, system: System, inflow: Floats, stored: Complex | float = 0.0) -> Floats:
        """The change of the unknowns that each column of small extra inflows brings about."""
        state = self._state
        if state.equations.transport is None and state.cavity.any():
            inflow = inflow * ~state.cavity[:, None]
        on_lands, in_recesses = system.condense(inflow)
        if state.conditions.restrictors is not None:
            in_recesses = state.conditions.restrictors.in_gap(state.gap).respond(
                system.between_recesses + stored,
                state.recess_pressure,
                state.recess_flow,
                in_recesses,
                state.cavity[state.film.space.land_unknowns :],
            )
        return system.expand(on_lands, in_recesses)
