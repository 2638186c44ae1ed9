"""`hydrospindle sample`."""

import math
from itertools import combinations, pairwise
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from hydrospindle.measurement.commands import common
from hydrospindle.measurement.commands.common import print_table
from hydrospindle.measurement.reading.options import MeasurementError
from hydrospindle.measurement.reading.table import Column, Table, read_table

_ALL_PAIRS_UP_TO = 8
_MOST_SAMPLES = 200


class _Sample(NamedTuple):
    name: str
    unit: str
    series: dict[str, list[float]]


@common.refusing
def sample(
    files: Annotated[list[Path], typer.Argument(help="Each column of numbers is a sample.")],
    as_json: common.AsJson = False,
    lower_limit: Annotated[float | None, typer.Option(help="In the file's unit.")] = None,
    upper_limit: Annotated[float | None, typer.Option(help="Likewise.")] = None,
    confidence: common.Confidence = 0.95,
    column: Annotated[list[str] | None, typer.Option(help="Take only these columns.")] = None,
    group: Annotated[
        str | None, typer.Option(help="A column that names each row's sample.")
    ] = None,
    position: Annotated[
        str | None, typer.Option(help="A column that names each row's series.")
    ] = None,
    cumulative: Annotated[
        bool, typer.Option("--cumulative", help="Take the steps between the readings.")
    ] = False,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Mean, variance and reject risk of small samples, and whether they differ."""
    given = [limit for limit in (lower_limit, upper_limit) if limit is not None]
    if not all(map(math.isfinite, given)) or given != sorted(set(given)):
        raise MeasurementError("--lower-limit must be a number below --upper-limit")
    samples, notes = [], list[str]()
    for file in files:
        table = read_table(file, common.dialect_of(delimiter, decimal, encoding, sheet))
        found = _samples(table, column or [], group, position, cumulative, notes)
        prefix = f"{file.stem}: " * (len(files) > 1)
        samples += [each._replace(name=prefix + each.name) for each in found]
    if len(samples) > _MOST_SAMPLES:
        raise MeasurementError(f"there are {len(samples):,} samples; the limit is {_MOST_SAMPLES}")
    if len({each.unit for each in samples}) > 1 and given:
        raise MeasurementError(
            "the samples differ in unit, so no limit suits all; choose a --column"
        )
    if len({each.unit for each in samples}) > 1:
        notes.append("Samples in different units are not compared.")
    content = _analyse(samples, lower_limit, upper_limit, confidence, position is not None)
    if as_json:
        common.print_json(
            (content["samples"][0] if len(samples) == 1 else {}) | content | {"notes": notes}
        )
    else:
        _print(content, confidence)
        common.print_notes(notes)


def _samples(
    table: Table,
    wanted: list[str],
    group: str | None,
    position: str | None,
    cumulative: bool,
    notes: list[str],
) -> list[_Sample]:
    def labels(name: str | None, option: str) -> Column | None:
        return table.column(name, option, numeric=False) if name else None

    groups, positions = labels(group, "--group"), labels(position, "--position")
    columns = [table.column(name, "--column") for name in wanted]
    columns = columns or [c for c in table.numeric if c is not groups and c is not positions]
    if not columns:
        raise table.error("has no column of values")
    notes += [f"{table.path}: {note}" for note in table.notes]
    for text in (c for c in table.columns if c.values is None and not (groups or positions)):
        if 1 < len(set(text.cells)) <= len(text.cells) / 2:
            notes.append(
                f"{table.path}: '{text.name}' is ignored; --group or --position would use it."
            )
    found: dict[tuple[int, str], _Sample] = {}
    for column in columns:
        values = column.values or []
        last = max(row for row, value in enumerate(values) if not math.isnan(value))
        if empty := [row for row in range(last) if math.isnan(values[row])]:
            if cumulative:
                raise table.error(f"'{column.name}' is empty, which would join two steps", empty[0])
            notes.append(f"{table.path}: '{column.name}' has {len(empty)} empty cells, left out.")
        for row, value in enumerate(values):
            if not math.isnan(value):
                label, place = (_label(table, each, row) for each in (groups, positions))
                name = " ".join(
                    filter(None, (column.name * (len(columns) > 1 or not label), label))
                )
                own = found.setdefault((column.number, label), _Sample(name, column.unit, {}))
                own.series.setdefault(place, []).append(value)
    for each in found.values():
        for place, values in each.series.items():
            if cumulative:
                values[:] = [float(f"{b - a:.12g}") for a, b in pairwise(values)]
            if len(values) < 2:
                where = f"'{each.name}'" + f" at position '{place}'" * bool(place)
                raise table.error(f"{where} has under two values, which give no variance")
    return list(found.values())


def _label(table: Table, column: Column | None, row: int) -> str:
    if column is None:
        return ""
    if not column.cells[row]:
        raise table.error(f"'{column.name}' is empty", row)
    return column.cells[row] if column.values is None else f"{column.values[row]:.12g}"


def _analyse(
    samples: list[_Sample],
    lower: float | None,
    upper: float | None,
    confidence: float,
    placed: bool,
) -> dict[str, Any]:
    import numpy as np

    from hydrospindle.measurement.statistics import samples as statistics
    from hydrospindle.measurement.statistics.samples import Moments

    rows = []
    for each in samples:
        series = {place: np.array(values) for place, values in each.series.items()}
        row = statistics.describe(
            np.concatenate(list(series.values())), statistics.Limits(lower, upper), confidence
        )
        positions = statistics.by_position(series) if placed and len(series) > 1 else None
        rows.append({"name": each.name, "unit": each.unit, **row, "positions": positions})

    def moments(row: dict[str, Any], source: dict[str, Any]) -> Moments:
        return Moments(row["count"], source["mean"], source["variance"])

    comparisons = []
    for a, b in combinations(rows, 2) if len(rows) <= _ALL_PAIRS_UP_TO else pairwise(rows):
        if a["unit"] == b["unit"]:
            tests = statistics.compare(moments(a, a), moments(b, b))
            kernels = [moments(r, r["kernel_estimate"]) for r in (a, b) if r["kernel_estimate"]]
            tests["kernel_t"] = statistics.papers_t(*kernels) if len(kernels) == 2 else None
            comparisons.append({"first": a["name"], "second": b["name"], **tests})
    return {"confidence": confidence, "samples": rows, "comparisons": comparisons}


def _print(content: dict[str, Any], confidence: float) -> None:
    def percent(share: float | None) -> str | None:
        return None if share is None else f"{100 * share:.3g} %"

    def interval(ends: list[float]) -> str:
        return f"{ends[0]:.6g} to {ends[1]:.6g}"

    for row in content["samples"]:
        kernel = row["kernel_estimate"] or {}
        lines = [
            [
                "mean",
                f"{row['mean']:.8g}",
                interval(row["mean_interval"]),
                f"{kernel['mean']:.8g}" if kernel else None,
            ],
            [
                "variance",
                row["variance"],
                interval(row["variance_interval"]),
                kernel.get("variance"),
            ],
            ["standard deviation", row["standard_deviation"]],
        ]
        if row["reject_risk"] is not None:
            lines += [
                [
                    "reject risk, if normal",
                    percent(row["reject_risk"]),
                    None,
                    percent(kernel.get("reject_risk")),
                ],
                ["the same, allowing for the small sample", percent(row["predictive_reject_risk"])],
                ["rejects in the sample", row["rejects"]],
            ]
        title = f"{row['name']}{', ' * bool(row['unit'])}{row['unit']}: {row['count']} values"
        print_table(
            title, ["", "Estimate", f"{100 * confidence:g} % interval", "Papers' kernel*"], lines
        )
        if placed := row["positions"]:
            lines = [
                [s["position"], s["count"], s["mean"], s["variance"]] for s in placed["series"]
            ]
            lines += [["within positions", None, None, placed["variance_within"]]]
            lines += [["between positions", None, None, placed["variance_between"]]]
            lines += [["combined", row["count"], placed["mean"], placed["variance"]]]
            title = "By position" + (
                f" (that their means are equal: p = {placed['p']:.2g})"
                if placed["p"] is not None
                else ""
            )
            print_table(title, ["Position", "Values", "Mean", "Variance"], lines)
    if content["comparisons"]:
        lines = []
        for pair in content["comparisons"]:
            p = [pair[test] and pair[test]["p"] for test in ("welch", "student", "fisher")]
            shown = [None if each is None else f"{each:.2g}" for each in p]
            differ = [None if each is None else bool(each < 1 - confidence) for each in p]
            lines.append(
                [
                    f"{pair['first']} / {pair['second']}",
                    pair["difference"],
                    differ[0],
                    *shown[:2],
                    differ[2],
                    shown[2],
                ]
            )
        headings = [
            "Pair",
            "Difference",
            "Means differ",
            "Welch p",
            "Student p",
            "Variances differ",
            "Fisher p",
        ]
        print_table("Comparisons, two-sided", headings, lines)
    print("* For comparison only: it depends on the values' order, and understates their scatter.")
