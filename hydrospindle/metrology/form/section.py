"""Turn a trace into the profile of one cross-section: without slots, filtered, and as harmonics."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import ndimage

from hydrospindle.metrology.form.circles import Reference, reference_circles
from hydrospindle.metrology.form.fourier import arcs, evaluate, fit_series, transmission, waves
from hydrospindle.metrology.form.slots import find_slots
from hydrospindle.metrology.reading.errors import blaming_file
from hydrospindle.metrology.reading.traces import Trace
from hydrospindle.model.arrays import Complex, Floats

_FINEST_GRID = 2**18


@dataclass(frozen=True)
class FormOptions:
    """These options say how a trace is analysed.

    Attributes:
        orders: The highest harmonic to fit.
        band: The Gaussian filter's cutoffs, in undulations per revolution. The first may be 0.
        slot_depth: Any deeper departure from the form, in m, is a slot. None detects slots by
            shape.
    """

    orders: int = 50
    band: tuple[float, float] | None = None
    keep_slots: bool = False
    slot_depth: float | None = None


@dataclass(frozen=True)
class CrossSection:
    """The profile of one cross-section has values in m, at rising angles in rad.

    Attributes:
        series: The term amplitude * exp(i phase) of each order, where order 0 is the mean.
        slots: The first and the last angle of each slot.
        notes: Sentences that tell the user what is in doubt.
    """

    z: float | None
    angles: Floats
    values: Floats
    series: Complex
    slots: list[tuple[float, float]]
    notes: list[str]

    @cached_property
    def circles(self) -> dict[str, Reference]:
        """The four reference circles, each with its radius and its centre's x and y in m."""
        return reference_circles(waves(self.angles, np.ones(1)), self.values, arcs(self.angles))

    def form(self, angles: Floats, values: Floats) -> Floats:
        """Return the distance in m of these points from the least-squares circle."""
        return values - waves(angles, np.ones(1)) @ self.circles["least_squares"].parameters

    def autocorrelation(self, lags: Floats) -> Floats:
        """Return the circular autocorrelation in m^2 of orders 2 and up, at lags in rad."""
        series = np.append([0, 0], self.series[2:])
        grid, rest = _resample_evenly(self.angles, self.values - evaluate(self.series, self.angles))
        spectrum = np.fft.rfft(rest + evaluate(series, grid), norm="forward")
        power = np.fft.irfft(np.abs(spectrum) ** 2, len(grid), norm="forward")
        return np.interp(lags, grid - grid[0], power, period=2 * np.pi)


def analyse(trace: Trace, how: FormOptions) -> CrossSection:
    """Sort a trace's points, leave out its slots, fit its harmonics and filter it."""
    angles, which = np.unique(np.round(trace.angles, 9) % round(2 * np.pi, 9), return_inverse=True)
    values = np.bincount(which, trace.values) / np.bincount(which)
    inside, notes = np.zeros(len(angles), dtype=bool), list[str]()
    if not how.keep_slots:
        with blaming_file(trace.file):
            inside, notes = find_slots(angles, values, how.slot_depth)
    start = int(inside.argmin())
    turned = np.roll(angles, -start)
    regions = ndimage.find_objects(ndimage.label(np.roll(inside, -start))[0])
    slots = [(float(turned[each.start]), float(turned[each.stop - 1])) for (each,) in regions]
    angles, values = angles[~inside], values[~inside]
    if trace.true_radii:
        angles, values = _recentre(angles, values, trace.origin)
    series = fit_series(angles, values, how.orders)
    if how.band is not None:
        series, values = _filtered(angles, values, series, how.band)
    return CrossSection(trace.z, angles, values, series, slots, notes)


def _recentre(angles: Floats, radii: Floats, origin: complex) -> tuple[Floats, Floats]:
    """Return the limacon with the same form, since a circle seen off its centre looks oval."""
    points, centre = origin + radii * np.exp(1j * angles), origin
    for _ in range(6):
        basis = waves(np.angle(points - centre).astype(float), np.ones(1))
        _, x, y = np.linalg.lstsq(basis, np.abs(points - centre))[0]
        centre += x + 1j * y
        if abs(x + 1j * y) < 1e-15:
            break
    seen = np.angle(points - centre).astype(float) % (2 * np.pi)
    order = np.argsort(seen)
    return seen[order], (np.abs(points - centre) + (centre * np.exp(-1j * seen)).real)[order]


def _filtered(
    angles: Floats, values: Floats, series: Complex, band: tuple[float, float]
) -> tuple[Complex, Floats]:
    def passed(count: int) -> Floats:
        orders = np.arange(float(count))
        high_pass = 1 - transmission(orders, band[0]) if band[0] else 1
        # Size and centring are no part of the form.
        return np.where(orders < 2, 1, transmission(orders, band[1]) * high_pass)

    grid, rest = _resample_evenly(angles, values - evaluate(series, angles))
    spectrum = np.fft.rfft(rest)
    rest = np.fft.irfft(spectrum * passed(len(spectrum)), len(grid))
    series = series * passed(len(series))
    return series, evaluate(series, angles) + np.interp(angles, grid, rest, period=2 * np.pi)


def _resample_evenly(angles: Floats, rest: Floats) -> tuple[Floats, Floats]:
    """Resample at even angles with the trace's usual step. The values are zero in its gaps."""
    count = min(round(2 * np.pi / np.median(np.diff(angles))), _FINEST_GRID)
    grid = angles[0] + 2 * np.pi * np.arange(count) / count
    closed = np.append(angles, angles[0] + 2 * np.pi)
    after = np.searchsorted(closed, grid, side="right")
    nearest = np.minimum(grid - closed[after - 1], closed[after] - grid)
    return grid, np.interp(grid, angles, rest, period=2 * np.pi) * (nearest < 4 * np.pi / count)
