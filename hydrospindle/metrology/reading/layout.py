"""Find the table among a file's rows: past its titles, under its heading, above its footer."""

import math
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise, zip_longest
from pathlib import Path
from statistics import fmean, median

from hydrospindle.metrology.reading.cells import FileRows
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.numbers import (
    PLAIN,
    is_missing,
    looks_numeric,
    value_and_rounding,
)
from hydrospindle.metrology.reading.units import find_unit, is_unit, split_heading

_SUMMARY = re.compile(
    r"((grand )?total|sum|mean|average|avg|median|min(imum)?|max(imum)?|count|range"
    r"|summe|mittelwert|st\.? ?dev|std( ?dev)?|sd)\.?( ?[:=].*)?",
    re.IGNORECASE,
)
# These labels may also name a setting at which values were measured.
_SETTINGS: dict[str, Callable[[list[float]], float]] = {
    **dict.fromkeys(("min", "minimum"), min),
    **dict.fromkeys(("max", "maximum"), max),
    **dict.fromkeys(("mean", "average", "avg"), fmean),
    "median": median,
}
_SHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]|#N/A|#{3,20}")
# A corrupted cell holds an error in place of its value, or a value with other characters attached.
_CORRUPTED = re.compile(
    rf"{_SHEET_ERROR.pattern}|(?i:[+-]?(inf(inity)?|∞|err(or)?|over(flow|range)?))"
    r"|([<>~≈(]|[a-z.]+ (?=-?\d+[.,]\d))? ?[+-]?[.,]?\d[\d.,]*(\W|[^\W\d]\d*)?"
)
# A column with text in it holds remarks if it fills less than this fraction of the rows.
_REMARKS = 0.1
# So many numbers of a tester's header may stand between its count of rows and its values.
_HEADER_ROWS = 5


class TableLayout:
    """The layout says which of a file's rows are titles, heading, data and footer.

    Attributes:
        numeric: The columns of numbers, counted from 0.
        body: The rows of data, as indices into the file's rows.
        heading: A text for each column, with its unit; empty if the table has no heading.
        notes: Sentences that say what was left out.
    """

    def __init__(self, path: Path, rows: FileRows) -> None:
        self._path, self._lines, self._cells = path, rows.lines, rows.cells
        self.notes: list[str] = []
        # A row's pattern has a letter for each cell: n for a number, t for a text, or a space.
        self._patterns = list(map(sys.intern, map(_pattern, rows.cells)))
        self._comments = self._find_comments()
        for at in self._comments:
            self._patterns[at] = ""
        start = self._end_of_titles()
        self.numeric = self._numeric_columns(start)
        self._summaries = self._find_summaries()
        self.body = self._without_count(self._data_rows(start))
        filled = (
            at for at in range(self.body[0]) if self._patterns[at].strip() or at in self._comments
        )
        above = [at for at in filled if re.search(r"\w|°", "".join(self._cells[at]))]
        self._check_other_rows(above)
        if self._numbers_the_columns():
            above.append(self.body.pop(0))
        self.heading = self._read_heading(above)

    def _find_comments(self) -> set[int]:
        """Return the rows that start with #, but for a spreadsheet's errors such as #REF!."""
        marked = {at for at, cells in enumerate(self._cells) if cells[0].startswith("#")}
        comments = {at for at in marked if not _SHEET_ERROR.fullmatch(self._cells[at][0])}
        # A spreadsheet shows ### for a number that is too wide, but alone it is a ruled line.
        rules = {at for at in marked if set("".join(self._cells[at])) == {"#"}}
        wide = bool(rules) and max(map(len, self._cells)) > 1
        alone = {at for at in rules if len(self._cells[at]) == 1}
        return comments | {at for at in alone if wide or not at or {at - 1, at + 1} & comments}

    def _end_of_titles(self) -> int:
        """Return the row of a heading that follows titles with numbers in them, or else 0."""
        patterns = self._patterns
        counts = Counter(pattern for pattern in patterns if "n" in pattern)
        if not counts:
            return 0
        # Of patterns that are equally common, the lowest in the file is the table's.
        usual = max(reversed(counts), key=counts.__getitem__)
        for at in reversed(range(patterns.index(usual))):
            if "t" in patterns[at] and "n" not in patterns[at]:
                titles = [pattern for pattern in patterns[:at] if "n" in pattern]
                is_heading = (
                    patterns[at].count("t") >= min(2, len(usual))
                    and self._cells[at] not in self._cells[:at]
                    and not any(map(_CORRUPTED.fullmatch, self._cells[at]))
                )
                unlike_data = all(
                    title.count("t") > usual.count("t") or title.count("n") < usual.count("n")
                    for title in titles
                )
                return at if is_heading and unlike_data else 0
        return 0

    def _numeric_columns(self, start: int) -> list[int]:
        numbered = Counter(pattern for pattern in self._patterns[start:] if "n" in pattern)
        tallies: dict[int, Counter[str]] = defaultdict(Counter)
        for pattern, count in numbered.items():
            for column, kind in enumerate(pattern):
                tallies[column][kind] += count
        numeric = []
        for column, tally in sorted(tallies.items()):
            if tally["t"] and 0 < tally["n"] < _REMARKS * numbered.total() - tally["t"]:
                self.notes.append(
                    f"Column {column + 1} is left out: it is nearly empty, and has text in it."
                )
            # A column with some corrupted cells must be refused, and not pass for text.
            elif 2 * tally["n"] > tally["t"]:
                numeric.append(column)
        return numeric

    def _holds(self, pattern: str, kind: str) -> list[int]:
        """Return the columns of numbers in which a row of this pattern has this kind of cell."""
        return [column for column in self.numeric if pattern[column : column + 1] == kind]

    def _find_summaries(self) -> set[int]:
        """Return the rows labelled Total, Mean and the like, unless such labels name settings."""
        labelled: dict[str, list[int]] = defaultdict(list)
        for at, pattern in enumerate(self._patterns):
            if "t" in pattern and _SUMMARY.fullmatch(label := next(filter(None, self._cells[at]))):
                labelled[label.lower().rstrip(".")].append(at)
        summaries = {at for rows in labelled.values() for at in rows}
        settings = {
            label: rows
            for label, rows in labelled.items()
            if label in _SETTINGS and not any(self._holds(self._patterns[at], "t") for at in rows)
        }
        if any(
            len(rows) > 1 and not all(self._summarises(at, label, summaries) for at in rows[:-1])
            for label, rows in settings.items()
        ):
            return summaries.difference(*settings.values())
        return summaries

    def _summarises(self, at: int, label: str, summaries: set[int]) -> bool:
        """Tell whether a row holds the statistic that its label names, of the run above it."""
        last = at - 1
        while last in summaries:
            last -= 1
        first = last
        while first >= 0 and first not in summaries and "n" in self._patterns[first]:
            first -= 1
        for column in self._holds(self._patterns[at], "n"):
            run = [
                value_and_rounding(cells[column])[0]
                for cells in self._cells[first + 1 : last + 1]
                if len(cells) > column and PLAIN.fullmatch(cells[column])
            ]
            value, rounding = value_and_rounding(self._cells[at][column])
            if len(run) > 1 and abs(_SETTINGS[label](run) - value) <= rounding:
                return True
        return False

    def _data_rows(self, start: int) -> list[int]:
        patterns = self._patterns
        clean = {p for p in set(patterns) if self._holds(p, "n") and not self._holds(p, "t")}
        data = [
            at
            for at in range(start, len(patterns))
            if patterns[at] in clean and at not in self._summaries
        ]
        if not data:
            cause = "has no numbers that can be told apart; check the file, and any --delimiter"
            raise MeasurementError(f"{cause} or --skip-rows", self._path)
        # A row of nothing but NA keeps its place, which matters where a row stands for an instant.
        missing = [at for at in range(data[0], data[-1]) if patterns[at].isspace()]
        return sorted(data + missing) if missing else data

    def _numbers_the_columns(self) -> bool:
        """Tell whether the first row is a heading such as 1,2,3, over numbers with decimals."""
        first, following = self._cells[self.body[0]], self.body[1:50]
        counting = [tuple(map(str, range(start, start + len(first)))) for start in (0, 1)]
        whole = any(c.lstrip("+-").isdigit() for at in following for c in self._cells[at])
        headed = any(len(cells) == len(first) for cells in self._cells[: self.body[0]])
        return len(first) > 1 and first in counting and len(following) > 1 and not (whole or headed)

    def _without_count(self, data: list[int]) -> list[int]:
        """Leave out a first row that only says how many rows follow, as some testers write it."""
        first, rest = self._cells[data[0]], data[1:]
        if len(first) > 1 or not re.fullmatch("[0-9]{1,9}", first[0]) or len(rest) < 3:
            return data
        count, long = int(first[0]), len(rest) >= 32
        if not 0 <= len(rest) - count <= (_HEADER_ROWS if long else 0):
            return data
        if len(self.numeric) == 1:
            values = [value_and_rounding(self._cells[at][0])[0] for at in rest[-count:]]
            values = [value for value in values if not math.isnan(value)] or [0.0]
            low, high = min(values), max(values)
            apart = not 2 * low - high <= count <= 2 * high - low
            whole = sum(self._cells[at][0].isdigit() for at in rest) > len(rest) / 4
            if not (apart and (count >= 8 or not whole)) and (whole or not long):
                return data
            if count < len(rest):
                cause = f"'{count}' looks like a count of rows, but {len(rest)} follow; give"
                cause += " --skip-rows with the number of lines above the first measured value"
                raise MeasurementError(cause, self._path, self._lines[data[0]])
        elif count < len(rest) or len(self._cells[rest[0]]) == 1:
            return data
        self.notes.append(
            f"Line {self._lines[data[0]]} is left out: its {first[0]} is the number of rows that"
            " follow. If it is a measured value, write it with a decimal place."
        )
        self._patterns[data[0]] = ""
        return rest

    def _check_other_rows(self, above: list[int]) -> None:
        """Refuse a corrupted row, also at an end where it could pass for a heading or a footer."""
        first, last = self.body[0], self.body[-1]
        headings = [self._cells[at] for at in above[-2:]]
        skipped, missing = [], []
        ends = [above[-1] - 1 if above else -1, *self.body, len(self._cells)]
        for at in (at for a, b in pairwise(ends) if b > a + 1 for at in range(a + 1, b)):
            pattern, cells = self._patterns[at], self._cells[at]
            if pattern.isspace():
                missing.append(self._lines[at])
            if not pattern.strip() or (at > first and cells in headings):
                continue
            strays = [cells[column] for column in self._holds(pattern, "t")]
            if strays and at not in self._summaries:
                # A heading's cells may be numbers, such as an oscilloscope's channels.
                is_heading = (
                    at < first
                    and pattern[0] == "t"
                    and all(len(self._cells[title]) < len(cells) for title in above[:-1])
                )
                numbered = self._holds(pattern, "n") and not is_heading
                if first < at < last or numbered or all(map(_CORRUPTED.fullmatch, strays)):
                    raise self._not_a_number(at, strays[0])
            if at > first:
                skipped.append(self._lines[at])
        if skipped:
            self.notes.append(f"Left out, as a summary or a footer: {name_lines(skipped)}.")
        if missing:
            self.notes.append(f"Left out, as it has no value: {name_lines(missing)}.")

    def _not_a_number(self, at: int, cell: str) -> MeasurementError:
        line, advice = self._lines[at], "correct it, or leave the cell empty"
        filled = self._holds(self._patterns[self.body[0]], "n")
        if at < self.body[0] and not set(filled) & set(self._holds(self._patterns[at], "n")):
            advice += f"; if this line is the instrument's header, give --skip-rows {line}"
        return MeasurementError(f"'{cell}' is not a number; {advice}", self._path, line)

    def _read_heading(self, above: list[int]) -> list[str]:
        if not above:
            return []
        *titles, last = above
        heading = list(self._cells[last])
        units = [cell for cell in heading if not is_missing(cell)]
        are_units = (is_unit(cell, True) or re.fullmatch(r"[(\[].*[)\]]", cell) for cell in units)
        if titles and all(are_units):
            last = titles.pop()
            pairs = zip_longest(self._cells[last], heading, fillvalue="")
            heading = [self._with_unit(name, unit, last) for name, unit in pairs]
        if set(titles) - self._comments and not any(split_heading(cell)[1] for cell in heading):
            self.notes.append(
                f"Line {self._lines[last]} is taken for the heading, and those above it for titles."
            )
        # One cell over several columns of numbers is a title.
        return [] if len(heading) == 1 and self.numeric[:2] == [0, 1] else heading

    def _with_unit(self, heading: str, unit: str, at: int) -> str:
        """Join a heading and the cell of a row of units under it."""
        unit, own = unit.strip("()[]"), split_heading(heading)[1]
        known, known_own = find_unit(unit), find_unit(own)
        if is_missing(unit) or (own and (known or unit.lower()) == (known_own or own.lower())):
            return heading
        if known and known_own and known.kind == known_own.kind:
            cause = f"'{heading}' is in {own}, but the row under it says {unit}"
            raise MeasurementError(cause, self._path, self._lines[at])
        return f"{heading} ({unit})"


def name_lines(lines: Sequence[int]) -> str:
    """Name up to ten lines of a file for a note, and count the others."""
    shown = ", ".join(map(str, lines[:10]))
    if len(lines) > 10:
        shown += f" and {len(lines) - 10:,} more"
    return f"line {shown}" if len(lines) == 1 else f"lines {shown}"


def _pattern(cells: tuple[str, ...]) -> str:
    if all(map(PLAIN.fullmatch, cells)):
        return "n" * len(cells)
    return "".join(map(_kind, cells))


def _kind(cell: str) -> str:
    return " " if is_missing(cell) else "n" if looks_numeric(cell) else "t"
