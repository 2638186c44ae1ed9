"""From a file to its rows of cells, as text."""

import codecs
import csv
import io
import re
import unicodedata
import zipfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from hydrospindle.measurement.reading.names import is_unit
from hydrospindle.measurement.reading.numbers import looks_numeric
from hydrospindle.measurement.reading.options import Dialect, MeasurementError

LARGEST_FILE = 100_000_000
_MOST_CELLS = 5_000_000
_SNIFFED = 300
DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " "}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class Row(NamedTuple):
    """A line that is not blank, counted from 1, without its empty last cells."""

    line: int
    cells: list[str]


def read_rows(path: Path, dialect: Dialect) -> tuple[list[Row], str | None]:
    """The rows, and the delimiter between their cells; a workbook has none."""
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise MeasurementError(f"cannot be read: {error.strerror}", path) from None
    if len(data) > LARGEST_FILE:
        raise MeasurementError(f"is over the limit of {LARGEST_FILE / 1e6:g} MB", path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise MeasurementError("is an old or a locked Excel file; save it as xlsx or CSV", path)
    if data.startswith(b"PK\x03\x04"):
        return _tidy(_workbook(path, data, dialect.sheet), path), None
    text = _decoded(path, data, dialect.encoding).replace("\ufeff", "").removesuffix("\x1a")
    lines = ["" if line.startswith("```") else line for line in re.split(r"\r\r?\n|\r|\n", text)]
    delimiter = DELIMITERS.get(dialect.delimiter or "")
    if stated := re.fullmatch(r'"?sep=(.)"?', lines[0], re.IGNORECASE):
        delimiter, lines[0] = delimiter or stated[1], ""
    delimiter = delimiter or _find_delimiter(path, lines, dialect.decimal)
    return _tidy([_split(line, delimiter) for line in lines], path), delimiter


def _tidy(table: list[list[str]], path: Path) -> list[Row]:
    if sum(map(len, table)) > _MOST_CELLS:
        raise MeasurementError(f"has over {_MOST_CELLS:,} cells, the limit", path)
    rows = []
    for line, raw in enumerate(table, 1):
        cells = [cell.strip() if cell.isascii() else _plain(cell) for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(line, cells))
    return rows


def _plain(cell: str) -> str:
    """Without what typesetting, and UTF-8 that was once read as Latin-1, leave behind."""
    cell = re.sub(r"Â(?=[µ°\xa0])|[\u200b-\u200f]", "", cell).replace("º", "°")
    return re.sub("[\u2212\u2013]", "-", unicodedata.normalize("NFKC", cell)).strip()


def _decoded(path: Path, data: bytes, encoding: str | None) -> str:
    name = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if name is None and data[:2000].count(0) > len(data[:2000]) / 5:
        name = "utf-16-le" if data[1:2000:2].count(0) > data[:2000:2].count(0) else "utf-16-be"
    try:
        text = data.decode(name or "utf-8")
    except LookupError:
        raise MeasurementError(f"--encoding '{encoding}' is not known; try cp1252", path) from None
    except UnicodeError:
        if name:
            raise MeasurementError(f"is not {name} text; name its --encoding", path) from None
        # Digits, µ and ° are the same in the Windows code pages, so this only concerns names.
        cyrillic = re.search(rb"(?<![A-Za-z])[\xc0-\xff]{2,}(?![A-Za-z])", data)
        text = data.decode("cp1251" if cyrillic else "cp1252", "replace")
    if "\0" in (text := text.rstrip("\0")):
        raise MeasurementError("is not text; export it as CSV or xlsx", path)
    return text


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter != " " and '"' not in line:
        return line.split(delimiter)
    if delimiter != " ":
        try:
            return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
        except csv.Error:
            return [line]
    cells: list[str] = []
    for word in re.findall(r'"[^"]*"|[(\[][^()\[\]]*[)\]]|\S+', line.lstrip().removeprefix("# ")):
        # In "angle [deg]" and "12.9 um", the unit belongs to the word before it.
        if cells and (word[0] in "([" or is_unit(word)) and not is_unit(cells[-1]):
            cells[-1] += f" {word}"
        else:
            cells.append(word.strip('"'))
    return (
        ["#", *cells]
        if line.lstrip().startswith("# ") and any(map(looks_numeric, cells))
        else cells
    )


def _find_delimiter(path: Path, lines: list[str], decimal: str | None) -> str:
    """The one that leaves the most digits in cells that are numbers."""
    shown = [line for line in lines if line.strip()][:_SNIFFED]

    def score(delimiter: str) -> int:
        cells = (_plain(cell) for line in shown for cell in _split(line, delimiter))
        return sum(sum(map(str.isdigit, cell)) for cell in cells if looks_numeric(cell))

    with_digits = [line for line in shown if re.search(r"\d", line)]
    for delimiter in "\t;|":
        if (
            sum(delimiter in line for line in with_digits) > len(with_digits) / 2
            and score(delimiter) > score(",") / 2
        ):
            return delimiter
    # A semicolon, where there is none, leaves each line whole.
    scores = {delimiter: score(delimiter) for delimiter in "; ,"}
    body = [line for line in shown if any(looks_numeric(_plain(c)) for c in _split(line, ","))]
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
            f"'{first.strip()}' may be one number or two; give --decimal comma or --decimal point"
        )
        raise MeasurementError(cause, path, lines.index(first) + 1)
    return "," if len(names) > 1 and not (len(names) == 2 and is_unit(names[1], True)) else whole


def _workbook(path: Path, data: bytes, sheet: str | None) -> list[list[str]]:
    import openpyxl  # slow to import

    try:
        if (
            sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > 5 * LARGEST_FILE
        ):
            raise MeasurementError(f"unpacks to over {5 * LARGEST_FILE / 1e6:g} MB", path)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        sheets = {}
        for each in book.worksheets:
            each.reset_dimensions()
            if sheet in (None, each.title):
                sheets[each.title] = [[_text(value) for value in row] for row in each.values]
    except MeasurementError:
        raise
    except Exception:  # a broken file can trip it anywhere
        raise MeasurementError("cannot be read as an xlsx workbook", path) from None
    filled = [t for t, rows in sheets.items() if any(looks_numeric(c) for r in rows for c in r)]
    if len(filled) != 1:
        found = "has numbers on several sheets" if filled else "has no numbers"
        found += f" on a sheet '{sheet}'" * (sheet is not None)
        choices = ", ".join(filled or book.sheetnames)
        raise MeasurementError(f"{found}; choose a --sheet from {choices}", path)
    return sheets[filled[0]]


def _text(value: object) -> str:
    # With an exponent, a workbook's number reads alike whatever the decimal mark of its texts.
    if isinstance(value, float):
        digits, exponent = f"{value:.16e}".replace(".", "").split("e")
        return f"{digits}e{int(exponent) - 16}"
    return "" if value is None else str(value)
