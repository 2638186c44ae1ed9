"""The tables of a journal bearing: points.csv, and those that follow its rows."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from hydrospindle.model.specs import FilmSpec
from hydrospindle.results.table import CLOSURE, SPEED, STATUS, TILTS, WARNINGS, Column, Table

if TYPE_CHECKING:
    import pandas as pd

AXES = ("x", "y", "tx", "ty")
FORCES = ("force_x", "force_y", "moment_tx", "moment_ty")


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


def _coefficient(letter: str, a: str, b: str) -> Column:
    force, motion = "N m" if "t" in a else "N", "rad" if "t" in b else "m"
    if letter == "k":
        return Column(f"k_{a}{b}", f"{force}/{motion}", f"stiffness, -dF_{a}/d{b}")
    return Column(f"c_{a}{b}", f"{force} s/{motion}", f"damping, -dF_{a}/d(d{b}/dt)")


COEFFICIENTS = tuple(_coefficient(letter, a, b) for letter in "kc" for a in AXES for b in AXES)


STABILITY = Table(
    "stability",
    "Each point's threshold of whirl",
    (
        ROW,
        STATUS,
        SPEED,
        CLOSURE,
        Column("whirl_frequency_hz", "Hz", "at the threshold of stability; 0 if there is none"),
        Column("whirl_ratio", "1", "that frequency over the speed; empty for a whirl at rest"),
        Column(
            "critical_mass", "kg", "the rigid rotor's mass on this bearing that starts to whirl"
        ),
    ),
)
COUPLING = Table(
    "coupling",
    "The bore's deflection at each point",
    (
        ROW,
        Column("give", "m", "largest movement of the lands from their shape at rest"),
        Column("least_band_force", "N", "contact force of the least loaded band of any pad"),
        Column("nut_force", "N", "axial force of the nut under this load"),
        *(
            Column(f"rigid_{c.name}", c.unit, "with the bore held in its shape")
            for c in COEFFICIENTS
        ),
    ),
)
WHIRL = Table(
    "whirl",
    "Coefficients against the frequency of whirl",
    (ROW, Column("frequency_hz", "Hz", "frequency of the whirl"), *COEFFICIENTS),
)
CAPACITY = Table(
    "capacity",
    "Load capacity",
    (
        STATUS,
        WARNINGS,
        SPEED,
        CLOSURE,
        *TILTS,
        Column("min_film", "m", "the thinnest film that this load leaves"),
        Column("direction_deg", "deg", "direction of the load, from +x toward +y"),
        Column("load", "N", "size of the load"),
    ),
)
ERROR_KINDS = (
    "force",
    "stiffness",
    "damping",
    "tilt_stiffness",
    "tilt_damping",
    "flow",
    "friction",
)
ERRORS = Table(
    "errors",
    "The mesh's estimated error",
    (
        ROW,
        *(
            Column(
                kind,
                "1",
                f"estimated error of the {kind.replace('_', ' ')}, over its largest value",
            )
            for kind in ERROR_KINDS
        ),
    ),
)
LUMPED = Table(
    "lumped",
    "The lumped model at the same positions",
    (
        ROW,
        *(Column(f"force_{a}", "N", "at the same position of the journal") for a in "xy"),
        *(Column(f"k_{a}{b}", "N/m", "stiffness") for a in "xy" for b in "xy"),
        Column("flow", "m^3/s", "total flow through the restrictors"),
    ),
)
RESTRICTORS = Table(
    "restrictors",
    "The restrictors' dimensions",
    (
        Column("closure", "m", "the closure that it is retuned for"),
        Column("recess", "", "the recess that it feeds"),
        Column("restrictor", "", "its kind"),
        Column(
            "resistance", "Pa s/m^3", "pressure drop per flow; a membrane's with no recess pressure"
        ),
        Column("diameter", "m", "bore"),
        Column("length", "m", "length of a capillary of this bore; empty if none is practical"),
        Column("discharge_coefficient", "1", "taken for the orifice"),
        Column("flow", "m^3/s", "constant flow"),
        Column("sill_diameter", "m", "outer diameter of the sill under a membrane"),
        Column("gap", "m", "between membrane and sill, with no recess pressure"),
        Column("compliance", "m/Pa", "the membrane's lift per recess pressure"),
        Column("membrane_diameter", "m", "of a clamped steel disc that has this compliance"),
        Column("membrane_thickness", "m", "of that disc"),
    ),
    has_optional_columns=True,
)
ROSS_CASES = Table(
    "cases",
    "The load, closure and tilt of each file",
    (
        Column("case", "", "the number in its files' names; empty if it has none"),
        CLOSURE,
        *(Column(f"load_{a}", "N", "empty for a held journal") for a in "xy"),
        *(Column(a, "m", "of a held journal") for a in "xy"),
        *TILTS,
        Column("speeds", "", "how many are in its files"),
        Column("unsolved", "", "how many of its speeds have no answer, and are left out"),
    ),
)
POINTS = Table("points", "A row for each point", ())
IDEAL = Table("ideal", "The bearing without its measured errors", ())
# Not stored, but worked out from a point's columns by `derived_quantities`.
DERIVED = (
    Column("stiffness", "N/m", "in the softest direction"),
    Column("damping", "N s/m", "in the least damped direction"),
    Column("power", "W", "friction plus pumping"),
    Column("offset", "m", "of the journal from the bore's centre"),
)


def points_table(film: FilmSpec) -> Table:
    """Return points.csv with the columns that this bearing has."""
    recesses, heat_balance = film.bearing.layout.recess_count, film.bearing.oil.heating is not None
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
            for i in range(1, recesses + 1)
        ),
        Column("centred_pressure_ratio", "1", "recess over supply pressure, centred and at rest"),
    ]
    columns = [
        STATUS,
        WARNINGS,
        SPEED,
        CLOSURE,
        *(Column(f"load_{a}", "N", f"load on the journal along {a}") for a in "xy"),
        *(Column(a, "m", f"{a} of the journal's centre in the mid-plane") for a in "xy"),
        *TILTS,
        Column("min_film", "m", "thinnest film on the lands"),
        *forces,
        *(ranges if film.journal_order else []),
        *(supply if recesses else []),
        Column("max_pressure", "Pa", "highest pressure in the film"),
        Column("min_pressure", "Pa", "lowest pressure in the film"),
        Column("cavitated", "1", "share of the lands' area on which the film has ruptured"),
        Column("flow", "m^3/s", "total flow through the restrictors"),
        *([] if recesses else [Column("end_leakage", "m^3/s", "flow out of both ends")]),
        *COEFFICIENTS,
        *POWERS,
        *(HEAT if recesses or heat_balance else []),
        *([grown] if film.has_thermal_growth else []),
        *(sleeve if film.has_sleeve else []),
        Column("reduced", "", "1 if the reduced model gave the row, 0 if the full one did"),
    ]
    return POINTS.with_columns(columns)


def ideal_table(film: FilmSpec) -> Table:
    """Return ideal.csv: the columns of a round journal in a rigid bore, for some rows."""
    bearing = replace(film.bearing, oil=replace(film.bearing.oil, heating=None))
    return IDEAL.with_columns((ROW, *points_table(FilmSpec(bearing, film.mesh)).columns))


def derived_quantities(points: pd.DataFrame) -> dict[str, pd.Series]:
    """Return the columns that `DERIVED` describes, for these rows of points.csv."""
    return {
        "stiffness": softest(points, "k"),
        "damping": softest(points, "c"),
        "power": points["friction_power"] + points["pumping_power"],
        "offset": np.hypot(points["x"], points["y"]),
    }


def softest(table: pd.DataFrame, letter: str) -> pd.Series:
    """The least, over all directions, of the force along a displacement per displacement."""
    xx, xy, yx, yy = (table[f"{letter}_{pair}"] for pair in ("xx", "xy", "yx", "yy"))
    return (xx + yy) / 2 - np.hypot((xx - yy) / 2, (xy + yx) / 2)
