"""A bearing's force against frequency: its impedance, and the force of the journal's lobes."""

from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.solution import FilmSolution

# The angular frequencies between which a film's impedance is fitted.
LOWEST, HIGHEST = 2 * np.pi, 2 * np.pi * 20e3
_SAMPLES = 22
_GOOD_FIT = 0.003
ORDERS = range(1, 16)


@dataclass(frozen=True)
class Impedance:
    """stiffness + s damping + the sum of amount s / (s + rate) over the lags; each is 4 x 4.

    Attributes:
        error: The largest relative error of a fit.
    """

    stiffness: Floats
    damping: Floats
    lags: tuple[tuple[float, Floats], ...] = ()
    error: float = 0.0

    def __call__(self, frequencies: Floats) -> Complex:
        """A matrix for each angular frequency."""
        s = 1j * frequencies[:, None, None]
        return self.stiffness + s * self.damping + sum(a * s / (s + rate) for rate, a in self.lags)


def film_impedance(solution: FilmSolution, length: float) -> Impedance:
    """Exact for a film without memory. A sleeve, soft oil or a cavity takes a few lags."""
    best = Impedance(solution.stiffness, solution.damping)
    if not solution.has_memory:
        return best
    frequencies = np.geomspace(LOWEST, HIGHEST, _SAMPLES)
    exact = np.array([solution.impedance(frequency) for frequency in frequencies])
    arms = np.array([1, 1, 3 / length, 3 / length])
    scale = np.abs(exact * np.outer(arms, arms)).max(axis=(1, 2))

    def judged(fit: Impedance) -> Impedance:
        misses = np.abs((fit(frequencies) - exact) * np.outer(arms, arms)).max(axis=(1, 2)) / scale
        return Impedance(fit.stiffness, fit.damping, fit.lags, float(misses.max()))

    best, s = judged(best), 1j * frequencies[:, None]
    right = (exact - solution.stiffness).reshape(-1, 16) / scale[:, None]
    for count in (8, 12, 18):
        if best.error < _GOOD_FIT:
            break
        rates = np.geomspace(3 * LOWEST, 3 * HIGHEST, count)
        basis = np.hstack([s / HIGHEST, s / (s + rates)]) / scale[:, None]
        amounts = _real_fit(basis, right)
        damping = amounts[0].reshape(4, 4)
        # Beyond the fit, a damping that is not positive would make stiff modes run away.
        values, ways = np.linalg.eigh((damping + damping.T) * np.outer(arms, arms) / 2)
        damping = (ways * np.maximum(values, 0)) @ ways.T / np.outer(arms, arms)
        rest = right - basis[:, :1] * damping.ravel()
        lags = _real_fit(basis[:, 1:], rest)
        pairs = tuple(zip(rates, lags.reshape(-1, 4, 4), strict=True))
        best = min(
            best,
            judged(Impedance(solution.stiffness, damping / HIGHEST, pairs)),
            key=lambda f: f.error,
        )
    return best


def _real_fit(basis: Complex, values: Complex) -> Floats:
    left, right = (np.vstack([each.real, each.imag]) for each in (basis, values))
    return np.linalg.lstsq(left, right, rcond=1e-9)[0]


def lobe_forces(solution: FilmSolution) -> Complex:
    """For each order, the forces on a held journal per amplitude, at order times the speed."""
    film, forces = solution.states[0].film, []
    state = solve_film(
        film, np.mean([each.gap for each in solution.states], axis=0), solution.conditions
    )
    for order in ORDERS:
        shapes = np.vstack(
            [film.motions.values, np.cos(order * film.phi), np.sin(order * film.phi)]
        )
        linear = Linearised(state, Modes.of(film.space, shapes))
        impedance = linear.force_map.T @ linear.dp_dq_whirling(order * solution.conditions.speed)
        forces.append(-impedance[:4, 4:] @ [1, -1j])
    return np.array(forces)
