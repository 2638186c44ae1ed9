"""When a rigid rotor starts to whirl on the film: the whirl ratio and the critical mass."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.solvers.film.turn import Turn

_ITERATIONS = 40
_TOLERANCE = 1e-5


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


def whirl_threshold(turn: Turn) -> tuple[float, float]:
    """The same for a film, with its coefficients taken at the whirl's own frequency.

    Both are NaN if no such frequency is found.
    """
    frequency, mass = map(float, threshold(turn.stiffness, turn.damping))
    if not frequency or not any(state.depends_on_frequency for state in turn.states):
        return frequency, mass
    earlier = (0.0, frequency**2)
    squared = frequency**2
    for _ in range(_ITERATIONS):
        impedance = turn.impedance(squared**0.5)
        found, mass = map(float, threshold(impedance.real, impedance.imag / squared**0.5))
        miss = found**2 - squared
        if abs(miss) <= _TOLERANCE * squared:
            return found, mass
        secant = squared - miss * (squared - earlier[0]) / ((miss - earlier[1]) or np.inf)
        earlier, squared = (squared, miss), secant if 0 < secant < 9 * squared else squared / 2
    return np.nan, np.nan
