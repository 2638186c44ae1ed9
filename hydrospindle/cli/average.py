"""`hydrospindle average`."""

import math
import re
from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import print_table
from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table

if TYPE_CHECKING:
    from hydrospindle.model.arrays import Floats

_SHOWN = 12


@common.refusing
def average(
    file: Annotated[Path, typer.Argument(help="A record over several turns of the output.")],
    teeth: Annotated[
        list[str] | None,
        typer.Option(help="A pair of gears, driver:driven, as 12:16; from the input on."),
    ] = None,
    ratio: Annotated[
        list[str] | None, typer.Option(help="Or a drive's speed over the output's, as 1.37 or 4/3.")
    ] = None,
    per_turn: Annotated[
        float | None,
        typer.Option(min=3, help="Rows to a turn of the output, if there are no angles."),
    ] = None,
    orders: Annotated[
        int | None, typer.Option(min=1, max=500, help="The highest harmonic of each shaft.")
    ] = None,
    as_json: common.AsJson = False,
    column: Annotated[str | None, typer.Option(help="The record's heading or place.")] = None,
    angle_column: Annotated[
        str | None, typer.Option(help="The column of the output's angle, in deg or rad.")
    ] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
    skip_rows: common.SkipRows = 0,
) -> None:
    """Split a record among its shafts by synchronous averaging, and name the best mounting."""
    pairs, speeds = _shafts(teeth or [], ratio or [])
    table = read_table(file, common.dialect_of(delimiter, decimal, encoding, sheet, skip_rows))
    angles, record = _record(table, per_turn, column, angle_column)
    turns = (angles[-1] - angles[0]) * len(angles) / (len(angles) - 1) / math.tau
    if turns * min(speeds.values()) < 1.999:
        raise table.error(
            f"holds {turns * min(speeds.values()):.3g} turns of the slowest shaft; it needs two"
        )
    highest = orders or min(max([50, *(3 * max(pair) for pair in pairs)]), 500)
    content = _analyse(angles, record, speeds, pairs, highest) | {"turns": turns}
    if as_json:
        common.print_json(content | common.inputs([table]))
    else:
        _print(content)
        common.print_inputs([table])


def _shafts(teeth: list[str], ratios: list[str]) -> tuple[list[tuple[int, int]], dict[str, float]]:
    """Return the pairs of gears, and each shaft's speed over the output's, from the input on."""
    if bool(teeth) == bool(ratios) or len(teeth + ratios) > 4:
        raise MeasurementError("give --teeth for gears or --ratio for a drive, up to four times")
    pairs, speeds = list[tuple[int, int]](), [Fraction(1)]
    for text in reversed(teeth):
        if not (match := re.fullmatch(r"([1-9]\d{0,3}) ?[:/] ?([1-9]\d{0,3})", text.strip())):
            raise MeasurementError(f"--teeth: '{text}' is not like 12:16")
        pairs.insert(0, (int(match[1]), int(match[2])))
        speeds.insert(0, speeds[0] * pairs[0][1] / pairs[0][0])
    for text in reversed(ratios):
        if not re.fullmatch(r"\d{1,4}(\.\d{1,12}|/[1-9]\d{0,3})?", text.strip()) or not Fraction(
            text
        ):
            raise MeasurementError(f"--ratio: '{text}' is not like 1.37 or 4/3")
        speeds.insert(0, Fraction(text))
    word, count = ("shaft", len(teeth)) if teeth else ("drive", len(ratios))
    names = [f"{word} {i + 1}" for i in range(count)] if count > 1 else ["input" if teeth else word]
    return pairs, dict(zip([*names, "output"], map(float, speeds), strict=True))


def _record(
    table: MeasuredTable, per_turn: float | None, column: str | None, angle_column: str | None
) -> tuple["Floats", MeasuredColumn]:
    """Return the output's angle in each row, in rad, and the record's column."""
    import numpy as np

    from hydrospindle.metrology.reading.records import read_encoder

    if (per_turn is None) == (angle_column is None):
        raise table.error(
            "give either --per-turn or --angle-column, to say how far the output turns"
        )
    angle = table.column(angle_column, "--angle-column") if angle_column else None
    others = (
        [table.column(column, "--column")]
        if column
        else [c for c in table.numeric if c is not angle and c.kind != "time"]
    )
    if len(others) != 1 or others[0] is angle:
        choices = table.choices(c for c in table.numeric if c is not angle)
        raise table.error(f"choose the record's --column; {choices}")
    table.use(others[0], "record")
    if len(table.complete(others[0], ", and a record may have no gap")) < 8:
        raise table.error("has under 8 rows")
    if angle is None:
        return math.tau * np.arange(table.rows) / (per_turn or 1), others[0]
    return read_encoder(table, angle, fewest=8)[0], others[0]


def _analyse(
    angles: "Floats",
    record: MeasuredColumn,
    speeds: dict[str, float],
    pairs: list[tuple[int, int]],
    highest: int,
) -> dict[str, Any]:
    import numpy as np

    from hydrospindle.metrology.statistics.averaging import Line, mountings, signal, split_record

    lines, rest = split_record(angles, np.array(record.numbers), speeds, highest)

    def part(own: list[Line]) -> dict[str, Any]:
        total = signal(own, angles)
        harmonics = [
            {
                "orders": e.orders,
                "frequency": e.frequency,
                "amplitude": abs(e.term),
                "phase_deg": np.angle(e.term, deg=True),
            }
            for e in own
        ]
        return {
            "rms": np.sqrt(np.mean(total**2)),
            "peak_to_peak": np.ptp(total),
            "harmonics": harmonics,
        }

    shafts = [
        {"name": name, "speed": speed, **part([e for e in lines if set(e.orders) == {name}])}
        for name, speed in speeds.items()
    ]
    choices = None
    if len(pairs) == 1:
        errors = mountings(lines, "output", pairs[0])
        choices = [
            {"teeth": n, "peak_to_peak": np.ptp(e), "mean_absolute": np.abs(e).mean()}
            for n, e in enumerate(errors)
        ]
    return {
        "unit": record.unit,
        "shafts": shafts,
        "shared": part([line for line in lines if len(line.orders) > 1]),
        "residual": {"rms": np.sqrt(np.mean(rest**2)), "peak_to_peak": np.ptp(rest)},
        "mountings": choices,
        "best_mounting": choices and min(choices, key=lambda each: each["peak_to_peak"])["teeth"],
    }


def _print(content: dict[str, Any]) -> None:
    unit = f", {content['unit']}" if content["unit"] else ""
    parts = {each["name"]: each for each in content["shafts"]} | {
        key: content[key] for key in ("shared", "residual")
    }
    rows = ([name, part["rms"], part["peak_to_peak"]] for name, part in parts.items())
    print_table(
        f"Over {content['turns']:.4g} turns of the output{unit}",
        ["Part", "Rms", "Peak to peak"],
        rows,
    )
    lines = sorted(
        (e for part in parts.values() for e in part.get("harmonics", ())),
        key=lambda e: -e["amplitude"],
    )
    print_table(
        "The largest harmonics",
        ["Shaft and order", "Per output turn", "Amplitude", "Phase, deg"],
        (
            [
                ("shared: " if len(e["orders"]) > 1 else "")
                + ", ".join(f"{n} x{k}" for n, k in e["orders"].items()),
                e["frequency"],
                e["amplitude"],
                f"{e['phase_deg']:.1f}",
            ]
            for e in lines[:_SHOWN]
            if e["amplitude"] > 1e-4 * lines[0]["amplitude"]
        ),
    )
    if (choices := content["mountings"]) and len(choices) == 1:
        print("The numbers of teeth have no common divisor, so every mounting is the same.")
    elif choices:
        rows = (
            [
                e["teeth"],
                e["peak_to_peak"],
                e["mean_absolute"],
                "best" if e["teeth"] == content["best_mounting"] else "",
            ]
            for e in choices
        )
        print_table(
            "With the driven wheel turned forward",
            ["Teeth", "Peak to peak", "Mean absolute", ""],
            rows,
        )
        print("The shared harmonics are taken to stay as they are, though a part of them moves.")
