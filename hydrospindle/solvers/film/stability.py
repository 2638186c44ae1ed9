"""The threshold at which a rigid rotor starts to whirl on the film."""

from functools import cache

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.film.solution import FilmSolution

# The search tries these whirl ratios and, for compressible oil, these frequencies in rad/s too.
_WHIRL_RATIOS = (1.0, 0.55, 0.4, 0.2)
_FREQUENCIES = tuple(10 ** (step / 3) for step in range(19))
_TOLERANCE = 1e-4


def threshold(stiffness: Floats, damping: Floats) -> tuple[Floats, Floats]:
    """Return the whirl frequency in rad/s and the critical mass in kg, for constant coefficients.

    Only x and y count. At the threshold, k - m w² + i w c is singular for a real w. If no mass is
    too large, the frequency is 0 and the mass is infinite. If none is small enough, the mass is 0.
    """
    (kxx, kxy), (kyx, kyy) = np.moveaxis(stiffness[..., :2, :2], (-2, -1), (0, 1))
    (cxx, cxy), (cyx, cyy) = np.moveaxis(damping[..., :2, :2], (-2, -1), (0, 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        equivalent = (kxx * cyy + kyy * cxx - kxy * cyx - kyx * cxy) / (cxx + cyy)
        product = (equivalent - kxx) * (equivalent - kyy) - kxy * kyx
        squared = product / (cxx * cyy - cxy * cyx)
        whirls = product > 1e-10 * (kxx**2 + kyy**2 + kxy**2 + kyx**2)
        mass = np.where(whirls, equivalent / squared, np.inf)
        unstable = (equivalent <= 0) | (kxx * kyy <= kxy * kyx) | (cxx + cyy <= 0) | (mass < 0)
        return np.sqrt(np.where(whirls & (squared > 0), squared, 0)), np.where(unstable, 0, mass)


def whirl_threshold(solution: FilmSolution) -> tuple[float, float]:
    """Return the whirl frequency and the critical mass, with the coefficients at that frequency.

    They are in rad/s and kg. A light rotor whirls fast, where the film damps it. The threshold is
    therefore the highest frequency at which a mode of the film's impedance loses its damping.
    """
    slow_frequency, mass = map(float, threshold(solution.stiffness, solution.damping))
    if not solution.has_memory:
        return slow_frequency, mass
    if np.linalg.eigvals(solution.stiffness[:2, :2]).real.min() <= 0:
        return 0.0, 0.0

    from scipy.optimize import brentq  # It is slow to import, and most films have no memory.

    @cache
    def least_damped(frequency: float) -> complex:
        modes = np.linalg.eigvals(solution.lateral_impedance(frequency))
        return complex(modes[modes.imag.argmin()])

    trials = {abs(solution.conditions.speed) * ratio for ratio in _WHIRL_RATIOS}
    trials.update(
        [0.9 * slow_frequency], _FREQUENCIES if solution.film.bearing.is_compressible else ()
    )
    upper = max(_FREQUENCIES)
    for frequency in sorted(trials - {0.0}, reverse=True):
        if least_damped(frequency).imag < 0:
            if least_damped(upper).imag < 0:
                return upper, 0.0
            # SciPy ties its function into a cycle, which must not keep the film in memory.
            found = brentq(
                lambda w, mode: mode(w).imag / w, frequency, upper, (least_damped,), rtol=_TOLERANCE
            )
            return found, max(least_damped(found).real, 0.0) / found**2
        upper = frequency
    return 0.0, np.inf
