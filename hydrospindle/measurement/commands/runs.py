"""`hydrospindle surface` and `hydrospindle correlate`, for tables of runs."""

import math
import re
from pathlib import Path
from typing import Annotated, Any

import typer

from hydrospindle.measurement.commands import common
from hydrospindle.measurement.commands.common import print_table
from hydrospindle.measurement.reading.options import MeasurementError
from hydrospindle.measurement.reading.table import Column, Table, read_table

_MOST_FACTORS = 12


@common.refusing
def surface(
    file: Annotated[Path, typer.Argument(help="A row for each run, a column for each factor.")],
    response: Annotated[
        list[str], typer.Option(help="Its column; several if they are replicates.")
    ],
    factor: Annotated[
        list[str] | None,
        typer.Option(help="NAME, or NAME=CENTRE:STEP; all other columns if left out."),
    ] = None,
    confidence: common.Confidence = 0.95,
    as_json: common.AsJson = False,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Fit a quadratic response surface, and test its runs, its terms and its fit."""
    import numpy as np

    from hydrospindle.measurement.statistics.surface import fit_surface, in_own_units

    table = read_table(file, common.dialect_of(delimiter, decimal, encoding, sheet))
    responses = [table.column(name, "--response") for name in dict.fromkeys(response)]
    others = [column for column in table.numeric if column not in responses]
    factors = [_factor(table, text) for text in factor or (str(c.number) for c in others)]
    if not 0 < len(factors) <= _MOST_FACTORS or any(c in responses for c, _, _ in factors):
        raise table.error(
            f"needs 1 to {_MOST_FACTORS} factors beside the response; name each --factor"
        )
    columns, centres, steps = zip(*factors, strict=True)
    levels = np.column_stack([_whole(table, column) for column in columns])
    values = np.concatenate([np.array(column.values) for column in responses])
    coded, known = np.tile((levels - centres) / steps, (len(responses), 1)), ~np.isnan(values)
    try:
        found = fit_surface(coded[known], values[known], [c.name for c in columns], 1 - confidence)
    except ValueError as error:
        raise table.error(str(error)) from None
    found["factors"] = [
        {"name": c.name, "unit": c.unit, "centre": a, "step": b} for c, a, b in factors
    ]
    found["uncoded"] = in_own_units(found["terms"], np.array(centres), np.array(steps))
    found["notes"] = table.notes + [f"Left out: {(~known).sum()} empty responses."] * (
        not known.all()
    )
    if as_json:
        common.print_json(found)
    else:
        _print_surface(found)


def _factor(table: Table, text: str) -> tuple[Column, float, float]:
    name, coded, coding = text.partition("=")
    column = table.column(name, "--factor")
    low, high = min(column.numbers), max(column.numbers)
    if low == high:
        raise table.error(f"the factor '{column.name}' never changes; name each other --factor")
    if not coded:
        return column, (low + high) / 2, (high - low) / 2
    number = r"\s*(-?\d+\.?\d*(?:e-?\d\d?)?)\s*"
    if not (match := re.fullmatch(f"{number}:{number}", coding)) or float(match[2]) <= 0:
        raise MeasurementError(f"--factor: '{text}' is not like speed=1500:900")
    return column, float(match[1]), float(match[2])


def _whole(table: Table, column: Column) -> list[float]:
    for row, value in enumerate(column.values or ()):
        if math.isnan(value):
            raise table.error(f"'{column.name}' is empty", row)
    return column.numbers


def _print_surface(found: dict[str, Any]) -> None:
    rows = ([f["name"], f["unit"], f["centre"], f["step"]] for f in found["factors"])
    print_table(
        "Each factor is coded as (value - centre) / step",
        ["Factor", "Unit", "Centre", "Step"],
        rows,
    )
    print_table(
        f"{found['runs']} runs; the error comes from the {found['error_from']}, and t must reach"
        f" {found['t_limit']:.4g}",
        ["Term", "Coefficient", "t", "p", "Kept and refitted", "Uncoded"],
        (
            [
                t["term"],
                t["coefficient"],
                f"{t['t']:.3g}",
                f"{t['p']:.2g}",
                t["kept"],
                found["uncoded"].get(t["term"]),
            ]
            for t in found["terms"]
        ),
    )
    if found["r_squared"] is not None:
        print(f"The kept terms explain {100 * found['r_squared']:.3g} % of the variance.")
    if test := found["cochran"]:
        verdict = "are alike" if test["equal_variances"] else "DIFFER"
        print(f"Cochran: G = {test['g']:.3g} against {test['limit']:.3g}; variances {verdict}.")
    if test := found["adequacy"]:
        verdict = "is adequate" if test["adequate"] else "is NOT adequate"
        print(f"Fisher: F = {test['f']:.4g} against {test['limit']:.4g}; the model {verdict}.")
    else:
        print("Without replicates and spare runs, the fit cannot be tested.")
    common.print_notes(found["notes"])


@common.refusing
def correlate(
    first: Annotated[
        Path, typer.Argument(help="A row for each setting, a column for each harmonic.")
    ],
    second: Annotated[Path, typer.Argument(help="The same rows, and columns of the same names.")],
    setting: Annotated[
        str | None, typer.Option(help="The column of settings, by which rows are matched.")
    ] = None,
    confidence: common.Confidence = 0.95,
    as_json: common.AsJson = False,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
) -> None:
    """Correlate two sets of spectra, harmonic by harmonic, with exact p-values."""
    import numpy as np
    from statsmodels.stats.multitest import multipletests

    from hydrospindle.measurement.statistics import correlation

    dialect = common.dialect_of(delimiter, decimal, encoding, sheet)
    ours, theirs = read_table(first, dialect), read_table(second, dialect)
    order, pairs = _matched(ours, theirs, setting)
    rows, notes = [], ours.notes + theirs.notes
    for a, b in pairs:
        x, y = np.array(a.values), np.array(b.values)[order]
        x, y = x[known := ~np.isnan(x + y)], y[known]
        if len(x) < 3 or not np.ptp(x) or not np.ptp(y):
            notes.append(f"'{a.name}' is left out: it needs three pairs, and both must vary.")
        else:
            rows.append({"name": a.name, **correlation.correlate(x, y)})
    if not rows:
        raise ours.error("has no column that varies over three settings in both files")
    for row, adjusted in zip(
        rows, multipletests([r["p"] for r in rows], method="holm")[1], strict=True
    ):
        row |= {"holm_p": adjusted, "significant": row["p"] < 1 - confidence}
    if as_json:
        common.print_json({"correlations": rows, "notes": notes})
        return
    headings = [
        "Column",
        "Pairs",
        "r",
        "p",
        "Significant",
        "Permutation p",
        "Holm p",
        "r / error",
        "Monograph's rule",
    ]
    shown = (
        [
            r["name"],
            r["count"],
            f"{r['r']:.3f}",
            f"{r['p']:.2g}",
            r["significant"],
            r["permutation_p"] and f"{r['permutation_p']:.2g}",
            f"{r['holm_p']:.2g}",
            f"{r['ratio']:.3g}",
            r["passes_monographs_rule"],
        ]
        for r in rows
    )
    print_table("Correlations, two-sided", headings, shown)
    common.print_notes(notes)


def _matched(
    ours: Table, theirs: Table, setting: str | None
) -> tuple[list[int], list[tuple[Column, Column]]]:
    """The second table's row for each of the first's, and their pairs of columns."""
    if len(ours.lines) != len(theirs.lines):
        raise theirs.error(f"has {len(theirs.lines)} rows, but {ours.path} has {len(ours.lines)}")
    keys = [
        t.column(setting, "--setting", numeric=False) if setting else t.columns[0]
        for t in (ours, theirs)
    ]
    a, b = (list(map(str, key.values or key.cells)) for key in keys)
    order, is_setting = list(range(len(a))), sorted(a) == sorted(b) and len(ours.columns) > 1
    if setting and not is_setting:
        raise theirs.error(f"has other values of '{setting}' than {ours.path}")
    distinct = len(set(a)) == len(set(b)) == len(a) and len(ours.columns) > 1
    if not is_setting and distinct and 2 * len(set(a) & set(b)) > len(a):
        row = next(row for row, value in enumerate(b) if value not in a)
        cause = f"this '{keys[1].name}' is not in {ours.path}, though most are"
        raise theirs.error(f"{cause}; rows are matched by the first column, or by --setting", row)
    if is_setting and a != b:
        if len(set(b)) < len(b):
            raise theirs.error(f"has its '{keys[1].name}' in another order, and some repeat")
        order = [b.index(value) for value in a]
    left, right = (
        [c for c in t.numeric if not (is_setting and c is k)]
        for t, k in zip((ours, theirs), keys, strict=True)
    )
    if len(left) == len(right) == 1:
        return order, [(left[0], right[0])]
    named = {column.name.casefold(): column for column in right}
    if sorted(column.name.casefold() for column in left) != sorted(named) or len(named) < len(
        right
    ):
        raise theirs.error(f"needs the columns of {ours.path}, each once: {ours.choices(left)}")
    return order, [(column, named[column.name.casefold()]) for column in left]
