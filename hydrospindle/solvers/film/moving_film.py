"""A bearing's film while the journal moves about its static position, and its lobes turn."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.surface import AXIAL
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.rotor.statics import LoadedBearing

_MOST_SAMPLES = 2500


class FilmModel(Protocol):
    """A film whose gap is the static gap less some amounts of fixed shapes.

    The shapes are the four lateral motions, followed by two for each order of the journal's lobes.
    """

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """Return the film's forces and its damping matrix at one instant, in SI units.

        Args:
            amounts: The amount of each shape.
            rates: The rate of change of each amount, per s.
            ripple: The fraction by which the supply pressure is raised.
            passes: How often a model that starts from the previous instant repeats its solution.
                After a jump it needs several passes.
        """


class MovingFilm:
    """The full `FilmModel`. The bore keeps its static shape, and the oil is incompressible.

    Attributes:
        clearance: The running clearance, in m.
        orders: The orders of the journal's lobes.
        gap: The static gap without the lobes at the quadrature points, in m.
        motions: The modes of the lateral motions. The shaft keeps its axial position.
        shapes: The decrease of that gap per unit amount of each shape, in rows.
    """

    def __init__(self, seated: LoadedBearing, gap: GapFunction) -> None:
        journal, solution = seated.journal, seated.solution
        bearing = journal.film.bearing
        self.film = film = journal.film.with_fluid(
            replace(bearing.oil, bulk_modulus=None), bearing.supply
        )
        self.conditions = solution.conditions
        self.clearance = journal.least_clearance
        self.orders = np.unique([float(each.order) for each in gap.journal_errors.harmonics])
        self.gap: Floats = np.mean([state.gap for state in solution.states], axis=0)
        self.motions = Modes.of(film.space, film.motions.values[:AXIAL])
        self.shapes = np.vstack([self.motions.values, *self._lobe_shapes(gap, film.phi, film.z)])
        # A part of the sample points is enough, and is checked at every time step.
        some = np.unique(np.linspace(0, len(film.sample_points[0]) - 1, _MOST_SAMPLES).astype(int))
        phi, z = (values[some] for values in film.sample_points)
        sample_gap = journal.gap_at(phi, z, solution) + gap.lobes(phi, z)[0]
        sample_gap += bearing.layout.step_depth(z)
        self._sample_gap = sample_gap.astype(np.float32)
        sample_shapes = [film.sample_modes[:AXIAL, some], *self._lobe_shapes(gap, phi, z)]
        self._sample_shapes = np.vstack(sample_shapes, dtype=np.float32)
        self._cavity: Flags | None = None

    def lobes(self, angles: Floats) -> tuple[Floats, Floats]:
        """Return the lobes' amounts at each angle of the journal, and their slopes per rad."""
        turning = np.exp(1j * np.outer(angles, self.orders))
        return turning.view(float), (1j * self.orders * turning).view(float)

    def min_film(self, amounts: Floats) -> float:
        """Return the minimum film thickness, in m, with these amounts of the shapes."""
        return float((self._sample_gap - amounts.astype(np.float32) @ self._sample_shapes).min())

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """Return the film's forces and its damping, as `FilmModel` describes."""
        conditions, restrictors = self.conditions, self.conditions.restrictors
        if restrictors and ripple:
            rippled = replace(restrictors, supply=restrictors.supply.scaled(1 + ripple))
            conditions = replace(conditions, restrictors=rippled)
        gap, gap_rate = self.gap - amounts @ self.shapes, -rates @ self.shapes
        state = solve_film(self.film, gap, conditions, gap_rate, self._cavity)
        self._cavity = state.cavity
        linear = Linearised(state, self.motions)
        return state.force[:AXIAL], linear.force_map.T @ linear.instant_dp_dqdot

    def _lobe_shapes(self, gap: GapFunction, phi: Floats, z: Floats) -> list[Floats]:
        """Return each order's lobes at the start, and a quarter of their period later, in m."""
        shapes = []
        for order in self.orders:
            harmonics = tuple(each for each in gap.journal_errors.harmonics if each.order == order)
            alone = replace(gap, journal_errors=replace(gap.journal_errors, harmonics=harmonics))
            shapes += [alone.lobes(phi - phase / order, z)[0] for phase in (0, np.pi / 2)]
        return shapes
