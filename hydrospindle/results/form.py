"""The tables of a measured bore or journal."""

from hydrospindle.results.table import Column, Table

_SECTION = (
    Column("part", "", "the measured part: bore or journal"),
    Column("section", "", "number of the measured cross-section"),
    Column("z", "m", "axial position from the mid-plane; empty for a single section"),
)
ROUNDNESS = Table.of(
    "roundness",
    "Roundness of each measured section, and the form of the whole part",
    *_SECTION,
    *(
        Column(circle, "m", f"roundness about the {circle.replace('_', ' ')} circle")
        for circle in ("least_squares", "minimum_zone", "circumscribed", "inscribed")
    ),
    Column("slots", "", "number of slots that were cut out of the trace"),
    Column("left_out", "m", "largest distance of the trace from the harmonics in the film model"),
    Column("taper", "m", "radius of the part at its last section minus that at its first"),
    Column("barrel", "m", "how much larger the part's radius is in the middle than at its ends"),
    Column("cylindricity", "m", "cylindricity of the part about the least-squares cylinder"),
    Column("minimum_zone_cylindricity", "m", "cylindricity about the minimum-zone cylinder"),
)
HARMONICS = Table.of(
    "harmonics",
    "Harmonics of each measured section",
    *_SECTION,
    Column("order", "", "undulations per revolution; order 1 is the centring error"),
    Column("amplitude", "m", "amplitude of the harmonic, amplitude * cos(order * phi - phase)"),
    Column("phase_deg", "deg", "phase of the harmonic, amplitude * cos(order * phi - phase)"),
)
PROFILES = Table.of(
    "profiles",
    "Profile of each measured section",
    *_SECTION,
    Column("phi_deg", "deg", "angle from +x toward +y"),
    Column("deviation", "m", "radial deviation from the least-squares circle, at up to 720 angles"),
)
