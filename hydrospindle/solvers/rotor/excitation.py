"""Start an orbit's excitation smoothly, and choose how long to settle and to record.

The mean over the recorded revolutions is the synchronous error motion and the part's contour.
Asynchronous forces would leave no trace in the mean of an endless record, but over twenty
revolutions their trace could be most of it. They are therefore made to average out.
"""

import math
from collections.abc import Sequence

import numpy as np

from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.spindle import Scatter

# The share of the settling time over which all that shakes the spindle is brought in.
RISING = 0.6
_LEAST_TURNS, _LEAST_TIME, _DOUBLINGS = 6, 0.15, 6
# Of a mode's steady response.
_TOLERANCE = 0.002

type Band = tuple[float, float]
_SMALL_TRACE = 0.002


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


def turns_for_ripple(wanted: int, order: float) -> int:
    """From `wanted` up to twice as many, the turns over which a line of this order averages out."""
    turns = np.arange(wanted, 2 * wanted + 1)
    left = np.abs(np.cumsum(np.exp(2j * np.pi * order * np.arange(2 * wanted))))[turns - 1] / turns
    # A line that no such record can tell from a whole order counts as synchronous.
    return wanted if left.min() > 0.5 else int(turns[np.maximum(left, _SMALL_TRACE).argmin()])


def scatter_force(
    scatter: Scatter | None, speed: float, turns: int, per_turn: int, seed: int
) -> Floats:
    """One period of the cut's random part: its band without whole orders, at random phases."""
    if scatter is None:
        return np.zeros((1, 2))
    lines = np.arange(turns * per_turn // 2 + 1)
    frequencies, free = lines * speed / turns, lines % turns > 0
    inside = free & (frequencies >= scatter.lowest) & (frequencies <= scatter.highest)
    middle = (scatter.lowest + scatter.highest) / 2
    inside[np.where(free, np.abs(frequencies - middle), np.inf).argmin()] = True
    phases = np.random.default_rng(seed).random((len(inside), 2))
    signal = np.fft.irfft(inside[:, None] * np.exp(2j * np.pi * phases), turns * per_turn, axis=0)
    return signal / signal.std(axis=0) * scatter[:2]
