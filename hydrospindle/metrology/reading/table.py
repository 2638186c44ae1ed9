"""Read a measurement file into a table of named columns with their units."""

import math
import re
from contextlib import suppress
from itertools import pairwise, zip_longest
from pathlib import Path

from hydrospindle.metrology.reading.cells import read_rows
from hydrospindle.metrology.reading.columns import Column, Table
from hydrospindle.metrology.reading.instruments import read_lvm, read_uff
from hydrospindle.metrology.reading.layout import Layout, name_lines
from hydrospindle.metrology.reading.names import find_unit, split_heading
from hydrospindle.metrology.reading.numbers import (
    LARGEST_VALUE,
    find_decimal,
    is_missing,
    number,
)
from hydrospindle.metrology.reading.options import MeasurementError
from hydrospindle.model.measurement import Dialect

_INSTRUMENTS = {".uff": read_uff, ".unv": read_uff, ".uff58": read_uff, ".lvm": read_lvm}
_NOT_PLAIN = {"point": re.compile(r"[^\d.eE+\n-]"), "comma": re.compile(r"[^\d,eE+\n-]")}


def read_table(path: Path, dialect: Dialect = Dialect()) -> Table:  # noqa: B008 (it is frozen)
    """Read a text table, an xlsx sheet or an instrument's file, and refuse what is ambiguous."""
    # With lines to skip, the user has asked for the file to be read as a plain table.
    if not dialect.skip_rows and (reader := _INSTRUMENTS.get(path.suffix.lower())):
        return reader(path, dialect)
    rows = read_rows(path, dialect)
    layout, delimiter = Layout(path, rows), rows.delimiter
    heading, notes = layout.heading, layout.notes
    lines, body = [rows.lines[at] for at in layout.body], [rows.cells[at] for at in layout.body]
    width = max(map(len, body))
    numeric = [at for at in layout.numeric if at < width]
    if width == 1:
        notes += _note_blank_lines(rows.lines, lines)
    del rows, layout
    _check_widths(path, lines, list(map(len, body)), len(heading), delimiter)
    if delimiter == " " and len(heading) > width:
        heading = [" ".join(heading)] if width == 1 else []
    cells = [[row[at] if at < len(row) else "" for row in body] for at in range(width)]
    del body
    given = (cell for at in numeric for cell in zip(lines, cells[at], strict=True))
    decimal = dialect.decimal or find_decimal(path, given, delimiter)

    columns = []
    for at, (title, texts) in enumerate(zip_longest(heading[:width], cells, fillvalue="")):
        name, unit = split_heading(str(title))
        name, values = name or f"column {at + 1}", None
        if at in numeric:
            values, unit = _read_numbers(path, lines, list(texts), decimal, unit)
            notes += _note_brackets(path, lines, list(texts), values)
        if not all(map(is_missing, texts)):
            columns.append(Column(at + 1, str(title), name, unit, texts, values))
    return Table(path, columns, lines, notes)


def _check_widths(
    path: Path, lines: list[int], widths: list[int], headings: int, delimiter: str | None
) -> None:
    width = max(widths)
    if delimiter in (",", " ") and width > headings > 1:
        cause = f"has {width} cells under {headings} headings; if its numbers have decimal commas,"
        raise MeasurementError(
            f"{cause} save it with semicolons between the cells", path, lines[widths.index(width)]
        )
    if delimiter == " " and (least := min(widths)) < width:
        cause = f"has {least} of {width} cells, and spaces cannot tell which is empty"
        raise MeasurementError(cause, path, lines[widths.index(least)])


def _note_blank_lines(filled: list[int], data: list[int]) -> list[str]:
    """Note blank lines within a lone column, which is how a spreadsheet saves its empty cells."""
    gaps = [a + 1 for a, b in pairwise(filled) if b > a + 1 and data[0] <= a < data[-1]]
    return [f"Left out, as blank: {name_lines(gaps)}."] if 0 < len(gaps) < len(data) - 1 else []


def _read_numbers(
    path: Path, lines: list[int], cells: list[str], decimal: str, unit: str
) -> tuple[list[float], str]:
    """Return a column's numbers, and the unit of its heading or else of its cells."""
    whole = "\n".join(cells)
    # A column of nothing but plain numbers is converted at once.
    if not _NOT_PLAIN[decimal].search(whole):
        with suppress(ValueError):
            values = list(map(float, whole.replace(",", ".").split("\n")))
            if max(map(abs, values)) <= LARGEST_VALUE:
                return values, unit
    values = []
    for line, cell in zip(lines, cells, strict=True):
        try:
            value, own = (math.nan, "") if is_missing(cell) else number(cell, decimal)
        except ValueError as error:
            raise MeasurementError(str(error), path, line) from None
        unit = unit or own
        if own and own != unit and (find_unit(own) or own) != find_unit(unit):
            raise MeasurementError(f"'{cell}' is not in its column's unit, {unit}", path, line)
        values.append(value)
    return values, unit


def _note_brackets(
    path: Path, lines: list[int], cells: list[str], values: list[float]
) -> list[str]:
    """Note that brackets are read as a minus sign, or refuse them where they may mark a doubt."""
    if "\n(" not in "\n".join(["", *cells]):
        return []
    row = next(row for row, cell in enumerate(cells) if cell.startswith("("))
    sizes = [abs(value) for value in values if not math.isnan(value)]
    has_minus = any(cell.startswith("-") and not is_missing(cell) for cell in cells)
    if has_minus or min(sizes) > max(sizes) / 2:
        cause = f"the brackets of '{cells[row]}' may or may not mean a minus sign"
        raise MeasurementError(f"{cause}; write the number with its sign", path, lines[row])
    return [
        f"Numbers in brackets, such as {cells[row]} on line {lines[row]}, are read as negative."
    ]
