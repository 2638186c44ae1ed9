"""The commands `hydrospindle orbit` and `hydrospindle vibration` analyse records in time."""

import math
from pathlib import Path

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, print_table
from hydrospindle.metrology.reading.errors import blaming_file
from hydrospindle.metrology.reading.records import read_acceleration, read_probes
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.units import read_sensitivity, unit_registry
from hydrospindle.model.measurement import Dialect, RecordOptions

_NOT_MEASURED = ["status", "warnings", "rest_x", "rest_y"]
_ORBIT_SIZES = {
    "run_out": "run-out",
    "part_roundness": "roundness of the workpiece",
    "mean_radius": "mean radius of the orbit",
    "radius_deviation": "standard deviation of that radius",
    "ellipse_major": "major semi-axis of the 3-sigma ellipse",
    "ellipse_minor": "minor semi-axis of the 3-sigma ellipse",
}


def _hertz(text: str | None, option: str) -> float | None:
    return common.quantity(text, option, "SPEED", positive=True) / math.tau if text else None


def orbit(
    file: Path,
    dialect: Dialect,
    speed: str | None = None,
    direction: str = "0deg",
    rate: str | None = None,
    x_column: str | None = None,
    y_column: str | None = None,
    unit: str | None = None,
    scale: str | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Find a spindle's error motion, run-out and orbit from two probes at right angles.

    Args:
        file: A table of both probes' readings, with the spindle's angle or the time.
        dialect: How the file is written.
        speed: The spindle's speed, such as 1500rpm. It is negative if it turns from +y toward +x.
        direction: The direction of the tool, from +x toward +y. This is the fixed sensitive
            direction.
        rate: The sampling rate, such as 5kHz, if the file has no times.
        x_column: The heading or number of the column of the x probe.
        y_column: The heading or number of the column of the y probe.
        unit: The probes' unit, such as um, mm or mil, if their headings give none.
        scale: The displacement that one volt stands for, such as 0.2mm, if the file holds voltages.
        as_json: Print the result as JSON, in SI units.
    """
    from hydrospindle.metrology.error_motion import motion_tables
    from hydrospindle.metrology.records import by_angle
    from hydrospindle.model.spindle import Machining

    how = Machining(common.quantity(direction, "--direction", "ANGLE"))
    options = RecordOptions(
        dialect,
        (x_column, y_column),
        unit,
        _hertz(rate, "--rate"),
        common.quantity(speed, "--speed", "SPEED") if speed else None,
        common.quantity(scale, "--scale") if scale else None,
    )
    table = read_table(file, options.dialect)
    with blaming_file(file):
        turns = by_angle(read_probes(table, options))
    tables = motion_tables(turns.record, turns.speed, 0j, how)
    (found,) = tables["error_motion"].drop(columns=_NOT_MEASURED).to_dict("records")
    rpm = turns.speed * 30 / math.pi if options.speed else None
    found = {"turns": len(turns.record), "speed_rpm": rpm} | found
    found["spectrum"] = tables["orbit_spectrum"].to_dict("records")
    common.report(found, as_json, _print_orbit, [table], turns.notes)


def _print_orbit(found: Result) -> None:
    kinds, ways = ("synchronous", "asynchronous", "total"), ("fixed", "rotating")
    rows = [[way, *(round(found[f"{way}_{kind}"] * 1e6, 4) for kind in kinds)] for way in ways]
    speed = f" at {found['speed_rpm']:.6g} rpm" if found["speed_rpm"] else ""
    title = f"Error motion in um, over {found['turns']} turns{speed}"
    print_table(title, rows, ["Sensitive direction", *map(str.title, kinds)])
    sizes = [(label, round(found[key] * 1e6, 4)) for key, label in _ORBIT_SIZES.items()]
    print_table("The orbit, in um", sizes)
    print("The radius is measured from the probes' zero, so zero them with the spindle at rest.")


def vibration(
    file: Path,
    dialect: Dialect,
    lowest: str = "2Hz",
    rate: str | None = None,
    column: str | None = None,
    unit: str | None = None,
    sensitivity: str | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Find the rms, peak and spectrum of acceleration, velocity and displacement.

    Args:
        file: A table of an accelerometer's readings.
        dialect: How the file is written.
        lowest: The lowest frequency to analyse.
        rate: The sampling rate, such as 5kHz, if the file has no times.
        column: The heading or number of the column of readings.
        unit: The unit of the readings, such as m/s2, g or V, if their heading gives none.
        sensitivity: The accelerometer's sensitivity, such as 100mV/g, if the file holds voltages.
        as_json: Print the result as JSON, in SI units.
    """
    from hydrospindle.metrology import records as measured

    with common.blaming_flag("--sensitivity"):
        volts = None if sensitivity is None else read_sensitivity(sensitivity)
    options = RecordOptions(dialect, (column,), unit, _hertz(rate, "--rate"), sensitivity=volts)
    start, table = _hertz(lowest, "--lowest") or 0.0, read_table(file, dialect)
    with blaming_file(file):
        tables = measured.vibration(*read_acceleration(table, options), start)
    found = {row.pop("quantity"): row for row in tables["vibration"].to_dict("records")}
    found["spectrum"] = tables["vibration_spectrum"].to_dict("list")
    common.report(found, as_json, _print_vibration, [table])


def _print_vibration(found: Result) -> None:
    rows = []
    for name, unit in {"acceleration": "m/s^2", "velocity": "mm/s", "displacement": "um"}.items():
        row = found[name]
        factor = unit_registry().Quantity(1.0, row["unit"]).m_as(unit)
        levels = (factor * row[key] for key in ("rms", "peak", "line"))
        band = f"{row['from_hz']:.3g} to {row['to_hz']:.5g}"
        rows.append([f"{name}, {unit}", band, *levels, row["line_hz"]])
    print_table("Vibration", rows, ["", "Band, Hz", "Rms", "Peak", "Largest line", "At, Hz"])
