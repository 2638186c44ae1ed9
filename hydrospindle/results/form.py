"""The tables of a measured bore or journal."""

from hydrospindle.results.table import Column, Table

_PLACE = (
    Column("part", "", "bore or journal"),
    Column("section", "", "its number"),
    Column("z", "m", "from the mid-plane; empty for a single section"),
)


ROUNDNESS = Table(
    "roundness",
    "Each measured section",
    (
        *_PLACE,
        *(
            Column(circle, "m", f"roundness about the {circle.replace('_', ' ')} circle")
            for circle in ("least_squares", "minimum_zone", "circumscribed", "inscribed")
        ),
        Column("slots", "", "how many were left out"),
        Column("left_out", "m", "the trace's largest distance from the harmonics in the gap"),
        Column(
            "taper", "m", "of the whole part: how much larger the radius is at its last section"
        ),
        Column("barrel", "m", "how much larger it is in the middle than at its first and last"),
        Column("cylindricity", "m", "about the least-squares cylinder"),
        Column("minimum_zone_cylindricity", "m", "about the minimum-zone one"),
    ),
)


HARMONICS = Table(
    "harmonics",
    "The measured sections' harmonics",
    (
        *_PLACE,
        Column("order", "", "undulations per revolution; order 1 is the centring"),
        Column("amplitude", "m", "of amplitude cos(order phi - phase)"),
        Column("phase_deg", "deg", "its phase"),
    ),
)


PROFILES = Table(
    "profiles",
    "The measured sections' profiles",
    (
        *_PLACE,
        Column("phi_deg", "deg", "from +x toward +y"),
        Column("deviation", "m", "from the least-squares circle, at up to 720 points"),
    ),
)
