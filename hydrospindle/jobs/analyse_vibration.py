"""Rms values and spectra of an accelerometer's record."""

from pathlib import Path

import numpy as np

from hydrospindle.measurement.reading.records import RecordOptions, read_acceleration
from hydrospindle.postprocess.tables import write_table
from hydrospindle.spindle.columns import VIBRATION
from hydrospindle.spindle.measured import vibration


def run(options: RecordOptions, lowest: float, sources: list[Path], **tables: Path) -> None:
    """Write each table, by its name."""
    rate, values = read_acceleration(sources[0], options)
    for name, rows in vibration(rate, np.array(values), lowest).items():
        write_table(rows, VIBRATION[name], tables[name])
