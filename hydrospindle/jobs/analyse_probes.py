"""Judge a two-probe record as a predicted orbit is judged."""

import math
from pathlib import Path

from hydrospindle.metrology.motion_tables import motion_tables
from hydrospindle.metrology.reading.options import RecordOptions, naming
from hydrospindle.metrology.reading.records import read_probes
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.records import by_angle
from hydrospindle.model.spindle import Machining
from hydrospindle.results.spindle import MOTION
from hydrospindle.results.table import write_table


def run(options: RecordOptions, how: Machining, sources: list[Path], **tables: Path) -> None:
    """Write the tables of the measured orbit, each to the path given under its name."""
    with naming(sources[0]):
        record, speed, _ = by_angle(read_probes(read_table(sources[0], options.dialect), options))
    for name, rows in motion_tables(record, speed, 0j, how).items():
        write_table(rows.assign(speed_rpm=speed * 30 / math.pi), MOTION[name], tables[name])
