"""The tables of the control loops and of the schedule of closures."""

from hydrospindle.results.table import CLOSURE, SPEED, STATUS, TILTS, WARNINGS, Column, Table

_TIME = Column("time", "s", "since the start")
_NUT = Column("nut_angle_deg", "deg", "from the sleeve's first touch, while tightening")
_TORQUE = Column("nut_torque", "N m", "while tightening")
_ORBIT = Column("orbit", "m", "the journal's shift under the cut, plus its whirl from unbalance")
_FILM = Column("min_film", "m", "thinnest film")
_PATH_WARNINGS = Column("warnings", "", "those of the rows of closures.csv that this rests on")
_MOVED = (
    Column("journal", "m", "its movement under the cutting force"),
    Column("journal_alone", "m", "the same without the valves"),
    Column("nose", "m", "its movement along the cutting force"),
    Column("nose_alone", "m", "the same without the valves"),
)
_CYCLE = (
    Column("frequency_hz", "Hz", "of the limit cycle"),
    Column("nut_amplitude_deg", "deg", "half the nut's swing"),
    Column("orbit_amplitude", "m", "half the swing of the orbit's radius"),
)


VALVES = Table(
    "valves",
    "The flow valves' margins",
    (
        SPEED,
        CLOSURE,
        STATUS,
        WARNINGS,
        Column("gain", "m^2/s", "flow per offset of the journal"),
        Column("stable", "", "1 if no motion of the closed loop grows"),
        Column("gain_margin_db", "dB", "for both axes together"),
        Column("phase_margin_deg", "deg", "likewise; inf if the loop's gain stays under one"),
        Column("phase_crossover_hz", "Hz", "where the gain margin is taken"),
        Column("gain_crossover_hz", "Hz", "where the phase margin is taken"),
        Column("meets_rule", "", "1 if it is stable with 8 dB and 30 deg"),
        *_MOVED,
        Column("overshoot", "1", "of the journal, after a step of the cutting force"),
        Column("settling_time", "s", "to 5 %"),
        Column("peak_flow", "m^3/s", "through a valve, in that step"),
        Column("saturates", "", "1 if that is over largest_flow, which the step does not model"),
    ),
)
VALVE_STEP = Table(
    "valve_step",
    "The flow valves' step response",
    (_TIME, *_MOVED, Column("flow", "m^3/s", "through the most open valve, at most")),
)
VALVE_LOOP = Table(
    "valve_loop",
    "The flow valves' open loop",
    (
        Column("frequency_hz", "Hz", "frequency"),
        *(
            column
            for number in "12"
            for column in (
                Column(f"gain_{number}", "1", f"of the open loop's characteristic locus {number}"),
                Column(f"phase_{number}_deg", "deg", "its phase"),
            )
        ),
    ),
)
CLOSURES = Table(
    "closures",
    "The orbit at each closure",
    (
        SPEED,
        CLOSURE,
        STATUS,
        WARNINGS,
        _NUT,
        _TORQUE,
        Column("hysteresis", "m", "how much larger the closure is while letting out"),
        _ORBIT,
        Column("nose_orbit", "m", "the same of the nose"),
        _FILM,
        Column("lag", "s", "the bearing's damping over its stiffness"),
    ),
)
RELAY = Table(
    "relay",
    "The relay's limit cycle",
    (
        Column("outcome", "", "cycles, not_needed, not_reached, runs_away, or a status"),
        Column("closure", "m", "at which the orbit is the allowed one"),
        Column("approach_time", "s", "from the first closure to that one"),
        Column("play_deg", "deg", "the gear's backlash plus the dead angle of the cone's friction"),
        *_CYCLE,
        *(Column(f"predicted_{c.name}", c.unit, "by the describing function") for c in _CYCLE),
        Column("predicted_third_harmonic", "1", "over the first, after the linear links"),
        _PATH_WARNINGS,
    ),
)
RELAY_TRACE = Table(
    "relay_trace",
    "The relay's limit cycle in time",
    (
        _TIME,
        Column("relay", "", "1 closes and -1 opens"),
        Column("pinion_angle_deg", "deg", "the drive's, before the play"),
        _NUT,
        _ORBIT,
    ),
)
STEPPER = Table(
    "stepper",
    "The stepper's moves",
    (
        Column("move", "", "start, close or return; or a status"),
        Column("pulses", "", "of this move, with those that take up the backlash"),
        Column("time", "s", "when its orbit has been read"),
        _NUT,
        CLOSURE,
        _ORBIT,
        Column("reached", "", "1 if that is within the allowed one"),
        Column("motor_torque", "N m", "to tighten there, with a gear that loses nothing"),
        _PATH_WARNINGS,
    ),
)
SCHEDULE = Table(
    "schedule",
    "Closure and nut angle for each speed and load",
    (
        SPEED,
        *(Column(f"load_{a}", "N", f"on the journal along {a}") for a in "xy"),
        *TILTS,
        Column("status", "", "ok, or no_closure if none keeps the limits"),
        WARNINGS,
        CLOSURE,
        _NUT,
        _TORQUE,
        Column("stiffness", "N/m", "in the softest direction"),
        Column("power", "W", "friction plus pumping"),
        Column("temperature_rise", "K", "of the oil"),
        _FILM,
        Column("held_by", "", "what the next stiffer closure would break; empty if there is none"),
        Column("fixed_closure", "m", "the best single one for all duties; empty if none serves"),
        Column("fixed_stiffness", "N/m", "at that closure"),
        Column("gain", "1", "in stiffness over it"),
    ),
)
