"""Solve a thrust bearing's points and its load capacity."""

import numpy as np
import pandas as pd

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.sampling import sample_evenly
from hydrospindle.model.status import Status, Warn, status_of
from hydrospindle.model.thrust import ThrustPoint
from hydrospindle.results.thrust import THRUST_CAPACITY, THRUST_POINTS
from hydrospindle.solvers import limits
from hydrospindle.solvers.thrust import NO_PRESSURE, Thrust
from hydrospindle.solvers.turbulence import LAMINAR_REYNOLDS

_CAPACITY_SPEEDS = 12


def thrust_capacity(thrust: Thrust, points: list[ThrustPoint]) -> pd.DataFrame:
    """Return the loads that halve either pad's film, at each speed or an even sample of them."""
    speeds = sample_evenly(sorted({point.speed for point in points}), _CAPACITY_SPEEDS)
    half = thrust.bearing.clearance / 2
    held = [ThrustPoint(speed, position=z) for speed in speeds for z in (-half, half)]
    return THRUST_CAPACITY.select(solve_thrust_points(thrust, held))


def solve_thrust_points(thrust: Thrust, points: list[ThrustPoint]) -> pd.DataFrame:
    """Return a thrust bearing's points.csv, with each point's status and warnings."""
    bearing, oil = thrust.bearing, thrust.bearing.oil
    names = [column.name for column in THRUST_POINTS.columns]
    rows = pd.DataFrame([_row(thrust, point) for point in points], columns=[*names, "min_pressure"])
    numbers = {name: rows[name].to_numpy(dtype=float) for name in rows.columns[2:]}
    pressures = np.column_stack([numbers["recess_pressure_1"], numbers["recess_pressure_2"]])
    speed = numbers["speed_rpm"] * np.pi / 30
    surface_speed = np.abs(speed) * bearing.radii[3]
    viscosity = numbers["viscosity"]
    # A bearing whose turbulence is modelled needs no warning of it.
    reynolds_per_gap = 0 * speed if bearing.turbulence else oil.density * surface_speed / viscosity
    ratio = numbers["centred_pressure_ratio"]
    land = np.diff(bearing.radii)[::2].min()
    gaps = bearing.clearance + np.outer(numbers["z"], [1, -1])
    widest = gaps.max(axis=1)
    # The centrifugal pressure is modelled across the lands, but not across the recess.
    head = 0.15 * oil.density * speed**2 * (bearing.radii[2] ** 2 - bearing.radii[1] ** 2)
    fed = pressures[:, thrust.restrictors.factors > 0].mean(axis=1)
    raised = limits.supply_warnings(bearing.supply, oil, pressures, ratio, numbers["flow"]) | {
        Warn.FAST_FLOW: limits.flows_fast(oil, viscosity, pressures, gaps, land),
        Warn.FLUID_INERTIA: limits.inertia_matters(oil, viscosity, speed, widest, head, fed),
        Warn.SHALLOW_RECESS: thrust.one_pressure_error(widest) > ACCURACIES[bearing.accuracy].aim,
        Warn.NEGATIVE_PRESSURE: numbers["min_pressure"] < -NO_PRESSURE,
        Warn.NEGATIVE_STIFFNESS: numbers["k_zz"] < 0,
        Warn.NEGATIVE_DAMPING: numbers["c_zz"] < 0,
        Warn.THIN_FILM: numbers["min_film"] < 0.1 * bearing.clearance,
        Warn.HOT_FILM: limits.is_hot(oil, numbers["temperature_rise"]),
        Warn.TURBULENT_LANDS: reynolds_per_gap * bearing.clearance > LAMINAR_REYNOLDS,
        Warn.TURBULENT_RECESSES: reynolds_per_gap * bearing.recess_depth > LAMINAR_REYNOLDS,
    }
    solved = (rows["status"] == Status.OK).to_numpy()
    return THRUST_POINTS.select(rows.assign(warnings=limits.warning_texts(raised, solved)))


def _row(thrust: Thrust, point: ThrustPoint) -> dict[str, object]:
    """Return one point's row, which holds only its status and inputs if it has no answer."""
    row: dict[str, object] = {"speed_rpm": point.speed * 30 / np.pi}
    try:
        state = thrust.solve_point(point)
        stiffness, damping = thrust.coefficients(state)
        centred_ratio = thrust.centred_ratio(state.viscosity)
    except Exception as error:
        return row | {"status": status_of(error).value, "load_z": point.load, "z": point.position}
    return row | {
        "status": Status.OK.value,
        "load_z": -state.force if point.load is None else point.load,
        "z": state.position,
        "min_film": thrust.bearing.clearance - abs(state.position),
        "force_z": state.force,
        "recess_pressure_1": state.recess_pressure[0],
        "recess_pressure_2": state.recess_pressure[1],
        "centred_pressure_ratio": centred_ratio,
        "min_pressure": state.min_pressure,
        "flow": state.heat[1],
        "k_zz": stiffness,
        "c_zz": damping,
        "land_friction_power": state.land_friction_power,
        "friction_power": state.friction_power,
        "pumping_power": state.pumping_power,
        "temperature_rise": thrust.bearing.oil.temperature_rise(*state.heat),
        "viscosity": state.viscosity,
    }
