"""`hydrospindle orbit` and `hydrospindle vibration`."""

import math
from pathlib import Path
from typing import Annotated

import typer

from hydrospindle.measurement.commands import common
from hydrospindle.measurement.reading.options import naming
from hydrospindle.measurement.reading.records import RecordOptions, read_acceleration, read_probes

_Rate = Annotated[
    str | None, typer.Option(help="Rows a second, such as 5kHz, if there is no time.")
]


def _hertz(text: str | None, option: str) -> float | None:
    return common.quantity(text, option, "SPEED", positive=True) / math.tau if text else None


@common.refusing
def orbit(
    file: Annotated[Path, typer.Argument(help="Two probes, with the angle or the time.")],
    speed: Annotated[
        str | None, typer.Option(help="Such as 1500rpm; negative if it turns from +y to +x.")
    ] = None,
    direction: Annotated[str, typer.Option(help="Of the tool, from +x toward +y.")] = "0deg",
    as_json: common.AsJson = False,
    rate: _Rate = None,
    x_column: str | None = None,
    y_column: str | None = None,
    unit: Annotated[str | None, typer.Option(help="Of the probes: um, mm, inch.")] = None,
    scale: Annotated[
        str | None, typer.Option(help="Or the length of one volt, such as 0.2mm.")
    ] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Error motion, run-out and orbit statistics from two probes at right angles."""
    from hydrospindle.model.spindle import Machining
    from hydrospindle.spindle.measured import by_angle
    from hydrospindle.spindle.motion_tables import motion_tables

    turning = common.quantity(speed, "--speed", "SPEED") if speed else None
    how = Machining(common.quantity(direction, "--direction", "ANGLE"))
    dialect, length = (
        common.dialect_of(delimiter, decimal, encoding, sheet),
        scale and common.length(scale, "--scale"),
    )
    options = RecordOptions(
        dialect, (x_column, y_column), unit, _hertz(rate, "--rate"), turning, length or None
    )
    with naming(file):
        record, ratio = by_angle(read_probes(file, options))
    tables = motion_tables(record, turning or 1.0, 0j, how)
    found = (
        tables["error_motion"]
        .drop(columns=["status", "warnings", "rest_x", "rest_y"])
        .iloc[0]
        .to_dict()
    )
    given = {"turns": len(record), "speed_rpm": turning and turning * ratio * 30 / math.pi}
    if as_json:
        common.print_json(given | found | {"spectrum": tables["orbit_spectrum"].to_dict("records")})
        return
    kinds = ("synchronous", "asynchronous", "total")
    rows = [
        [way, *(round(found[f"{way}_{kind}"] * 1e6, 4) for kind in kinds)]
        for way in ("fixed", "rotating")
    ]
    title = f"Error motion in um, over {len(record)} turns" + (
        f" at {given['speed_rpm']:.6g} rpm" if turning else ""
    )
    common.print_table(title, ["Sensitive direction", *(kind.title() for kind in kinds)], rows)
    others = (
        "run_out",
        "part_roundness",
        "mean_radius",
        "radius_deviation",
        "ellipse_major",
        "ellipse_minor",
    )
    common.print_table(
        "In um", [], ([key.replace("_", " "), round(found[key] * 1e6, 4)] for key in others)
    )
    print("The radius counts from the probes' zero: for the monograph's, zero them at rest.")


@common.refusing
def vibration(
    file: Annotated[Path, typer.Argument(help="An accelerometer's record.")],
    lowest: Annotated[str, typer.Option(help="The lower end of the bands.")] = "2Hz",
    as_json: common.AsJson = False,
    rate: _Rate = None,
    column: Annotated[str | None, typer.Option(help="That of the acceleration.")] = None,
    unit: Annotated[str | None, typer.Option(help="m/s2 or g.")] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Rms values and spectra of acceleration, velocity and displacement."""
    import numpy as np

    from hydrospindle.spindle import measured

    options = RecordOptions(
        common.dialect_of(delimiter, decimal, encoding, sheet),
        (column,),
        unit,
        _hertz(rate, "--rate"),
    )
    per_second, values = read_acceleration(file, options)
    tables = measured.vibration(per_second, np.array(values), _hertz(lowest, "--lowest") or 0.0)
    if as_json:
        rows = {row.pop("quantity"): row for row in tables["vibration"].to_dict("records")}
        common.print_json(rows | {"spectrum": tables["vibration_spectrum"].to_dict("list")})
        return
    shown = zip(
        tables["vibration"].itertuples(), (("m/s2", 1), ("mm/s", 1e3), ("um", 1e6)), strict=True
    )
    lines = (
        [
            f"{r.quantity}, {name}",
            f"{r.from_hz:.3g} to {r.to_hz:.5g}",
            r.rms * f,
            r.peak * f,
            r.line * f,
            r.line_hz,
        ]
        for r, (name, f) in shown
    )
    common.print_table(
        "Vibration", ["", "Band, Hz", "Rms", "Peak", "Largest line", "At, Hz"], lines
    )
