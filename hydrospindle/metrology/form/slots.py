"""Find where the stylus has dropped into a slot."""

from typing import Any, NamedTuple

import numpy as np
from scipy import ndimage

from hydrospindle.metrology.form.fourier import arcs, as_series, evaluate, waves
from hydrospindle.metrology.reading.coordinates import FEWEST_POINTS
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.model.arrays import Flags, Floats

# A slot departs from the form by at least so many robust standard deviations, and so many metres.
_STANDS_OUT, _SHALLOWEST = 8.0, 2e-6
# Its walls reach half its depth within this angle. A dent or a lobe is gentler.
_WALL = np.radians(2.0)
_NARROWEST = np.radians(0.4)
_SURELY_A_SLOT = 50e-6
_MOST_POINTS = 5000
# Raised stretches may be lands if they cover the first fraction of a turn, surely at the second.
_PERHAPS_LANDS, _SURELY_LANDS = 0.09, 0.21


class Slots(NamedTuple):
    """Which points lie in a slot or on its walls, and sentences on what is in doubt."""

    inside: Flags
    notes: list[str]


def find_slots(angles: Floats, values: Floats, depth: float | None = None) -> Slots:
    """Find the slots of a trace, whose angles rise. Values are in m and angles in rad.

    With a `depth`, whatever departs from the form by more than that is a slot.
    """
    rest = _robust_residuals(angles, values)
    spread = 1.4826 * float(np.median(np.abs(rest)))
    # Start on the form, so that no slot is cut in two.
    start = int(np.abs(rest).argmin())
    size = np.append(np.roll(np.abs(rest), -start), 0.0)
    along = np.append((np.roll(angles, -start) - angles[start]) % (2 * np.pi), 2 * np.pi)
    step, found = float(np.median(np.diff(along))), np.zeros(len(size), dtype=bool)
    labels, _ = ndimage.label(size > (depth or max(_STANDS_OUT * spread, _SHALLOWEST)))
    for (region,) in ndimage.find_objects(labels):
        first, last = region.start, region.stop - 1
        deep = first + np.flatnonzero(size[region] > size[region].max() / 2)
        level = max(3 * spread, 2e-3 * size[region].max())
        while first > 1 and level < size[first - 1] < size[first] - spread / 2:
            first -= 1
        while last < len(size) - 2 and level < size[last + 1] < size[last] - spread / 2:
            last += 1
        walls = max(along[deep[0]] - along[first], along[last] - along[deep[-1]])
        wide = along[last] - along[first] + step >= _NARROWEST
        if depth or (wide and walls <= max(_WALL, 1.01 * step)):
            found[first : last + 1] = True
    inside = np.roll(found[:-1], start)
    if depth:
        if np.count_nonzero(~inside) < max(FEWEST_POINTS, len(inside) / 10):
            cause = "--slot-depth is less than the form's own depth, and leaves too few points"
            raise MeasurementError(cause, key="slot_depth")
        return Slots(inside, [])
    notes = []
    if inside.any() and step > 1.01 * _WALL:
        doubtful = _too_shallow(angles, values, rest, inside, step)
        if doubtful.any():
            inside &= ~doubtful
            places = ", ".join(f"{angle:.4g}" for angle in np.degrees(angles[doubtful][:10]))
            notes.append(
                f"The points at {places} deg stand out, but a trace this coarse cannot tell a slot"
                " from the form, so they are kept. Delete any that lie in a slot."
            )
    if inside.any() and np.median(rest[inside]) < 0:
        _refuse_lands(angles, values, inside)
    return Slots(inside, notes)


def _too_shallow(angles: Floats, values: Floats, rest: Floats, inside: Flags, step: float) -> Flags:
    """Return the stretches that may be form, on a trace whose steps are too wide to show a wall.

    The wider the step, the more the form itself can change between two points. So a slot must be
    deeper than the rest of the form by the ratio of the step to a wall's width.
    """
    basis = waves(angles[~inside], np.ones(1))
    form = np.ptp(values[~inside] - basis @ np.linalg.lstsq(basis, values[~inside])[0])
    needed = min(step / _WALL * max(form, _SHALLOWEST), max(10 * form, _SURELY_A_SLOT))
    labels, count = ndimage.label(inside)
    deepest = ndimage.maximum(np.abs(rest), labels, np.arange(count + 1))
    return inside & (deepest[labels] < needed)


def _refuse_lands(angles: Floats, values: Floats, proud: Flags) -> None:
    """Refuse a trace through a bore's recesses, whose floors would pass for the form.

    They are rougher than the lands, or dead flat where the gauge is at its end.
    """
    weights, bends = arcs(angles), np.abs(np.diff(values, 2, prepend=values[-1], append=values[0]))
    fraction = weights[proud].sum() / weights.sum()
    are_rougher = 0 < 2 * np.median(bends[proud]) < np.median(bends[~proud])
    floors = are_rougher or not np.ptp(values[~proud])
    if fraction > (_PERHAPS_LANDS if floors else _SURELY_LANDS):
        raise MeasurementError(
            f"{100 * fraction:.0f} % of the turn stands proud of the rest, as the lands do in a"
            " trace through a bore's recesses; trace an end land"
        )


def _robust_residuals(angles: Floats, values: Floats) -> Floats:
    """Return each point's distance in m from a smooth fit that ignores outliers (Tukey's)."""
    some = slice(None, None, -(-len(angles) // _MOST_POINTS))
    sample = values[some]
    weights: Any = np.ones(len(sample))
    for order in (1, min(3, len(angles) // 8), min(10, len(angles) // 8)):
        basis = waves(angles[some], np.arange(1.0, order + 1))
        for _ in range(25):
            root = np.sqrt(weights)
            fitted = np.linalg.lstsq(basis * root[:, None], sample * root, rcond=1e-4)[0]
            size = np.abs(sample - basis @ fitted)
            reach = max(7 * np.median(size), _SHALLOWEST)
            # The first fit minimises the absolute errors, which needs no good start.
            biweights = np.maximum(1 - (size / reach) ** 2, 0) ** 2
            weights = 1 / np.maximum(size, 1e-8) if order == 1 else biweights
        weights = 1.0 * (size < reach)
    return values - evaluate(as_series(fitted), angles)
