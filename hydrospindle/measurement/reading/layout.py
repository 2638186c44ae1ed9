"""Find the table among a file's rows: past its titles, under its heading, above its footer."""

import re
from itertools import zip_longest
from pathlib import Path

from hydrospindle.measurement.reading.cells import Row
from hydrospindle.measurement.reading.names import is_unit, split_heading
from hydrospindle.measurement.reading.numbers import is_missing, looks_numeric
from hydrospindle.measurement.reading.options import MeasurementError

_SUMMARY = re.compile(
    r"((grand )?total|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|range"
    r"|st\.? ?dev|std( ?dev)?|sd)\.?( ?[:=].*)?",
    re.IGNORECASE,
)
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|###+")
# What stands in place of a value, or is one with something stuck to it.
_SPOILT = re.compile(
    rf"{_SHEET_ERROR.pattern}|(?i:[+-]?(inf(inity)?|∞|err(or)?|over(flow|range)?))"
    r"|([<>~≈(]|[a-z.]+ (?=-?\d+[.,]\d))? ?[+-]?[.,]?\d[\d.,]*(\W|[^\W\d]\d*)?"
)


class Layout:
    """Which rows are what.

    Attributes:
        numeric: The columns of numbers, counted from 0.
        notes: What was left out.
    """

    def __init__(self, path: Path, rows: list[Row]) -> None:
        self._path, self._rows = path, rows
        # A letter for each cell: n for a number, t for a text, a space for nothing.
        self._kinds = ["" if _is_comment(row) else "".join(map(_kind, row.cells)) for row in rows]
        by_column = zip_longest(*(kinds for kinds in self._kinds if "n" in kinds))
        # A column with some spoilt cells must be refused, and not pass for text.
        self.numeric = [i for i, c in enumerate(by_column) if 2 * c.count("n") > c.count("t")]
        data = self._data()
        above = [at for at in range(data[0]) if any(re.search(r"\w|°", c) for c in rows[at].cells)]
        above = [at for at in above if self._kinds[at].strip() or _is_comment(rows[at])]
        self.body, self.notes = [rows[at] for at in data], list[str]()
        self._check(data, above)
        self.heading = self._heading(above)

    def _strays(self, at: int) -> list[str]:
        return [self._rows[at].cells[i] for i in self.numeric if self._kinds[at][i : i + 1] == "t"]

    def _is_summary(self, at: int) -> bool:
        return bool(_SUMMARY.fullmatch(next(filter(None, self._rows[at].cells))))

    def _data(self) -> list[int]:
        kinds, rows = self._kinds, self._rows
        numbered = (
            at for at, own in enumerate(kinds) if any(own[i : i + 1] == "n" for i in self.numeric)
        )
        data = [at for at in numbered if not self._strays(at) and not self._is_summary(at)]
        if not data:
            cause = "has no numbers, or none that can be told apart; try --delimiter"
            raise MeasurementError(cause, self._path)
        # Titles such as "Points;1440" look like data, but a heading follows them.
        full = max(kinds[at].count("n") for at in data)
        for at in range(data[0], data[len(data) // 2]):
            if "n" not in kinds[at] and kinds[at].count("t") > 1:
                titles = [kinds[before] for before in data if before < at]
                is_new = rows[at].cells not in [row.cells for row in rows[: data[0]]]
                spoilt = any(map(_SPOILT.fullmatch, self._strays(at)))
                if is_new and not spoilt and all("t" in k or k.count("n") < full for k in titles):
                    return data[len(titles) :]
                break
        return data

    def _check(self, data: list[int], above: list[int]) -> None:
        """A spoilt row is a fault, also at an end where it could pass for a heading or a footer."""
        rows, wanted, skipped = self._rows, set(data), []
        headings = [rows[at].cells for at in above[-2:]]
        for at in range(above[-1] if above else 0, len(rows)):
            if (
                at in wanted
                or not self._kinds[at].strip()
                or (at > data[0] and rows[at].cells in headings)
            ):
                continue
            strays = self._strays(at)
            if strays and not self._is_summary(at):
                numbered = any(self._kinds[at][i : i + 1] == "n" for i in self.numeric)
                # A heading's cells may be numbers, such as the places of sections.
                named = at < data[0] and len(above) == 1 and self._kinds[at][0] == "t"
                inside = data[0] < at < data[-1]
                if inside or (numbered and not named) or all(map(_SPOILT.fullmatch, strays)):
                    cause = f"'{strays[0]}' is not a number; mend it, or leave the cell empty"
                    raise MeasurementError(cause, self._path, rows[at].line)
            if at > data[0]:
                skipped.append(str(rows[at].line))
        if skipped:
            self.notes.append(
                f"Left out, as a summary or a footer: line {', '.join(skipped[:10])}."
            )

    def _heading(self, above: list[int]) -> list[str]:
        if not above:
            return []
        last, *earlier = (self._rows[at] for at in reversed(above))
        heading = last.cells
        if earlier and all(is_unit(cell, True) for cell in heading if not is_missing(cell)):
            pairs = zip_longest(earlier.pop(0).cells, heading, fillvalue="")
            heading = [
                name if is_missing(unit) else f"{name} ({unit.strip('()[]')})"
                for name, unit in pairs
            ]
        if not all(map(_is_comment, earlier)) and not any(
            split_heading(cell)[1] for cell in heading
        ):
            self.notes.append(
                f"Line {last.line} is taken for the heading, and those above it for titles."
            )
        # One cell over several columns of numbers is a title.
        return [] if len(heading) == 1 and self.numeric[:2] == [0, 1] else heading


def _kind(cell: str) -> str:
    return " " if is_missing(cell) else "n" if looks_numeric(cell) else "t"


def _is_comment(row: Row) -> bool:
    return row.cells[0].startswith("#") and not _SHEET_ERROR.fullmatch(row.cells[0])
