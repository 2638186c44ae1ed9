"""Analyse a user's records: of two probes at the nose, and of an accelerometer."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import fft, interpolate, optimize, signal
from scipy.sparse.linalg import LinearOperator, cg

from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.records import Probes
from hydrospindle.model.arrays import Complex, Floats

_MOST_PER_TURN = 720
# The true speed may differ from the stated one by this fraction.
_SLIP = 0.03
# The upper ends of the bands, in hertz, as Fedorynenko and Sapon set them.
_BANDS = {"acceleration": (10_000, "m/s^2"), "velocity": (1000, "m/s"), "displacement": (1000, "m")}
_MOST_LINES = 4000
# The high-pass fades out at a record's ends over so many periods of the lowest frequency. The short
# fade suits noise, and the long one a slow tone.
_FADES = (0.25, 2.0)


class Turns(NamedTuple):
    """A probe record at even angles of the spindle.

    Attributes:
        record: x + iy in m, with a row for each whole turn.
        speed: The corrected speed in rad/s; only its sign counts if none was stated.
        notes: Sentences on how the speed was found.
    """

    record: Complex
    speed: float
    notes: list[str]


def by_angle(probes: Probes) -> Turns:
    """Resample a probe record at even angles, over its whole turns.

    A small error of speed would pass for asynchronous motion, so without an encoder the speed is
    taken from the once-a-turn line, if that stands out.
    """
    angles, ratio, places = probes.angles, 1.0, probes.x + 1j * probes.y
    notes: list[str] = []
    if probes.timed:
        ratio, notes = _speed_ratio(angles - angles[0], places - places.mean())
        angles = ratio * (angles - angles[0])
    step = np.ptp(angles) / (len(angles) - 1)
    per_turn = min(round(2 * np.pi / step), _MOST_PER_TURN)
    first = np.ceil(angles[0] / (2 * np.pi) - 1e-6)
    turns = max(int((angles[-1] + 1.01 * step) / (2 * np.pi) - first), 1)
    even = 2 * np.pi * (first + np.arange(turns * per_turn) / per_turn)
    record = interpolate.CubicSpline(angles, places)(even).reshape(turns, -1)
    orders = np.abs(np.fft.fft(record.mean(axis=0) - record.mean()))
    forward, backward = orders[[1, -1] if probes.speed > 0 else [-1, 1]]
    if backward > max(3 * forward, 0.5 * orders.max()):
        notes.append(
            "The once-a-turn motion runs against the spindle's rotation. Check the sign of the"
            " speed and which probe is x: the rotating sensitive direction depends on both."
        )
    return Turns(record, ratio * probes.speed, notes)


def _speed_ratio(angles: Floats, places: Complex) -> tuple[float, list[str]]:
    """Return the true speed over the stated one, and a note if the record cannot confirm it.

    Raises:
        MeasurementError: If the strongest line is near the stated speed but beyond the slip, and
            no line is at the stated speed.
    """
    count, turns, window = len(angles), angles[-1] / (2 * np.pi), np.hanning(len(angles))
    if turns < 5:
        return 1.0, ["The record has under five turns, so the speed is used as it was given."]
    even = np.interp(np.linspace(0, angles[-1], count), angles, places)
    spectrum = np.abs(fft.fft(even * window, fft.next_fast_len(max(2 * count, 2**17)))) ** 2
    orders = np.abs(fft.fftfreq(len(spectrum), turns / (count - 1)))
    weighted = places * window / window.sum()

    def power(ratio: float) -> float:
        turning = np.exp(1j * ratio * angles)
        return float(abs(weighted @ turning) ** 2 + abs(np.vdot(turning, weighted)) ** 2)

    peak = orders[np.where(np.abs(orders - 1) <= _SLIP, spectrum, -1).argmax()]
    bounds = max(peak - 0.6 / turns, 1 - _SLIP), min(peak + 0.6 / turns, 1 + _SLIP)
    # The search's tolerance is relative, so it works on the small slip and not on the ratio.
    limits, options = np.subtract(bounds, 1), {"xatol": 1e-6 / turns}
    slip = optimize.minimize_scalar(lambda s: -power(1 + s), bounds=limits, options=options).x
    if abs(slip) < 0.999 * _SLIP and power(1 + slip) > 0.2 * np.var(places):
        return float(1 + slip), []
    strongest = orders[spectrum.argmax()]
    lines = orders[signal.find_peaks(spectrum, 0.01 * spectrum.max())[0]]
    if 0.7 < strongest < 1.4 and not (np.abs(lines - 1) <= _SLIP).any():
        raise MeasurementError(
            f"its strongest line lies at {strongest:.3f} times the --speed, which may be off by"
            f" {100 * _SLIP:g} % at most; correct it, or add a column of angles",
            key="speed",
        )
    note = (
        "No once-a-turn line stands out, so the speed is used as it was given. Check it: the"
        f" strongest line lies at {strongest:.3f} times that speed."
    )
    return 1.0, [note]


def lowest_frequency(rate: float, count: int, wanted: float) -> float:
    """Return the bands' lower end in Hz: the one wanted, if the record holds three periods of it.

    Raises:
        MeasurementError: If that leaves no band.
    """
    lowest, highest = max(wanted, 3 * rate / count), min(rate / 2, _BANDS["velocity"][0])
    if wanted + rate / count > highest >= 4 * rate / count:
        cause = f"--lowest must be under {highest:.4g} Hz, where the record's band ends"
        raise MeasurementError(cause, key="lowest")
    if lowest + rate / count > highest:
        raise MeasurementError(f"the record has no band from {lowest:.3g} Hz up; it is too short")
    return lowest


def vibration(rate: float, values: Floats, lowest: float) -> dict[str, pd.DataFrame]:
    """Tabulate the rms, peak and spectrum of acceleration, velocity and displacement.

    `values` are in m/s^2, at `rate` a second, and the bands start at `lowest` Hz. Only the
    spectrum uses a window, so a knock counts the same wherever it falls in the record.
    """
    count, frequencies = len(values), fft.rfftfreq(len(values), 1 / rate)
    lowest = lowest_frequency(rate, count, lowest)
    window, steps = signal.windows.hann(count, sym=False), np.arange(count)
    # Unweighted, a line would take part of a vibration for drift, and integrate to a false peak.
    values = values - np.polynomial.Polynomial.fit(steps, values, 1, w=window)(steps)
    lines = 2 * np.abs(fft.rfft(values * window)) / window.sum()
    short, long = (_rms_and_peaks(values, rate, lowest, fade) for fade in _FADES)
    # Integration magnifies the high-pass's errors at the ends. They add, so the smaller is better.
    levels = np.vstack([long[:1], np.minimum(short, long)[1:]])
    rows, spectra = [], {"frequency_hz": frequencies}
    for integrations, (name, (highest, unit)) in enumerate(_BANDS.items()):
        inside = (frequencies >= lowest) & (frequencies <= highest)
        angular = 2 * np.pi * np.maximum(frequencies, lowest)
        spectra[name] = own = lines * inside / angular**integrations
        line = slice(max(own.argmax() - 2, 0), own.argmax() + 3)
        rows.append(
            {
                "quantity": name,
                "unit": unit,
                "from_hz": lowest,
                "to_hz": min(highest, rate / 2),
                "rms": levels[integrations, 0],
                # Hann's window makes each line one and a half wide.
                "line": np.sqrt(own[line] @ own[line] / 1.5),
                "line_hz": np.average(frequencies[line], weights=own[line] ** 2 + 1e-300),
                "peak": levels[integrations, 1],
            }
        )
    shown = (frequencies >= lowest) & (frequencies <= _BANDS["acceleration"][0])
    spectrum = pd.DataFrame(spectra)[shown]
    # A long record has too many lines, so only the largest of each group is kept.
    groups = spectrum.groupby(np.arange(len(spectrum)) // -(-len(spectrum) // _MOST_LINES))
    return {
        "vibration": pd.DataFrame(rows),
        "vibration_spectrum": groups.max().assign(frequency_hz=groups["frequency_hz"].mean()),
    }


def _rms_and_peaks(values: Floats, rate: float, lowest: float, fade: float) -> Floats:
    """Return the rms and the peak, in SI, of acceleration, velocity and displacement in turn."""
    end, levels, knocked = min(round(rate / lowest), len(values) // 3), [], False
    for integrations, (highest, _) in enumerate(_BANDS.values()):
        values = _high_pass(_integral(values, rate) if integrations else values, rate, lowest, fade)
        size = np.abs(_low_pass(values, rate, highest))
        peak, inner_peak = size.max(), size[end:-end].max()
        if not integrations:
            knocked = peak > 1.05 * inner_peak
        elif not knocked and peak < 1.3 * inner_peak:
            # Integration is less exact at the ends, which a steady vibration does not need.
            peak = inner_peak
        levels.append([np.sqrt(np.mean(size**2)), peak])
    return np.array(levels)


# The three filters below use the cosine transform, which mirrors a record at its ends. A Fourier
# transform would join the end to the start, and take the jump for a vibration.


def _integral(values: Floats, rate: float) -> Floats:
    """Integrate over time, exactly at every frequency, apart from a constant."""
    count = len(values)
    sines = fft.dct(values, norm="ortho")[1:] / (np.pi * rate * np.arange(1, count) / count)
    return fft.idst(np.append(sines, 0), norm="ortho") + values.mean() * np.arange(count) / rate


def _low_pass(values: Floats, rate: float, highest: float) -> Floats:
    """Remove what is faster than `highest` Hz."""
    count, kept = len(values), int(2 * highest * len(values) / rate) + 1
    if kept >= count:
        return values
    return fft.idct(fft.dct(values, norm="ortho")[:kept], n=count, norm="ortho")


def _high_pass(values: Floats, rate: float, lowest: float, fade: float) -> Floats:
    """Subtract the least-squares fit of what is slower than `lowest` Hz.

    The fit's weights fall to zero over `fade` periods at each end, where a vibration that is cut
    off would look like a slow motion. The values themselves are not weighted.
    """
    count = len(values)
    terms = int(np.ceil(2 * lowest * count / rate - 1e-9)) - 1
    weights = signal.windows.tukey(count + 2, 2 * fade * rate / lowest / count)[1:-1]

    def slow(amounts: Floats) -> Floats:
        return fft.idct(amounts, n=count, norm="ortho")

    def projected(record: Floats) -> Floats:
        return fft.dct(weights * record, norm="ortho")[:terms]

    normal = LinearOperator((terms, terms), lambda amounts: projected(slow(amounts)), dtype=float)
    return values - slow(cg(normal, projected(values), rtol=1e-8, maxiter=40)[0])
