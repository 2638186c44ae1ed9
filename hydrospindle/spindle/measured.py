"""A user's records: two probes at the nose, and an accelerometer."""

import numpy as np
import pandas as pd
from scipy import interpolate, optimize, signal

from hydrospindle.measurement.reading.options import MeasurementError
from hydrospindle.measurement.reading.records import Probes
from hydrospindle.model.arrays import Complex, Floats

_MOST_PER_TURN = 720
# A stated speed may be off by this share.
_SLIP = 0.03
# The upper ends of the bands, in hertz, as in the monograph.
_BANDS = {"acceleration": (10_000, "m/s^2"), "velocity": (1000, "m/s"), "displacement": (1000, "m")}
_MOST_LINES = 4000


def by_angle(probes: Probes) -> tuple[Complex, float]:
    """The record x + iy with a row for each whole turn, and the true speed over the stated one.

    A small error of speed would pass for asynchronous motion, so without an encoder the speed is
    taken from the once-a-turn line, if that stands out.
    """
    angles, ratio = np.array(probes.angles), 1.0
    places = np.array(probes.x) + 1j * np.array(probes.y)
    if probes.timed:
        angles -= angles[0]
        ratio = _true_speed(angles, places - places.mean())
        if ratio == 1:
            _refuse_another_speed(angles, places - places.mean())
    angles *= ratio
    step = np.ptp(angles) / (len(angles) - 1)
    per_turn, first = (
        min(round(2 * np.pi / step), _MOST_PER_TURN),
        np.ceil(angles[0] / (2 * np.pi) - 1e-6),
    )
    turns = max(int((angles[-1] + 1.01 * step) / (2 * np.pi) - first), 1)
    even = 2 * np.pi * (first + np.arange(turns * per_turn) / per_turn)
    return interpolate.CubicSpline(angles, places)(even).reshape(turns, -1), ratio


def _refuse_another_speed(angles: Floats, places: Complex) -> None:
    """If the strongest line is near the stated speed, but beyond the slip, and none is at it."""
    even = np.interp(np.linspace(0, angles[-1], len(angles)), angles, places)
    power = np.abs(np.fft.fft(even * np.hanning(len(even)), 4 * len(even))) ** 2
    orders = np.abs(np.fft.fftfreq(len(power), angles[-1] / (len(angles) - 1) / (2 * np.pi)))
    strongest, lines = orders[power.argmax()], signal.find_peaks(power, 0.01 * power.max())[0]
    at_it = (np.abs(orders[lines] - 1) <= _SLIP).any()
    if angles[-1] > 10 * np.pi and 0.7 < strongest < 1.4 and not at_it:
        raise MeasurementError(
            f"its strongest line lies at {strongest:.3f} times the --speed, which may be off by"
            f" {100 * _SLIP:g} % at most; correct it, or add a column of angles"
        )


def _true_speed(angles: Floats, places: Complex) -> float:
    window, turns = np.hanning(len(angles)), angles[-1] / (2 * np.pi)

    def power(ratio: float) -> float:
        turning = window * np.exp(1j * ratio * angles) / window.sum()
        return float(abs(places @ turning) ** 2 + abs(places @ turning.conj()) ** 2)

    ratios = 1 + np.linspace(-_SLIP, _SLIP, 5 + min(int(8 * _SLIP * turns), 400))
    best = int(np.argmax([power(ratio) for ratio in ratios]))
    if turns < 5 or best in (0, len(ratios) - 1) or power(ratios[best]) < 0.2 * np.var(places):
        return 1.0
    around = ratios[best - 1], ratios[best + 1]
    return optimize.minimize_scalar(lambda r: -power(r), bounds=around, options={"xatol": 1e-9}).x


def vibration(rate: float, values: Floats, lowest: float) -> dict[str, pd.DataFrame]:
    """Rms values and spectra. It is integrated over frequency, from `lowest` hertz up."""
    count, frequencies = len(values), np.fft.rfftfreq(len(values), 1 / rate)
    # The window spreads an offset and a drift over the first lines.
    lowest = max(lowest, 3 * rate / count)
    if lowest >= min(rate / 2, 1000):
        raise MeasurementError(f"the record has no band from {lowest:.3g} Hz up; it is too short")
    window, steps = signal.windows.hann(count, sym=False), np.arange(count)
    # Unweighted, a line would take part of a vibration for drift, and integrate to a false peak.
    values = values - np.polynomial.Polynomial.fit(steps, values, 1, w=window)(steps)
    lines = 2 * np.abs(np.fft.rfft(values * window)) / window.sum()
    tapered = np.fft.rfft(values * signal.windows.tukey(count, 0.4))
    rows, spectra = [], {"frequency_hz": frequencies}
    for times, (name, (highest, unit)) in enumerate(_BANDS.items()):
        inside = (frequencies >= lowest) & (frequencies <= highest)
        factor = inside / (2j * np.pi * np.maximum(frequencies, lowest)) ** times
        spectra[name] = own = lines * np.abs(factor)
        near = slice(max(own.argmax() - 2, 0), own.argmax() + 3)
        # Hann's window makes each line one and a half wide.
        rows.append(
            {"quantity": name, "unit": unit, "from_hz": lowest, "to_hz": min(highest, rate / 2)}
            | {"rms": np.sqrt(own @ own / 3), "line": np.sqrt(own[near] @ own[near] / 1.5)}
            | {"line_hz": np.average(frequencies[near], weights=own[near] ** 2 + 1e-300)}
            | {
                "peak": np.abs(np.fft.irfft(tapered * factor, count))[
                    count // 5 : -count // 5
                ].max()
            }
        )
    spectrum = pd.DataFrame(spectra)[
        (frequencies >= lowest) & (frequencies <= _BANDS["acceleration"][0])
    ]
    # Of a long record, the largest line of each group.
    groups = spectrum.groupby(np.arange(len(spectrum)) // -(-len(spectrum) // _MOST_LINES))
    return {
        "vibration": pd.DataFrame(rows),
        "vibration_spectrum": groups.max().assign(frequency_hz=groups["frequency_hz"].mean()),
    }
