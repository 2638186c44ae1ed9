"""The error of taking one pressure for the whole of a recess. docs/method.md derives it."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Bearing

# Both factors are fitted to a finite-volume solver that resolves the depth of five recesses.
_CROSS_FACTOR, _FLOW_FACTOR = 0.73, 0.55
# Cross stiffness is judged against itself, but never against less than this share of the largest.
_LEAST_SCALE = 0.3


def one_pressure_error(bearing: Bearing, gap: Floats, stiffness: Floats) -> Floats:
    """Estimate the larger relative error of cross stiffness and flow, for each row.

    Args:
        bearing: One with recesses.
        gap: The mean film thickness on the lands, in m.
        stiffness: The 4 by 4 coefficients.
    """
    layout = bearing.layout
    arc, length = layout.radius * layout.recess_angle, layout.recess_length
    side, end = layout.side_land, layout.end_land
    if layout.recess_shape == "elliptical":
        # The lands widen away from the ellipse's axes, so take their mean widths.
        side, end = side + (1 - np.pi / 4) * arc / 2, end + (1 - np.pi / 4) * length / 2
    thinness = gap / (gap + bearing.recess_depth)

    # Sliding raises the pressure along a recess, which drives oil over its lands.
    driven = _CROSS_FACTOR * (1.5 * arc / side + arc**2 / (2 * end * length)) * thinness**2
    cross = np.abs(stiffness[:, 0, 1] - stiffness[:, 1, 0]) / 2
    least = _LEAST_SCALE * np.abs(stiffness[:, :2, :2]).max(axis=(1, 2)) + 1e-30
    cross_error = driven / (1 + driven) * np.minimum(cross / least, 1)

    # The way from the feed hole to the rim is a resistance in series with the lands.
    drained_sides = 0.0 if layout.groove_angle is None else 2 * length / side
    flow_error = _FLOW_FACTOR * (drained_sides + 2 * arc / end) * thinness**3
    return np.maximum(cross_error, flow_error)
