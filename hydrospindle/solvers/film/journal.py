"""The journal in its bore: the film as a function of where the journal is."""

import copy
import math
from dataclasses import replace
from functools import cached_property

import numpy as np

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Pair
from hydrospindle.model.gap import GapFunction, journal_modes
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.solvers.film.compliance import SleeveCompliance
from hydrospindle.solvers.film.coupled import Coupling, ElasticFilmSolution
from hydrospindle.solvers.film.film import Film, FilmConditions
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.work import POINT_WORK

# Instants to the shortest lobe: for the range of a force, and for its mean alone.
_STEPS_PER_LOBE, _FOR_MEANS = 6, 2
_LEAST_SOLVES = 300


class Journal:
    """A journal at one closure and tilt, free to move in x and y.

    Attributes:
        pads_alike: Whether every pad has the same gap and feed around a centred journal.
        rim_forces: By speed and viscosity, the forces all round the thinnest usable film. They
            are costly, and the same for every load.
        thermal_closure: The mean loss of gap from thermal growth.
    """

    def __init__(
        self,
        film: Film,
        gap: GapFunction,
        closure: float,
        tilt: Pair = (0.0, 0.0),
        wall: SleeveCompliance | None = None,
        means_only: bool = False,
        shaped: tuple[Floats | float, Floats | float] = (0.0, 0.0),
    ) -> None:
        """Without a wall, which must be that of this closure, the bore is rigid.

        `shaped` is added to the gap: at the quadrature points, and at the probes.
        """
        self._steps_per_lobe = _FOR_MEANS if means_only else _STEPS_PER_LOBE
        self.film, self._gap, self.wall = film, gap, wall
        self._closure, self._tilt, self._wider = closure, tilt, 0.0
        self.running_clearance = gap.clearance - closure
        self.rim_forces: dict[tuple[float, float], Floats] = {}
        uneven_feed = film.bearing.supply is not None and film.bearing.supply.flow_factors
        self.pads_alike = gap.pads_alike and not (any(tilt) or uneven_feed or np.any(shaped[0]))
        self._restrictors = film.restrictors(self.running_clearance)
        self._last_ratio = (0.0, 0.0)
        self._untilted = gap.centred(film.phi, film.z, closure) + shaped[0]
        self._centred = self._untilted - np.array(tilt) @ film.motions.values[2:]
        self._probe_normals = film.sample_modes[:2]
        self._probe_untilted = gap.centred(*film.sample_points, closure) + shaped[1]
        if gap.journal_errors.harmonics:
            # Within a turn, the highest lobe passes every place.
            self._probe_untilted -= gap.highest_lobe(film.sample_points[1])
        self._probe_centred = self._probe_untilted - np.array(tilt) @ film.sample_modes[2:]
        self.thermal_closure = gap.thermal_closure
        self._cold, self._at_rest = self, np.zeros(0)
        if wall is not None:
            self._at_rest = np.zeros(wall.size)
            self._grow(0.0)

    def warmed(self, rise: float) -> "Journal":
        """The same, once the film is so much warmer than the supply."""
        growth = self._gap.growth
        if not (rise and growth and growth.follows_film):
            return self._cold
        warm = copy.copy(self._cold)
        vars(warm).pop("max_clearance_position", None)
        warm.rim_forces, warm._last_ratio = {}, (0.0, 0.0)
        warm._grow(rise)
        return warm

    def _grow(self, rise: float) -> None:
        growth = self._gap.growth
        if growth is None:
            return
        wider = self._gap.layout.radius * (growth.opening(rise) - growth.opening(0.0))
        on_lands, self._wider = np.full_like(self.film.z, wider), wider
        at_probes = np.full_like(self._probe_centred, wider)
        if self.wall is not None:
            self.wall, before = self.wall.grown(growth.mismatch(rise)), self._at_rest
            self._at_rest = self.wall.at_rest
            on_lands += self.wall.modes.on_lands @ (self._at_rest - before)
            at_probes += self.wall.modes.at_probes @ (self._at_rest - before)
        self._untilted, self._centred = self._untilted + on_lands, self._centred + on_lands
        self._probe_untilted = self._probe_untilted + at_probes
        self._probe_centred = self._probe_centred + at_probes
        self.thermal_closure -= np.average(on_lands, weights=self.film.space.land_area)

    def conditions(self, speed: float, rise: float = 0.0) -> FilmConditions:
        """The film at this speed, and so much warmer than the supply."""
        viscosity = self.film.bearing.oil.viscosity_after(rise)
        return FilmConditions(speed, viscosity, self._restrictors, rise)

    def solve(
        self, position: Floats, conditions: FilmConditions, near: FilmSolution | None = None
    ) -> FilmSolution:
        """The film with the journal's centre at (x, y).

        Raises:
            NoAnswerError: If that leaves no film somewhere, or the film cannot be solved.
        """
        if self.wall is None:
            # A film of a rounding error is contact too.
            if self.min_film(position) <= 1e-9 * self.running_clearance:
                raise NoAnswerError(Status.CONTACT)
            return FilmSolution(position, self._states(position, 0.0, conditions, near))
        coupling = Coupling(self.wall, self._states, self._probe_gap)
        return coupling.settle(position, self.max_clearance_position, conditions, near)

    def _states(
        self,
        position: Floats,
        deflection: Floats | float,
        conditions: FilmConditions,
        near: FilmSolution | None,
    ) -> tuple[FilmState, ...]:
        gap = self._centred + deflection - position @ self.film.motions.values[:2]
        if not self._turn_angles:
            return (solve_film(self.film, gap, conditions, None, near.states[0] if near else None),)
        states: list[FilmState] = []
        for step, angle in enumerate(self._turn_angles):
            height, slope = self._gap.lobes(self.film.phi - angle, self.film.z)
            guess = near.states[step] if near else (states[-1] if states else None)
            states.append(
                solve_film(self.film, gap - height, conditions, conditions.speed * slope, guess)
            )
        return tuple(states)

    @property
    def allowed_work(self) -> float:
        """The work that one point may take, in the units of `solvers.work`.

        It grows with the accuracy as the mesh does. A film that needs very many unknowns, or many
        instants for the journal's lobes, still gets enough solves for an ordinary point.
        """
        finer = ACCURACIES[self.film.bearing.accuracy or "normal"].film / ACCURACIES["draft"].film
        unknowns = self.film.space.land_unknowns * max(len(self._turn_angles), 1)
        return max(POINT_WORK * finer**2, _LEAST_SOLVES * unknowns)

    def on_other_mesh(self, film: Film, solution: FilmSolution, instant: int) -> FilmState:
        """Solve one instant of a turn on another mesh, with the bore held in its shape."""
        angle = self._turn_angles[instant] if self._turn_angles else 0.0
        state, gap = solution.states[instant], self.gap_at(film.phi, film.z, solution, angle)
        rate = solution.conditions.speed * self._gap.lobes(film.phi - angle, film.z)[1]
        restrictors = film.restrictors(self.running_clearance)
        conditions = replace(
            solution.conditions,
            restrictors=restrictors and restrictors.expecting(state.recess_pressure),
        )
        cavity = state.cavity[film.nearest_unknowns(self.film)]
        return solve_film(film, gap, conditions, rate, cavity_guess=cavity)

    def gap_at(self, phi: Floats, z: Floats, solution: FilmSolution, angle: float = 0.0) -> Floats:
        """The film's thickness at any places on the lands, with the journal turned by `angle`."""
        lobes = self._gap.lobes(phi - angle, z)[0]
        gap = self._gap.centred(phi, z, self._closure) + self._wider - lobes
        if self.wall is not None and isinstance(solution, ElasticFilmSolution):
            gap += self.wall.modes.opening_at(phi, z) @ (self._at_rest + solution.shift)
        return gap - np.append(solution.position, self._tilt) @ journal_modes(phi, z)

    def min_film(self, position: Floats, solution: FilmSolution | None = None) -> float:
        """The thinnest film on any land within a turn; zero or less means contact.

        The bore is at rest, unless a turn says how it has given way.
        """
        return float((self._probe_gap(position) + (solution.deflection if solution else 0.0)).min())

    def reach(
        self, position: Floats, step: Floats, film: float, solution: FilmSolution | None = None
    ) -> float:
        """How many such steps the journal can take before the thinnest film is this thin."""
        spare = np.maximum(
            self._probe_gap(position) + (solution.deflection if solution else 0.0) - film, 1e-30
        )
        fastest = float((step @ self._probe_normals / spare).max())
        return 1 / fastest if fastest > 0 else math.inf

    @cached_property
    def max_clearance_position(self) -> Floats:
        """The centre if that is well clear of the bore, or else the position that is clearest."""
        centre = np.zeros(2)
        if self.min_film(centre) > 0.75 * self.running_clearance:
            return centre
        from scipy.optimize import linprog  # slow to import, and seldom needed

        scale = self.running_clearance
        best = linprog(
            c=[0, 0, -1],
            A_ub=np.column_stack([*self._probe_normals, np.ones(len(self._probe_centred))]),
            b_ub=self._probe_centred / scale,
            bounds=[(-2, 2), (-2, 2), (None, None)],
        )
        return best.x[:2] * scale

    def centred_ratio(self, rise: float) -> float:
        """The fed recesses' mean pressure over the supply's: centred, untilted and at rest.

        A bore that is offset too far for that has the journal in its own centre instead.
        """
        conditions = self.conditions(0.0, rise)
        viscosity = conditions.viscosity
        if conditions.restrictors is None:
            return math.nan
        if self._last_ratio[0] == viscosity:
            return self._last_ratio[1]
        gap = self._untilted
        if self._probe_untilted.min() <= 0:
            gap = np.maximum(gap - self.max_clearance_position @ self.film.motions.values[:2], 1e-9)
        pressure = solve_film(self.film, gap, conditions).recess_pressure
        fed = conditions.restrictors.factors > 0
        self._last_ratio = viscosity, pressure[fed].mean() / conditions.restrictors.supply.pressure
        return self._last_ratio[1]

    @cached_property
    def _turn_angles(self) -> list[float]:
        orders = [harmonic.order for harmonic in self._gap.journal_errors.harmonics]
        if not orders:
            return []
        repeats = math.gcd(*orders)
        count = self._steps_per_lobe * max(orders) // repeats + 3
        return [math.tau / repeats * step / count for step in range(count)]

    def _probe_gap(self, position: Floats) -> Floats:
        return self._probe_centred - position @ self._probe_normals
