"""A measurement file as columns of numbers or of text, with their names and units."""

import math
from dataclasses import dataclass
from itertools import zip_longest
from pathlib import Path

from hydrospindle.measurement.reading.cells import read_rows
from hydrospindle.measurement.reading.layout import Layout
from hydrospindle.measurement.reading.names import UNITS, split_heading
from hydrospindle.measurement.reading.numbers import find_decimal, is_missing, number
from hydrospindle.measurement.reading.options import Dialect, MeasurementError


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
    layout = Layout(path, rows)
    heading, body, numeric = layout.heading, layout.body, layout.numeric
    width = max(len(row.cells) for row in body)
    if heading and delimiter in (",", " ") and width > len(heading) > 1:
        wide = next(row for row in body if len(row.cells) == width)
        cause = (
            f"has {width} cells under {len(heading)} headings; if its numbers have decimal commas,"
        )
        raise MeasurementError(
            f"{cause} save it with semicolons between the cells", path, wide.line
        )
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
    return Table(path, columns, lines, layout.notes)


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
