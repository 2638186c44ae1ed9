"""Numbers as people and instruments write them."""

import math
import re
from collections.abc import Iterable
from pathlib import Path

from hydrospindle.measurement.reading.names import is_unit
from hydrospindle.measurement.reading.options import MeasurementError

_MISSING = {"", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"}
_ANY = re.compile(
    r"'?([+-]?) ?([.,]?\d(?:[\d.,'\u2019]|(?<=\d) (?=\d{3}(?!\d)))*)"
    r"(?:[eEdD]([+-]?\d{1,3}))? ?(\D*)",
    re.ASCII,
)
_GROUPED = r"[1-9]\d{0,2}(?:[%s '\u2019]\d{3})+"
_FORMS = {
    "point": re.compile(rf"(?:\d*|{_GROUPED % ','})(?:\.\d*)?"),
    "comma": re.compile(rf"(?:\d*|{_GROUPED % '.'})(?:,\d+)?"),
}


def is_missing(cell: str) -> bool:
    """Whether the cell says that there is no value."""
    return cell.lower() in _MISSING


def looks_numeric(cell: str) -> bool:
    """Whether it is a number with either decimal mark, and perhaps a unit."""
    match = _ANY.fullmatch(cell)
    if match is None or (match[4] and not is_unit(match[4], True)):
        return False
    return any(form.fullmatch(match[2]) for form in _FORMS.values())


def find_decimal(path: Path, cells: Iterable[tuple[int, str]], delimiter: str | None) -> str:
    """The decimal mark of these numbers, each with its line: point or comma."""
    only: dict[str, tuple[int, str]] = {}
    either: dict[str, tuple[int, str]] = {}
    for line, cell in cells:
        digits = _parts(cell)[1]
        if "," in digits or "." in digits:
            fits = [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]
            found, mark = (
                (only, fits[0])
                if len(fits) == 1
                else (either, "comma" if "," in digits else "point")
            )
            found.setdefault(mark, (line, cell))
    seen = only | either
    # Among decimal commas, 12.991 is far likelier a stray decimal point than a thousand times more.
    if len(seen) > 1:
        (_, one), (line, other) = sorted(seen.values())
        cause = (
            f"'{one}' and '{other}' have different marks; if one counts thousands, give --decimal"
        )
        raise MeasurementError(cause, path, line)
    if "comma" in either and not only and delimiter != ";":
        line, cell = either["comma"]
        cause = (
            f"the comma of '{cell}' may mark decimals or thousands; give --decimal comma or point"
        )
        raise MeasurementError(cause, path, line)
    return next(iter(seen), "point")


def number(cell: str, decimal: str) -> tuple[float, str]:
    """The value of a cell that looks numeric, and its unit. Raises ValueError with the cause."""
    sign, digits, exponent, unit = _parts(cell)
    if not _FORMS[decimal].fullmatch(digits):
        raise ValueError(f"'{cell}' is not a number with a decimal {decimal}")
    plain = re.sub(r"[^\d.]" if decimal == "point" else r"[^\d,]", "", digits).replace(",", ".")
    value = float(f"{sign}{plain}e{exponent or 0}")
    if not math.isfinite(value) or abs(value) > 1e30:
        raise ValueError(f"'{cell}' is no measured value")
    return value, unit


def _parts(cell: str) -> tuple[str, ...]:
    match = _ANY.fullmatch(cell)
    assert match is not None
    return match.groups()
