"""How long an orbit must run before its start has died away."""

import math
from collections.abc import Sequence

import numpy as np

from hydrospindle.model.arrays import Complex, Floats

# The share of the settling time over which all that shakes the spindle is brought in.
RISING = 0.6
_LEAST_TURNS, _LEAST_TIME, _DOUBLINGS = 6, 0.15, 6
# Of a mode's steady response.
_TOLERANCE = 0.002

type Band = tuple[float, float]


def ramp(time: Floats, settled: float) -> tuple[Floats, Floats]:
    """The share of the shaking that acts at each instant, and its rate."""
    share = np.minimum(time / (RISING * settled), 1)
    return (
        share - np.sin(math.tau * share) / math.tau,
        (1 - np.cos(math.tau * share)) / (RISING * settled),
    )


def settling_turns(
    roots: Complex, bands: Sequence[Band], speed: float, most: int
) -> tuple[int, bool]:
    """The turns to wait, and whether they are enough, for shaking within these bands of frequency.

    What is left of the start would pass for asynchronous error motion.
    """
    turns = max(_LEAST_TURNS, math.ceil(_LEAST_TIME * abs(speed) / math.tau))
    most = min(most, turns << _DOUBLINGS)
    while not (enough := _left(roots, bands, turns * math.tau / abs(speed)) <= _TOLERANCE):
        if 2 * turns > most:
            break
        turns *= 2
    return turns, enough


def _left(roots: Complex, bands: Sequence[Band], time: float) -> float:
    """The envelope of the ramp's exact transient, in the worst mode."""
    lowest, highest = np.reshape(bands, (-1, 2)).T[..., None]
    apart = np.minimum(roots.real, 0) + 1j * (roots.imag - np.clip(roots.imag, lowest, highest))
    z = apart * RISING * time
    spread = np.abs(z * (1 + (z / math.tau) ** 2))
    rising = 1 / np.maximum(spread / (1 + np.exp(z.real)), 1)
    return float((rising * np.exp(apart.real * (1 - RISING) * time)).max(initial=0))
