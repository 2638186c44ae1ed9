"""The tables of a spindle: its linear results, its orbits and its measured records."""

from dataclasses import replace

from hydrospindle.results.table import CLOSURE, SPEED, STATUS, WARNINGS, Column, Table, per_axis

_CASE = (SPEED, CLOSURE)
_Z = Column("z", "m", "from the rear end")
_FREQUENCY = Column("frequency_hz", "Hz", "frequency")
_MODE = Column("mode", "", "its number in this case, by frequency")
_FILM = (
    Column("min_film", "m", "thinnest film"),
    Column("flow", "m^3/s", "through the restrictors"),
    Column("power", "W", "friction plus pumping"),
)


SPINDLE_SUMMARY = Table(
    "summary",
    "Nose stiffness and more, at each speed and closure",
    (
        *_CASE,
        STATUS,
        WARNINGS,
        *per_axis("nose_stiffness_{}", "N/m", "force on the nose along {} per its movement", "xyz"),
        *per_axis("nose_{}", "m", "its static movement along {}", "xyz"),
        *per_axis("nose_tilt_{}", "rad", "its slope d{}/dz"),
        Column("span", "m", "between the outer radial supports"),
        Column("best_span", "m", "for the stiffest nose, with these bearings and this overhang"),
        Column("stiffness_at_best_span", "N/m", "from the mean compliance of x and y"),
        Column("first_frequency_hz", "Hz", "of the first bending mode; a film root is none"),
        Column("least_damping_ratio", "1", "among the bending modes and film roots"),
        Column("stable", "", "1 if no motion grows"),
        *per_axis("unbalance_{}", "m", "amplitude of the nose along {}, from the unbalance"),
        *per_axis("unbalance_phase_{}_deg", "deg", "{} is amplitude cos(speed t + phase)"),
        *per_axis(
            "scatter_{}", "m", "standard deviation of the nose's {}, from the cutting scatter"
        ),
        *_FILM,
    ),
)
SUPPORTS = Table(
    "supports",
    "What each support carries",
    (
        *_CASE,
        Column("support", "", "its name"),
        _Z,
        WARNINGS,
        *per_axis("force_{}", "N", "on the shaft along {}", "xyz"),
        *per_axis("moment_t{}", "N m", "integral of z dF_{} about its middle"),
        *per_axis("{}", "m", "the shaft's {} there"),
        *per_axis("tilt_{}", "rad", "its slope d{}/dz"),
        Column("shift_z", "m", "its movement along the axis"),
        *(
            Column(f"k_{pair}", "N/m", "stiffness, with any housing")
            for pair in ("xx", "xy", "yx", "yy", "zz")
        ),
        *_FILM,
    ),
)
COMPLIANCE = Table(
    "compliance",
    "The nose's compliance, by where it arises",
    (
        *_CASE,
        Column("source", "", "shaft, joint, or a support's name, which includes its housing"),
        *per_axis("{}", "m/N", "its share of the nose's compliance along {}"),
    ),
)
DEFLECTION = Table(
    "deflection",
    "The deflected shape",
    (*_CASE, _Z, *per_axis("{}", "m", "static movement along {}")),
)
MODES = Table(
    "modes",
    "Frequencies and damping",
    (
        *_CASE,
        _MODE,
        Column(
            "kind", "", "bending, axial, torsion, or film for a root that inertia has no part in"
        ),
        Column("whirl", "", "forward, backward or none"),
        Column("frequency_hz", "Hz", "the damped frequency"),
        Column("damping_ratio", "1", "negative if it grows"),
        Column("natural_frequency_hz", "Hz", "the eigenvalue's size"),
    ),
)
RESPONSE = Table(
    "response",
    "The nose's frequency response",
    (
        *_CASE,
        _FREQUENCY,
        *(
            column
            for a, b in ("xx", "yy", "xy", "yx")
            for column in (
                Column(f"amplitude_{a}{b}", "m/N", f"the nose's {a} per force on it along {b}"),
                Column(f"phase_{a}{b}_deg", "deg", "negative for a lag"),
            )
        ),
        *per_axis("density_{}", "m^2/Hz", "one-sided spectrum of {} under the cutting scatter"),
    ),
)
MODE_SHAPES = Table(
    "mode_shapes",
    "The modes' shapes",
    (
        *_CASE,
        _MODE,
        _Z,
        *per_axis(
            "{}_real", "1", "of {}, with the largest value as 1; x for an axial or torsion mode"
        ),
        *per_axis("{}_imag", "1", "its imaginary part"),
    ),
)
SPAN = Table(
    "span",
    "Nose stiffness against the span",
    (
        *_CASE,
        Column("span", "m", "between the outer radial supports"),
        Column("nose_stiffness", "N/m", "from the mean compliance of x and y"),
    ),
)
LOBES = Table(
    "lobes",
    "How much of a journal's lobes reaches the nose",
    (
        *_CASE,
        Column("support", "", "the bearing whose journal has the lobes"),
        Column("order", "", "their number"),
        Column("force", "N/m", "on a held journal, per amplitude of the lobes"),
        *per_axis("{}", "1", "amplitude of the nose along {}, per amplitude of the lobes"),
    ),
)
LINEAR_TABLES = (
    SPINDLE_SUMMARY,
    SUPPORTS,
    COMPLIANCE,
    DEFLECTION,
    MODES,
    RESPONSE,
    MODE_SHAPES,
    SPAN,
    LOBES,
)

ERROR_MOTION = Table(
    "error_motion",
    "Error motion and orbit statistics",
    (
        *_CASE,
        STATUS,
        WARNINGS,
        *(
            Column(f"{way}_{kind}", "m", f"{kind} error motion, {way} sensitive direction")
            for way in ("fixed", "rotating")
            for kind in ("synchronous", "asynchronous", "total")
        ),
        Column("run_out", "m", "range of a fixed gauge on a perfect, centred target"),
        Column("part_roundness", "m", "of the machined part, about its least-squares circle"),
        *per_axis("rest_{}", "m", "the nose's {} at rest, without the cutting force"),
        Column("mean_radius", "m", "mean distance from there"),
        Column("radius_deviation", "m", "its standard deviation"),
        Column("radius_skewness", "1", "its skewness"),
        Column("radius_kurtosis", "1", "its excess kurtosis"),
        *per_axis("mean_{}", "m", "characteristic vector: the nose's mean {}", "xyz"),
        *per_axis("mean_tilt_{}", "rad", "its mean slope d{}/dz"),
        *per_axis("tilt_{}_deviation", "rad", "standard deviation of d{}/dz"),
        *(Column(f"covariance_{pair}", "m^2", "about the mean") for pair in ("xx", "yy", "xy")),
        Column("ellipse_major", "m", "half-axis of the scatter ellipse, at three deviations"),
        Column("ellipse_minor", "m", "the other one"),
        Column("ellipse_angle_deg", "deg", "of the major axis, from +x toward +y"),
        Column("ellipse_area", "m^2", "its area"),
        Column("min_film", "m", "thinnest film of any journal bearing at any instant"),
        Column("film_error", "1", "of the reduced film's forces; empty if the full one was used"),
        Column("rest_status", "", "of the solve at rest; unless ok, rest and radius are empty"),
    ),
)
ORBIT = Table(
    "orbit",
    "The nose's path",
    (
        *_CASE,
        Column("turns", "1", "of the spindle since the record began"),
        *per_axis("{}", "m", "the nose's {}"),
        *per_axis("tilt_{}", "rad", "its slope d{}/dz"),
    ),
)
ORBIT_SPECTRUM = Table(
    "orbit_spectrum",
    "The harmonics of the nose's path",
    (
        *_CASE,
        Column("order", "", "per turn"),
        Column("radius", "m", "amplitude in the distance from the position at rest"),
        Column("fixed", "m", "in the motion along the fixed sensitive direction"),
        Column("rotating", "m", "along the rotating one"),
        Column("part", "m", "in the part's contour"),
    ),
)
PART = Table(
    "part",
    "The machined part's contour",
    (
        *_CASE,
        Column("angle_deg", "deg", "on the part"),
        Column("deviation", "m", "of its radius from the least-squares circle"),
    ),
)
ORBIT_TABLES = (ERROR_MOTION, ORBIT, ORBIT_SPECTRUM, PART)
# The tables of a measured orbit are those of a predicted one, with this before their names.
MEASURED = "measured_"
MEASURED_ORBIT_TABLES = tuple(replace(each, name=MEASURED + each.name) for each in ORBIT_TABLES)

VIBRATION = Table(
    "vibration",
    "The accelerometer's rms values",
    (
        Column("quantity", "", "acceleration, velocity or displacement"),
        Column("unit", "", "of this row's values"),
        Column("from_hz", "Hz", "the band's lower end"),
        Column("to_hz", "Hz", "its upper end"),
        Column("rms", "", "within the band"),
        Column("peak", "", "the largest size of the filtered record"),
        Column("line_hz", "Hz", "the largest line's frequency"),
        Column("line", "", "its amplitude"),
    ),
)
VIBRATION_SPECTRUM = Table(
    "vibration_spectrum",
    "The accelerometer's spectra",
    (
        _FREQUENCY,
        Column("acceleration", "m/s^2", "amplitude, with Hann's window"),
        Column("velocity", "m/s", "the same"),
        Column("displacement", "m", "the same"),
    ),
)
VIBRATION_TABLES = (VIBRATION, VIBRATION_SPECTRUM)
