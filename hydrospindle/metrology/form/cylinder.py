"""Combine the sections of a part into one surface, and summarise their form."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial, polynomial

from hydrospindle.metrology.form.circles import bounding, least_squares
from hydrospindle.metrology.form.fourier import arcs, waves
from hydrospindle.metrology.form.section import CrossSection
from hydrospindle.model.form_errors import FormErrors, Harmonic

# Smaller terms of the gap are noise, and cost time.
_NEGLIGIBLE = 1e-10


class Cylinder(NamedTuple):
    """The form of a cylinder between its first section and its last, in m of radius.

    Attributes:
        taper: How much larger the radius is at the largest z.
        barrel: How much larger it is in the middle than at the ends; None with two sections.
    """

    taper: float
    barrel: float | None
    cylindricity: float
    minimum_zone_cylindricity: float


def fit_cylinder(sections: Sequence[CrossSection]) -> Cylinder | None:
    """Fit a cylinder to the sections; return None unless they lie at two or more known z."""
    z = np.array([section.z for section in sections], dtype=float)
    if np.isnan(z).any() or not np.ptp(z):
        return None
    along, degree = 2 * (z - z.min()) / np.ptp(z) - 1, min(len(set(z)) - 1, 2)
    profile = polynomial.polyfit(along, [section.series[0].real for section in sections], degree)
    circles = [waves(section.angles, np.ones(1)) for section in sections]
    basis = np.vstack([np.hstack([c, c[:, 1:] * a]) for c, a in zip(circles, along, strict=True)])
    values = np.concatenate([section.values for section in sections])
    weights = np.concatenate([arcs(section.angles) for section in sections])
    return Cylinder(
        2 * profile[1],
        -profile[2] if degree == 2 else None,
        least_squares(basis, values, weights).deviation,
        bounding(basis, values, True, True).deviation,
    )


def form_errors(sections: Sequence[CrossSection], orders: int, length: float) -> FormErrors:
    """Return the surface as form errors of a bearing of this length in m, up to order `orders`.

    Each term is at most a parabola along z. The mean size is left to the clearance, and the
    position and tilt of the axis are taken to be errors of the set-up.
    """
    along = np.array([2 * (section.z or 0.0) / length for section in sections])
    degree = min(len(set(along)) - 1, 2)
    count = min(max(len(section.series) for section in sections), orders + 1)
    # An order that a section cannot resolve comes from those that can.
    terms = np.zeros((degree + 1, count), dtype=complex)
    for order in range(count):
        known = [i for i, section in enumerate(sections) if order < len(section.series)]
        own = min(len(set(along[known])) - 1, degree) if len(known) == len(sections) else 0
        amounts = np.array([sections[i].series[order] for i in known])
        terms[: own + 1, order] = polynomial.polyfit(along[known], amounts, own)
    terms[0, :2] = -terms[2, :2] / 3 if degree == 2 else 0
    terms[1:2, 1] = 0
    harmonics = tuple(
        Harmonic(order, float(abs(term)), float(np.angle(term)), power)
        for order in range(1, count)
        for power, term in enumerate(terms[:, order])
        if abs(term) > _NEGLIGIBLE
    )
    in_s = Polynomial(terms[:, 0].real)(Polynomial([-1, 2])).coef
    return FormErrors(harmonics, tuple(map(float, in_s)) if degree else ())


_LAGS = np.arange(0.0, 181.0)


def summarise(sections: Sequence[CrossSection]) -> dict[str, Any]:
    """Return the JSON of `roundness`. Its top level describes the least round section."""
    each = [_summarise_section(section) for section in sections]
    worst = max(each, key=lambda summary: summary["roundness"])
    if len(each) == 1:
        return worst
    roundness, cylinder = [summary["roundness"] for summary in each], fit_cylinder(sections)
    count = min(len(section.series) for section in sections)
    return {
        **worst,
        "sections": each,
        "mean_roundness": np.mean(roundness),
        "roundness_deviation": np.std(roundness, ddof=1),
        "mean_amplitudes": list(np.mean([np.abs(s.series[1:count]) for s in sections], axis=0)),
        **(cylinder._asdict() if cylinder else {}),
    }


def _summarise_section(section: CrossSection) -> dict[str, Any]:
    circles = {}
    for name, circle in section.circles.items():
        radius, x, y = circle.parameters
        circles[name] = {"roundness": circle.deviation, "radius": radius, "x": x, "y": y}
    correlation = section.autocorrelation(np.radians(_LAGS))
    return {
        "z": section.z,
        "points": len(section.angles),
        "roundness": section.circles["least_squares"].deviation,
        "circles": circles,
        "slots": [{"from_deg": np.degrees(a), "to_deg": np.degrees(b)} for a, b in section.slots],
        "harmonics": [
            {"order": order, "amplitude": abs(term), "phase_deg": np.degrees(np.angle(term))}
            for order, term in enumerate(section.series[1:], 1)
        ],
        "autocorrelation": {"lag_deg": list(_LAGS), "value": list(correlation)},
    }
