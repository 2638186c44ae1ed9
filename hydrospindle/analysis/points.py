"""Solved points as rows of points.csv and stability.csv."""

import numpy as np
import pandas as pd

from hydrospindle.model.bearing import Point
from hydrospindle.results.points import AXES, COEFFICIENTS, FORCES
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.outcomes import Outcomes
from hydrospindle.solvers.film.turn import Turn
from hydrospindle.solvers.film.warnings import warnings_of


def solved_row(
    bore: Bore, point: Point, journal: Journal, turn: Turn, check_mesh: bool = True
) -> pd.Series:
    """Return the row of points.csv for one solved film, with all of the film's warnings.

    The journal may have its own oil, supply and form. `check_mesh` solves a film that cavitates
    or is very thin once more, on a finer mesh.
    """
    outcomes = Outcomes(1, bore.film.bearing.layout.recess_count)
    outcomes.record(0, journal, turn, bore.mesh_check if check_mesh else None)
    own = bore if journal.film is bore.film else Bore(journal.film, bore.gap, bore.sleeve)
    return point_rows(own, Conditions.of([point]), outcomes).iloc[0]


def point_rows(bore: Bore, points: Conditions, found: Outcomes) -> pd.DataFrame:
    """What each point gives and, if it was solved, what was found."""
    film, gap = bore.film, bore.gap
    bearing, held = film.bearing, points.held[:, None]
    lowest = found.lowest_pressure
    if bearing.cavitation != "none":
        lowest = np.maximum(lowest, bearing.cavitation_pressure)
    at_rest = np.where(found.whirl_frequency > 0, np.nan, 1)
    blocks = {
        ("load_x", "load_y"): np.where(held, -found.force[:, :2], points.given),
        ("x", "y"): np.where(held, points.given, found.position),
        ("tilt_x", "tilt_y"): points.tilt,
        FORCES: found.force,
        tuple(f"{name}_range" for name in FORCES): found.force_range,
        tuple(f"k_{a}{b}" for a in AXES for b in AXES): found.stiffness.reshape(-1, 16),
        tuple(f"c_{a}{b}" for a in AXES for b in AXES): found.damping.reshape(-1, 16),
        tuple(
            f"recess_pressure_{i + 1}" for i in range(bearing.layout.recess_count)
        ): found.recess_pressure,
    }
    columns = {
        "status": found.status.astype(str),
        "warnings": warnings_of(film, gap, found, points.speed, points.closure),
        "speed_rpm": points.speed * 30 / np.pi,
        "closure": points.closure,
        "min_film": found.min_film,
        "centred_pressure_ratio": found.centred_ratio,
        "max_pressure": found.max_pressure,
        "min_pressure": lowest,
        "cavitated": found.cavitated,
        "flow": found.flow,
        "land_friction_power": found.land_friction_power,
        "friction_power": found.friction_power,
        "pumping_power": found.flow * (bearing.supply.pressure if bearing.supply else 0.0),
        "temperature_rise": found.temperature_rise,
        "viscosity": found.viscosity,
        "rise": found.rise,
        "thermal_closure": np.where(found.reduced, gap.thermal_closure, found.thermal_closure),
        "reduced": found.reduced.astype(float),
        "whirl_frequency_hz": found.whirl_frequency / (2 * np.pi),
        "whirl_ratio": found.whirl_frequency / np.where(points.speed, abs(points.speed), at_rest),
        "critical_mass": found.critical_mass,
    }
    if bearing.supply is None:
        columns["end_leakage"] = found.end_leakage
    if bore.sleeve is not None:
        rigid = np.hstack([found.rigid_stiffness, found.rigid_damping]).reshape(-1, 32)
        blocks[tuple(f"rigid_{column.name}" for column in COEFFICIENTS)] = rigid
        coupled = ("give", "least_band_force", "nut_force", "sleeve_stress")
        columns |= {name: getattr(found, name) for name in coupled}
    for names, values in blocks.items():
        columns |= zip(names, values.T, strict=True)
    return pd.DataFrame(columns)
