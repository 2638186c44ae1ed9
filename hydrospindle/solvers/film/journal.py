"""The journal in its bore: the film as a function of where the journal is."""

import math
from functools import cached_property

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Pair
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.film import Film, Running
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.film.turn import Turn

_STEPS_PER_LOBE = 6


class Journal:
    """A journal at one closure and tilt, free to move in x and y.

    Attributes:
        pads_alike: Whether every pad has the same gap and feed around a centred journal.
        rim_forces: By speed and viscosity, the forces all round the thinnest usable film. They
            are costly, and the same for every load.
    """

    def __init__(
        self, film: Film, gap: GapFunction, closure: float, tilt: Pair = (0.0, 0.0)
    ) -> None:
        self.film, self._gap = film, gap
        self.running_clearance = gap.clearance - closure
        self.rim_forces: dict[tuple[float, float], Floats] = {}
        uneven_feed = film.bearing.supply is not None and film.bearing.supply.flow_factors
        self.pads_alike = not (gap.bore_errors.harmonics or any(tilt) or uneven_feed)
        self._restrictors = film.restrictors(self.running_clearance)
        self._last_ratio = (0.0, 0.0)
        self._untilted = gap.centred(film.phi, film.z, closure)
        self._centred = self._untilted - np.array(tilt) @ film.modes[2:]
        self._probe_normals = film.probe_modes[:2]
        self._probe_untilted = gap.centred(*film.probes, closure)
        if gap.journal_errors.harmonics:
            # Within a turn, the highest lobe passes every place.
            self._probe_untilted -= gap.lobes(np.linspace(0, math.tau, 7200))[0].max()
        self._probe_centred = self._probe_untilted - np.array(tilt) @ film.probe_modes[2:]

    def running(self, speed: float, viscosity: float | None = None) -> Running:
        """The film at this speed; with the oil as it is supplied, unless a viscosity is given."""
        return Running(speed, viscosity or self.film.bearing.oil.viscosity, self._restrictors)

    def solve(self, position: Floats, running: Running, near: Turn | None = None) -> Turn:
        """The film with the journal's centre at (x, y), which must leave a film everywhere."""
        gap = self._centred - position @ self.film.modes[:2]
        if not self._turn_angles:
            return Turn(
                position,
                (solve_film(self.film, gap, running, None, near.states[0] if near else None),),
            )
        states: list[FilmState] = []
        for step, angle in enumerate(self._turn_angles):
            height, slope = self._gap.lobes(self.film.phi - angle)
            guess = near.states[step] if near else (states[-1] if states else None)
            states.append(
                solve_film(self.film, gap - height, running, running.speed * slope, guess)
            )
        return Turn(position, tuple(states))

    def min_film(self, position: Floats) -> float:
        """The thinnest film on any land within a turn; zero or less means contact."""
        return float(self._probe_gap(position).min())

    def reach(self, position: Floats, step: Floats, film: float) -> float:
        """How many such steps the journal can take before the thinnest film is this thin."""
        spare = np.maximum(self._probe_gap(position) - film, 1e-30)
        fastest = float((step @ self._probe_normals / spare).max())
        return 1 / fastest if fastest > 0 else math.inf

    @cached_property
    def roomiest_position(self) -> Floats:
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

    def centred_ratio(self, viscosity: float) -> float:
        """The fed recesses' mean pressure over the supply's: centred, untilted and at rest.

        A bore that is offset too far for that has the journal in its own centre instead.
        """
        running = self.running(0.0, viscosity)
        if running.restrictors is None:
            return math.nan
        if self._last_ratio[0] == viscosity:
            return self._last_ratio[1]
        gap = self._untilted
        if self._probe_untilted.min() <= 0:
            gap = np.maximum(gap - self.roomiest_position @ self.film.modes[:2], 1e-9)
        pressure = solve_film(self.film, gap, running).recess_pressure
        fed = running.restrictors.factors > 0
        self._last_ratio = viscosity, pressure[fed].mean() / running.restrictors.supply.pressure
        return self._last_ratio[1]

    @cached_property
    def _turn_angles(self) -> list[float]:
        orders = [harmonic.order for harmonic in self._gap.journal_errors.harmonics]
        if not orders:
            return []
        repeats = math.gcd(*orders)
        count = _STEPS_PER_LOBE * max(orders) // repeats + 3
        return [math.tau / repeats * step / count for step in range(count)]

    def _probe_gap(self, position: Floats) -> Floats:
        return self._probe_centred - position @ self._probe_normals
