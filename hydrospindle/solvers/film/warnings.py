"""What a solved point's numbers must be read with."""

import numpy as np

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import Warn
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.point_results import PointResults
from hydrospindle.solvers.limits import (
    flows_fast,
    inertia_matters,
    is_hot,
    supply_warnings,
    warning_texts,
)
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

# Quadratic elements dip slightly below zero where two ambient edges meet.
_UNDERSHOOT = 1e-3
_NO_PRESSURE = 1.0  # Pa
# Below this share of the running clearance, the usual mesh may not give its accuracy.
_THIN_FILM = 0.1


def would_rupture(lowest: Floats, highest: Floats, cavitation_pressure: float) -> Flags:
    """Whether a full film with this range of pressure dips enough for cavitation to matter."""
    return lowest < cavitation_pressure - np.maximum(_UNDERSHOOT * highest, _NO_PRESSURE)


def warnings_of(
    film: Film, gap: GapFunction, outcomes: PointResults, speed: Floats, closure: Floats
) -> list[str]:
    """The warnings of each row, as text."""
    bearing, mean_gap = film.bearing, gap.clearance - closure
    warm_gap = mean_gap - outcomes.thermal_closure
    laminar, conserving = not bearing.turbulence, bearing.cavitation == "mass_conserving"
    per_gap = film.reynolds(np.ones(1), speed, outcomes.viscosity)
    ruptures = would_rupture(
        outcomes.lowest_pressure, outcomes.max_pressure, bearing.cavitation_pressure
    )
    lobed = bool(gap.journal_errors.harmonics)
    on_the_verge = outcomes.max_pressure < bearing.cavitation_pressure + _NO_PRESSURE
    raised = {
        Warn.INCIPIENT_CAVITY: on_the_verge & (bearing.cavitation != "none"),
        Warn.NEGATIVE_PRESSURE: ruptures & (bearing.cavitation == "none"),
        Warn.NEGATIVE_STIFFNESS: _has_negative_mode(outcomes.stiffness),
        Warn.NEGATIVE_DAMPING: _has_negative_mode(outcomes.damping + outcomes.damping.mT),
        Warn.STARVED_RECESS: outcomes.starved & conserving,
        Warn.COARSE_MESH: outcomes.coarse,
        Warn.FLUID_INERTIA: inertia_matters(bearing.oil, outcomes.viscosity, speed, warm_gap),
        Warn.LIFT_OFF: outcomes.lifts_off,
        Warn.THIN_FILM: outcomes.min_film < _THIN_FILM * mean_gap,
        Warn.BELOW_ALLOWED_FILM: outcomes.min_film < (bearing.allowed_film or 0.0),
        Warn.HOT_FILM: is_hot(bearing.oil, outcomes.temperature_rise),
        Warn.UNSTEADY_CAVITY: (outcomes.cavitated > 0.01) & conserving & lobed,
        Warn.TURBULENT_LANDS: (per_gap * mean_gap > LAMINAR_REYNOLDS) & laminar,
        Warn.TURBULENT_RECESSES: (per_gap * bearing.recess_depth > LAMINAR_REYNOLDS) & laminar,
    }
    if bearing.supply is not None:
        raised |= supply_warnings(
            bearing.supply,
            bearing.oil,
            outcomes.recess_pressure,
            outcomes.centred_ratio,
            outcomes.flow,
        )
        land = (bearing.layout.length - bearing.layout.recess_length) / 2
        raised[Warn.FAST_FLOW] = flows_fast(
            bearing.oil, outcomes.viscosity, outcomes.recess_pressure, mean_gap[:, None], land
        )
        head = bearing.oil.density * (speed * bearing.layout.radius) ** 2 / 2
        fed = np.array(bearing.supply.factors(bearing.layout.recess_count)) > 0
        pressure = outcomes.recess_pressure[:, fed].mean(axis=1)
        raised[Warn.FLUID_INERTIA] = inertia_matters(
            bearing.oil, outcomes.viscosity, speed, warm_gap, head, pressure
        )
        error = one_pressure_error(bearing, warm_gap, outcomes.stiffness)
        raised[Warn.SHALLOW_RECESS] = error > ACCURACIES[bearing.accuracy or "normal"].aim
    return warning_texts(raised, outcomes.solved)


def _has_negative_mode(coefficients: Floats) -> Flags:
    """Whether the x-y block has an eigenvalue whose real part is clearly negative."""
    block = np.nan_to_num(coefficients[:, :2, :2])
    return np.linalg.eigvals(block).real.min(axis=1) < -1e-3 * np.abs(block).max(axis=(1, 2))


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
