"""Take a table for a record in time: of two probes, or of an accelerometer."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from statistics import median

from hydrospindle.measurement.reading.names import UNITS
from hydrospindle.measurement.reading.options import Dialect
from hydrospindle.measurement.reading.table import Column, Table, read_table
from hydrospindle.measurement.reading.traces import scale_of

_FEWEST_ROWS, _FEWEST_PER_TURN = 32, 8


@dataclass(frozen=True)
class RecordOptions:
    """What a file may leave open; the fields are flags of a command, and keys of a study.

    Attributes:
        rate: Rows a second, if there is no column of time.
        scale: The length that one unit of the probes' signals stands for.
    """

    dialect: Dialect = field(default_factory=Dialect)
    columns: tuple[str | None, ...] = (None, None)
    unit: str | None = None
    rate: float | None = None
    speed: float | None = None
    scale: float | None = None


@dataclass(frozen=True)
class Probes:
    """x and y at rising angles. If `timed`, those come from the stated speed, not an encoder."""

    angles: list[float]
    x: list[float]
    y: list[float]
    timed: bool


def read_probes(path: Path, options: RecordOptions) -> Probes:
    """Two probes at right angles, with the spindle's angle or the time."""
    table = read_table(path, options.dialect)
    angle = next((c for c in table.numeric if _kind(c) == "angle"), None)
    signals = [c for c in table.numeric if _kind(c) not in ("angle", "time")]
    pair = []
    for axis, wanted in zip("xy", options.columns, strict=True):
        named = [c for c in signals if re.search(rf"(?<![a-ce-z]){axis}(?![a-z])", c.name.lower())]
        if not wanted and len(named) != 1:
            raise table.error(
                f"does not say which probe is {axis}; name the --{axis}-column;"
                f" {table.choices(signals)}"
            )
        column = table.column(wanted, f"--{axis}-column") if wanted else named[0]
        if options.scale and _kind(column) == "length":
            raise table.error(f"'{column.heading}' is a length already, so it takes no --scale")
        scale = options.scale or scale_of(table, column, "length", options.unit, "--unit")
        pair.append([value * scale for value in _whole(table, column)])
    if angle is not None:
        angles = rising_angles(table, angle)
    elif options.speed:
        angles = [abs(options.speed) * time for time in _times(table, options.rate)]
    else:
        raise table.error("has no column of angles in deg or rad, so it needs the --speed")
    _refuse_gaps(table, angles)
    turns = (angles[-1] - angles[0]) / math.tau * len(angles) / (len(angles) - 1)
    if turns < 1.999 or len(angles) < _FEWEST_PER_TURN * turns:
        cause = f"holds {turns:.3g} turns in {len(angles)} rows; it needs two or more"
        raise table.error(f"{cause}, with {_FEWEST_PER_TURN} rows to each")
    return Probes(angles, pair[0], pair[1], angle is None)


def read_acceleration(path: Path, options: RecordOptions) -> tuple[float, list[float]]:
    """The rows a second, and the accelerations."""
    table = read_table(path, options.dialect)
    found = [table.column(options.columns[0], "--column")] if options.columns[0] else []
    found = found or [c for c in table.numeric if _kind(c) != "time"]
    if len(found) != 1:
        raise table.error(f"choose the acceleration's --column; {table.choices(table.numeric)}")
    scale, times = (
        scale_of(table, found[0], "acceleration", options.unit, "--unit"),
        _times(table, options.rate),
    )
    _refuse_gaps(table, times)
    step = (times[-1] - times[0]) / (len(times) - 1)
    for row, time in enumerate(times):
        if abs(time - times[0] - row * step) > 0.5 * step:
            raise table.error("its times are not evenly spaced", row)
    return 1 / step, [value * scale for value in _whole(table, found[0])]


def rising_angles(table: Table, column: Column) -> list[float]:
    """In radians, counted on where an encoder starts again at each turn."""
    scale, values = scale_of(table, column, "angle", None, ""), _whole(table, column)
    angles = [values[0] * scale]
    for row, (before, after) in enumerate(pairwise(values), 1):
        if not 0 < (step := (after - before) * scale % math.tau) < math.pi:
            raise table.error(f"'{column.heading}' must rise, by under half a turn", row)
        angles.append(angles[-1] + step)
    return angles


def _refuse_gaps(table: Table, places: list[float]) -> None:
    steps = [after - before for before, after in pairwise(places)]
    if (longest := max(steps)) > 3.5 * (usual := median(steps)):
        cause = (
            f"about {longest / usual - 1:.0f} rows are missing here, and a record may have no gap"
        )
        raise table.error(f"{cause}; keep one side of it", steps.index(longest) + 1)


def _kind(column: Column) -> str | None:
    return UNITS.get(column.unit.lower(), (None,))[0]


def _whole(table: Table, column: Column) -> list[float]:
    for row, value in enumerate(column.values or ()):
        if math.isnan(value):
            raise table.error(f"'{column.name}' is empty, and a record may have no gap", row)
    if len(table.lines) < _FEWEST_ROWS:
        raise table.error(f"has under {_FEWEST_ROWS} rows")
    return column.numbers


def _times(table: Table, rate: float | None) -> list[float]:
    column = next((c for c in table.numeric if _kind(c) == "time"), None)
    if (column is None) == (rate is None):
        raise table.error("needs either a column of time, in s or ms, or a --rate")
    if column is None:
        return [row / (rate or 1) for row in range(max(len(table.lines), 2))]
    times = [value * scale_of(table, column, "time", None, "") for value in _whole(table, column)]
    for row, (before, after) in enumerate(pairwise(times), 1):
        if after <= before:
            raise table.error(f"'{column.heading}' must rise", row)
    return times
