"""A fast model of a moving film without a cavity, trained on instants like those it will meet.

The pressure is sought among a few dozen solutions. The lands' conductance is interpolated from as
many points, so the equations are one small matrix product away, however many lobes turn.
"""

from dataclasses import replace

import numpy as np
from scipy import linalg
from scipy.linalg import lapack

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.moving_film import MovingFilm
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.system import System

_SOLVED = 12
# Of the snapshots' energy norm, and of the conductance; forces err by the first's square.
_PRESSURE_TOLERANCE, _CONDUCTANCE_TOLERANCE = 0.01, 1e-4
_MOST_SHAPES = 120


class ReducedMovingFilm:
    """A FilmModel."""

    def __init__(self, full: MovingFilm, amounts: Floats, rates: Floats, finer: float) -> None:
        """Train it on these instants, a row each, so many times finer than usual."""
        film, space = full.film, full.film.space
        self._full, self._count = full, film.bearing.layout.recess_count
        basis, lands = _pressure_basis(full, amounts, rates, finer), np.flatnonzero(space.on_land)
        gap, shapes = full.gap[lands], full.shapes[:, lands]
        usual = np.array(film.conductances(gap, full.conditions))
        seen = np.array(film.conductances(gap - amounts @ shapes, full.conditions)) / usual[:, None]
        # Turbulence changes both directions' conductance by nearly the same factor.
        seen = np.vstack([np.ones(len(gap)), *seen[: 1 + film.bearing.turbulence]])
        sizes, mixes = np.linalg.eigh(seen @ seen.T)
        kept = np.flatnonzero(sizes > (_CONDUCTANCE_TOLERANCE / finer) ** 2 * sizes[-1])[
            -_MOST_SHAPES:
        ]
        fields = (mixes[:, kept] / np.sqrt(sizes[kept])).T @ seen
        points = linalg.qr(fields, mode="r", pivoting=True)[1][: len(fields)]
        self._gap, self._shapes, self._usual = gap[points], shapes[:, points], usual[:, points]

        def projected(around: Floats, along: Floats) -> Floats:
            both = np.zeros((2, len(full.gap)))
            both[:, lands] = around, along
            return (basis.T @ (space.pattern.matrix(space.flow_matrix(*both)) @ basis)).ravel()

        units = np.linalg.solve(fields[:, points], fields)
        ways = np.eye(2) if film.bearing.turbulence else np.ones((1, 2))
        self._matrices = np.array(
            [projected(*(way[:, None] * usual * unit)) for way in ways for unit in units]
        )
        half_speed = full.conditions.speed * film.bearing.layout.radius / 2
        dragged = basis.T @ (
            space.d_ds_t @ (np.vstack([full.gap, full.shapes]) * space.land_area).T
        )
        self._dragged, self._dragged_by = half_speed * dragged[:, 0], half_speed * dragged[:, 1:]
        self._pushed = basis.T @ (space.value_t @ (full.shapes * space.area).T)
        self._right = np.asfortranarray(np.column_stack([self._dragged, self._pushed[:, :4]]))
        self._pressure, self._recesses = np.zeros(self._count), np.arange(self._count)
        if feeds := full.conditions.restrictors:
            self._pressure += feeds.supply.pressure / 2
            self._nudge = np.array([[0.0], [1e-6 * feeds.supply.pressure]])

    def __call__(
        self, amounts: Floats, rates: Floats, ripple: float, passes: int = 1
    ) -> tuple[Floats, Floats]:
        """As FilmModel says. The restrictors are linearised about the instant before."""
        full, count, right = self._full, self._count, self._right
        both = full.film.conductances(self._gap - amounts @ self._shapes, full.conditions)
        shares = (
            (both / self._usual).ravel()
            if full.film.bearing.turbulence
            else both[0] / self._usual[0]
        )
        for _ in range(passes):
            matrix = (shares @ self._matrices).reshape(len(right), -1)
            right[:, 0] = self._dragged - self._dragged_by @ amounts + self._pushed @ rates
            if feeds := full.conditions.restrictors:
                flow, nudged = feeds.flow(self._pressure + self._nudge, ripple)
                slope = (flow - nudged) / self._nudge[1]
                matrix[self._recesses, self._recesses] += slope
                right[:count, 0] += flow + slope * self._pressure
            solved = lapack.dgesv(matrix.T, right, overwrite_a=True)[2]
            self._pressure = solved[:count, 0]
        force_map = self._pushed[:, :4].T @ solved
        return -force_map[:, 0], force_map[:, 1:]


def _pressure_basis(full: MovingFilm, amounts: Floats, rates: Floats, finer: float) -> Floats:
    """First a shape for each recess, which is one there; the rest are zero in all recesses."""
    bearing, space = full.film.bearing, full.film.space
    film = Film(replace(bearing, cavitation="none", cavitation_pressure=0.0), space)
    count, entries = (
        bearing.layout.recess_count,
        space.flow_matrix(*film.conductances(full.gap, full.conditions)),
    )
    energy, snapshots = space.pattern.matrix(entries), []
    lifts = System(space.pattern, entries, True).expand(
        np.zeros((space.land_unknowns, count)), np.eye(count)
    )
    far = (
        np.abs(amounts @ full.shapes[:, :: len(full.gap) // 200 + 1])
        .max(axis=1)
        .argsort()[-_SOLVED // 3 :]
    )
    for row in {*far, *np.linspace(0, len(amounts) - 1, _SOLVED - len(far)).astype(int)}:
        gap = full.gap - amounts[row] @ full.shapes
        state = solve_film(film, gap, full.conditions, -rates[row] @ full.shapes)
        snapshots += [state.unknowns[:, None], Linearised(state, film.motions).pressed]
    rest = np.hstack(snapshots)
    rest /= np.sqrt((rest * (energy @ rest)).sum(axis=0)) + 1e-300
    rest -= lifts @ rest[space.land_unknowns :]
    sizes, mixes = np.linalg.eigh(rest.T @ (energy @ rest))
    kept = sizes > (_PRESSURE_TOLERANCE / finer) ** 2
    # Scaled like the recesses' shapes, to keep the small matrix well conditioned.
    scale = np.sqrt(energy.diagonal().max() / sizes[kept])
    return np.hstack([lifts, rest @ mixes[:, kept] * scale])
