"""Find the table among a file's rows: past its titles, under its heading, above its footer."""

import math
import re
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from hydrospindle.measurement.reading.cells import Row, read_rows
from hydrospindle.measurement.reading.names import UNITS, is_unit, split_heading
from hydrospindle.measurement.reading.numbers import find_decimal, is_missing, looks_numeric, number
from hydrospindle.measurement.reading.options import Dialect, MeasurementError

_SUMMARY = re.compile(
    r"(grand )?total|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|range"
    r"|st\.? ?dev|std( ?dev)?|sd",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Column:
    """One column.

    Attributes:
        name: Its heading without the unit, or "column N".
        values: NaN where a cell is empty; None for a column of text.
    """

    number: int
    heading: str
    name: str
    unit: str
    cells: list[str]
    values: list[float] | None

    @property
    def numbers(self) -> list[float]:
        """Those that are there."""
        return [value for value in self.values or () if not math.isnan(value)]

    @property
    def counts_rows(self) -> bool:
        """Whether it is only a running number, without a unit."""
        first = (self.values or [math.nan])[0]
        return (
            not self.unit
            and first in (0, 1)
            and self.values == [first + i for i in range(len(self.cells))]
        )


@dataclass(frozen=True)
class Table:
    """A measurement table. `notes` say what of the file was left out."""

    path: Path
    columns: list[Column]
    lines: list[int]
    notes: list[str]

    @property
    def numeric(self) -> list[Column]:
        """The columns of numbers, without a running number beside others."""
        found = [column for column in self.columns if column.values is not None]
        return [column for column in found if not column.counts_rows] or found

    def column(self, wanted: str, option: str, numeric: bool = True) -> Column:
        """The one that an option names by its heading, its name or its number."""
        for key in (lambda c: c.heading, lambda c: c.name, lambda c: str(c.number)):
            found = [c for c in self.columns if key(c).casefold() == wanted.strip().casefold()]
            if len(found) == 1 and (found[0].values is not None or not numeric):
                return found[0]
        kind = "one column of numbers" if numeric else "one column"
        raise self.error(f"{option} '{wanted}' does not name {kind}; {self.choices(self.columns)}")

    def error(self, cause: str, row: int | None = None) -> MeasurementError:
        """A fault of the table, or of one of its rows."""
        return MeasurementError(cause, self.path, None if row is None else self.lines[row])

    @staticmethod
    def choices(columns: list[Column]) -> str:
        """These columns, for a message."""
        return "there are " + ", ".join(f"{c.number} '{c.heading or c.name}'" for c in columns[:20])


def read_table(path: Path, dialect: Dialect = Dialect()) -> Table:  # noqa: B008 (it is frozen)
    """Read a text table or an xlsx sheet. What it would have to guess is an error."""
    rows, delimiter = read_rows(path, dialect)
    kinds = [
        "".join(map(_kind, row.cells))
        * (not row.cells[0].startswith("#") or is_missing(row.cells[0]))
        for row in rows
    ]
    with_numbers = [kind for kind in kinds if "n" in kind]
    if not with_numbers:
        raise MeasurementError(
            "has no numbers, or none that can be told apart; try --delimiter", path
        )
    by_column = ["".join(c) for c in zip_longest(*with_numbers, fillvalue=" ")]
    numeric = [i for i, c in enumerate(by_column) if c.count("n") > c.count("t")]
    heading, body, notes = _find_body(path, rows, kinds, numeric)

    width = max(len(row.cells) for row in body)
    if heading and delimiter in (",", " ") and width > len(heading) > 1:
        wide = next(row for row in body if len(row.cells) == width)
        cause = (
            f"has {width} cells under {len(heading)} headings; if its numbers have decimal commas,"
        )
        raise MeasurementError(
            f"{cause} save it with semicolons between the cells", path, wide.line
        )
    if (
        len(heading) < max(i for i in numeric if i < width) + 1
        and len(heading) == 1
        and min(numeric) == 0
    ):
        heading = []
    if delimiter == " " and len(heading) > width:
        heading = [" ".join(heading)] if width == 1 else []
    if delimiter == " " and (short := next((r for r in body if len(r.cells) < width), None)):
        cause = f"has {len(short.cells)} of {width} cells, and spaces cannot tell which is empty"
        raise MeasurementError(cause, path, short.line)
    cells = [[row.cells[i] if i < len(row.cells) else "" for row in body] for i in range(width)]
    lines, numeric = [row.line for row in body], [i for i in numeric if i < width]
    given = (
        (n, c) for i in numeric for n, c in zip(lines, cells[i], strict=True) if not is_missing(c)
    )
    decimal = dialect.decimal or find_decimal(path, given, delimiter)

    columns = []
    for i, (title, texts) in enumerate(zip_longest(heading[:width], cells, fillvalue="")):
        name, unit = split_heading(str(title))
        values = None
        if i in numeric:
            values, unit = _values(path, list(zip(lines, texts, strict=True)), decimal, unit)
        if not all(map(is_missing, texts)):
            columns.append(
                Column(i + 1, str(title), name or f"column {i + 1}", unit, list(texts), values)
            )
    return Table(path, columns, lines, notes)


def _kind(cell: str) -> str:
    """A number, a text or nothing."""
    return " " if is_missing(cell) else "n" if looks_numeric(cell) else "t"


def _find_body(
    path: Path, rows: list[Row], kinds: list[str], numeric: list[int]
) -> tuple[list[str], list[Row], list[str]]:
    def strays(at: int) -> list[str]:
        return [rows[at].cells[i] for i in numeric if kinds[at][i : i + 1] == "t"]

    def refuse(at: int) -> MeasurementError:
        cause = f"'{strays(at)[0]}' is not a number; mend it, or leave the cell empty"
        return MeasurementError(cause, path, rows[at].line)

    def is_summary(at: int) -> bool:
        return bool(_SUMMARY.fullmatch(next(filter(None, rows[at].cells)).strip(" :.")))

    data = [
        at
        for at, kind in enumerate(kinds)
        if any(kind[i : i + 1] == "n" for i in numeric) and not strays(at) and not is_summary(at)
    ]
    if not data:
        raise MeasurementError("has no row of numbers", path)
    # Titles such as "Points;1440" look like data, but a heading follows them.
    full = max(kinds[at].count("n") for at in data)
    for at in range(data[0], data[len(data) // 2]):
        titles = [kinds[before] for before in data if before < at]
        if (
            "n" not in kinds[at]
            and kinds[at].count("t") > 1
            and all("t" in k or k.count("n") < full for k in titles)
        ):
            if rows[at].cells not in [row.cells for row in rows[: data[0]]]:
                data = data[len(titles) :]
            break
    first, last, wanted = data[0], data[-1], set(data)
    above = [at for at in range(first) if kinds[at].strip() or rows[at].cells[0].startswith("#")]
    above = [at for at in above if any(re.search(r"\w|°", cell) for cell in rows[at].cells)]
    repeated, notes = [rows[at].cells for at in above[-2:]], []
    for at in range(max(first - 1, 0), len(rows)):
        if at in wanted or not strays(at) or rows[at].cells in repeated[: (at > first) * 2]:
            continue
        # A spoilt value at either end must not pass for a heading or a footer.
        spoilt = kinds[at].lstrip()[0] == "n" or all(
            re.match(r"[+-]?[\d.,#]", s)
            and not re.search(r"[^\W\d]{2}|[=_]", s.replace("VALUE", "").replace("DIV", ""))
            for s in strays(at)
        )
        if (first < at < last or spoilt) and not is_summary(at):
            raise refuse(at)
    skipped = [
        rows[at].line
        for at in range(first, len(rows))
        if at not in wanted and kinds[at].strip() and rows[at].cells not in repeated
    ]
    if skipped:
        notes.append(
            f"Left out, as a summary or a footer: line {', '.join(map(str, skipped[:10]))}."
        )

    heading = rows[above[-1]].cells if above else []
    if len(above) > 1 and all(is_unit(cell, True) for cell in heading if not is_missing(cell)):
        pairs = zip_longest(rows[above[-2]].cells, heading, fillvalue="")
        heading = [
            name if is_missing(unit) else f"{name} ({unit.strip('()[]')})" for name, unit in pairs
        ]
    return heading, [rows[at] for at in data], notes


def _values(
    path: Path, cells: list[tuple[int, str]], decimal: str, unit: str
) -> tuple[list[float], str]:
    """A column's numbers, and its unit: that of its heading, or one that its cells carry."""
    values = []
    for line, cell in cells:
        try:
            value, own = (math.nan, "") if is_missing(cell) else number(cell, decimal)
        except ValueError as error:
            raise MeasurementError(str(error), path, line) from None
        unit = unit or own
        if own and UNITS.get(own.lower(), own) != UNITS.get(unit.lower(), unit):
            raise MeasurementError(f"'{cell}' is not in its column's unit, {unit}", path, line)
        values.append(value)
    return values, unit
