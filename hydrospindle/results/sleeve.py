"""From the adjusted sleeve to its term of the gap and the rows of sleeve.csv."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrospindle.model.designs import Bush, Nut
from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.lands import AdjustedLands
from hydrospindle.model.status import Warn
from hydrospindle.results.table import Column
from hydrospindle.solvers.limits import spell_out

# A fit that is off by this share of the gap changes the flow there by three times as much.
_FIT_ERROR = 0.02
SLEEVE_COLUMNS = (
    Column("warnings", "", "as in points.csv"),
    Column("closure", "m", "mean loss of radial clearance over the lands, while tightening"),
    Column("draw", "m", "axial draw from the first touch of the seat; or a plunger's stroke"),
    Column("nut_angle_deg", "deg", "turn of the nut, or of the plunger's screw, for this draw"),
    Column("nut_force", "N", "its axial force while tightening"),
    Column("nut_torque", "N m", "its torque while tightening"),
    Column("nut_force_letting_out", "N", "at the same draw; if negative, the nut has to push"),
    Column("nut_torque_letting_out", "N m", "the torque that turns the nut back"),
    Column("hysteresis", "m", "how much larger the closure is at the same draw while letting out"),
    Column("recess_pressure", "Pa", "with the journal centred and at rest"),
    Column("filler_pressure", "Pa", "around the bush"),
    Column("filler_pressure_by_rule", "Pa", "the same by the monograph's (7.4)"),
    Column("least_closure", "m", "inward movement of the land that moves least"),
    Column("greatest_closure", "m", "inward movement of the land that moves most"),
    Column("taper", "m", "how much wider the gap is on the front end land than on the rear one"),
    Column("barrel", "m", "how much wider the gap is at the mid-plane than at the ends"),
    Column("stretch", "m", "mean axial movement of the lands, away from the thread"),
    Column("rear_band_pressure", "Pa", "contact force over the rear band's whole area"),
    Column("front_band_pressure", "Pa", "contact force over the front band's whole area"),
    Column("rear_band_seated", "1", "share of the rear band that touches the seat"),
    Column("front_band_seated", "1", "share of the front band that touches the seat"),
    Column("sleeve_stress", "Pa", "peak von Mises stress"),
    Column("safety_factor", "1", "yield strength over that stress"),
    Column("rms_fit_error", "m", "of the gap function, against the finite elements"),
    Column("max_fit_error", "m", "of the gap function, against the finite elements"),
)
FATIGUE_COLUMNS = (
    Column("from_closure", "m", "the loose end of the cycle"),
    Column("to_closure", "m", "its tight end"),
    Column("stress_amplitude", "Pa", "von Mises value of half the change, at the worst node"),
    Column("mean_stress", "Pa", "von Mises value of the mean there"),
    Column("endurance_limit", "Pa", "of the part, under fully reversed stress"),
    Column("tensile_strength", "Pa", "of the material"),
    Column("safety_factor", "1", "on Goodman's line, against a finite life"),
    Column("peak_stress", "Pa", "largest von Mises value at either end of the cycle"),
    Column("life", "1", "cycles; inf below the endurance limit; empty if the peak is over yield"),
    Column("radius", "m", "of the worst node"),
    Column("from_pad_centre_deg", "deg", "its angle from the nearest pad's centre"),
    Column("z", "m", "its axial position"),
)


@dataclass(frozen=True)
class Drive:
    """What moves the sleeve, and the limits that it is judged by.

    Attributes:
        thread_diameter: None if the mesh gives it.
    """

    nut: Nut
    thread_diameter: float | None
    friction: float
    yield_strength: float
    youngs_modulus: float
    bush: Bush | None
    allowed_pressure: float


def fit_sleeve_terms(adjusted: AdjustedLands) -> tuple[SleeveTerm, ...]:
    """Fit the lands' shape at each closure, and measure the fit."""
    terms = []
    for closure, movement in zip(adjusted.closures, adjusted.movement, strict=True):
        shapes, error = adjusted.lands.fit(movement)
        rms = float(np.sqrt(np.average(error**2, weights=adjusted.lands.area)))
        terms.append(SleeveTerm(float(closure), shapes, rms, float(np.abs(error).max())))
    return tuple(terms)


def sleeve_table(
    rows: pd.DataFrame, gap: GapFunction, drive: Drive
) -> tuple[pd.DataFrame, list[Column]]:
    """A row for each closure, and the columns that this design has."""
    diameter = drive.thread_diameter or rows["thread_diameter"][0]
    rows = rows.assign(
        nut_angle_deg=360 * rows["draw"] / drive.nut.pitch,
        nut_torque=[drive.nut.torque(force, diameter, True) for force in rows["nut_force"]],
        nut_torque_letting_out=[
            drive.nut.torque(force, diameter, False) for force in rows["nut_force_letting_out"]
        ],
        rms_fit_error=[term.rms_fit_error for term in gap.sleeve or ()],
        max_fit_error=[term.max_fit_error for term in gap.sleeve or ()],
    )
    raised = {Warn.GAP_FIT: rows["max_fit_error"] > _FIT_ERROR * (gap.clearance - rows["closure"])}
    if "sleeve_stress" in rows:
        rows["safety_factor"] = drive.yield_strength / rows["sleeve_stress"]
        raised[Warn.SLEEVE_YIELDS] = rows["safety_factor"] < 1
    if bush := drive.bush:
        rows["filler_pressure"] = rows["nut_force"] / bush.plunger_area
        rows["filler_pressure_by_rule"] = bush.pressure_by_rule(
            rows["closure"], rows["recess_pressure"], drive.youngs_modulus
        )
        raised[Warn.FILLER_PRESSURE] = ~rows["filler_pressure"].between(0, drive.allowed_pressure)
        rows = rows.drop(columns=rows.filter(regex="_band_|hysteresis|letting_out").columns)
    else:
        locks = (rows["flattest_cone"] <= drive.friction) | (rows["nut_force_letting_out"] < 0)
        raised[Warn.SELF_LOCKING] = locks
    flags = {warning: values.to_numpy() for warning, values in raised.items()}
    rows["warnings"] = spell_out(flags, np.ones(len(rows), dtype=bool))
    return rows, [column for column in SLEEVE_COLUMNS if column.name in rows]
