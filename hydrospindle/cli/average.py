"""The command `hydrospindle average` splits a transmission's error among its shafts."""

import math
import re
from fractions import Fraction
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, print_records, print_table
from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.records import read_encoder
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.model.arrays import Floats
from hydrospindle.model.measurement import Dialect

_SHOWN = 12


def average(
    file: Path,
    dialect: Dialect,
    teeth: list[str] | None = None,
    ratio: list[str] | None = None,
    per_turn: Annotated[float | None, typer.Option(min=3)] = None,
    orders: Annotated[int | None, typer.Option(min=1, max=500)] = None,
    column: str | None = None,
    angle_column: str | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Split a transmission's error among its shafts, by synchronous averaging.

    For one pair of gears, it also finds the mounting that gives the least error.

    Args:
        file: A record of the error over several turns of the output shaft.
        dialect: How the file is written.
        teeth: The numbers of teeth of a pair of gears, as driver:driven, such as 12:16. Repeat it
            for each pair, starting from the input.
        ratio: A drive's speed divided by the output's, such as 1.37 or 4/3. Give either this or
            --teeth.
        per_turn: The number of rows in one turn of the output, if the file has no angles.
        orders: The highest harmonic to fit for each shaft.
        column: The heading or number of the column that holds the error.
        angle_column: The heading or number of the column of the output's angle, in deg or rad.
        as_json: Print the result as JSON.
    """
    pairs, speeds = _shafts(teeth or [], ratio or [])
    table = read_table(file, dialect)
    angles, record = _record(table, per_turn, column, angle_column)
    turns = (angles[-1] - angles[0]) * len(angles) / (len(angles) - 1) / math.tau
    if (slowest := turns * min(speeds.values())) < 1.999:
        raise table.error(f"holds {slowest:.3g} turns of the slowest shaft; it needs two")
    highest = orders or min(max([50, *(3 * max(pair) for pair in pairs)]), 500)
    content = _analyse(angles, record, speeds, pairs, highest) | {"turns": turns}
    common.report(content, as_json, _print, [table])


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
        match = re.fullmatch(r"\d{1,4}(\.\d{1,12}|/[1-9]\d{0,3})?", text.strip())
        if not (match and Fraction(text)):
            raise MeasurementError(f"--ratio: '{text}' is not like 1.37 or 4/3")
        speeds.insert(0, Fraction(text))
    word, count = ("shaft", len(teeth)) if teeth else ("drive", len(ratios))
    names = [f"{word} {i + 1}" for i in range(count)] if count > 1 else ["input" if teeth else word]
    return pairs, dict(zip([*names, "output"], map(float, speeds), strict=True))


def _record(
    table: MeasuredTable, per_turn: float | None, column: str | None, angle_column: str | None
) -> tuple[Floats, MeasuredColumn]:
    """Return the output's angle in each row, in rad, and the record's column."""
    if (per_turn is None) == (angle_column is None):
        raise table.error("give either --per-turn or --angle-column, to tell the output's angle")
    angle = table.column(angle_column, "--angle-column") if angle_column else None
    others = [c for c in table.numeric if c is not angle and c.kind != "time"]
    others = [table.column(column, "--column")] if column else others
    if len(others) != 1 or others[0] is angle:
        choices = table.choices(c for c in table.numeric if c is not angle)
        raise table.error(f"name the record's --column; {choices}")
    table.use(others[0], "record")
    if len(table.complete(others[0], ", and a record may have no gap")) < 8:
        raise table.error("has under 8 rows")
    if angle is None:
        return math.tau * np.arange(table.rows) / (per_turn or 1), others[0]
    return read_encoder(table, angle, fewest=8)[0], others[0]


def _analyse(
    angles: Floats,
    record: MeasuredColumn,
    speeds: dict[str, float],
    pairs: list[tuple[int, int]],
    highest: int,
) -> Result:

    from hydrospindle.metrology.statistics.averaging import Line, mountings, signal, split_record

    lines, rest = split_record(angles, np.array(record.numbers), speeds, highest)

    def size_of(values: Floats) -> Result:
        return {"rms": np.sqrt(np.mean(values**2)), "peak_to_peak": np.ptp(values)}

    def part(own: list[Line]) -> Result:
        total, harmonics = signal(own, angles), []
        for line in own:
            term = {"amplitude": abs(line.term), "phase_deg": np.angle(line.term, deg=True)}
            harmonics.append({"orders": line.orders, "frequency": line.frequency} | term)
        return size_of(total) | {"harmonics": harmonics}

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
        "residual": size_of(rest),
        "mountings": choices,
        "best_mounting": choices and min(choices, key=lambda each: each["peak_to_peak"])["teeth"],
    }


def _print(content: Result) -> None:
    unit = f", in {content['unit']}" if content["unit"] else ""
    parts = [*content["shafts"], *(content[key] | {"name": key} for key in ("shared", "residual"))]
    columns = {"Source": "name", "Rms": "rms", "Peak to peak": "peak_to_peak"}
    print_records(
        f"The error over {content['turns']:.4g} turns of the output{unit}", parts, columns
    )

    lines = [line for part in parts for line in part.get("harmonics", ())]
    lines.sort(key=lambda line: -line["amplitude"])
    rows = []
    for line in lines[:_SHOWN]:
        if line["amplitude"] > 1e-4 * lines[0]["amplitude"]:
            orders = ", ".join(f"{shaft} x{order}" for shaft, order in line["orders"].items())
            label = f"shared: {orders}" if len(line["orders"]) > 1 else orders
            rows.append([label, line["frequency"], line["amplitude"], f"{line['phase_deg']:.1f}"])
    headings = ["Shaft and order", "Cycles per output turn", "Amplitude", "Phase, deg"]
    print_table("The largest harmonics", rows, headings)

    if (choices := content["mountings"]) and len(choices) == 1:
        print("The numbers of teeth have no common divisor, so every mounting is the same.")
    elif choices:
        marked = [each | {"best": each["teeth"] == content["best_mounting"]} for each in choices]
        columns = {"Teeth": "teeth", "Peak to peak": "peak_to_peak"}
        columns |= {"Mean absolute": "mean_absolute", "Best": "best"}
        print_records("The error with the driven wheel advanced by so many teeth", marked, columns)
        print("Harmonics that the shafts share are assumed not to change with the mounting.")
