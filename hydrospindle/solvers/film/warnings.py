"""Find the warnings of a journal bearing's solved points."""

import numpy as np

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import Warn
from hydrospindle.solvers import limits
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.point_results import PointResults
from hydrospindle.solvers.film.solution import SMALL_CAVITY
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

# Quadratic elements dip slightly below zero where two ambient edges meet.
_UNDERSHOOT = 1e-3
_NEGLIGIBLE_PRESSURE = 1.0  # Pa
# Below this fraction of the running clearance, the usual mesh may not give its accuracy.
_THIN_FILM = 0.1


def would_rupture(lowest: Floats, highest: Floats, cavitation_pressure: float) -> Flags:
    """Flag the full films whose range of pressure, in Pa, dips enough for cavitation to matter."""
    return lowest < cavitation_pressure - np.maximum(_UNDERSHOOT * highest, _NEGLIGIBLE_PRESSURE)


def warnings_of(
    film: Film, gap: GapFunction, results: PointResults, speed: Floats, closure: Floats
) -> list[str]:
    """Return each row's `warnings` text, for rows of speeds in rad/s and closures in m."""
    bearing, oil, viscosity = film.bearing, film.bearing.oil, results.viscosity
    clearance, depth = gap.clearance - closure, bearing.recess_depth
    warm_gap = clearance - results.thermal_closure
    sliding = film.surface.sliding_speed(speed)
    # A bearing that models turbulence needs no warning of it, however deep its recesses are.
    laminar_limit = np.inf if bearing.turbulence else LAMINAR_REYNOLDS
    conserving = bearing.cavitation == "mass_conserving"
    lowest, highest = results.lowest_pressure, results.max_pressure
    ruptures = would_rupture(lowest, highest, bearing.cavitation_pressure)
    has_no_pressure = highest < bearing.cavitation_pressure + _NEGLIGIBLE_PRESSURE
    lobed = bool(gap.journal_errors.harmonics)
    raised = {
        Warn.INCIPIENT_CAVITY: has_no_pressure & (bearing.cavitation != "none"),
        Warn.NEGATIVE_PRESSURE: ruptures & (bearing.cavitation == "none"),
        Warn.NEGATIVE_STIFFNESS: _has_negative_mode(results.stiffness),
        Warn.NEGATIVE_DAMPING: _has_negative_mode(results.damping + results.damping.mT),
        Warn.STARVED_RECESS: results.starved & conserving,
        Warn.COARSE_MESH: results.coarse,
        Warn.FLUID_INERTIA: limits.inertia_matters(oil, viscosity, speed, warm_gap),
        Warn.LIFT_OFF: results.lifts_off,
        Warn.THIN_FILM: results.min_film < _THIN_FILM * clearance,
        Warn.BELOW_ALLOWED_FILM: results.min_film < (bearing.allowed_film or 0.0),
        Warn.HOT_FILM: limits.is_hot(oil, results.temperature_rise),
        Warn.UNSTEADY_CAVITY: (results.cavitated > SMALL_CAVITY) & conserving & lobed,
        Warn.TURBULENT_LANDS: oil.reynolds(sliding, clearance, viscosity) > laminar_limit,
        Warn.TURBULENT_RECESSES: oil.reynolds(sliding, depth, viscosity) > laminar_limit,
    }
    if supply := bearing.supply:
        pressure, land = results.recess_pressure, bearing.layout.end_land
        raised |= limits.supply_warnings(supply, oil, pressure, results.centred_ratio, results.flow)
        raised[Warn.FAST_FLOW] = limits.flows_fast(
            oil, viscosity, pressure, clearance[:, None], land
        )
        fed = np.array(supply.factors(bearing.layout.recess_count)) > 0
        head, mean_pressure = oil.density * sliding**2 / 2, pressure[:, fed].mean(axis=1)
        raised[Warn.FLUID_INERTIA] = limits.inertia_matters(
            oil, viscosity, speed, warm_gap, head, mean_pressure
        )
        error = one_pressure_error(bearing, warm_gap, results.stiffness)
        raised[Warn.SHALLOW_RECESS] = error > ACCURACIES[bearing.accuracy or "normal"].aim
    return limits.warning_texts(raised, results.solved)


def _has_negative_mode(coefficients: Floats) -> Flags:
    """Flag the matrices whose x-y block has an eigenvalue with a clearly negative real part."""
    block = np.nan_to_num(coefficients[:, :2, :2])
    return np.linalg.eigvals(block).real.min(axis=1) < -1e-3 * np.abs(block).max(axis=(1, 2))


# The factors of `one_pressure_error` are fitted to a finite-volume solver that resolves the depth
# of five recesses.
_CROSS_FACTOR, _FLOW_FACTOR = 0.73, 0.55
# Cross stiffness is judged against itself, but never against less than this part of the largest.
_LEAST_SCALE = 0.3


def one_pressure_error(bearing: Bearing, gap: Floats, stiffness: Floats) -> Floats:
    """Estimate each row's error from taking one pressure for the whole of a recess.

    It is the larger relative error of cross stiffness and flow. docs/method.md derives it.

    Args:
        bearing: A bearing with recesses.
        gap: The mean film thickness on the lands, in m.
        stiffness: The stiffness matrices.
    """
    layout = bearing.layout
    arc, length = layout.radius * layout.recess_angle, layout.recess_length
    side, end = layout.side_land, layout.end_land
    if layout.recess_shape == "elliptical":
        # The lands widen away from the ellipse's axes, so take their mean widths.
        side, end = side + (1 - np.pi / 4) * arc / 2, end + (1 - np.pi / 4) * length / 2
    gap_ratio = gap / (gap + bearing.recess_depth)

    # Sliding raises the pressure along a recess, which drives oil over its lands.
    drag_effect = _CROSS_FACTOR * (1.5 * arc / side + arc**2 / (2 * end * length)) * gap_ratio**2
    cross = np.abs(stiffness[:, 0, 1] - stiffness[:, 1, 0]) / 2
    least = _LEAST_SCALE * np.abs(stiffness[:, :2, :2]).max(axis=(1, 2)) + 1e-30
    cross_error = drag_effect / (1 + drag_effect) * np.minimum(cross / least, 1)

    # The way from the feed hole to the rim is a resistance in series with the lands.
    drained_sides = 0.0 if layout.groove_angle is None else 2 * length / side
    flow_error = _FLOW_FACTOR * (drained_sides + 2 * arc / end) * gap_ratio**3
    return np.maximum(cross_error, flow_error)
