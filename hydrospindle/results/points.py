"""The columns of points.csv, and of the tables that follow its rows."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrospindle.model.status import WARNING_SEPARATOR, Status, Warn
from hydrospindle.results.table import Column

AXES = ("x", "y", "tx", "ty")
FORCES = ("force_x", "force_y", "moment_tx", "moment_ty")
_SAMPLE = 64

SPEED = Column("speed_rpm", "rpm", "speed; positive turns +x toward +y")
CLOSURE = Column("closure", "m", "mean loss of radial clearance over the lands")
TILTS = tuple(Column(f"tilt_{a}", "rad", f"the journal's slope d{a}/dz") for a in "xy")
STATUS = Column("status", "", f"one of: {', '.join(Status)}")
WARNINGS = Column("warnings", "", f"separated by semicolons, from: {', '.join(Warn)}")


ROW = Column("row", "", "the row of points.csv, counted from 1")
POWERS = (
    Column("land_friction_power", "W", "friction on the lands"),
    Column("friction_power", "W", "friction on the lands and in the recesses"),
    Column("pumping_power", "W", "supply pressure times flow"),
)
HEAT = (
    Column("temperature_rise", "K", "of the oil, if it carries all the power away"),
    Column("viscosity", "Pa s", "in the film"),
)
STABILITY_COLUMNS = (
    ROW,
    STATUS,
    SPEED,
    CLOSURE,
    Column("whirl_frequency_hz", "Hz", "at the threshold of stability; 0 if there is none"),
    Column("whirl_ratio", "1", "that frequency over the speed; empty for a whirl at rest"),
    Column("critical_mass", "kg", "the rigid rotor's mass on this bearing that starts to whirl"),
)


def _coefficient(letter: str, a: str, b: str) -> Column:
    force, motion = "N m" if "t" in a else "N", "rad" if "t" in b else "m"
    if letter == "k":
        return Column(f"k_{a}{b}", f"{force}/{motion}", f"stiffness, -dF_{a}/d{b}")
    return Column(f"c_{a}{b}", f"{force} s/{motion}", f"damping, -dF_{a}/d(d{b}/dt)")


COEFFICIENTS = tuple(_coefficient(letter, a, b) for letter in "kc" for a in AXES for b in AXES)
COUPLING_COLUMNS = (
    ROW,
    Column("give", "m", "largest movement of the lands from their shape at rest"),
    Column("least_band_force", "N", "contact force of the least loaded band of any pad"),
    Column("nut_force", "N", "axial force of the nut under this load"),
    *(Column(f"rigid_{c.name}", c.unit, "with the bore held in its shape") for c in COEFFICIENTS),
)
WHIRL_COLUMNS = (ROW, Column("frequency_hz", "Hz", "frequency of the whirl"), *COEFFICIENTS)


@dataclass(frozen=True)
class Extras:
    """What decides the columns that not every bearing has."""

    recesses: int
    sleeve: bool
    lobed_journal: bool
    heat_balance: bool
    thermal_growth: bool


def point_columns(extras: Extras) -> list[Column]:
    """Every column, in order."""
    forces = [
        *(Column(f"force_{a}", "N", f"the film's force on the journal along {a}") for a in "xy"),
        *(Column(f"moment_t{a}", "N m", f"integral of z dF_{a}") for a in "xy"),
    ]
    ranges = [Column(f"{c.name}_range", c.unit, "its range over one turn") for c in forces]
    sleeve = [
        Column("draw", "m", "axial draw of the sleeve while tightening, from first touch"),
        Column("sleeve_stress", "Pa", "peak von Mises stress; empty for rigid segments"),
    ]
    grown = Column("thermal_closure", "m", "mean loss of radial clearance from thermal growth")
    supply = [
        *(
            Column(f"recess_pressure_{i}", "Pa", f"pressure in recess {i}")
            for i in range(1, extras.recesses + 1)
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
        *forces,
        *(ranges if extras.lobed_journal else []),
        *(supply if extras.recesses else []),
        Column("max_pressure", "Pa", "highest pressure in the film"),
        Column("min_pressure", "Pa", "lowest pressure in the film"),
        Column("cavitated", "1", "share of the lands' area on which the film has ruptured"),
        Column("flow", "m^3/s", "total flow through the restrictors"),
        *([] if extras.recesses else [Column("end_leakage", "m^3/s", "flow out of both ends")]),
        *COEFFICIENTS,
        *POWERS,
        *(HEAT if extras.recesses or extras.heat_balance else []),
        *([grown] if extras.thermal_growth else []),
        *(sleeve if extras.sleeve else []),
        Column("reduced", "", "1 if the reduced model gave the row, 0 if the full one did"),
    ]


def sample_rows(points: pd.DataFrame) -> pd.DataFrame:
    """Every solved row or, of a long table, an even sample with the hardest rows in it."""
    solved = points[points["status"] == Status.OK]
    if len(solved) <= _SAMPLE:
        return solved
    even = solved.index[np.linspace(0, len(solved) - 1, _SAMPLE - 3).astype(int)]
    farthest = np.hypot(solved["x"], solved["y"]).idxmax()
    return solved.loc[
        sorted({*even, solved["min_film"].idxmin(), solved["cavitated"].idxmax(), farthest})
    ]


def field_name(row: int) -> str:
    """The field file of a row of points.csv, counted from 1."""
    return f"point-{row:04d}.vtu"


def add_sleeve(points: pd.DataFrame, sleeve: pd.DataFrame, yield_strength: float) -> pd.DataFrame:
    """Add the adjustment's columns and warnings to the film's rows."""
    closures = sleeve["closure"].to_numpy()
    nearest = np.searchsorted((closures[1:] + closures[:-1]) / 2, points["closure"])
    adjusted = sleeve.iloc[nearest].set_axis(points.index)
    stress = points.get("sleeve_stress", adjusted.get("sleeve_stress", adjusted["draw"] * np.nan))
    words = points["warnings"] + WARNING_SEPARATOR + adjusted["warnings"]
    words = words.mask(stress > yield_strength, words + WARNING_SEPARATOR + Warn.SLEEVE_YIELDS)
    in_order = {
        text: WARNING_SEPARATOR.join(w for w in Warn if w in text.split(WARNING_SEPARATOR))
        for text in words.unique()
    }
    return points.assign(warnings=words.map(in_order), draw=adjusted["draw"], sleeve_stress=stress)


def softest(table: pd.DataFrame, letter: str) -> pd.Series:
    """The least, over all directions, of the force along a displacement per displacement."""
    xx, xy, yx, yy = (table[f"{letter}_{pair}"] for pair in ("xx", "xy", "yx", "yy"))
    return (xx + yy) / 2 - np.hypot((xx - yy) / 2, (xy + yx) / 2)
