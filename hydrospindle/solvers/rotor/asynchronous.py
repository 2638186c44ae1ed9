"""Forces that are not tied to the spindle's angle, kept out of the mean of its turns.

That mean is the synchronous error motion and the part's contour. Over an endless record they would
leave no trace in it; over twenty turns, the trace could be most of it.
"""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.spindle import Scatter

_SMALL_TRACE = 0.002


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
