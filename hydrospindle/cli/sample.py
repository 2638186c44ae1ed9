"""The command `hydrospindle sample` gives the statistics of small samples of inspected parts."""

import math
from collections.abc import Sequence
from itertools import combinations, pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, print_table
from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable, refuse_totals
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.model.measurement import Dialect

_ALL_PAIRS_UP_TO = 8
_MOST_SAMPLES = 200


class _Sample(NamedTuple):
    name: str
    unit: str
    series: dict[str, list[float]]


def sample(
    files: list[Path],
    dialect: Dialect,
    lower_limit: float | None = None,
    upper_limit: float | None = None,
    confidence: common.Confidence = 0.95,
    column: list[str] | None = None,
    group: str | None = None,
    position: str | None = None,
    cumulative: bool = False,
    as_json: common.AsJson = False,
) -> None:
    """Find the mean, variance and reject risk of small samples, and test whether they differ.

    Args:
        files: Tables in which each column of numbers is a sample.
        dialect: How the file is written.
        lower_limit: A part below this value, in the file's unit, is a reject.
        upper_limit: A part above this value, in the file's unit, is a reject.
        confidence: The confidence level of intervals and tests.
        column: Take only the column with this heading or number. Repeat it for several.
        group: The column that names the sample to which each row belongs.
        position: The column that names where each row was measured. The variance is then split into
            that within positions and that between them.
        cumulative: The readings are running totals, so analyse the steps between them.
        as_json: Print the result as JSON.
    """
    given = [limit for limit in (lower_limit, upper_limit) if limit is not None]
    if not all(map(math.isfinite, given)) or given != sorted(set(given)):
        raise MeasurementError("--lower-limit must be a number below --upper-limit")
    tables, samples, notes = [read_table(file, dialect) for file in files], [], []
    for table in tables:
        found = _samples(table, column or [], group, position, cumulative)
        prefix = f"{table.path.stem}: " if len(files) > 1 else ""
        samples += [each._replace(name=prefix + each.name) for each in found]
    if len(samples) > _MOST_SAMPLES:
        raise MeasurementError(f"there are {len(samples):,} samples; the limit is {_MOST_SAMPLES}")
    if len({each.unit for each in samples}) > 1:
        if given:
            raise MeasurementError(
                "the samples differ in unit, so no limit suits all; choose a --column"
            )
        notes.append("Samples in different units are not compared.")
    content = _analyse(samples, lower_limit, upper_limit, confidence, position is not None)
    only = content["samples"][0] if len(samples) == 1 else {}
    common.report(only | content, as_json, _print, tables, notes)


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
) -> Result:

    from hydrospindle.metrology.statistics import samples as statistics
    from hydrospindle.metrology.statistics.samples import Moments

    rows, limits = [], statistics.RejectLimits(lower, upper)
    for each in samples:
        series = {place: np.array(values) for place, values in each.series.items()}
        row = statistics.describe(np.concatenate(list(series.values())), limits, confidence)
        positions = statistics.by_position(series) if placed and len(series) > 1 else None
        rows.append({"name": each.name, "unit": each.unit, **row, "positions": positions})

    def moments(row: Result, source: Result) -> Moments:
        return Moments(row["count"], source["mean"], source["variance"])

    comparisons = []
    for a, b in combinations(rows, 2) if len(rows) <= _ALL_PAIRS_UP_TO else pairwise(rows):
        if a["unit"] == b["unit"]:
            tests = statistics.compare(moments(a, a), moments(b, b))
            kernels = [moments(r, r["kernel_estimate"]) for r in (a, b) if r["kernel_estimate"]]
            tests["kernel_t"] = statistics.kernel_t(*kernels) if len(kernels) == 2 else None
            comparisons.append({"first": a["name"], "second": b["name"], **tests})
    return {"confidence": confidence, "samples": rows, "comparisons": comparisons}


def _print(content: Result) -> None:
    for row in content["samples"]:
        _print_sample(row, content["confidence"])
    rows, significance = [], 1 - content["confidence"]
    for pair in content["comparisons"]:
        p = [pair[test] and pair[test]["p"] for test in ("welch", "student", "fisher")]
        welch, student, fisher = (None if each is None else f"{each:.2g}" for each in p)
        means, _, variances = (None if each is None else bool(each < significance) for each in p)
        name = f"{pair['first']} / {pair['second']}"
        rows.append([name, pair["difference"], means, welch, student, variances, fisher])
    if rows:
        tests = ["Means differ", "Welch p", "Student p", "Variances differ", "Fisher p"]
        print_table("Comparisons, two-sided", rows, ["Pair", "Difference", *tests])
    print("* The estimate of Tymoshenko and others is for comparison only. It depends on the order")
    print("  of the values, and understates their scatter.")


def _print_sample(row: Result, confidence: float) -> None:
    def percent(fraction: float | None) -> str | None:
        return None if fraction is None else f"{100 * fraction:.3g} %"

    def interval(key: str) -> str:
        return " to ".join(f"{end:.6g}" for end in row[f"{key}_interval"])

    kernel = row["kernel_estimate"] or {}
    lines: list[list[object]] = [
        ["mean", f"{row['mean']:.8g}", interval("mean"), f"{kernel['mean']:.8g}" if kernel else ""],
        ["variance", row["variance"], interval("variance"), kernel.get("variance")],
        ["standard deviation", row["standard_deviation"]],
    ]
    if (risk := percent(row["reject_risk"])) is not None:
        lines += [
            ["reject risk, if normal", risk, None, percent(kernel.get("reject_risk"))],
            ["the same, allowing for the small sample", percent(row["predictive_reject_risk"])],
            ["rejects in the sample", row["rejects"]],
        ]
    title = ", ".join(filter(None, (row["name"], row["unit"]))) + f": {row['count']} values"
    print_table(title, lines, ["", "Estimate", f"{100 * confidence:g} % interval", "Kernel*"])
    if split := row["positions"]:
        lines = [[s["position"], s["count"], s["mean"], s["variance"]] for s in split["series"]]
        lines += [["within positions", None, None, split["variance_within"]]]
        lines += [["between positions", None, None, split["variance_between"]]]
        lines += [["combined", row["count"], split["mean"], split["variance"]]]
        test = "" if split["p"] is None else f" (test of equal means: p = {split['p']:.2g})"
        print_table(f"By position{test}", lines, ["Position", "Values", "Mean", "Variance"])
