"""A bearing's force against frequency: its impedance, and the force of the journal's lobes."""

from dataclasses import dataclass, replace

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.spindle import Support
from hydrospindle.solvers.film.film import Modes
from hydrospindle.solvers.film.linear import Linearised
from hydrospindle.solvers.film.reynolds import solve_film
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.rotor.statics import StaticState, spring_matrices

# A film's impedance is fitted between these frequencies, in rad/s.
LOWEST, HIGHEST = 2 * np.pi, 2 * np.pi * 20e3
_SAMPLES = 22
_GOOD_FIT = 0.003
LOBE_ORDERS = range(1, 16)


@dataclass(frozen=True)
class Impedance:
    """A support's 4 x 4 dynamic stiffness, in a form that can also be integrated in time.

    At the complex frequency s, it is stiffness + s damping + the sum of k s / (s + rate) over
    the lags.

    Attributes:
        lags: Each has its rate in 1/s and its 4 x 4 stiffness k.
        error: This is the largest relative error of the fit that gave the lags.
    """

    stiffness: Floats
    damping: Floats
    lags: tuple[tuple[float, Floats], ...] = ()
    error: float = 0.0

    def __call__(self, frequencies: Floats) -> Complex:
        """Return the complex 4 x 4 matrix at each of these frequencies, in rad/s."""
        s = 1j * frequencies[:, None, None]
        return self.stiffness + s * self.damping + sum(k * s / (s + rate) for rate, k in self.lags)


def support_impedance(static: StaticState, support: Support) -> Impedance:
    """Return the impedance of a radial support's film or springs, without its housing."""
    if support.length:
        return film_impedance(static.bearings[support.name].solution, support.length)
    return Impedance(*spring_matrices(support.springs))


def film_impedance(solution: FilmSolution, length: float) -> Impedance:
    """Return the impedance of a film in a bearing of this length, in m.

    Stiffness and damping describe a film without memory exactly. A compliant sleeve, compressible
    oil or a cavity needs a few fitted lags as well.
    """
    best = Impedance(solution.stiffness, solution.damping)
    if not solution.has_memory:
        return best
    frequencies = np.geomspace(LOWEST, HIGHEST, _SAMPLES)
    exact = np.array([solution.impedance(frequency) for frequency in frequencies])
    # Tilts and moments are scaled to the movement and the force at a third of the length.
    arms = np.array([1, 1, 3 / length, 3 / length])
    weights = np.outer(arms, arms)
    scale = np.abs(exact * weights).max(axis=(1, 2))

    def with_error(fit: Impedance) -> Impedance:
        errors = np.abs((fit(frequencies) - exact) * weights).max(axis=(1, 2)) / scale
        return replace(fit, error=float(errors.max()))

    best = with_error(best)
    s = 1j * frequencies[:, None]
    dynamic = (exact - solution.stiffness).reshape(-1, 16) / scale[:, None]
    for count in (8, 12, 18):
        if best.error < _GOOD_FIT:
            break
        rates = np.geomspace(3 * LOWEST, 3 * HIGHEST, count)
        basis = np.hstack([s / HIGHEST, s / (s + rates)]) / scale[:, None]
        damping = _real_fit(basis, dynamic)[0].reshape(4, 4)
        # A negative damping would make stiff modes unstable at frequencies beyond the fit.
        values, vectors = np.linalg.eigh((damping + damping.T) * weights / 2)
        damping = (vectors * np.maximum(values, 0)) @ vectors.T / weights
        stiffnesses = _real_fit(basis[:, 1:], dynamic - basis[:, :1] * damping.ravel())
        lags = tuple(zip(rates, stiffnesses.reshape(-1, 4, 4), strict=True))
        fit = with_error(Impedance(solution.stiffness, damping / HIGHEST, lags))
        best = min(best, fit, key=lambda each: each.error)
    return best


def _real_fit(basis: Complex, values: Complex) -> Floats:
    """Return the real coefficients that fit complex values best, by least squares."""
    left, right = (np.vstack([each.real, each.imag]) for each in (basis, values))
    return np.linalg.lstsq(left, right, rcond=1e-9)[0]


def lobe_forces(solution: FilmSolution) -> Complex:
    """Return the complex forces and moments on a held journal, per m of its lobes' amplitude.

    There is a row for each of `LOBE_ORDERS`, which acts at that multiple of the speed.
    """
    film = solution.states[0].film
    mean_gap = np.mean([each.gap for each in solution.states], axis=0)
    state = solve_film(film, mean_gap, solution.conditions)
    forces = []
    for order in LOBE_ORDERS:
        phase = order * film.phi
        shapes = np.vstack([film.motions.values, np.cos(phase), np.sin(phase)])
        linear = Linearised(state, Modes.of(film.space, shapes))
        impedance = linear.force_map.T @ linear.dp_dq_whirling(order * solution.conditions.speed)
        forces.append(-impedance[:4, 4:] @ [1, -1j])
    return np.array(forces)
