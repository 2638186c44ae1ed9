"""The shaft on its bearings under steady loads, its stiffness at the nose, and the best span."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.spindle import Case, Loading, Place, Rotor, Springs, Support
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.equilibrium import THINNEST_FILM
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.rotor.shaft import Shaft

_ITERATIONS = 60
# Of the thinnest film: the last step.
_TOLERANCE = 1e-6
_SHORTEST, _LONGEST = 0.15, 3.0


@dataclass(frozen=True)
class LoadedBearing:
    """A journal bearing with the shaft in it. The journal is at the film's temperature."""

    point: Point
    journal: Journal
    solution: FilmSolution

    @cached_property
    def min_film(self) -> float:
        """The thinnest."""
        return self.journal.min_film(self.solution.position, self.solution)


@dataclass(frozen=True)
class StaticState:
    """The shaft's unknowns, and each journal bearing by its support's name."""

    shaft: Shaft
    movement: Floats
    bearings: dict[str, LoadedBearing]

    def at(self, place: Place) -> Floats:
        """Return the shaft's (x, y, tilt_x, tilt_y) at a place, in m and rad."""
        if isinstance(place, Support):
            return self.at(place.at) + _housing_compliance(place) @ self.force(place)
        return self.movement[self.shaft.unknowns(place)]

    def stiffness(self, support: Support) -> Floats:
        """Return the 4 x 4 stiffness of a radial support in series with its housing."""
        seated = self.bearings.get(support.name)
        own = seated.solution.stiffness if seated else spring_matrices(support.springs)[0]
        return own @ np.linalg.inv(np.eye(4) + _housing_compliance(support) @ own)

    def force(self, support: Support) -> Floats:
        """Its forces and moments on the shaft."""
        seated = self.bearings.get(support.name)
        return seated.solution.force if seated else -self.stiffness(support) @ self.at(support.at)

    @property
    def stiffnesses(self) -> list[Floats]:
        """Those of all radial supports."""
        return [self.stiffness(support) for support in self.shaft.rotor.radial]


def _housing_compliance(support: Support) -> Floats:
    """Return the housing's 4 x 4 compliance. It shifts, but does not tilt."""
    return support.housing_compliance * np.diag([1.0, 1.0, 0.0, 0.0])


def spring_matrices(springs: Springs) -> tuple[Floats, Floats]:
    """Their 4 x 4 stiffness and damping."""
    pairs = (springs.stiffness, springs.tilt_stiffness), (springs.damping, springs.tilt_damping)
    stiffness, damping = (np.diag(np.repeat(pair, 2)) for pair in pairs)
    return stiffness, damping


def load_vector(shaft: Shaft, loading: Loading) -> Floats:
    """Weight and forces, on the shaft's unknowns."""
    weight = shaft.mass @ np.tile([1.0, 0.0], len(shaft.z))
    loads = np.kron(loading.gravity[:2], weight)
    for place, force in (*loading.forces, (shaft.rotor.length, loading.cutting)):
        loads[shaft.unknowns(place)[:2]] += force[:2]
    return loads


def solve_static(
    shaft: Shaft, loading: Loading, bores: Mapping[str, Bore], case: Case
) -> StaticState:
    """Newton's method, with the film solved anew at each step.

    Raises:
        NoAnswerError: With the status of the bearing that cannot take its share.
    """
    loads, radial = load_vector(shaft, loading), shaft.rotor.radial
    bearings = [support for support in radial if support.length]

    def seat(movement: Floats, journals: Floats, near: StaticState | None) -> StaticState:
        """Solve each film, with its journal's q relative to the bore in a row of `journals`."""
        seated = {}
        for support, q in zip(bearings, journals, strict=True):
            x, y, tilt_x, tilt_y = map(float, q)
            closure = case.closure if support.closure is None else support.closure
            point = Point(case.speed, closure, position=(x, y), tilt=(tilt_x, tilt_y))
            journal = bores[support.name].journal(closure, point.tilt)
            solution = solve_point(
                journal, point, near.bearings[support.name].solution if near else None
            )
            seated[support.name] = LoadedBearing(
                point, journal.warmed(solution.conditions.rise), solution
            )
        return StaticState(shaft, movement, seated)

    def correction(state: StaticState, journals: Floats) -> tuple[Floats, Floats]:
        """Return Newton's step for the shaft, and for each journal relative to its bore."""
        unbalanced = loads - shaft.held([np.zeros((4, 4))] * len(radial)) @ state.movement
        for support in radial:
            unbalanced[shaft.unknowns(support.at)] += state.force(support)
        # A misfit remains until the housing has deflected as far as the film's force asks.
        misfits = [state.at(support) - q for support, q in zip(bearings, journals, strict=True)]
        for support, misfit in zip(bearings, misfits, strict=True):
            unbalanced[shaft.unknowns(support.at)] -= state.stiffness(support) @ misfit
        step = np.linalg.solve(shaft.held(state.stiffnesses), unbalanced)
        journal_steps = np.zeros_like(journals)
        for row, (support, misfit) in enumerate(zip(bearings, misfits, strict=True)):
            travel = step[shaft.unknowns(support.at)] + misfit
            in_housing = _housing_compliance(support) @ state.stiffness(support) @ travel
            journal_steps[row] = travel - in_housing
        return step, journal_steps

    def size(state: StaticState, journal_steps: Floats) -> float:
        """The most that it can close a gap by, in that bearing's thinnest film."""
        moves = zip(journal_steps, bearings, strict=True)
        closing = ((np.hypot(*q[:2]) + s.length / 2 * np.hypot(*q[2:]), s) for q, s in moves)
        return max((amount / state.bearings[s.name].min_film for amount, s in closing), default=0.0)

    start = _start(shaft, bores, case, loads)
    journals = np.array([start[shaft.unknowns(support.at)] for support in bearings])
    state = seat(start, journals, None)
    for _ in range(_ITERATIONS):
        # A plain bearing at rest has no stiffness at all.
        if any(not each.solution.stiffness.any() for each in state.bearings.values()):
            raise NoAnswerError(Status.OVERLOAD)
        step, journal_steps = correction(state, journals)
        if (whole := size(state, journal_steps)) <= _TOLERANCE:
            return StaticState(shaft, state.movement + step, state.bearings)
        if any(
            s.min_film < THINNEST_FILM * s.journal.running_clearance
            for s in state.bearings.values()
        ):
            raise NoAnswerError(Status.OVERLOAD)
        fraction = min(1, 0.5 / whole)
        journals = journals + fraction * journal_steps
        state = seat(state.movement + fraction * step, journals, state)
    raise NoAnswerError(Status.NOT_CONVERGED, "the shaft on its bearings")


def _start(shaft: Shaft, bores: Mapping[str, Bore], case: Case, loads: Floats) -> Floats:
    """Each journal where its bore has most room; a plain one a little off, to have a film."""
    movement = np.zeros(len(loads))
    for support in (each for each in shaft.rotor.radial if each.length):
        journal = bores[support.name].journal(
            case.closure if support.closure is None else support.closure
        )
        off = 0.2 * journal.running_clearance * (journal.film.bearing.supply is None)
        movement[shaft.unknowns(support.at)[:2]] = np.add(journal.max_clearance_position, (off, 0))
    return movement


def nose_compliances(shaft: Shaft, stiffnesses: list[Floats]) -> dict[str, Floats]:
    """The nose's movement per force on it, along x and along y, split by where it arises.

    Each part's is the work of its own forces under a unit load, so they add up exactly.
    """
    nose = shaft.unknowns(shaft.rotor.length)[:2]
    moved = np.linalg.solve(shaft.held(stiffnesses), np.eye(2 * len(shaft.mass))[:, nose])

    def work(matrix: Complex, movement: Floats) -> Floats:
        return np.einsum("ia,ij,ja->a", movement, matrix, movement)

    parts = {"shaft": work(np.kron(np.eye(2), shaft.stiffness), moved)}
    for support, own in zip(shaft.rotor.radial, stiffnesses, strict=True):
        parts[support.name] = work(own, moved[shaft.unknowns(support.at)])
    if shaft.rotor.joint:
        parts["joint"] = moved[nose, [0, 1]] - sum(parts.values())
    return parts


class Spans:
    """The rotor with all between its outer supports stretched, and their coefficients held."""

    def __init__(self, rotor: Rotor, stiffnesses: list[Floats]) -> None:
        self._rotor, self._stiffnesses = rotor, stiffnesses
        supports = sorted(
            (s for s in rotor.radial if s.length or s.springs.stiffness), key=lambda s: s.at
        )
        self._rear, self.span = supports[0].at, supports[-1].at - supports[0].at
        # Bearings must not overlap.
        apart = (
            (a.length + b.length) / 2 / (b.at - a.at) for a, b in pairwise(supports) if b.at > a.at
        )
        self.range = min(max([_SHORTEST, *apart]), 1) * self.span, _LONGEST * self.span

    def stiffness(self, span: float) -> float:
        """At the nose, from the mean compliance of x and y."""
        rotor = self._rotor

        def moved(z: float) -> float:
            return z + (span / self.span - 1) * min(max(z - self._rear, 0), self.span)

        ends = pairwise(np.cumsum([0, *(step.length for step in rotor.steps)]))
        steps = (
            s._replace(length=moved(b) - moved(a))
            for s, (a, b) in zip(rotor.steps, ends, strict=True)
        )
        supports = tuple(support._replace(at=moved(support.at)) for support in rotor.supports)
        joint = rotor.joint and (moved(rotor.joint[0]), rotor.joint[1])
        stretched = replace(rotor, steps=tuple(steps), supports=supports, discs=(), joint=joint)
        parts = nose_compliances(Shaft(stretched, elements=1), self._stiffnesses)
        return 2 / float(np.sum(list(parts.values())))

    def best(self) -> tuple[float, float]:
        """The best span in the range, and the stiffness there; NaN with a single support."""
        if not self.span:
            return np.nan, np.nan
        options = {"xatol": 1e-4 * self.span}
        found = minimize_scalar(
            lambda span: -self.stiffness(span), bounds=self.range, options=options
        )
        return found.x, -found.fun
