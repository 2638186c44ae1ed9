"""Solve the Reynolds equation with its recesses and its cavity. docs/method.md has the method.

Each unknown is either full, and then stands for a pressure above the cavitation pressure, or in
the cavity. There it stands for the missing oil, and neither may be negative. Unknowns that break
their rule change sides until none does.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.state import Equations, FilmState
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.work import spend

_ITERATIONS = 120
_NOISE = 1e-9
_UNDECIDED = 0.005
# A ring of cavity that meets no source holds any amount of oil. This leak picks one.
_LEAK = 1e-9


def solve_film(
    film: Film,
    gap: Floats,
    conditions: FilmConditions,
    gap_rate: Floats | None = None,
    near: FilmState | None = None,
    cavity_guess: Flags | None = None,
) -> FilmState:
    """Find the pressure.

    Args:
        film: The bearing.
        gap: At the quadrature points.
        conditions: Speed, viscosity and restrictors.
        gap_rate: The gap's rate of change.
        near: A similar solution at the same speed, whose cavity is the first guess.
        cavity_guess: The first guess, where there is no such solution on this mesh.
    """
    space, bearing = film.space, film.bearing
    # Assembly takes about half as long as a solve.
    spend(space.land_unknowns / 2)
    flows = space.flow_matrix(*film.conductances(gap, conditions))
    half_speed = conditions.speed * bearing.layout.radius / 2
    inflow = space.d_ds_t @ (space.land_area * gap) * half_speed
    if gap_rate is not None:
        inflow -= space.value_t @ (space.area * gap_rate)
    if floor := bearing.cavitation_pressure:
        inflow -= space.pattern.times(flows, np.full(len(inflow), floor))
    # Flows and pressures below these are rounding errors.
    least_flow = _NOISE * (
        np.abs(inflow).max() + abs(half_speed * gap[0]) * bearing.layout.length * 1e-3
    )
    stiffness = flows[space.pattern.diagonal]
    least_pressure = least_flow / np.median(stiffness[:: len(stiffness) // 16 + 1])

    bounded = bearing.cavitation in ("reynolds", "mass_conserving")
    conserving = bearing.cavitation == "mass_conserving" and half_speed != 0
    cavity_guess = near.cavity if near else cavity_guess
    cavity = np.zeros(len(inflow), dtype=bool) if cavity_guess is None else cavity_guess
    if cavity_guess is None and bounded and conditions.restrictors is None and not floor:
        # An unfed film ruptures a little way into the opening part of its gap.
        opening = -inflow / space.unknown_area
        cavity = (inflow < -least_flow) & (opening > 0.3 * opening.max())
    transport = None
    if conserving:
        transport = space.transport(half_speed > 0).copy()
        transport[space.pattern.diagonal] *= 1 + _LEAK
    may_rupture = np.ones(len(inflow), dtype=bool)
    may_rupture[space.land_unknowns :] = conserving

    def attempt(cavity: Flags) -> _Attempt:
        state = _solve_with(film, gap, conditions, flows, transport, inflow, cavity)
        above = state.unknowns * ~cavity
        negative = may_rupture & (above < -max(least_pressure, _NOISE * above.max()))
        lacking = state.unknowns * bearing.layout.length
        if not conserving and cavity.any():
            lacking = space.pattern.times(flows, above) - inflow
        overfull = cavity & (lacking < -least_flow)
        return _Attempt(state, negative, overfull, -float(lacking[overfull].sum()))

    if not bounded:
        return _solve_with(film, gap, conditions, flows, transport, inflow, cavity)
    if found := _find_cavity(attempt, cavity):
        return found
    if cavity_guess is not None:
        return solve_film(film, gap, conditions, gap_rate)
    raise NoAnswerError(Status.NOT_CONVERGED, "the cavity's outline")


class _Attempt(NamedTuple):
    state: FilmState
    negative: Flags
    overfull: Flags
    surplus: float


def _find_cavity(attempt: Callable[[Flags], _Attempt], cavity: Flags) -> FilmState | None:
    visited: dict[bytes, tuple[int, float]] = {}
    while cavity.tobytes() not in visited and len(visited) < _ITERATIONS:
        tried = attempt(cavity)
        wrong = tried.negative | tried.overfull
        if not wrong.any():
            return tried.state
        visited[cavity.tobytes()] = int(tried.negative.sum()), tried.surplus
        cavity = cavity ^ wrong

    # At a steep front, a node midway along an element can be wrong on either side. It then stays
    # in the cavity, slightly overfull, but only if that hardly changes the force: next to a
    # groove, such a node can feed a whole pad.
    tried = attempt(np.frombuffer(min(visited, key=visited.__getitem__), dtype=bool))
    while tried.negative.any():
        tried = attempt(tried.state.cavity | tried.negative)
    force, other = tried.state.force, attempt(tried.state.cavity & ~tried.overfull).state.force
    settled = np.linalg.norm((force - other)[:2]) <= _UNDECIDED * np.linalg.norm(force[:2])
    return tried.state if settled else None


def _solve_with(
    film: Film,
    gap: Floats,
    conditions: FilmConditions,
    flows: Floats,
    transport: Floats | None,
    inflow: Floats,
    cavity: Flags,
) -> FilmState:
    pattern, entries, ruptured = film.space.pattern, flows, bool(cavity.any())
    if ruptured and transport is not None:
        entries = np.where(cavity[pattern.columns], -transport, flows)
    elif ruptured:
        entries = flows * ~(cavity[pattern.rows] | cavity[pattern.columns])
        entries[pattern.diagonal[cavity]] = 1.0
    system = System(pattern, entries, symmetric=not ruptured or transport is None)
    on_lands, into_recesses = system.condense(inflow * ~cavity if transport is None else inflow)
    in_recesses = recess_flow = into_recesses
    if conditions.restrictors is not None:
        in_recesses = conditions.restrictors.in_gap(gap).balance(
            system.between_recesses,
            -into_recesses,
            film.bearing.cavitation_pressure,
            cavity[pattern.lands :],
        )
        if np.isnan(in_recesses).any():
            raise NoAnswerError(Status.NOT_CONVERGED, "the flow balance of the recesses")
        recess_flow = system.between_recesses @ in_recesses - into_recesses
    unknowns = system.expand(on_lands, in_recesses)
    equations = Equations(flows, inflow, transport, entries, system)
    return FilmState(film, gap, conditions, unknowns, cavity, recess_flow, equations)
