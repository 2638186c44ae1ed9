"""Tabulate the measured parts."""

from pathlib import Path

import pandas as pd
from pydantic import TypeAdapter

from hydrospindle.analysis.form import MeasuredForm
from hydrospindle.results.table import Column, write_table

_PLACE = (
    Column("part", "", "bore or journal"),
    Column("section", "", "its number"),
    Column("z", "m", "from the mid-plane; empty for a single section"),
)
_ROUNDNESS = (
    *(
        Column(circle, "m", f"roundness about the {circle.replace('_', ' ')} circle")
        for circle in ("least_squares", "minimum_zone", "circumscribed", "inscribed")
    ),
    Column("slots", "", "how many were left out"),
    Column("left_out", "m", "the trace's largest distance from the harmonics in the gap"),
    Column("taper", "m", "of the whole part: how much larger the radius is at its last section"),
    Column("barrel", "m", "how much larger it is in the middle than at its first and last"),
    Column("cylindricity", "m", "about the least-squares cylinder"),
    Column("minimum_zone_cylindricity", "m", "about the minimum-zone one"),
)
_HARMONICS = (
    Column("order", "", "undulations per revolution; order 1 is the centring"),
    Column("amplitude", "m", "of amplitude cos(order phi - phase)"),
    Column("phase_deg", "deg", "its phase"),
)
_PROFILES = (
    Column("phi_deg", "deg", "from +x toward +y"),
    Column("deviation", "m", "from the least-squares circle, at up to 720 points"),
)


def run(measured: dict[str, Path], roundness: Path, harmonics: Path, profiles: Path) -> None:
    """Write the three tables."""
    forms = {
        part: TypeAdapter(MeasuredForm).validate_json(p.read_bytes())
        for part, p in measured.items()
    }
    tables = {"roundness": (_ROUNDNESS, roundness), "harmonics": (_HARMONICS, harmonics)}
    for name, (columns, path) in (tables | {"profiles": (_PROFILES, profiles)}).items():
        rows = [
            {"part": part, **row} for part, form in forms.items() for row in getattr(form, name)
        ]
        write_table(pd.DataFrame(rows), (*_PLACE, *columns), path)
