"""The tables of a probe record and of an accelerometer's record, as a study gives them."""

import math
from pathlib import Path

from hydrospindle.metrology.error_motion import motion_tables
from hydrospindle.metrology.reading.errors import blaming_file
from hydrospindle.metrology.reading.records import read_acceleration, read_probes
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.records import by_angle, vibration
from hydrospindle.model.measurement import RecordOptions
from hydrospindle.model.spindle import Machining
from hydrospindle.results.table import Tables


def measured_orbit(path: Path, options: RecordOptions, machining: Machining) -> Tables:
    """Judge a record of two probes as a predicted orbit is judged."""
    with blaming_file(path):
        record, speed, _ = by_angle(read_probes(read_table(path, options.dialect), options))
    tables = motion_tables(record, speed, 0j, machining)
    return {name: rows.assign(speed_rpm=speed * 30 / math.pi) for name, rows in tables.items()}


def measured_vibration(path: Path, options: RecordOptions, lowest: float) -> Tables:
    """Return the rms values and the spectra of a record, from `lowest` Hz upward."""
    with blaming_file(path):
        rate, values = read_acceleration(read_table(path, options.dialect), options)
        return vibration(rate, values, lowest)
