"""Read a fitter's table, which has a row for each test of a bearing."""

import re

import numpy as np

from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.quantities import in_si, name_and_unit
from hydrospindle.model.arrays import Floats
from hydrospindle.model.readings import Readings

_MOST_TESTS = 20
_RECESS = r"(?:recess|pocket|pad)"
# Each role has its kind of quantity and the names of its column. A group is a recess's number.
_ROLES = {
    "recess pressure": (
        "pressure",
        rf"{_RECESS}? ?(?:pressure|pr?)? ?{_RECESS}? ?(\d+)(?: pressure)?",
    ),
    "recess flow": ("flow", rf"{_RECESS}? ?(?:flow|q) ?{_RECESS}? ?(\d+)|{_RECESS} ?(\d+) flow"),
    "total flow": ("flow", r"(?:total |oil )?(?:flow|q)(?: rate| total)?"),
    "supply pressure": ("pressure", r"(?:supply|pump)(?: pressure)?|p ?s|p supply"),
    "oil temperature": ("temperature", r"(?:oil |supply )?(?:temperature|temp|t)(?: oil)?|oil"),
    "shaft rise": ("length", r"(?:shaft |journal )?(?:rise|lift)"),
    "speed": ("speed", r"(?:shaft |spindle )?speed|n|"),
    "closure": ("length", r"closure"),
    "load x": ("force", r"load x|f ?x"),
    "load y": ("force", r"load y|f ?y"),
    "weight": ("force", r"weight"),
}
_NAMES = (
    "Recess pressure 1, Recess flow 1, Total flow, Supply pressure, Oil temperature, Shaft rise,"
    " Speed, Closure, Load x, Load y and Weight, with one row for each test"
)
# A value outside these, in SI, comes from a wrong unit.
_RANGES = {
    "pressure": (-0.2e6, 200e6),
    "flow": (0.0, 0.1),
    "temperature": (213.15, 473.15),
    "length": (-1e-3, 2e-3),
    "speed": (-1e5, 1e5),
    "force": (-1e7, 1e7),
}


def read_readings(table: MeasuredTable, recesses: int) -> Readings:
    """Return the tests of a bearing with so many fed recesses, from the columns' names."""
    if table.rows > _MOST_TESTS:
        raise table.error(f"has {table.rows:,} rows; the limit is {_MOST_TESTS} tests")
    if not any(column.heading for column in table.columns):
        raise table.error(f"needs a heading with readings under it; the columns are {_NAMES}")
    found: dict[str, Floats] = {}
    for column in table.columns:
        if (known := _role_of(table, column, recesses)) is None:
            continue
        role, kind = known
        if role in found:
            raise table.error(f"has two columns of the {role}; keep one")
        found[role] = values = in_si(table, column, role, kind)
        low, high = _RANGES[kind]
        if (wrong := (values < low) | (values > high)).any():
            raise table.error(
                f"'{column.title}' has a value that no bearing has; check its unit",
                int(wrong.argmax()),
            )
        if role not in _measured(recesses):
            table.complete(
                column, "; only a recess's readings, the flow and the rise may be left out"
            )

    def read(role: str) -> Floats:
        return found.get(role, np.full(table.rows, np.nan))

    values = np.column_stack([read(role) for role in _measured(recesses)])
    if (empty := np.isnan(values).all(axis=1)).any():
        cause = f"has no recess pressure, flow or rise; the columns are {_NAMES}"
        raise table.error(cause, None if empty.all() else int(empty.argmax()))
    load = np.column_stack([read("load x"), read("load y")])
    if found.keys() & {"load x", "load y", "weight"}:
        if (read("weight") < 0).any():
            raise table.error(
                "a weight acts downward and must be positive; for any other force, write Load y"
            )
        load = np.nan_to_num(load) - np.outer(np.nan_to_num(read("weight")), [0, 1])
    temperature, pressure, speed, closure = map(
        read, ("oil temperature", "supply pressure", "speed", "closure")
    )
    return Readings(values, temperature, pressure, speed, closure, load)


def _measured(recesses: int) -> list[str]:
    """Return the roles of `Readings.values`, in its order."""
    own = [
        f"{role} {n}" for role in ("recess pressure", "recess flow") for n in range(1, recesses + 1)
    ]
    return [*own, "total flow", "shaft rise"]


def _role_of(table: MeasuredTable, column: MeasuredColumn, recesses: int) -> tuple[str, str] | None:
    """Return a column's role and its kind of quantity, or None if it only labels the tests."""
    name, unit = name_and_unit(column)
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", name))
    for role, (kind, names) in _ROLES.items():
        # A heading that is only a unit is that of the speed, and N alone may count the tests.
        if (match := re.fullmatch(names, words)) and (unit or len(words) > 1):
            if not match.lastindex:
                return role, kind
            if not 1 <= (number := int(match[match.lastindex])) <= recesses:
                raise table.error(
                    f"has '{column.title}', but the bearing's fed recesses are 1 to {recesses}"
                )
            return f"{role} {number}", kind
    if (
        column.values is not None
        and (unit or words == "load")
        and not re.search("ambient|room", words)
    ):
        cause = f"'{column.title}' is not a known reading; remove it, or name it as one of {_NAMES}"
        raise table.error(cause)
    return None
