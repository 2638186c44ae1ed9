"""Read numbers as people and instruments write them, with either decimal mark."""

import math
import re
from pathlib import Path

from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.units import is_unit

LARGEST_VALUE = 1e30
# Nearly every cell of a long file has this form, which needs no closer look.
PLAIN = re.compile(r"[+-]?\d+(?:[.,]\d+)?(?:[eE][+-]?\d{1,3})?", re.ASCII)
_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"}
_ANY = re.compile(
    r"'?([+-]?) ?([.,]?\d(?:[\d.,'\u2019]|(?<=\d) (?=\d{3}(?!\d)))*)"
    r"(?:[eEdD]([+-]?\d{1,3}))? ?((?:\D*|[^\d,;]*/s\^?2))",
    re.ASCII,
)
# Spreadsheets and business software write -1.5 as (1.5) or as 1.5-.
_OTHER_MINUS = re.compile(r"\(([\d.,][^()]*)\)|([\d.,][^-]*)-")
_GROUPED = r"[1-9]\d{0,2}(?:[%s '\u2019]\d{3})+"
_FORMS = {
    "point": re.compile(rf"(?:\d*|{_GROUPED % ','})(?:\.\d*)?"),
    "comma": re.compile(rf"(?:\d*|{_GROUPED % '.'})(?:,\d+)?"),
}

type Cell = tuple[int, str]
"""A cell's line in the file, and its text."""


def is_missing(cell: str) -> bool:
    """Tell whether a cell says that there is no value."""
    return cell.lower() in _MISSING


def looks_numeric(cell: str) -> bool:
    """Tell whether a cell is a number with either decimal mark, and perhaps a unit."""
    match = _match(cell)
    if match is None or (match[4] and not is_unit(match[4], True)):
        return False
    return any(form.fullmatch(match[2]) for form in _FORMS.values())


def find_decimal(
    path: Path, lines: list[int], columns: list[list[str]], delimiter: str | None
) -> tuple[str, list[str]]:
    """Return the decimal mark of these columns, "point" or "comma", and a note if it is a guess."""
    certain: dict[str, Cell] = {}
    likely: dict[str, Cell] = {}
    for line, cell in (each for cells in columns for each in zip(lines, cells, strict=True)):
        has_comma, has_point = "," in cell, "." in cell
        mark = "comma" if has_comma else "point"
        if not (has_comma or has_point) or (has_comma != has_point and mark in certain):
            continue
        digits = _parts(cell)[1]
        fits = [name for name, form in _FORMS.items() if form.fullmatch(digits)]
        if len(fits) == 1:
            certain.setdefault(fits[0], (line, cell))
        elif "," in digits or "." in digits:
            likely.setdefault(mark, (line, cell))
    seen = likely | certain
    # Among decimal commas, 12.991 is far likelier a stray decimal point than a thousand times more.
    if len(seen) > 1:
        (_, one), (line, other) = sorted(seen.values())
        cause = f"'{one}' and '{other}' have different marks; write all with one decimal mark"
        if len(certain) < 2:
            mark = next(iter(certain), "point")
            grouped = likely["comma" if mark == "point" else "point"][1]
            whole = re.sub("[.,]", "", grouped)
            cause += f", or give --decimal {mark} if '{grouped}' means {whole}"
        raise MeasurementError(cause, path, line)
    mark = next(iter(seen), "point")
    if certain or not likely:
        return mark, []
    # Every mark stands before exactly three digits, so it could also mark thousands.
    line, cell = likely[mark]
    other, whole = "point" if mark == "comma" else "comma", re.sub("[.,]", "", cell)
    if (mark == "comma" and delimiter != ";") or any(map(_has_larger_whole_numbers, columns)):
        cause = (
            f"the {mark} of '{cell}' may mark decimals or thousands; give --decimal {mark} for"
            f" {cell.replace(',', '.')}, or --decimal {other} for {whole}"
        )
        raise MeasurementError(cause, path, line)
    # Only a decimal point without semicolons is beyond doubt.
    note = f"'{cell}' is read with a decimal {mark}. If it means {whole}, give --decimal {other}."
    return mark, [note] if delimiter == ";" and (mark == "comma" or len(columns) > 1) else []


def _has_larger_whole_numbers(cells: list[str]) -> bool:
    """Tell whether a column is like 987 and 1.250, which are only alike as thousands."""
    sizes = [(cell, abs(value_and_rounding(cell)[0])) for cell in cells if PLAIN.fullmatch(cell)]
    marked = [size for cell, size in sizes if re.search("[.,]", cell)]
    return bool(marked) and max(size for _, size in sizes) > 2 * max(marked)


def number(cell: str, decimal: str) -> tuple[float, str]:
    """Return the value of a cell that looks numeric, and its unit.

    Raises:
        ValueError: If it is not a number with this decimal mark.
    """
    sign, digits, exponent, unit = _parts(cell)
    if not _FORMS[decimal].fullmatch(digits):
        raise ValueError(f"'{cell}' is not a number with a decimal {decimal}")
    plain = re.sub(r"[^\d.]" if decimal == "point" else r"[^\d,]", "", digits).replace(",", ".")
    value = float(f"{sign}{plain}e{exponent or 0}")
    if not math.isfinite(value) or abs(value) > LARGEST_VALUE:
        raise ValueError(f"'{cell}' is too large to be a measured value")
    return value, unit


def value_and_rounding(cell: str) -> tuple[float, float]:
    """Return a cell's value before the file's decimal mark is known, and how far it may be rounded.

    Both are NaN if the cell is not a plain number.
    """
    if not PLAIN.fullmatch(cell):
        return math.nan, math.nan
    text = cell.replace(",", ".").lower()
    digits, _, exponent = text.partition("e")
    last_digit = float(f"1e{int(exponent or 0) - len(digits.partition('.')[2])}")
    return float(text), 0.51 * last_digit + 1e-12 * abs(float(text))


def _match(cell: str) -> re.Match[str] | None:
    if negative := _OTHER_MINUS.fullmatch(cell):
        cell = f"-{negative[1] or negative[2]}"
    return _ANY.fullmatch(cell)


def _parts(cell: str) -> tuple[str, ...]:
    match = _match(cell)
    assert match is not None
    return match.groups()
