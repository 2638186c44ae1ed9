"""The columns of points.csv."""

import numpy as np
import pandas as pd

from hydrospindle.model.status import Status, Warn
from hydrospindle.postprocess.tables import Column

AXES = ("x", "y", "tx", "ty")
WARNING_SEPARATOR = ";"
# A fit that is off by this share of the gap changes the flow there by three times as much.
_FIT_ERROR = 0.02

SPEED = Column("speed_rpm", "rpm", "speed; positive turns +x toward +y")
CLOSURE = Column("closure", "m", "mean loss of radial clearance over the lands")
TILTS = tuple(Column(f"tilt_{a}", "rad", f"the journal's slope d{a}/dz") for a in "xy")
STATUS = Column("status", "", f"one of: {', '.join(Status)}")
WARNINGS = Column("warnings", "", f"separated by semicolons, from: {', '.join(Warn)}")


def point_columns(recess_count: int, with_sleeve: bool) -> list[Column]:
    """Every column, in order."""
    sleeve = [
        Column("draw", "m", "axial draw of the sleeve while tightening, from first touch"),
        Column("sleeve_stress", "Pa", "peak von Mises stress, as adjusted"),
    ]
    supply = [
        *(
            Column(f"recess_pressure_{i}", "Pa", f"pressure in recess {i}")
            for i in range(1, recess_count + 1)
        ),
        Column("centred_pressure_ratio", "1", "recess over supply pressure, centred and at rest"),
    ]
    return [
        STATUS,
        WARNINGS,
        SPEED,
        CLOSURE,
        *(Column(f"load_{a}", "N", f"load on the journal along {a}") for a in "xy"),
        *(Column(a, "m", f"{a} of the journal's centre in the mid-plane") for a in "xy"),
        *TILTS,
        Column("min_film", "m", "thinnest film on the lands"),
        *(Column(f"force_{a}", "N", f"the film's force on the journal along {a}") for a in "xy"),
        *(Column(f"moment_t{a}", "N m", f"integral of z dF_{a}") for a in "xy"),
        *(supply if recess_count else []),
        Column("max_pressure", "Pa", "highest pressure in the film"),
        Column("flow", "m^3/s", "total flow through the restrictors"),
        *(_coefficient(letter, a, b) for letter in "kc" for a in AXES for b in AXES),
        Column("land_friction_power", "W", "friction on the lands"),
        Column("friction_power", "W", "friction on the lands and in the recesses"),
        Column("pumping_power", "W", "supply pressure times flow"),
        *(sleeve if with_sleeve else []),
    ]


def _coefficient(letter: str, a: str, b: str) -> Column:
    force, motion = "N m" if "t" in a else "N", "rad" if "t" in b else "m"
    if letter == "k":
        return Column(f"k_{a}{b}", f"{force}/{motion}", f"stiffness, -dF_{a}/d{b}")
    return Column(f"c_{a}{b}", f"{force} s/{motion}", f"damping, -dF_{a}/d(d{b}/dt)")


def add_sleeve(
    points: pd.DataFrame, sleeve: pd.DataFrame, clearance: float, yield_strength: float
) -> pd.DataFrame:
    """Add the sleeve's columns and warnings to the film's rows."""
    closures = sleeve["closure"].to_numpy()
    nearest = np.searchsorted((closures[1:] + closures[:-1]) / 2, points["closure"])
    adjusted = sleeve.iloc[nearest].set_axis(points.index)
    raised = {
        Warn.SLEEVE_YIELDS: adjusted["sleeve_stress"] > yield_strength,
        Warn.GAP_FIT: adjusted["max_fit_error"] > _FIT_ERROR * (clearance - adjusted["closure"]),
    }
    warnings = points["warnings"]
    for warning, rows in raised.items():
        warnings = warnings.mask(rows, warnings + WARNING_SEPARATOR + warning)
    return points.assign(
        warnings=warnings.str.lstrip(WARNING_SEPARATOR),
        draw=adjusted["draw"],
        sleeve_stress=adjusted["sleeve_stress"],
    )
