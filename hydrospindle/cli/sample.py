"""`hydrospindle sample`."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import print_table
from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable, refuse_totals
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table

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
    upper_limit: Annotated[float | None, typer.Option(help="In the file's unit.")] = None,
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
    skip_rows: common.SkipRows = 0,
) -> None:
    """Mean, variance and reject risk of small samples, and whether they differ."""
    given = [limit for limit in (lower_limit, upper_limit) if limit is not None]
    if not all(map(math.isfinite, given)) or given != sorted(set(given)):
        raise MeasurementError("--lower-limit must be a number below --upper-limit")
    dialect = common.dialect_of(delimiter, decimal, encoding, sheet, skip_rows)
    tables, samples, notes = [read_table(file, dialect) for file in files], [], []
    for table in tables:
        found = _samples(table, column or [], group, position, cumulative)
        prefix = f"{table.path.stem}: " if len(files) > 1 else ""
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
        only = content["samples"][0] if len(samples) == 1 else {}
        common.print_json(only | content | common.inputs(tables, notes))
    else:
        _print(content, confidence)
        common.print_inputs(tables, notes)


def _samples(
    table: MeasuredTable,
    wanted: list[str],
    group: str | None,
    position: str | None,
    cumulative: bool,
) -> list[_Sample]:
    """Split a table's columns of numbers into samples, and each sample into its series."""
    groups = table.column(group, "--group", numeric=False) if group else None
    positions = table.column(position, "--position", numeric=False) if position else None
    columns = [table.column(name, "--column") for name in wanted]
    columns = columns or [c for c in table.numeric if c is not groups and c is not positions]
    if not columns:
        raise table.error("has no column of values")
    if not cumulative:
        refuse_totals(table, columns)
    for text in (c for c in table.columns if c.values is None and not (groups or positions)):
        if 1 < len(set(text.cells)) <= len(text.cells) / 2:
            table.notes.append(f"'{text.name}' is ignored; --group or --position would use it.")
    labels, places = _labels(table, groups, "group"), _labels(table, positions, "position")
    found: dict[tuple[int, str], _Sample] = {}
    for column in dict.fromkeys(columns):
        table.use(column, "sample")
        _note_empty_cells(table, column, cumulative)
        rows = zip(column.values or (), labels, places, strict=True)
        for row, (value, label, place) in enumerate(rows):
            if math.isnan(value):
                continue
            for own, cell in ((groups, label), (positions, place)):
                if own and not cell:
                    raise table.error(f"'{own.name}' is empty", row)
            if (key := (column.number, label)) not in found:
                name = label if label and len(columns) == 1 else f"{column.name} {label}".strip()
                found[key] = _Sample(name, column.unit, {})
            found[key].series.setdefault(place, []).append(value)
    for each in found.values():
        for place, values in each.series.items():
            if cumulative:
                values[:] = [float(f"{b - a:.12g}") for a, b in pairwise(values)]
            if len(values) < 2:
                where = f"'{each.name}' at position '{place}'" if place else f"'{each.name}'"
                raise table.error(f"{where} has under two values, which give no variance")
    return list(found.values())


def _labels(table: MeasuredTable, column: MeasuredColumn | None, role: str) -> Sequence[str]:
    """Return each row's label in a column of groups or positions; empty if there is none."""
    if column is None:
        return [""] * table.rows
    table.use(column, role)
    return column.labels


def _note_empty_cells(table: MeasuredTable, column: MeasuredColumn, cumulative: bool) -> None:
    """Note the cells without a value. Blank ones below a column's end only make it shorter."""
    values = column.values or []
    last = next(row for row in reversed(range(len(values))) if not math.isnan(values[row]))
    empty = [row for row, value in enumerate(values) if math.isnan(value)]
    if cumulative and empty and empty[0] < last:
        raise table.error(f"'{column.name}' is empty, which would join two steps", empty[0])
    if count := sum(row < last or bool(column.cells and column.cells[row]) for row in empty):
        table.notes.append(f"Left out of '{column.name}', as empty: {count} of its cells.")


def _analyse(
    samples: list[_Sample],
    lower: float | None,
    upper: float | None,
    confidence: float,
    placed: bool,
) -> dict[str, Any]:
    import numpy as np

    from hydrospindle.metrology.statistics import samples as statistics
    from hydrospindle.metrology.statistics.samples import Moments

    rows = []
    for each in samples:
        series = {place: np.array(values) for place, values in each.series.items()}
        row = statistics.describe(
            np.concatenate(list(series.values())), statistics.RejectLimits(lower, upper), confidence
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
        title = ", ".join(filter(None, (row["name"], row["unit"]))) + f": {row['count']} values"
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
