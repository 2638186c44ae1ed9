"""A bearing's film while the journal moves about its static place, and its lobes turn."""

from dataclasses import replace
from typing import Protocol

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.film import FilmConditions
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.state import FilmState
from hydrospindle.solvers.rotor.statics import LoadedBearing

_MOST_PROBES = 2500


class FilmModel(Protocol):
    """The gap is the static one less `amounts` of some shapes: q's four, then each order's two."""

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """The film's four forces and its damping, with the supply's pressure so much higher.

        After a jump, it takes some `passes` to forget the instant before.
        """


class MovingFilm:
    """The full model. The bore keeps its static shape, and the oil its temperature and volume.

    Attributes:
        shapes: At the quadrature points, where `gap` is the static gap without the lobes.
    """

    def __init__(self, seated: LoadedBearing, gap: GapFunction) -> None:
        solution, film = seated.solution, seated.journal.film
        self.film = film.with_fluid(
            replace(film.bearing.oil, bulk_modulus=None), film.bearing.supply
        )
        self.conditions, self.clearance = solution.conditions, seated.journal.running_clearance
        self.orders = np.array(
            sorted({each.order for each in gap.journal_errors.harmonics}), dtype=float
        )
        self.gap: Floats = np.mean([state.gap for state in solution.states], axis=0)
        self.shapes = np.vstack([film.motions.values, *_lobe_shapes(gap, film.phi, film.z)])
        # The thinnest film lies near an end, or at a corner of a recess.
        phi, z = film.sample_points
        some = np.unique(np.linspace(0, len(z) - 1, _MOST_PROBES).astype(int))
        phi, z = phi[some], z[some]
        self._probe_gap = (seated.journal.gap_at(phi, z, solution) + gap.lobes(phi, z)[0]).astype(
            np.float32
        )
        self._probe_shapes = np.vstack(
            [film.sample_modes[:, some], *_lobe_shapes(gap, phi, z)]
        ).astype(np.float32)
        self._near: FilmState | None = None

    def lobes(self, angles: Floats) -> tuple[Floats, Floats]:
        """At each of the journal's angles, the amounts of its lobes' shapes, and their slopes."""
        turning = np.exp(1j * np.outer(angles, self.orders))
        return turning.view(float), (1j * self.orders * turning).view(float)

    def min_film(self, amounts: Floats) -> float:
        """The thinnest."""
        return float((self._probe_gap - amounts.astype(np.float32) @ self._probe_shapes).min())

    def rippled(self, ripple: float) -> FilmConditions:
        """With the supply's pressure higher by this share."""
        feeds = self.conditions.restrictors
        if feeds is None or not ripple:
            return self.conditions
        supply = feeds.supply.scaled(1 + ripple)
        return replace(self.conditions, restrictors=replace(feeds, supply=supply))

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """As FilmModel says."""
        gap, rate = self.gap - amounts @ self.shapes, -rates @ self.shapes
        self._near = state = solve_film(self.film, gap, self.rippled(ripple), rate, self._near)
        linear = Linearised(state, self.film.motions)
        return state.force, linear.force_map.T @ linear.pressed


def _lobe_shapes(gap: GapFunction, phi: Floats, z: Floats) -> list[Floats]:
    """For each order, its lobes at the start and a quarter of their period later."""
    shapes = []
    for order in sorted({each.order for each in gap.journal_errors.harmonics}):
        own = tuple(each for each in gap.journal_errors.harmonics if each.order == order)
        alone = replace(gap, journal_errors=replace(gap.journal_errors, harmonics=own))
        shapes += [alone.lobes(phi - turned / order, z)[0] for turned in (0, np.pi / 2)]
    return shapes
