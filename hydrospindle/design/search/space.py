"""Describe the variables of a search, and turn each design into a study."""

import copy
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from hydrospindle.design.search.catalogue import Source
from hydrospindle.results.table import Column
from hydrospindle.study.errors import KeyPath
from hydrospindle.study.search import VariableSection
from hydrospindle.study.units import any_quantity

type Values = dict[str, Any]


@dataclass(frozen=True)
class Variable:
    """A variable has choices, or bounds in a unit. Its place in that range runs from 0 to 1."""

    name: str
    sets: tuple[tuple[KeyPath, float], ...]
    choices: tuple[str, ...] = ()
    bounds: tuple[float, float, str] = (0.0, 1.0, "")
    logarithmic: bool = False

    @classmethod
    def of(cls, name: str, given: VariableSection, values: Values) -> Self:
        """Make a variable of a study with these values, or raise ValueError for a bad key."""
        sets = tuple((key_path(k, values), f) for k, f in (given.sets or {name: 1.0}).items())
        if given.values:
            return cls(name, sets, tuple(given.values))
        return cls(name, sets, bounds=given.bounds, logarithmic=given.logarithmic)

    def text(self, place: float, factor: float = 1.0) -> str:
        """Return the value at a place as a study's text, rounded as a drawing would be."""
        if self.choices:
            return self.choices[min(int(place * len(self.choices)), len(self.choices) - 1)]
        low, high, unit = self.bounds
        number = low * (high / low) ** place if self.logarithmic else low + (high - low) * place
        digits = next((n for n in range(4, 12) if abs(number) < (high - low) * 10 ** (n - 3)), 12)
        number = min(max(float(f"{number:.{digits}g}"), low), high)
        return f"{number * factor:.12g} {unit}".strip()

    @cached_property
    def unit(self) -> str | None:
        """The SI unit of the variable's column, or None if that holds words."""
        try:
            (unit,) = {any_quantity(text)[1] for text in self.choices or [self.text(0)]}
        except ValueError:
            return None
        return unit

    def cell(self, place: float) -> float | str:
        """Return the value at a place, as designs.csv holds it."""
        return self.text(place) if self.unit is None else any_quantity(self.text(place))[0]


def key_path(key: str, values: Values) -> KeyPath:
    """Split a dotted key. A bearing's name may hold dots, and a list takes [0] or .0."""
    path: list[str | int] = []
    parts, inner = re.sub(r"\[(\d+)\]", r".\1", key).split("."), values
    while parts:
        if isinstance(inner, list):
            if not (parts[0].isdecimal() and int(parts[0]) < len(inner)):
                where = ".".join(map(str, path))
                raise ValueError(
                    f"{where} is a list; name one entry, from [0] to [{len(inner) - 1}]"
                )
            path.append(index := int(parts.pop(0)))
            inner = inner[index]
        elif isinstance(inner, dict):
            count = next((n for n in range(len(parts), 1, -1) if ".".join(parts[:n]) in inner), 1)
            path.append(name := ".".join(parts[:count]))
            parts, inner = parts[count:], inner.get(name) or {}
        else:
            raise ValueError(f"{'.'.join(map(str, path))} is a value, with no keys in it")
    return tuple(path)


def with_keys(values: Values, changes: Sequence[tuple[KeyPath, str]]) -> Values:
    """Return a copy of a study's values in which these keys are changed."""
    changed = copy.deepcopy(values)
    for (*parents, last), text in changes:
        inner: Any = changed
        for part in parents:
            # One section may stand in several places of a file.
            own = inner.get(part) if isinstance(part, str) else inner[part]
            inner[part] = copy.copy(own) or {}
            inner = inner[part]
        inner[last] = text
    return changed


def design_of(values: Values, variables: Sequence[Variable], places: Sequence[float]) -> Values:
    """Return a study's values with each variable set to its place."""
    pairs = zip(variables, places, strict=True)
    changes = [(key, each.text(at, factor)) for each, at in pairs for key, factor in each.sets]
    return with_keys(values, changes)


@dataclass(frozen=True)
class DesignSpace:
    """A design space is a study, the variables of its search, and the results to read.

    Attributes:
        values: The study's keys. Files are named by their copies beside the results.
        file_keys: Each key that names a file, with that file's place among the user's files.
    """

    values: Values
    variables: list[Variable]
    results: dict[str, Source]
    file_keys: list[tuple[KeyPath, int]]

    def study(self, places: Sequence[float], files: Sequence[Path] | None = None) -> Values:
        """Return one design's keys. With the user's files, it names those and not their copies."""
        named = [(key, str(files[number])) for key, number in self.file_keys if files]
        return with_keys(design_of(self.values, self.variables, places), named)

    def at_accuracy(self, accuracy: str) -> Self:
        """Return the same space at this accuracy, and without keys that change no result."""
        kept = {key: value for key, value in self.values.items() if key not in ("title", "control")}
        return replace(self, values=kept | {"accuracy": accuracy})

    def columns(self) -> tuple[list[Column], list[Column]]:
        """Return the columns of the variables, and those of the results."""
        variables = [Column(each.name, each.unit or "", "variable") for each in self.variables]
        return variables, [each.column._replace(name=name) for name, each in self.results.items()]
