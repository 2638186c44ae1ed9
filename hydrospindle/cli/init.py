"""`hydrospindle init`."""

import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from hydrospindle.cli.common import refusing
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.pipeline.layout import DEFAULT_STUDY, PACKAGE

_PANEL = "A requirement to size the bearing from"
_RANGES = {
    "diameter": ("LENGTH", "20 mm", "500 mm"),
    "speed": ("SPEED", "0 rpm", "100000 rpm"),
    "load": ("FORCE", "1 N", "10 MN"),
    "stiffness": ("STIFFNESS", "1 N/um", "100000 N/um"),
}


def _option(text: str) -> object:
    return typer.Option(help=text, rich_help_panel=_PANEL)


@refusing
def init(
    folder: Annotated[Path, typer.Argument(help="Made if it does not exist.")],
    diameter: Annotated[str | None, _option("The journal's, such as 80mm.")] = None,
    speed: Annotated[str | None, _option("The top speed, such as 3000rpm.")] = None,
    load: Annotated[str | None, _option("The largest on this bearing, such as 2kN.")] = None,
    stiffness: Annotated[str | None, _option("The least, such as 400N/um.")] = None,
    oil: Annotated[str | None, _option("An ISO VG grade, or water; ISO VG 10 if left out.")] = None,
    fixed: Annotated[
        bool, typer.Option("--fixed", help="A fixed bore, with no sleeve.", rich_help_panel=_PANEL)
    ] = False,
) -> None:
    """Write a commented study to start from, with the schema for your editor."""
    study, schema = folder / "study.yaml", folder / "study.schema.json"
    if study.exists():
        raise MeasurementError(f"{study}: already exists; it was left as it is")
    name = re.sub(r"\W+", "-", folder.resolve().name)[:60].strip("-") or "my-spindle"
    name = f'"{name}"' if name.lower() == "null" else name
    given = {"diameter": diameter, "speed": speed, "load": load, "stiffness": stiffness}
    if fixed or any(each is not None for each in (*given.values(), oil)):
        text = _sized(given, "ISO VG 10" if oil is None else oil, fixed, name)
    else:
        text = (PACKAGE / "study/starter.yaml").read_text(encoding="utf-8")
        text = text.replace("name: my-spindle", f"name: {name}".ljust(16))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with study.open("x", encoding="utf-8") as file:
            file.write(text)
        if not schema.exists():
            schema.write_bytes(DEFAULT_STUDY.with_name(schema.name).read_bytes())
    except OSError as error:
        cause = f"{error.filename or folder}: cannot be written: {error.strerror}"
        raise MeasurementError(cause) from None
    print(f"Wrote {study}. Edit it, then give it to `hydrospindle check` and `hydrospindle run`.")


def _sized(given: dict[str, str | None], oil: str, fixed: bool, name: str) -> str:
    from hydrospindle.design.sized_study import Requirement
    from hydrospindle.design.sizing import SizingError, size_bearing
    from hydrospindle.pipeline.shared_store import SharedStore
    from hydrospindle.study import units
    from hydrospindle.study.lubricant import grade_of
    from hydrospindle.study.units import unit_warning

    if missing := [f"--{flag}" for flag, text in given.items() if text is None]:
        raise MeasurementError(
            f"{', '.join(missing)}: missing; a requirement needs {'them' if missing[1:] else 'it'}"
            " too"
        )
    values = {}
    try:
        for flag, (kind, low, high) in _RANGES.items():
            read = getattr(units, kind)
            values[flag] = read(given[flag])
            if warning := unit_warning(given[flag] or ""):
                print(f"Warning: --{flag}: {warning}", file=sys.stderr)
            if not read(low) <= values[flag] <= read(high):
                raise ValueError(f"must be between {low} and {high}")
        flag = "oil"
        wanted = Requirement(**values, oil=grade_of(oil), adjustable=not fixed)
    except ValueError as error:
        raise MeasurementError(f"--{flag}: {error}") from None
    try:
        return size_bearing(wanted, name, print, SharedStore(Path("results")))
    except SizingError as error:
        raise MeasurementError(str(error)) from None
