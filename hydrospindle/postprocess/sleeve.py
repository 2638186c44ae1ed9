"""From the sleeve's raw solution to its term of the gap and the rows of sleeve.csv."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.pad_shape import PadShape
from hydrospindle.postprocess.tables import Column

type RawSolution = Mapping[str, NDArray[Any]]

SLEEVE_COLUMNS = (
    Column("closure", "m", "mean loss of radial clearance over the lands"),
    Column("draw", "m", "axial draw while tightening, from the first touch of the seat"),
    Column("nut_angle_deg", "deg", "turn of the nut that gives this draw"),
    Column("nut_force", "N", "axial pull of the nut, without friction"),
    Column("recess_pressure", "Pa", "with the journal centred and at rest"),
    Column("least_closure", "m", "inward movement of the land that moves least"),
    Column("greatest_closure", "m", "inward movement of the land that moves most"),
    Column("rear_band_pressure", "Pa", "contact force over the rear band's whole area"),
    Column("front_band_pressure", "Pa", "contact force over the front band's whole area"),
    Column("rear_band_seated", "1", "share of the rear band that touches the seat"),
    Column("front_band_seated", "1", "share of the front band that touches the seat"),
    Column("sleeve_stress", "Pa", "peak von Mises stress"),
    Column("rms_fit_error", "m", "of the gap function, against the finite elements"),
    Column("max_fit_error", "m", "of the gap function, against the finite elements"),
)


def fit_sleeve_terms(raw: RawSolution) -> tuple[SleeveTerm, ...]:
    """Fit the lands' shape at each closure, and measure the fit."""
    places, area = (raw["land_across"], raw["land_along"]), raw["land_area"]
    terms = []
    for closure, movement in zip(raw["closure"], raw["land_movement"], strict=True):
        shape = PadShape.fit(*places, area, movement)
        error = shape(*places) - movement
        rms = float(np.sqrt(np.average(error**2, weights=area)))
        terms.append(SleeveTerm(float(closure), shape, rms, float(np.abs(error).max())))
    return tuple(terms)


def sleeve_table(raw: RawSolution, gap: GapFunction, thread_pitch: float) -> pd.DataFrame:
    """A row for each closure."""
    table = {
        "closure": raw["closure"],
        "draw": raw["draw"],
        "nut_angle_deg": 360 * raw["draw"] / thread_pitch,
        "nut_force": 2 * gap.layout.pads * raw["axial_force"],
        "recess_pressure": raw["recess_pressure"],
        "least_closure": -raw["land_movement"].max(axis=1),
        "greatest_closure": -raw["land_movement"].min(axis=1),
        "sleeve_stress": raw["stress"],
        "rms_fit_error": [term.rms_fit_error for term in gap.sleeve or ()],
        "max_fit_error": [term.max_fit_error for term in gap.sleeve or ()],
    }
    for band, nodes in (("rear", ~raw["on_front"]), ("front", raw["on_front"])):
        pressure, area = raw["band_pressure"][:, nodes], raw["band_area"][nodes]
        table[f"{band}_band_pressure"] = pressure @ area / area.sum()
        table[f"{band}_band_seated"] = (pressure > 0) @ area / area.sum()
    return pd.DataFrame(table)
