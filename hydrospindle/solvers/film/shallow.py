"""Estimate the error of taking one pressure for a whole recess. docs/method.md derives it."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_layout import FilmLayout, LandWidths
from hydrospindle.model.recess import Recess

# These factors are fitted to a finite-volume solver that resolves the depth of five recesses.
_CROSS_FACTOR, _FLOW_FACTOR = 0.73, 0.55
# Cross stiffness is judged against itself, but never against less than this part of the largest.
_LEAST_SCALE = 0.3


def one_pressure_error(layout: FilmLayout, gaps: Floats, stiffness: Floats) -> Floats:
    """Return each row's largest relative error of cross stiffness and flow, in any recess.

    Args:
        layout: The bearing's geometry. A recess with a feed hole has no such error.
        gaps: The mean film thickness beside each recess, in m, in a row for each point.
        stiffness: The stiffness matrices.
    """
    # A thrust bearing has its cross stiffness between the two tilts.
    pair = slice(0, 2) if layout.surface.radial_gain else slice(2, 4)
    plane = stiffness[:, pair, pair]
    cross = np.abs(plane[:, 0, 1] - plane[:, 1, 0]) / 2
    weight = np.minimum(cross / (_LEAST_SCALE * np.abs(plane).max(axis=(1, 2)) + 1e-30), 1)
    worst = np.zeros(len(gaps))
    for recess, lands, gap in zip(layout.recesses, layout.lands, gaps.T, strict=True):
        if not recess.feed_diameter:
            of_cross, of_flow = _errors(layout, recess, lands, gap / (gap + recess.depth))
            worst = np.fmax(worst, np.maximum(of_cross * weight, of_flow))
    return worst


def _errors(
    layout: FilmLayout, recess: Recess, lands: LandWidths, ratio: Floats
) -> tuple[Floats, Floats]:
    """Return one recess's errors of cross stiffness and flow, at these ratios h / (h + depth)."""
    arc, length = float(layout.surface.radius_at(recess.z)) * recess.angle, recess.length
    side, end = lands.side, 2 / (1 / lands.rear + 1 / lands.front)
    if recess.is_ring:
        # The oil runs both ways from a single feed hole, and leaks evenly on its way.
        return 0 * ratio, 2 * arc / end * arc / (12 * length) * ratio**3
    if recess.shape == "elliptical":
        # The lands widen away from the ellipse's axes, so take their mean widths.
        side, end = side + (1 - np.pi / 4) * arc / 2, end + (1 - np.pi / 4) * length / 2

    # Sliding raises the pressure along a recess, which drives oil over its lands.
    drag_effect = _CROSS_FACTOR * (1.5 * arc / side + arc**2 / (2 * end * length)) * ratio**2
    # The way from the feed hole to the rim is a resistance in series with the lands.
    drained_sides = 2 * length / side if layout.grooves else 0.0
    of_flow = _FLOW_FACTOR * (drained_sides + 2 * arc / end) * ratio**3
    if recess.is_dished:
        # Where the floor meets a land, it resists as an eighth of its span times the ratio would.
        widest = max(arc / side, length / end * (recess.shape == "elliptical"))
        of_flow = of_flow + widest / 8 * ratio
        # It also acts as a wedge, which is twice as long for the dragged flow.
        drag_effect = drag_effect + arc / side / 4 * ratio
    return drag_effect / (1 + drag_effect), of_flow
