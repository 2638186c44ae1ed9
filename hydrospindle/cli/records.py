"""`hydrospindle orbit` and `hydrospindle vibration`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from hydrospindle.cli import common
from hydrospindle.metrology.reading.errors import MeasurementError, blaming_file
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.units import read_sensitivity
from hydrospindle.model.measurement import RecordOptions

_Rate = Annotated[str | None, typer.Option(help="The sampling rate, such as 5kHz.")]
_ORBIT_SIZES = (
    "run_out",
    "part_roundness",
    "mean_radius",
    "radius_deviation",
    "ellipse_major",
    "ellipse_minor",
)


def _hertz(text: str | None, option: str) -> float | None:
    return common.quantity(text, option, "SPEED", positive=True) / math.tau if text else None


@common.refusing
def orbit(
    file: Annotated[Path, typer.Argument(help="Two probes, with the angle or the time.")],
    speed: Annotated[
        str | None, typer.Option(help="Such as 1500rpm; negative if it turns from +y to +x.")
    ] = None,
    direction: Annotated[str, typer.Option(help="The tool's, from +x toward +y.")] = "0deg",
    as_json: common.AsJson = False,
    rate: _Rate = None,
    x_column: Annotated[str | None, typer.Option(help="The x probe's heading or place.")] = None,
    y_column: Annotated[str | None, typer.Option(help="The y probe's heading or place.")] = None,
    unit: Annotated[
        str | None, typer.Option(help="The probes' unit, if the heading has none: um, mm, mil.")
    ] = None,
    scale: Annotated[
        str | None, typer.Option(help="For voltages: the length of one volt, such as 0.2mm.")
    ] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
    skip_rows: common.SkipRows = 0,
) -> None:
    """Error motion, run-out and orbit statistics from two probes at right angles."""
    from hydrospindle.metrology.error_motion import motion_tables
    from hydrospindle.metrology.reading.records import read_probes
    from hydrospindle.metrology.records import by_angle
    from hydrospindle.model.spindle import Machining

    how = Machining(common.quantity(direction, "--direction", "ANGLE"))
    options = RecordOptions(
        common.dialect_of(delimiter, decimal, encoding, sheet, skip_rows),
        (x_column, y_column),
        unit,
        _hertz(rate, "--rate"),
        common.quantity(speed, "--speed", "SPEED") if speed else None,
        common.length(scale, "--scale") if scale else None,
    )
    table = read_table(file, options.dialect)
    with blaming_file(file):
        turns = by_angle(read_probes(table, options))
    tables = motion_tables(turns.record, turns.speed, 0j, how)
    found = (
        tables["error_motion"]
        .drop(columns=["status", "warnings", "rest_x", "rest_y"])
        .iloc[0]
        .to_dict()
    )
    rpm = turns.speed * 30 / math.pi if options.speed else None
    if as_json:
        found["spectrum"] = tables["orbit_spectrum"].to_dict("records")
        given = {"turns": len(turns.record), "speed_rpm": rpm}
        common.print_json(given | found | common.inputs([table], turns.notes))
        return
    kinds = ("synchronous", "asynchronous", "total")
    rows = [
        [way, *(round(found[f"{way}_{kind}"] * 1e6, 4) for kind in kinds)]
        for way in ("fixed", "rotating")
    ]
    title = f"Error motion in um, over {len(turns.record)} turns"
    if rpm:
        title += f" at {rpm:.6g} rpm"
    common.print_table(title, ["Sensitive direction", *(kind.title() for kind in kinds)], rows)
    sizes = ([key.replace("_", " "), round(found[key] * 1e6, 4)] for key in _ORBIT_SIZES)
    common.print_table("In um", [], sizes)
    print("The radius counts from the probes' zero, so zero them with the spindle at rest.")
    common.print_inputs([table], turns.notes)


@common.refusing
def vibration(
    file: Annotated[Path, typer.Argument(help="An accelerometer's record.")],
    lowest: Annotated[str, typer.Option(help="The lower end of the bands.")] = "2Hz",
    as_json: common.AsJson = False,
    rate: _Rate = None,
    column: Annotated[str | None, typer.Option(help="The signal's heading or place.")] = None,
    unit: Annotated[
        str | None, typer.Option(help="The signal's unit, if the heading has none: m/s2, g, V.")
    ] = None,
    sensitivity: Annotated[
        str | None, typer.Option(help="For a voltage: the accelerometer's, such as 100mV/g.")
    ] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
    skip_rows: common.SkipRows = 0,
) -> None:
    """Rms values, peaks and spectra of acceleration, velocity and displacement."""
    from hydrospindle.metrology import records as measured
    from hydrospindle.metrology.reading.records import read_acceleration

    try:
        volts = None if sensitivity is None else read_sensitivity(sensitivity)
    except ValueError as error:
        raise MeasurementError(f"--sensitivity: {error}") from None
    dialect = common.dialect_of(delimiter, decimal, encoding, sheet, skip_rows)
    options = RecordOptions(dialect, (column,), unit, _hertz(rate, "--rate"), sensitivity=volts)
    start, table = _hertz(lowest, "--lowest") or 0.0, read_table(file, dialect)
    with blaming_file(file):
        tables = measured.vibration(*read_acceleration(table, options), start)
    if as_json:
        rows = {row.pop("quantity"): row for row in tables["vibration"].to_dict("records")}
        spectrum = {"spectrum": tables["vibration_spectrum"].to_dict("list")}
        common.print_json(rows | spectrum | common.inputs([table]))
        return
    units = (("m/s2", 1), ("mm/s", 1e3), ("um", 1e6))
    lines = (
        [
            f"{row.quantity}, {name}",
            f"{row.from_hz:.3g} to {row.to_hz:.5g}",
            *(factor * value for value in (row.rms, row.peak, row.line)),
            row.line_hz,
        ]
        for row, (name, factor) in zip(tables["vibration"].itertuples(), units, strict=True)
    )
    common.print_table(
        "Vibration", ["", "Band, Hz", "Rms", "Peak", "Largest line", "At, Hz"], lines
    )
    common.print_inputs([table])
