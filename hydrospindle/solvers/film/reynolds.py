"""Solve the Reynolds equation with its recesses and its cavity. docs/method.md has the method.

An unknown in the full film is a pressure above the cavitation pressure. An unknown in the cavity
is the oil that is missing there. Neither may be negative, so the unknowns that break this rule
change sides until none does.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.inertia import RimFlow
from hydrospindle.solvers.film.state import Equations, FilmState
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.work import spend

_ITERATIONS = 120
_ROUND_OFF = 1e-9
_RIM_ITERATIONS = 40
# The rims' law must hold to this fraction of the highest pressure.
_RIM_TOLERANCE = 1e-7
# Nodes that are wrong on either side of the cavity's outline may change the force by this fraction.
_UNDECIDED_FORCE = 0.005
# A ring of cavity that meets no source can hold any amount of oil. This leak makes it unique.
_LEAK = 1e-9


class _CavityTrial(NamedTuple):
    """A film that was solved with an assumed cavity.

    Attributes:
        negative: The unknowns in the full film whose pressure is under the cavitation pressure.
        overfull: The unknowns in the cavity that receive more oil than they can hold.
        surplus: The total of that excess oil, in m³/s.
    """

    state: FilmState
    negative: Flags
    overfull: Flags
    surplus: float


def solve_film(
    film: Film,
    gap: Floats,
    conditions: FilmConditions,
    gap_rate: Floats | None = None,
    initial_guess: Flags | None = None,
) -> FilmState:
    """Return the film's pressure and cavity at one instant.

    Args:
        film: The bearing on its mesh.
        gap: The film thickness at the quadrature points, in m, without the depth of any floor.
        conditions: The speed, the viscosity and the restrictors.
        gap_rate: The rate of change of the film thickness, in m/s.
        initial_guess: The unknowns that lie in the cavity of a similar film at the same speed.

    Raises:
        NoAnswerError: If the cavity's outline or the recesses' pressures cannot be found.
    """
    space = film.space
    # Assembly takes about half as long as a solve.
    spend(space.land_unknowns / 2)
    thickness = gap + film.floors.film_depth
    around, along = film.conductances(thickness, conditions)
    flows = space.flow_matrix(around, along)
    inflow = conditions.speed * (space.dragged_inflow @ thickness)
    if gap_rate is not None:
        inflow -= space.value_t @ (space.area * gap_rate)
    if conditions.speed and not film.surface.is_cylinder:
        flung = along * film.spin_gradient(conditions.speed)
        inflow += space.net_inflow(np.array([0 * flung, flung])) @ space.film_area
    if space.rims is None:
        return _solve_with_cavity(film, gap, conditions, flows, inflow, initial_guess)

    # The rims' law is not linear, so Newton's method runs around the search for the cavity.
    rims = RimFlow.dragged(film, gap, conditions)
    for _ in range(_RIM_ITERATIONS):
        equations = flows + rims.entries, inflow + rims.inflow
        state = _solve_with_cavity(film, gap, conditions, *equations, initial_guess)
        better = replace(rims, flow=rims.flow_at(state.pressure))
        if better.misfit(state.pressure) <= _RIM_TOLERANCE * np.abs(state.pressure).max():
            return replace(state, rims=rims)
        rims, initial_guess = better, state.cavity
    raise NoAnswerError(Status.NOT_CONVERGED, "the flow across the rims of the recesses")


def _solve_with_cavity(
    film: Film,
    gap: Floats,
    conditions: FilmConditions,
    flows: Floats,
    inflow: Floats,
    initial_guess: Flags | None,
) -> FilmState:
    """Solve a film whose full equations are `flows @ pressure = inflow`, and find its cavity."""
    space, bearing = film.space, film.bearing
    full_inflow = inflow
    if cavity_pressure := bearing.cavitation_pressure:
        inflow = inflow - space.pattern.times(flows, np.full(len(inflow), cavity_pressure))
    # Flows and pressures below these are rounding errors.
    couette_flow = abs(conditions.speed * film.surface.radius / 2 * gap[0])
    least_flow = _ROUND_OFF * (np.abs(inflow).max() + couette_flow * bearing.layout.length * 1e-3)
    diagonal = flows[space.pattern.diagonal]
    least_pressure = least_flow / np.median(diagonal[:: len(diagonal) // 16 + 1])

    conserving = bearing.cavitation == "mass_conserving" and conditions.speed != 0
    transport = None
    if conserving:
        transport = space.transport(conditions.speed > 0).copy()
        transport[space.pattern.diagonal] *= 1 + _LEAK
    may_rupture = np.ones(len(inflow), dtype=bool)
    may_rupture[space.land_unknowns :] = conserving
    if transport is not None and space.rims is not None:
        # Oil crosses a rim only through its link, so a pool never empties. A cavity that reaches a
        # rim would have no way out, which would leave the equations singular until it has filled.
        may_rupture[space.land_unknowns :] = False
        for side in (space.rims.land, space.rims.inside):
            outlets = transport[space.pattern.diagonal[side]] < 1e-6 * space.rims.width
            transport[space.pattern.diagonal[side[outlets]]] += space.rims.width[outlets]

    def solve_with(cavity: Flags) -> FilmState:
        equations = _equations_with_cavity(film, flows, inflow, transport, cavity)
        return _solve_equations(film, gap, conditions, equations, cavity)

    def try_cavity(cavity: Flags) -> _CavityTrial:
        state = solve_with(cavity)
        pressure = state.unknowns * ~cavity
        negative = may_rupture & (pressure < -max(least_pressure, _ROUND_OFF * pressure.max()))
        missing_flow = state.unknowns * bearing.layout.length
        if not conserving and cavity.any():
            missing_flow = space.pattern.times(flows, pressure) - inflow
        overfull = cavity & (missing_flow < -least_flow)
        return _CavityTrial(state, negative, overfull, -float(missing_flow[overfull].sum()))

    cavity = np.zeros(len(inflow), dtype=bool) if initial_guess is None else initial_guess
    if bearing.cavitation not in ("reynolds", "mass_conserving"):
        return solve_with(cavity)
    if initial_guess is None and conditions.restrictors is None and not cavity_pressure:
        # A film without a supply ruptures a little way into the diverging part of its gap.
        divergence = -inflow / space.unknown_area
        cavity = (inflow < -least_flow) & (divergence > 0.3 * divergence.max())
    if found := _find_cavity(try_cavity, cavity):
        return found
    if initial_guess is not None:
        return _solve_with_cavity(film, gap, conditions, flows, full_inflow, None)
    raise NoAnswerError(Status.NOT_CONVERGED, "the cavity's outline")


def _find_cavity(try_cavity: Callable[[Flags], _CavityTrial], cavity: Flags) -> FilmState | None:
    """Move unknowns into and out of the cavity until all are right; return None on failure."""
    visited: dict[bytes, tuple[int, float]] = {}
    while cavity.tobytes() not in visited and len(visited) < _ITERATIONS:
        trial = try_cavity(cavity)
        wrong = trial.negative | trial.overfull
        if not wrong.any():
            return trial.state
        visited[cavity.tobytes()] = int(trial.negative.sum()), trial.surplus
        cavity = cavity ^ wrong

    # At a steep front, a node midway along an element can be wrong on either side. It then stays
    # in the cavity, slightly overfull, but only if that hardly changes the force: next to a
    # groove, such a node can feed a whole pad.
    trial = try_cavity(np.frombuffer(min(visited, key=visited.__getitem__), dtype=bool))
    while trial.negative.any():
        trial = try_cavity(trial.state.cavity | trial.negative)
    force, other = trial.state.force, try_cavity(trial.state.cavity & ~trial.overfull).state.force
    forces = ~trial.state.film.surface.is_tilt
    settled = np.linalg.norm((force - other)[forces]) <= _UNDECIDED_FORCE * np.linalg.norm(
        force[forces]
    )
    return trial.state if settled else None


def _equations_with_cavity(
    film: Film, flows: Floats, inflow: Floats, transport: Floats | None, cavity: Flags
) -> Equations:
    """Put a cavity into the matrix of the full film, and factorise the result."""
    pattern, entries = film.space.pattern, flows
    has_cavity = bool(cavity.any())
    if has_cavity and transport is not None:
        entries = np.where(cavity.take(pattern.columns), -transport, flows)
    elif has_cavity:
        entries = flows * ~(cavity.take(pattern.rows) | cavity.take(pattern.columns))
        entries[pattern.diagonal[cavity]] = 1.0
    system = System(pattern, entries, symmetric=not has_cavity or transport is None)
    return Equations(flows, inflow, transport, entries, system)


def _solve_equations(
    film: Film, gap: Floats, conditions: FilmConditions, equations: Equations, cavity: Flags
) -> FilmState:
    """Solve the lands' linear equations together with the flow balance of the recesses."""
    _, inflow, transport, _, system = equations
    on_lands, into_recesses = system.condense(inflow * ~cavity if transport is None else inflow)
    in_recesses = recess_flow = into_recesses
    if conditions.restrictors is not None:
        empty = cavity[film.space.land_unknowns :]
        in_recesses = conditions.restrictors.in_gap(gap).balance(
            system.between_recesses, -into_recesses, film.bearing.cavitation_pressure, empty
        )
        if np.isnan(in_recesses).any():
            raise NoAnswerError(Status.NOT_CONVERGED, "the flow balance of the recesses")
        recess_flow = system.between_recesses @ in_recesses - into_recesses
    unknowns = system.expand(on_lands, in_recesses)
    return FilmState(film, gap, conditions, unknowns, cavity, recess_flow, equations)
