"""A measurement file is a table of columns, which records the columns that a command used."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from statistics import fmean
from typing import Any

from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.numbers import value_and_rounding
from hydrospindle.metrology.reading.units import find_unit, is_unit

_EXAMPLES = {
    "length": "um, mm or inch",
    "angle": "deg or rad",
    "time": "s",
    "acceleration": "m/s2 or g",
    "voltage": "V or mV",
}


@dataclass(frozen=True, eq=False)
class MeasuredColumn:
    """One column of a measurement table holds numbers or text.

    Attributes:
        number: The column's position in the file, counted from 1.
        name: The heading without its unit, or "column N".
        cells: The text of each cell. An instrument's own format has none.
        values: The numbers in the column's own unit, with NaN for an empty cell; None for text.
    """

    number: int
    heading: str
    name: str
    unit: str
    cells: Sequence[str]
    values: list[float] | None

    @property
    def numbers(self) -> list[float]:
        """The values without those of empty cells."""
        return [value for value in self.values or () if not math.isnan(value)]

    @property
    def labels(self) -> Sequence[str]:
        """The cells as names of groups, in which 1 and 1.0 are the same. Some may be empty."""
        if self.values is None:
            return self.cells
        return ["" if math.isnan(value) else f"{value:.12g}" for value in self.values]

    @property
    def title(self) -> str:
        """The name by which messages refer to this column."""
        return self.heading or self.name

    @property
    def kind(self) -> str | None:
        """The kind of quantity, such as "length"; None if the unit cannot be converted."""
        return unit.kind if (unit := find_unit(self.unit)) else None

    @property
    def states_unit(self) -> bool:
        """Whether its heading surely has a unit. The v of "probe_v" may mean vertical."""
        sure = len(self.unit) > 1 or self.unit == "V" or self.heading.endswith((")", "]"))
        return is_unit(self.unit) or (sure and is_unit(self.unit, True))

    @property
    def counts_rows(self) -> bool:
        """Whether it is only a running number from 0 or 1, without a unit."""
        values = self.values or [math.nan]
        counts = all(value == values[0] + row for row, value in enumerate(values))
        return counts and not self.unit and values[0] in (0, 1)


@dataclass(frozen=True)
class MeasuredTable:
    """A measurement table, which keeps a record of how it is used.

    Attributes:
        lines: The file's line of each row; None for an instrument's own format.
        notes: Sentences that say what was left out or worked out.
        used: For each column that was used, its role, its place, its heading and its unit.
    """

    path: Path
    columns: list[MeasuredColumn]
    lines: list[int] | None
    notes: list[str]
    used: list[dict[str, Any]] = field(default_factory=list)

    @property
    def rows(self) -> int:
        """The number of rows of data."""
        return len(self.columns[0].values or self.columns[0].cells)

    @property
    def numeric(self) -> list[MeasuredColumn]:
        """The columns of numbers, without a running number beside others."""
        found = [column for column in self.columns if column.values is not None]
        return [column for column in found if not column.counts_rows] or found

    def column(self, wanted: str, option: str, numeric: bool = True) -> MeasuredColumn:
        """Return the column that a flag names by its heading or, failing that, its number."""
        text, found = wanted.strip().casefold(), list[MeasuredColumn]()
        for key in ("heading", "name", "number"):
            found = found or [c for c in self.columns if str(getattr(c, key)).casefold() == text]
        if len(found) != 1 or (numeric and found[0].values is None):
            kind = "one column of numbers" if numeric else "one column"
            cause = f"{option} '{wanted}' does not name {kind}; {self.choices(self.columns)}"
            raise self.error(cause, option=option)
        if text.isdigit() and text != str(found[0].number):
            self.notes.append(f"{option} {text} is read as a heading, not as a column's number.")
        return found[0]

    def choices(self, columns: Iterable[MeasuredColumn]) -> str:
        """List these columns for a message, each as an option must name it."""
        headings = [column.heading for column in self.columns]
        by_heading = any(column.name.isdigit() for column in self.columns)
        names = []
        for column in list(columns)[:20]:
            needs_number = not by_heading or headings.count(column.heading) > 1
            names.append(
                f"column {column.number} '{column.title}'" if needs_number else f"'{column.title}'"
            )
        return "choose from " + ", ".join(names)

    def use(self, column: MeasuredColumn, role: str, unit: str | None = None) -> None:
        """Record that a column is used in this role, in this unit or else in its own."""
        entry = {"role": role, "number": column.number, "heading": column.heading}
        entry["unit"] = column.unit if unit is None else unit
        if entry not in self.used:
            self.used.append(entry)

    def scale(
        self,
        column: MeasuredColumn,
        role: str,
        kind: str,
        given: str | None = None,
        option: str = "",
    ) -> float:
        """Return the factor that takes a column to SI, and record the column as used.

        The unit is that of the heading, or the one `given` by the `option`. They must agree.
        """
        examples = _EXAMPLES[kind]
        stated = find_unit(column.unit) if column.states_unit else None
        wanted = find_unit(given or "")
        if not (given or stated):
            stated = find_unit(column.unit)
        if given and (wanted is None or wanted.kind != kind):
            cause = f"{option} '{given}' is not a unit of {kind}, such as {examples}"
            raise self.error(cause, option=option)
        if column.states_unit and column.kind != kind:
            raise self.error(f"'{column.title}' is in {column.unit}, which is no unit of {kind}")
        if stated and wanted and stated != wanted:
            cause = f"'{column.title}' is in {column.unit}, but {option} says {given}"
            raise self.error(cause, option=option)
        unit = stated or wanted
        if unit is None or unit.kind != kind:
            cause = f"'{column.title}' has no known unit of {kind}, such as {examples}"
            cause += "; put it in the heading"
            if option:
                cause += f", or give {option} if the numbers are in such a unit"
            if not column.unit.isascii():
                cause += "; if the heading looks garbled here, name the file's --encoding"
            raise self.error(cause)
        if column.unit and not stated:
            self.notes.append(f"The '{column.unit}' of '{column.title}' is not taken for its unit.")
        self.use(column, role, column.unit if stated else given)
        return unit.size

    def complete(self, column: MeasuredColumn, why: str = "") -> list[float]:
        """Return a column's values, and refuse an empty cell for the reason `why`."""
        for row, value in enumerate(column.values or ()):
            if math.isnan(value):
                raise self.error(f"'{column.name}' is empty{why}", row)
        return column.values or []

    def error(self, cause: str, row: int | None = None, option: str = "") -> MeasurementError:
        """Make the error for a fault of the table, of one of its rows, or of an option."""
        key = option.lstrip("-").replace("-", "_") or "file"
        if row is not None and self.lines is None:
            return MeasurementError(f"row {row + 1}: {cause}", self.path, key=key)
        line = None if row is None or self.lines is None else self.lines[row]
        return MeasurementError(cause, self.path, line, key)

    def usage(self) -> dict[str, Any]:
        """Describe the rows, columns and units that were used, as an entry of `inputs` in JSON."""
        used = {entry["number"] for entry in self.used}
        return {
            "file": str(self.path),
            "rows": self.rows,
            "first_line": self.lines[0] if self.lines else None,
            "last_line": self.lines[-1] if self.lines else None,
            "columns": sorted(self.used, key=lambda entry: entry["number"]),
            "unused": [column.title for column in self.columns if column.number not in used],
        }


# A sum may be followed by a mean and a standard deviation.
_LAST_ROWS = 3


def refuse_totals(table: MeasuredTable, columns: list[MeasuredColumn]) -> None:
    """Raise MeasurementError if one of the last rows is the sum or the mean of those above it.

    A value may equal the mean by chance, so that counts only in a row that is set apart.
    """
    if table.lines is None:
        return
    for row in range(max(table.rows - _LAST_ROWS, 2), table.rows):
        apart = _is_set_apart(table, row)
        found = [_statistic(column, row, apart) for column in columns]
        if any(found):
            column, name = next(pair for pair in zip(columns, found, strict=True) if pair[1])
            cause = f"'{column.cells[row]}' is the {name} of the values above it in '{column.name}'"
            advice = "delete this row or label it Total, or move it up if it is a measured value"
            raise table.error(f"{cause}; {advice}", row)
        if apart:
            table.notes.append(f"Line {table.lines[row]} stands apart, but is taken as data.")


def _is_set_apart(table: MeasuredTable, row: int) -> bool:
    """Tell whether a row lacks the label that all above it have, or is the first after a blank."""
    assert table.lines is not None
    labels = table.columns[0]
    is_label = labels.values is None or all(cell.isdigit() for cell in labels.cells[:row])
    if is_label and len(table.columns) > 1:
        return not labels.cells[row] and all(labels.cells[:row])
    unbroken = table.lines[row - 1] - table.lines[0] == row - 1
    return unbroken and table.lines[row] > table.lines[row - 1] + 1


def _statistic(column: MeasuredColumn, row: int, apart: bool) -> str | None:
    """Return "sum" or "mean" if this row's value is that of the values above it."""
    values = column.values or []
    above = [value for value in values[:row] if not math.isnan(value)]
    if len(above) < 2 or math.isnan(values[row]):
        return None
    rounding = max(1e-9 * abs(values[row]), value_and_rounding(column.cells[row])[1])
    stands_out = len(above) > 2 and abs(values[row]) > 2 * max(map(abs, above))
    is_sum = abs(math.fsum(above) - values[row]) <= rounding
    if is_sum and (apart or (stands_out and (min(above) > 0 or max(above) < 0))):
        return "sum"
    if apart and max(above) > min(above) and abs(fmean(above) - values[row]) <= rounding:
        return "mean"
    return None
