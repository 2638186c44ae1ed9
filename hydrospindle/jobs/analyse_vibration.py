"""Rms values and spectra of an accelerometer's record."""

from pathlib import Path

from hydrospindle.measurement.reading.options import RecordOptions, naming
from hydrospindle.measurement.reading.records import read_acceleration
from hydrospindle.measurement.reading.table import read_table
from hydrospindle.postprocess.tables import write_table
from hydrospindle.spindle.columns import VIBRATION
from hydrospindle.spindle.measured import vibration


def run(options: RecordOptions, lowest: float, sources: list[Path], **tables: Path) -> None:
    """Write the tables for the bands from `lowest` Hz up, each to the path under its name."""
    rate, values = read_acceleration(read_table(sources[0], options.dialect), options)
    with naming(sources[0]):
        found = vibration(rate, values, lowest)
    for name, rows in found.items():
        write_table(rows, VIBRATION[name], tables[name])
