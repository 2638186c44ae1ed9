"""When a rigid rotor starts to whirl on the film: the whirl ratio and the critical mass."""

from functools import cache

import numpy as np
from scipy.optimize import brentq

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.film.solution import FilmSolution

# The frequencies at which to look: in speeds, and for compressible oil also in rad/s.
_RATIOS = (1.0, 0.55, 0.4, 0.2)
_DECADES = tuple(10 ** (step / 3) for step in range(19))
_TOLERANCE = 1e-4


def threshold(stiffness: Floats, damping: Floats) -> tuple[Floats, Floats]:
    """The angular frequency of whirl, and the mass at which it starts, for the x-y coefficients.

    At the threshold, k - m w^2 + i w c is singular for a real w. Where no mass is too large,
    the frequency is 0 and the mass is infinite; where none is small enough, the mass is 0.
    """
    (kxx, kxy), (kyx, kyy) = np.moveaxis(stiffness[..., :2, :2], (-2, -1), (0, 1))
    (cxx, cxy), (cyx, cyy) = np.moveaxis(damping[..., :2, :2], (-2, -1), (0, 1))
    with np.errstate(divide="ignore", invalid="ignore"):
        effective = (kxx * cyy + kyy * cxx - kxy * cyx - kyx * cxy) / (cxx + cyy)
        product = (effective - kxx) * (effective - kyy) - kxy * kyx
        squared = product / (cxx * cyy - cxy * cyx)
        whirls = product > 1e-10 * (kxx**2 + kyy**2 + kxy**2 + kyx**2)
        mass = np.where(whirls, effective / squared, np.inf)
        hopeless = (effective <= 0) | (kxx * kyy <= kxy * kyx) | (cxx + cyy <= 0) | (mass < 0)
        return np.sqrt(np.where(whirls & (squared > 0), squared, 0)), np.where(hopeless, 0, mass)


def whirl_threshold(solution: FilmSolution) -> tuple[float, float]:
    """The same for a film, with its coefficients taken at the whirl's own frequency.

    A light rotor whirls fast, where the film damps it. The threshold is therefore the highest
    frequency at which a mode of the film's impedance turns from taking energy to giving it.
    """
    slow, mass = map(float, threshold(solution.stiffness, solution.damping))
    bearing, speed = solution.states[0].film.bearing, abs(solution.conditions.speed)
    compressible = bearing.oil.bulk_modulus and bearing.supply
    if not solution.has_memory:
        return slow, mass
    if np.linalg.eigvals(solution.stiffness[:2, :2]).real.min() <= 0:
        return 0.0, 0.0

    @cache
    def least_damped(frequency: float) -> complex:
        modes = np.linalg.eigvals(solution.impedance(frequency)[:2, :2])
        return complex(modes[modes.imag.argmin()])

    trials = (
        {speed * ratio for ratio in _RATIOS} | {0.9 * slow} | set(_DECADES if compressible else ())
    )
    above = max(_DECADES)
    for frequency in sorted(trials - {0.0}, reverse=True):
        if least_damped(frequency).imag < 0:
            if least_damped(above).imag < 0:
                return above, 0.0
            found = brentq(lambda w: least_damped(w).imag / w, frequency, above, rtol=_TOLERANCE)
            return found, max(least_damped(found).real, 0.0) / found**2
        above = frequency
    return 0.0, np.inf
