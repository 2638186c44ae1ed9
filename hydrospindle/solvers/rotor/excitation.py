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

# The excitation is ramped up over this fraction of the settling time.
_RAMP = 0.6
# Settling takes at least so many revolutions and seconds, and is doubled at most so often.
_LEAST_TURNS, _LEAST_TIME, _DOUBLINGS = 6, 0.15, 6
# What remains of a transient, or of an asynchronous line in the mean, may be this fraction.
_TOLERANCE = 0.002

# A band of excitation has its lowest and its highest frequency, in rad/s.
type FrequencyBand = tuple[float, float]


def ramp(time: Floats, settling_time: float) -> tuple[Floats, Floats]:
    """Return the fraction of the excitation that acts at each time in s, and its rate in 1/s."""
    duration = _RAMP * settling_time
    angle = math.tau * np.minimum(time / duration, 1)
    return (angle - np.sin(angle)) / math.tau, (1 - np.cos(angle)) / duration


def settling_turns(
    roots: Complex, bands: Sequence[FrequencyBand], speed: float, most: int
) -> tuple[int, bool]:
    """Return how many revolutions to discard, up to `most`, and whether they are enough.

    Any transient that remained would pass for asynchronous error motion. The spindle's
    eigenvalues `roots` are in 1/s, and the speed is in rad/s.
    """
    turns = max(_LEAST_TURNS, math.ceil(_LEAST_TIME * abs(speed) / math.tau))
    most = min(most, turns << _DOUBLINGS)
    while True:
        enough = _transient(roots, bands, turns * math.tau / abs(speed)) <= _TOLERANCE
        if enough or 2 * turns > most:
            return turns, enough
        turns *= 2


def _transient(roots: Complex, bands: Sequence[FrequencyBand], time: float) -> float:
    """Return the worst mode's transient at a time in s, as a fraction of its steady response."""
    lowest, highest = np.reshape(bands, (-1, 2)).T[..., None]
    detuning = np.minimum(roots.real, 0) + 1j * (roots.imag - np.clip(roots.imag, lowest, highest))
    z = detuning * _RAMP * time
    spread = np.abs(z * (1 + (z / math.tau) ** 2))
    rising = 1 / np.maximum(spread / (1 + np.exp(z.real)), 1)
    return float((rising * np.exp(detuning.real * (1 - _RAMP) * time)).max(initial=0))


def turns_for_ripple(wanted: int, order: float) -> int:
    """Return the revolutions, up to twice those wanted, over which a line averages out best.

    The line's `order` is its frequency divided by the speed.
    """
    turns = np.arange(wanted, 2 * wanted + 1)
    left = np.abs(np.cumsum(np.exp(2j * np.pi * order * np.arange(2 * wanted))))[turns - 1] / turns
    # A line that no such record can tell from a whole order counts as synchronous.
    return wanted if left.min() > 0.5 else int(turns[np.maximum(left, _TOLERANCE).argmin()])


def scatter_force(
    scatter: Scatter | None, speed: float, turns: int, per_turn: int, seed: int
) -> Floats:
    """Return one period of the cutting force's random part, as a row (x, y) in N for each step.

    It has the lines of its band, but for whole orders of the speed, at random phases.
    """
    if scatter is None:
        return np.zeros((1, 2))
    lines = np.arange(turns * per_turn // 2 + 1)
    frequencies = lines * speed / turns
    asynchronous = lines % turns > 0
    inside = asynchronous & (frequencies >= scatter.lowest) & (frequencies <= scatter.highest)
    middle = (scatter.lowest + scatter.highest) / 2
    inside[np.where(asynchronous, np.abs(frequencies - middle), np.inf).argmin()] = True
    phases = np.random.default_rng(seed).random((len(inside), 2))
    signal = np.fft.irfft(inside[:, None] * np.exp(2j * np.pi * phases), turns * per_turn, axis=0)
    return signal / signal.std(axis=0) * scatter[:2]
