"""The commands `hydrospindle surface` and `hydrospindle correlate` analyse experiments."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import numpy as np
import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, print_records
from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable, refuse_totals
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.model.measurement import Dialect

_MOST_FACTORS, _MOST_BLOCKS = 12, 100
_BLOCK = re.compile(r"(blocks?|blk|блок)([ _]?(no|nr|number|id)\.?)?", re.IGNORECASE)


def surface(
    file: Path,
    dialect: Dialect,
    response: Annotated[list[str], typer.Option()],
    factor: list[str] | None = None,
    block: str | None = None,
    confidence: common.Confidence = 0.95,
    as_json: common.AsJson = False,
) -> None:
    """Fit a quadratic response surface to an experiment, and test its terms and its fit.

    Args:
        file: A table with a row for each run, and a column for each factor and response.
        dialect: How the file is written.
        response: The column of the measured response. Repeat it if several columns hold replicates.
        factor: A factor's column, as NAME or as NAME=CENTRE:STEP to set its coding. Repeat it for
            each factor. If left out, all other columns are factors.
        block: The column that names each run's block, such as its day.
        confidence: The confidence level of intervals and tests.
        as_json: Print the result as JSON.
    """
    from hydrospindle.metrology.statistics.surface import fit_surface, in_own_units

    table = read_table(file, dialect)
    responses = list(dict.fromkeys(table.column(name, "--response") for name in response))
    refuse_totals(table, responses)
    factors = [_factor(table, text) for text in factor or ()]
    taken = [*responses, *(column for column, _, _ in factors)]
    blocks = next((c for c in table.columns if _BLOCK.fullmatch(c.name) and c not in taken), None)
    if block:
        blocks = table.column(block, "--block", numeric=False)
        if blocks in taken:
            raise table.error(f"--block names '{blocks.title}', a factor or the response")
    if not factor:
        factors = [_by_range(table, c) for c in table.numeric if c not in (*taken, blocks)]
    if not 0 < len(factors) <= _MOST_FACTORS or any(c in responses for c, _, _ in factors):
        cause = f"needs 1 to {_MOST_FACTORS} factors beside the response; name each --factor"
        raise table.error(cause)
    columns, centres, steps = zip(*factors, strict=True)
    levels = np.column_stack([table.complete(column) for column in columns])
    values = np.concatenate([np.array(column.values) for column in responses])
    coded, known = np.tile((levels - centres) / steps, (len(responses), 1)), ~np.isnan(values)
    names = [column.name for column in columns]

    def fit(blocks: MeasuredColumn | None) -> Result:
        labels = np.tile(blocks.labels, len(responses))[known] if blocks else None
        return fit_surface(coded[known], values[known], names, 1 - confidence, labels)

    if blocks and not all(blocks.labels):
        raise table.error(f"'{blocks.name}' is empty", blocks.labels.index(""))
    if blocks and len(set(blocks.labels)) > _MOST_BLOCKS:
        raise table.error(f"'{blocks.name}' has over {_MOST_BLOCKS} blocks, the limit")
    unused = [c for c in table.columns if c not in (*responses, *columns, blocks)]
    for column in unused:
        if not factor and column.values is None and _holds_unreadable_levels(column):
            cause = f"'{column.name}' has '{column.cells[0]}', which is not a number; write the"
            raise table.error(f"{cause} factor's levels as plain numbers, or name each --factor", 0)
    blocks = blocks or _find_blocks(table, unused, fit, 1 - confidence)
    try:
        found = fit(blocks)
    except ValueError as error:
        raise table.error(str(error)) from None
    for role, own in (("response", responses), ("factor", columns), ("block", [blocks])):
        for column in filter(None, own):
            table.use(column, role)
    found["factors"] = [
        {"name": c.name, "unit": c.unit, "centre": a, "step": b} for c, a, b in factors
    ]
    found["uncoded"] = in_own_units(found["terms"], np.array(centres), np.array(steps))
    if not known.all():
        table.notes.append(f"Left out: {(~known).sum()} empty responses.")
    common.report(found, as_json, _print_surface, [table])


def _holds_unreadable_levels(column: MeasuredColumn) -> bool:
    """Tell whether a column of text is a factor's levels with a sign or an unknown unit on each."""
    levels = set(column.cells)
    pattern = r"[^\w#]{0,2}\d[\d.,]*( ?[^\d.]{1,12})?"
    return 2 < len(levels) < len(column.cells) and all(re.fullmatch(pattern, c) for c in levels)


def _find_blocks(
    table: MeasuredTable,
    unused: list[MeasuredColumn],
    fit: Callable[[MeasuredColumn], Result],
    significance: float,
) -> MeasuredColumn | None:
    """Return a column of repeated labels that shifts the response, and note others that do."""
    shifting = []
    for column in unused:
        if all(column.labels) and 1 < len(set(column.labels)) <= min(table.rows / 2, _MOST_BLOCKS):
            # Labels such as "corner" and "centre" cannot be told from the model's own terms.
            with suppress(ValueError):
                if (p := fit(column)["blocks"]["p"]) < significance:
                    shifting.append((p, column))
    ranked = [column for _, column in sorted(shifting, key=lambda pair: pair[0])]
    chosen = next((column for column in ranked if column.values is None), None)
    for column in ranked:
        if column is chosen:
            table.notes.append(f"'{column.name}' shifts the response, so it is taken for blocks.")
        else:
            table.notes.append(
                f"'{column.name}' is NOT in the model, though it shifts the response;"
                " if it marks blocks of runs, name it as the --block."
            )
    return chosen


def _by_range(table: MeasuredTable, column: MeasuredColumn) -> tuple[MeasuredColumn, float, float]:
    """Return a factor with the centre and step that code its range as -1 to 1."""
    low, high = min(column.numbers), max(column.numbers)
    if low == high:
        raise table.error(f"the factor '{column.name}' never changes; name each other --factor")
    return column, (low + high) / 2, (high - low) / 2


def _factor(table: MeasuredTable, text: str) -> tuple[MeasuredColumn, float, float]:
    """Return the column, centre and step that a --factor names."""
    name, coded, coding = text.partition("=")
    column, centre, step = _by_range(table, table.column(name, "--factor"))
    if not coded:
        return column, centre, step
    number = r"\s*(-?\d+\.?\d*(?:e-?\d\d?)?)\s*"
    if not (match := re.fullmatch(f"{number}:{number}", coding)) or float(match[2]) <= 0:
        raise MeasurementError(f"--factor: '{text}' is not like speed=1500:900")
    return column, float(match[1]), float(match[2])


def _print_surface(found: Result) -> None:
    columns = {"Factor": "name", "Unit": "unit", "Centre": "centre", "Step": "step"}
    print_records("Each factor is coded as (value - centre) / step", found["factors"], columns)
    terms = [term | {"uncoded": found["uncoded"].get(term["term"])} for term in found["terms"]]
    columns = {"Term": "term", "Coefficient": "coefficient", "t": "t:.3g", "p": "p:.2g"}
    columns |= {"Kept and refitted": "kept", "Uncoded": "uncoded"}
    title = f"{found['runs']} runs, with the error estimated from the {found['error_from']}"
    print_records(f"{title}; a term is kept if t reaches {found['t_limit']:.4g}", terms, columns)
    if blocks := found["blocks"]:
        title = f"The terms hold for the first block (test of equal blocks: p = {blocks['p']:.2g})"
        print_records(title, blocks["offsets"], {"Block": "name", "Offset": "offset"})
    if all(term["kept"] is None for term in found["terms"][1:]):
        print("No factor stands out from the scatter, so the model predicts nothing.")
    elif found["r_squared"] is not None:
        print(f"The kept terms explain {100 * found['r_squared']:.3g} % of the variance.")
    if test := found["cochran"]:
        verdict = "are alike" if test["equal_variances"] else "DIFFER"
        print(f"Cochran: G = {test['g']:.3g} against {test['limit']:.3g}; variances {verdict}.")
    if test := found["adequacy"]:
        verdict = "is adequate" if test["adequate"] else "is NOT adequate"
        print(f"Fisher: F = {test['f']:.4g} against {test['limit']:.4g}; the model {verdict}.")
    else:
        print("Without replicates and spare runs, the fit cannot be tested.")


def correlate(
    first: Path,
    second: Path,
    dialect: Dialect,
    setting: str | None = None,
    confidence: common.Confidence = 0.95,
    as_json: common.AsJson = False,
) -> None:
    """Correlate two sets of spectra, harmonic by harmonic, with exact p-values.

    Args:
        first: A table with a row for each machine setting, and a column for each harmonic.
        second: A table with the same settings, and columns of the same names.
        dialect: How the file is written.
        setting: The column of settings, by which the rows of the two tables are matched.
        confidence: The confidence level of intervals and tests.
        as_json: Print the result as JSON.
    """
    from statsmodels.stats.multitest import multipletests

    from hydrospindle.metrology.statistics import samples

    ours, theirs = read_table(first, dialect), read_table(second, dialect)
    order, pairs = _matched(ours, theirs, setting)
    for table, columns in zip((ours, theirs), zip(*pairs, strict=True), strict=False):
        refuse_totals(table, list(columns))
    rows, notes = [], []
    for a, b in pairs:
        x, y = np.array(a.values), np.array(b.values)[order]
        x, y = x[known := ~np.isnan(x + y)], y[known]
        if len(x) < 3 or not np.ptp(x) or not np.ptp(y):
            notes.append(f"'{a.name}' is left out: it needs three pairs, and both must vary.")
        else:
            ours.use(a, "series")
            theirs.use(b, "series")
            if not known.all():
                notes.append(f"Left out of '{a.name}', for an empty cell: {(~known).sum()} rows.")
            rows.append({"name": a.name, **samples.correlate(x, y)})
    if not rows:
        raise ours.error("has no column that varies over three settings in both files")
    holm = multipletests([row["p"] for row in rows], method="holm")[1]
    for row, adjusted in zip(rows, holm, strict=True):
        row |= {"holm_p": adjusted, "significant": row["p"] < 1 - confidence}
    common.report({"correlations": rows}, as_json, _print_correlations, [ours, theirs], notes)


def _print_correlations(found: Result) -> None:
    columns = {"Column": "name", "Pairs": "count", "r": "r:.3f", "p": "p:.2g"}
    columns |= {"Significant": "significant", "Permutation p": "permutation_p:.2g"}
    columns |= {
        "Holm p": "holm_p:.2g",
        "r / error": "ratio:.3g",
        "Over 4*": "passes_monographs_rule",
    }
    print_records("Correlations, two-sided", found["correlations"], columns)
    print("* The laxer test of Fedorynenko and Sapon, for comparison only.")


def _matched(
    ours: MeasuredTable, theirs: MeasuredTable, setting: str | None
) -> tuple[list[int], list[tuple[MeasuredColumn, MeasuredColumn]]]:
    """Return the second table's row for each row of the first, and their pairs of columns."""
    if ours.rows != theirs.rows:
        raise theirs.error(f"has {theirs.rows} rows, but {ours.path} has {ours.rows}")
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
        known = set(a)
        row = next(row for row, value in enumerate(b) if value not in known)
        cause = f"this '{keys[1].name}' is not in {ours.path}, though most are"
        raise theirs.error(f"{cause}; rows are matched by the first column, or by --setting", row)
    if is_setting and a != b:
        if len(set(b)) < len(b):
            raise theirs.error(f"has its '{keys[1].name}' in another order, and some repeat")
        row_of = {value: row for row, value in enumerate(b)}
        order = [row_of[value] for value in a]
    if is_setting:
        ours.use(keys[0], "setting")
        theirs.use(keys[1], "setting")
    else:
        theirs.notes.append(f"Its rows are matched with those of {ours.path} by their order.")
    left, right = (
        [c for c in t.numeric if not (is_setting and c is k)]
        for t, k in zip((ours, theirs), keys, strict=True)
    )
    if len(left) == len(right) == 1:
        return order, [(left[0], right[0])]
    named = {column.name.casefold(): column for column in right}
    if len(named) < len(right) or sorted(c.name.casefold() for c in left) != sorted(named):
        wanted = ", ".join(f"'{column.title}'" for column in left[:20])
        raise theirs.error(f"needs the columns of {ours.path}, each once: {wanted}")
    return order, [(column, named[column.name.casefold()]) for column in left]
