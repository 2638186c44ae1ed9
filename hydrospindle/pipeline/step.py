"""A step is the function that a rule's job runs, with typed settings and named files."""

import gc
import inspect
import os
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Concatenate

from pydantic import ConfigDict, validate_call

if TYPE_CHECKING:
    import pandas as pd

    from hydrospindle.results.table import Table, Tables

# The rule's shell command opens this descriptor on Snakemake's own standard error.
_TERMINAL = 3
_PROGRESS_INTERVAL = 5.0  # s


@dataclass(frozen=True)
class Files:
    """The files of one job, under the names that its rule gives them.

    Attributes:
        root: The root of the results.
        sources: The user's own files that the job reads.
    """

    root: Path
    named_inputs: Mapping[str, Sequence[Path]]
    named_outputs: Mapping[str, Path]
    sources: Sequence[Path] = ()

    def input(self, name: str, folder: str = "") -> Path:
        """Return the one input of this name or, of several, the one in a folder so named."""
        (path,) = self._inputs_in(name, folder)
        return path

    def optional(self, name: str, folder: str = "") -> Path | None:
        """Return the same as `input`, or None if this job has no such input."""
        return self.input(name, folder) if self._inputs_in(name, folder) else None

    def inputs(self, name: str) -> Sequence[Path]:
        """Return all inputs of this name, in the order in which their jobs were planned."""
        return self.named_inputs.get(name, ())

    def output(self, name: str) -> Path:
        """Return where to write the output of this name."""
        return self.named_outputs[name]

    def write(self, table: "Table", rows: "pd.DataFrame") -> None:
        """Write a table, and the description of its columns, to the output of its name."""
        table.write(rows, self.output(table.name))

    def write_all(self, tables: Iterable["Table"], found: "Tables") -> None:
        """Write each of these tables from the rows under its name, or empty if there are none."""
        import pandas as pd

        for table in tables:
            self.write(table, found.get(table.name, pd.DataFrame()))

    def _inputs_in(self, name: str, folder: str) -> list[Path]:
        return [
            path
            for path in self.inputs(name)
            if not folder or path.parent.as_posix().endswith(f"/{folder}")
        ]


@dataclass(frozen=True)
class Call:
    """A step with its settings: all that its result depends on, apart from code and files."""

    step: "Step[...]"
    settings: dict[str, object]


class Step[**P]:
    """A function of files and settings. Calling it with the settings plans it, and runs nothing.

    Attributes:
        name: The name of its rule.
        activity: What the console says while it runs.
    """

    def __init__(self, function: Callable[Concatenate[Files, P], None], activity: str) -> None:
        self.function = function
        self.name = function.__name__
        self.activity = activity

    def __call__(self, *args: P.args, **kwargs: P.kwargs) -> Call:
        """Bind the settings, whose types mypy checks against the function's."""
        bound = inspect.signature(self.function).bind(None, *args, **kwargs)
        return Call(self, dict(list(bound.arguments.items())[1:]))

    def run(self, files: Files, settings: Mapping[str, Any]) -> None:
        """Call the function, with settings that have been read back from JSON."""
        config = ConfigDict(arbitrary_types_allowed=True)
        typed: Callable[..., None] = validate_call(config=config)(self.function)
        typed(files, **settings)


def step[**P](activity: str) -> Callable[[Callable[Concatenate[Files, P], None]], Step[P]]:
    """Mark a function as the step of the rule that has its name."""
    return lambda function: Step(function, activity)


class Progress:
    """Count the work of a long job, and tell the user about it every few seconds."""

    def __init__(self, subject: str, total: int, noun: str = "points") -> None:
        self._subject, self._total, self._noun = subject, total, noun
        self._done = 0
        self._reported = time.monotonic()

    def __call__(self, more: int) -> None:
        """Count `more` further items as done."""
        self._done += more
        if time.monotonic() - self._reported >= _PROGRESS_INTERVAL:
            self._reported = time.monotonic()
            # A job seldom collects its garbage by itself, so that its imports are quick.
            gc.collect()
            tell_user(f"        {self._subject}: {self._done:,} of {self._total:,} {self._noun}")


def tell_user(line: str) -> None:
    """Write a line to the job's log and, if the rule has opened it, to the terminal."""
    with suppress(OSError):
        if os.environ.get("HYDROSPINDLE_PROGRESS"):
            os.write(_TERMINAL, f"{line}\n".encode())
    with suppress(OSError):
        print(line, flush=True)
