"""The options and the output that the commands share."""

import json
import math
import sys
from collections.abc import Callable, Iterable, Sequence
from enum import StrEnum
from functools import wraps
from typing import Annotated, Any

import typer
from rich.console import Console
from rich.table import Table
from rich.text import Text

from hydrospindle.metrology.reading import columns
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.model.measurement import Dialect

_FILE = "How the file is written, where that is unclear"
Delimiter = StrEnum("Delimiter", ["comma", "semicolon", "tab", "space"])
Decimal = StrEnum("Decimal", ["point", "comma"])
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
DelimiterOption = Annotated[
    Delimiter | None, typer.Option(rich_help_panel=_FILE, help="What stands between cells.")
]
DecimalOption = Annotated[
    Decimal | None, typer.Option(rich_help_panel=_FILE, help="The decimal mark.")
]
Encoding = Annotated[
    str | None, typer.Option(rich_help_panel=_FILE, help="The text's encoding, such as cp1250.")
]
Sheet = Annotated[str | None, typer.Option(rich_help_panel=_FILE, help="A workbook's sheet.")]
SkipRows = Annotated[
    int, typer.Option(min=0, rich_help_panel=_FILE, help="Ignore this many lines at the top.")
]
Confidence = Annotated[
    float, typer.Option(min=0.5, max=0.9999, help="The level of intervals and tests.")
]


def dialect_of(
    delimiter: Delimiter | None,
    decimal: Decimal | None,
    encoding: str | None,
    sheet: str | None,
    skip_rows: int,
) -> Dialect:
    """Gather the flags that say how a file is written."""
    return Dialect(
        delimiter and delimiter.value, decimal and decimal.value, encoding, sheet, skip_rows
    )


def refusing[**P](command: Callable[P, None]) -> Callable[P, None]:
    """Let bad input end the command with its message and exit code 2."""

    @wraps(command)
    def guarded(*arguments: P.args, **options: P.kwargs) -> None:
        try:
            command(*arguments, **options)
        except MeasurementError as error:
            print(error, file=sys.stderr)
            raise typer.Exit(2) from None

    return guarded


def length(text: str, option: str, positive: bool = False) -> float:
    """Convert an option's length, which has a unit, to metres."""
    return quantity(text, option, "LENGTH", positive)


def quantity(text: str, option: str, kind: str, positive: bool = False) -> float:
    """Convert an option's value to SI. `kind` names one of `study.units`."""
    from hydrospindle.study import units

    try:
        value: float = getattr(units, kind)(text)
    except ValueError as error:
        raise MeasurementError(f"{option}: {error}") from None
    if positive and value < 0:
        raise MeasurementError(f"{option}: '{text}' must not be negative")
    return value


def print_json(content: dict[str, Any]) -> None:
    """Print a result as JSON, with the number of its format. NaN and infinity become null."""

    def plain(value: Any) -> Any:  # noqa: ANN401
        if isinstance(value, dict):
            return {key: plain(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [plain(item) for item in value]
        value = value.item() if hasattr(value, "item") else value
        return None if isinstance(value, float) and not math.isfinite(value) else value

    print(json.dumps({"format": 1} | plain(content), indent=1))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print a table with five digits to a number. The user's text is never read as markup."""
    table = Table(box=None, show_header=bool(headings), padding=(0, 0, 0, 2))
    for number, heading in enumerate(headings):
        table.add_column(_text(heading), justify="right" if number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(_text, row))
    console = Console(highlight=False, width=None if sys.stdout.isatty() else 160)
    console.print(_text(title), style="bold")
    console.print(table, "")


def inputs(tables: Sequence[columns.MeasuredTable], notes: Iterable[str] = ()) -> dict[str, Any]:
    """Return the JSON keys `inputs` and `notes`: what was used of each file, and what was not."""
    own = (f"{table.path}: {note}" for table in tables for note in table.notes)
    return {
        "inputs": [table.usage() for table in tables],
        "notes": list(dict.fromkeys([*own, *notes])),
    }


def print_inputs(tables: Sequence[columns.MeasuredTable], notes: Iterable[str] = ()) -> None:
    """Print which rows, columns and units of each file were used, and then the notes."""
    found, lines = inputs(tables, notes), []
    for each in found["inputs"]:
        lines.append(f"Read {each['rows']:,} rows of {each['file']}")
        if each["first_line"]:
            lines[-1] += f", lines {each['first_line']} to {each['last_line']}"
        lines[-1] += ":"
        for column in each["columns"]:
            heading = f"'{column['heading']}'" if column["heading"] else "no heading"
            lines.append(f"  {column['role']}: column {column['number']}, {heading}")
            if column["unit"]:
                lines[-1] += f", in {column['unit']}"
        if each["unused"]:
            lines.append("  not used: " + ", ".join(f"'{title}'" for title in each["unused"]))
    for line in (*lines, *found["notes"]):
        print(_text(line).plain)


def _text(value: object) -> Text:
    if isinstance(value, float):
        return Text(f"{value + 0.0:.5g}")
    if isinstance(value, bool):
        return Text("yes" if value else "no")
    text = "" if value is None else str(value)
    return Text("".join(c if c.isprintable() else ascii(c)[1:-1] for c in text))
