"""Read a table as a record in time: of two probes, or of an accelerometer."""

import math
import re
from dataclasses import dataclass

import numpy as np

from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.units import find_unit
from hydrospindle.model.arrays import Floats
from hydrospindle.model.measurement import RecordOptions

_FEWEST_ROWS, _FEWEST_PER_TURN = 32, 8
_NO_GAP = ", and a record may have no gap"
# An instrument may print its time step with as few as three digits.
_RATE_TOLERANCE = 0.01
_TIME = re.compile(r"t|time\w*|zeit|час|время|x-axis|x_value", re.IGNORECASE)


@dataclass(frozen=True)
class Probes:
    """The readings of two probes, in m.

    Attributes:
        angles: How far the spindle has turned at each reading, in rad. They rise.
        timed: The angles come from the time and the stated speed, and not from an encoder.
        speed: The stated speed in rad/s, or else 1 or -1 for the way that the encoder counts.
    """

    angles: Floats
    x: Floats
    y: Floats
    timed: bool
    speed: float


def read_probes(table: MeasuredTable, options: RecordOptions) -> Probes:
    """Read two probes at right angles, with the spindle's angle or the time."""
    encoder = next((c for c in table.numeric if c.kind == "angle"), None)
    signals = [c for c in table.numeric if c.kind != "angle" and not _is_time(c)]
    x, y = (
        _probe_column(table, signals, axis, wanted)
        for axis, wanted in zip("xy", options.columns, strict=True)
    )
    if x is y:
        cause = f"--x-column and --y-column both name '{x.title}'; {table.choices(signals)}"
        raise table.error(cause, option="--y-column")
    readings = _displacements(table, x, "x", options), _displacements(table, y, "y", options)
    if encoder is not None:
        angles, sense = read_encoder(table, encoder)
    elif options.speed:
        angles, sense = abs(options.speed) * _times(table, options.rate), 1.0
    else:
        raise table.error("has no column of angles in deg or rad, so it needs the --speed")
    _refuse_gaps(table, angles)
    turns = (angles[-1] - angles[0]) / math.tau * len(angles) / (len(angles) - 1)
    if turns < 1.999 or len(angles) < _FEWEST_PER_TURN * turns:
        cause = f"holds {turns:.3g} turns in {len(angles)} rows; it needs two or more"
        raise table.error(f"{cause}, with {_FEWEST_PER_TURN} rows to each")
    return Probes(angles, *readings, encoder is None, options.speed or sense)


def read_acceleration(table: MeasuredTable, options: RecordOptions) -> tuple[float, Floats]:
    """Return the sampling rate in Hz, and the accelerations in m/s^2."""
    signals = [c for c in table.numeric if not _is_time(c)]
    if not signals:
        raise table.error("has a column of times, but none of accelerations")
    found = [table.column(options.columns[0], "--column")] if options.columns[0] else signals
    if len(found) != 1 or _is_time(found[0]):
        choices = table.choices(signals)
        raise table.error(f"name the acceleration's --column; {choices}", option="--column")
    (column,) = found
    if options.sensitivity:
        scale = table.scale(column, "acceleration", "voltage", options.unit, "--unit")
        scale /= options.sensitivity
        table.notes.append(f"One {table.used[-1]['unit']} is taken for {scale:.6g} m/s2.")
    elif _is_voltage(column, options):
        raise table.error(
            f"'{column.title}' is a voltage; give the accelerometer's --sensitivity from its"
            " calibration sheet, written like 100mV/g, and no --unit of acceleration"
        )
    else:
        scale = table.scale(column, "acceleration", "acceleration", options.unit, "--unit")
    values, times = scale * _readings(table, column), _times(table, options.rate)
    _refuse_gaps(table, times)
    step = (times[-1] - times[0]) / (len(times) - 1)
    uneven = np.abs(times - times[0] - step * np.arange(len(times))) > 0.5 * step
    if uneven.any():
        raise table.error("its times are not evenly spaced", int(uneven.argmax()))
    return 1 / step, values


def read_encoder(
    table: MeasuredTable, column: MeasuredColumn, fewest: int = _FEWEST_ROWS
) -> tuple[Floats, float]:
    """Return the angle turned in rad, which rises, and 1 or -1 as the encoder counts up or down.

    The encoder may start again at each turn.
    """
    angles = table.scale(column, "angle", "angle") * _readings(table, column, fewest)
    steps = (np.diff(angles) + math.pi) % math.tau - math.pi
    sense = 1.0 if np.median(steps) >= 0 else -1.0
    if (wrong := (sense * steps <= 0) | (np.abs(steps) >= math.pi)).any():
        way = "rise" if sense > 0 else "fall"
        cause = f"'{column.title}' must {way} in every row, by under half a turn"
        raise table.error(cause, int(wrong.argmax()) + 1)
    if sense < 0:
        table.notes.append(f"'{column.title}' counts down.")
    return sense * (angles[0] + np.append(0, np.cumsum(steps))), sense


def _is_time(column: MeasuredColumn) -> bool:
    return column.kind == "time" or (not column.unit and bool(_TIME.fullmatch(column.name)))


def _is_voltage(column: MeasuredColumn, options: RecordOptions) -> bool:
    if options.unit and not column.states_unit:
        unit = find_unit(options.unit)
        return bool(unit and unit.kind == "voltage") or column.name.lower().startswith("volt")
    return column.kind == "voltage"


def _probe_column(
    table: MeasuredTable, signals: list[MeasuredColumn], axis: str, wanted: str | None
) -> MeasuredColumn:
    if len(signals) < 2:
        raise table.error(f"needs a column for each of two probes, but has {len(signals)}")
    option = f"--{axis}-column"
    named = [c for c in signals if re.search(rf"(?<![a-ce-z]){axis}(?![a-z])", c.name.lower())]
    if not wanted and len(named) != 1:
        cause = f"does not say which probe is {axis}; name the {option}"
        raise table.error(f"{cause}; {table.choices(signals)}")
    column = table.column(wanted, option) if wanted else named[0]
    if column.kind == "angle" or _is_time(column):
        cause = f"{option} names '{column.title}', which is not a probe"
        raise table.error(f"{cause}; {table.choices(signals)}", option=option)
    return column


def _displacements(
    table: MeasuredTable, column: MeasuredColumn, axis: str, options: RecordOptions
) -> Floats:
    """Return one probe's readings in m."""
    if not options.scale:
        if _is_voltage(column, options):
            raise table.error(
                f"'{column.title}' is a voltage; give the length of one volt as the --scale, from"
                " the probe's calibration sheet, and no --unit of length"
            )
        scale = table.scale(column, axis, "length", options.unit, "--unit")
    elif column.kind == "length":
        cause = f"'{column.title}' is a length already, so it takes no --scale"
        raise table.error(cause, option="--scale")
    elif _is_voltage(column, options):
        scale = options.scale * table.scale(column, axis, "voltage", options.unit, "--unit")
    else:
        scale = options.scale
        table.use(column, axis)
    if options.scale:
        table.notes.append(f"A reading of 1 in '{column.title}' is taken for {scale * 1e6:.6g} um.")
    return scale * _readings(table, column)


def _readings(table: MeasuredTable, column: MeasuredColumn, fewest: int = _FEWEST_ROWS) -> Floats:
    values = np.array(table.complete(column, _NO_GAP))
    if len(values) < fewest:
        raise table.error(f"has under {fewest} rows")
    return values


def _refuse_gaps(table: MeasuredTable, places: Floats) -> None:
    steps = np.diff(places)
    if steps.any() and steps.max() > 3.5 * (usual := np.median(steps[steps > 0])):
        missing = steps.max() / min(usual, steps.mean()) - 1
        cause = f"about {missing:.0f} rows are missing here{_NO_GAP}; keep one side of it"
        raise table.error(cause, int(steps.argmax()) + 1)


def _times(table: MeasuredTable, rate: float | None) -> Floats:
    """Return the time of each row in s, from the file's times or the rate, which must agree."""
    rows = np.arange(table.rows, dtype=float)
    column = next((c for c in table.numeric if c.kind == "time"), None)
    if rate:
        table.notes.append(f"The rows are taken to follow each other at {rate:.6g} Hz.")
    if column is None:
        if not rate:
            cause = "has no column of time with its unit, such as 't (s)'; put the unit in the"
            raise table.error(f"{cause} heading, or give the --rate at which it was sampled")
        # Times without a unit cannot check the rate, but they still show a dropout.
        for each in filter(_is_time, table.numeric):
            if (np.diff(each.numbers) >= 0).all():
                _refuse_gaps(table, np.array(each.numbers))
        return rows / rate
    printed, scale = _readings(table, column), table.scale(column, "time", "time")
    times, rounding = scale * (printed - printed[0]), scale * _last_digit(printed)
    steps = np.diff(times)
    if (steps < 0).any() or not times[-1]:
        raise table.error(f"'{column.title}' must rise", int(steps.argmin()) + 1)
    _refuse_gaps(table, times)
    line = np.polynomial.Polynomial.fit(rows, times, 1)
    even, step = line(rows), float(line(1) - line(0))
    if rate:
        if abs(step - 1 / rate) > _RATE_TOLERANCE * step + rounding / len(rows):
            cause = f"'{column.title}' shows {1 / step:.4g} rows a second, but --rate says {rate:g}"
            raise table.error(cause, option="--rate")
        if (off := np.abs(times - even)).max() > rounding + step:
            raise table.error("its times are not evenly spaced", int(off.argmax()))
        return rows / rate
    # Taken as they are, rounded times would pass for asynchronous motion.
    only_rounded = np.abs(times - even).max() <= 0.6 * rounding
    if not steps.all():
        cause = f"'{column.title}' must rise"
        if only_rounded and rounding > 1.01 * step:
            cause = (
                f"'{column.title}' is rounded to {rounding:g} s, so its times repeat; give the"
                f" --rate at which it was sampled, which is about {1 / step:.4g} Hz"
            )
        raise table.error(cause, int(steps.argmin()) + 1)
    return step * rows if only_rounded and rounding < 0.95 * step else times


def _last_digit(values: Floats) -> float:
    """Return the largest power of ten of which all these values are whole multiples, or 0."""
    for power in 10.0 ** np.arange(6, -10, -1):
        counts = values / power
        if np.ptp(counts) > 0.5 and np.abs(counts - counts.round()).max() < 1e-3:
            return float(power)
    return 0.0
