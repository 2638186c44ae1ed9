"""The tables of a sleeve."""

from hydrospindle.results.table import Column, Table

SLEEVE = Table(
    "sleeve",
    "The adjustment at each closure",
    (
        Column("warnings", "", "as in points.csv"),
        Column("closure", "m", "mean loss of radial clearance over the lands, while tightening"),
        Column("draw", "m", "axial draw from the first touch of the seat; or a plunger's stroke"),
        Column("nut_angle_deg", "deg", "turn of the nut, or of the plunger's screw, for this draw"),
        Column("nut_force", "N", "its axial force while tightening"),
        Column("nut_torque", "N m", "its torque while tightening"),
        Column("nut_force_letting_out", "N", "at the same draw; if negative, the nut has to push"),
        Column("nut_torque_letting_out", "N m", "the torque that turns the nut back"),
        Column(
            "hysteresis", "m", "how much larger the closure is at the same draw while letting out"
        ),
        Column("recess_pressure", "Pa", "with the journal centred and at rest"),
        Column("filler_pressure", "Pa", "around the bush"),
        Column("filler_pressure_by_rule", "Pa", "the same by the monograph's (7.4)"),
        Column("least_closure", "m", "inward movement of the land that moves least"),
        Column("greatest_closure", "m", "inward movement of the land that moves most"),
        Column(
            "taper", "m", "how much wider the gap is on the front end land than on the rear one"
        ),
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
    ),
    has_optional_columns=True,
)
FATIGUE = Table(
    "fatigue",
    "The sleeve's fatigue life",
    (
        Column("from_closure", "m", "the loose end of the cycle"),
        Column("to_closure", "m", "its tight end"),
        Column("stress_amplitude", "Pa", "von Mises value of half the change, at the worst node"),
        Column("mean_stress", "Pa", "von Mises value of the mean there"),
        Column("endurance_limit", "Pa", "of the part, under fully reversed stress"),
        Column("tensile_strength", "Pa", "of the material"),
        Column("safety_factor", "1", "on Goodman's line, against a finite life"),
        Column("peak_stress", "Pa", "largest von Mises value at either end of the cycle"),
        Column(
            "life", "1", "cycles; inf below the endurance limit; empty if the peak is over yield"
        ),
        Column("radius", "m", "of the worst node"),
        Column("from_pad_centre_deg", "deg", "its angle from the nearest pad's centre"),
        Column("z", "m", "its axial position"),
    ),
)
