"""Rms values and spectra of an accelerometer's record."""

from pathlib import Path

from hydrospindle.metrology.reading.options import RecordOptions, naming
from hydrospindle.metrology.reading.records import read_acceleration
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.records import vibration
from hydrospindle.results.spindle import VIBRATION
from hydrospindle.results.table import write_table


def run(options: RecordOptions, lowest: float, sources: list[Path], **tables: Path) -> None:
    """Write the tables for the bands from `lowest` Hz up, each to the path under its name."""
    rate, values = read_acceleration(read_table(sources[0], options.dialect), options)
    with naming(sources[0]):
        found = vibration(rate, values, lowest)
    for name, rows in found.items():
        write_table(rows, VIBRATION[name], tables[name])
