"""Split a text file or a workbook into rows of cells, which are still text."""

import csv
import io
import re
import unicodedata
import zipfile
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from charset_normalizer import from_bytes

from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.numbers import PLAIN, looks_numeric
from hydrospindle.metrology.reading.units import is_unit
from hydrospindle.model.measurement import Dialect

LARGEST_FILE = 100_000_000
_MOST_CELLS = 5_000_000
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
_SNIFFED_LINES = 300
_ENCODINGS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252", "cp1251"]
_INVISIBLE = "\u200b\u200c\u200d\u200e\u200f\ufeff"
_TYPOGRAPHY = str.maketrans("º\u2013", "°-", _INVISIBLE)


class FileRows(NamedTuple):
    """The lines of a file that are not blank.

    Attributes:
        lines: The number of each, counted from 1.
        cells: The cells of each, without the empty ones at its end.
        delimiter: What stood between the cells; None for a workbook.
    """

    lines: list[int]
    cells: list[tuple[str, ...]]
    delimiter: str | None


def read_bytes(path: Path) -> bytes:
    """Return the content of a measurement file, unless it is over the limit of size."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise MeasurementError(f"cannot be read: {error.strerror}", path) from None
    if len(data) > LARGEST_FILE:
        raise MeasurementError(f"is over the limit of {LARGEST_FILE / 1e6:g} MB", path)
    return data


def decode(path: Path, data: bytes, encoding: str | None) -> str:
    """Return a file's text, in the given encoding or in the one that charset-normalizer finds."""
    if encoding:
        try:
            return data.decode(encoding)
        except LookupError:
            cause = f"--encoding '{encoding}' is not the name of an encoding, as cp1252 is"
        except UnicodeError:
            cause = f"is not {encoding} text; correct the --encoding"
        raise MeasurementError(cause, path, key="encoding")
    # Only the top of a table has letters to judge by, and its many signs are no mark of noise.
    found = from_bytes(data, steps=1, chunk_size=256, threshold=0.4, cp_isolation=_ENCODINGS).best()
    if found is None:
        cause = "is not text in a usual encoding; export it as CSV or xlsx, or name its --encoding"
        raise MeasurementError(cause, path)
    return str(found)


def read_rows(path: Path, dialect: Dialect) -> FileRows:
    """Read the rows of a text file or of a workbook's sheet."""
    data = read_bytes(path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise MeasurementError("is an old or a locked Excel file; save it as xlsx or CSV", path)
    if data.startswith(b"PK\x03\x04"):
        sheet = _workbook(path, data, dialect.sheet)
        return _filled_rows(path, sheet[dialect.skip_rows :], dialect.skip_rows + 1, None)
    # Old instruments pad a file's end.
    text = decode(path, data, dialect.encoding).rstrip("\0\x1a")
    if "\0" in text:
        raise MeasurementError("is not text; export it as CSV or xlsx", path)
    lines = re.split(r"\r\r?\n|\r|\n", text) if "\r" in text else text.split("\n")
    del data, text
    delimiter = DELIMITERS.get(dialect.delimiter or "")
    if stated := re.fullmatch(r'"?sep=(.)"?', lines[0].lstrip(_INVISIBLE), re.IGNORECASE):
        delimiter, lines[0] = delimiter or stated[1], ""
    lines = [
        "" if at < dialect.skip_rows or line.startswith("```") else line.lstrip(_INVISIBLE)
        for at, line in enumerate(lines)
    ]
    delimiter = delimiter or _find_delimiter(path, lines, dialect.decimal)
    return _filled_rows(path, (_split(line, delimiter) for line in lines), 1, delimiter)


def _filled_rows(
    path: Path, table: Iterable[list[str]], first_line: int, delimiter: str | None
) -> FileRows:
    rows, count = FileRows([], [], delimiter), 0
    for line, raw in enumerate(table, first_line):
        cells = [cell.strip() if cell.isascii() else _plain(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.lines.append(line)
            rows.cells.append(tuple(cells))
            count += len(cells)
            check_cell_count(path, count)
    return rows


def check_cell_count(path: Path, count: int) -> None:
    """Raise MeasurementError if a file with so many cells is too large."""
    if count > _MOST_CELLS:
        raise MeasurementError(f"has over {_MOST_CELLS:,} cells, the limit", path)


def _plain(cell: str) -> str:
    """Return a cell without typographic forms of spaces, digits, degrees and the minus sign."""
    return unicodedata.normalize("NFKC", cell.translate(_TYPOGRAPHY)).replace("\u2212", "-").strip()


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter != " " and '"' not in line:
        return line.split(delimiter)
    if delimiter != " ":
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            return [line]
    if all(map(PLAIN.fullmatch, words := line.split())):
        return words
    cells: list[str] = []
    for word in re.findall(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|\S+', line.lstrip().removeprefix("# ")):
        # In "angle [deg]" and "12.9 um", the unit belongs to the word before it.
        bracketed = word[0] in "([" and not looks_numeric(word)
        if cells and (bracketed or is_unit(word)) and not is_unit(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    is_comment = line.lstrip().startswith("# ") and any(map(looks_numeric, cells))
    return ["#", *cells] if is_comment else cells


def _find_delimiter(path: Path, lines: list[str], decimal: str | None) -> str:
    """Return the delimiter that leaves the most digits in cells that are numbers."""
    shown = list(islice(filter(str.strip, lines), _SNIFFED_LINES))
    with_digits = [line for line in shown if re.search(r"\d", line)]
    # The numbers in a title say nothing about the table.
    wordless = [line for line in with_digits if not re.search(r"[^\W\d]{3}", line)]
    judged = wordless if 2 * len(wordless) > len(with_digits) else shown

    def score(delimiter: str) -> int:
        cells = (_plain(cell) for line in judged for cell in _split(line, delimiter))
        return sum(sum(map(str.isdigit, cell)) for cell in cells if looks_numeric(cell))

    for delimiter in "\t;|":
        is_common = sum(delimiter in line for line in with_digits) > len(with_digits) / 2
        if is_common and score(delimiter) > score(",") / 2:
            return delimiter
    # A semicolon, where there is none, leaves each line whole.
    scores = {delimiter: score(delimiter) for delimiter in "; ,"}
    body = [line for line in judged if any(looks_numeric(_plain(c)) for c in _split(line, ","))]
    whole = max("; ", key=lambda delimiter: scores[delimiter] * (1.1 if delimiter == ";" else 1))
    widths = Counter(len(_split(line, ",")) for line in body)
    if scores[","] < 0.9 * scores[whole] or set(widths) <= {1}:
        return "," if scores[whole] < scores[","] and '"' in "".join(body) else whole
    if scores[whole] < 0.9 * scores[","] or decimal == "point":
        return ","
    if decimal == "comma":
        return whole
    # "5,3" is one number or two. Only the header can tell.
    first = next(line for line in body if looks_numeric(_plain(line)) or line is body[-1])
    names = _split(shown[shown.index(first) - 1], ",") if shown.index(first) else []
    names = [name for name in map(_plain, names) if name]
    if not names:
        cause = (
            f"'{first.strip()}' may be one number or two; give --decimal comma if the comma marks"
            " decimals, or --decimal point if it stands between cells"
        )
        raise MeasurementError(cause, path, lines.index(first) + 1)
    return "," if len(names) > 1 and not (len(names) == 2 and is_unit(names[1], True)) else whole


def _workbook(path: Path, data: bytes, sheet: str | None) -> list[list[str]]:
    import openpyxl  # slow to import

    try:
        unpacked = sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > 5 * LARGEST_FILE:
            raise MeasurementError(f"unpacks to over {5 * LARGEST_FILE / 1e6:g} MB", path)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {}
        for each in book.worksheets:
            each.reset_dimensions()
            if sheet in (None, each.title):
                sheets[each.title] = [[_cell_text(value) for value in row] for row in each.values]
    except (MeasurementError, MemoryError):
        raise
    except Exception:  # openpyxl can raise any error for a broken file.
        raise MeasurementError("cannot be read as an xlsx workbook", path) from None
    filled = [t for t, rows in sheets.items() if any(looks_numeric(c) for r in rows for c in r)]
    if len(filled) != 1:
        found = "has numbers on several sheets" if filled else "has no numbers"
        if sheet is not None:
            found += f" on a sheet '{sheet}'"
        choices = ", ".join(filled or book.sheetnames)
        raise MeasurementError(f"{found}; choose a --sheet from {choices}", path, key="sheet")
    return sheets[filled[0]]


def _cell_text(value: object) -> str:
    # With an exponent, a workbook's number reads alike whatever the decimal mark of its texts.
    if isinstance(value, float):
        digits, exponent = f"{value:.16e}".replace(".", "").split("e")
        return f"{digits}e{int(exponent) - 16}"
    return "" if value is None else str(value)
