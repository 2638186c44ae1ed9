"""What settles the things that a file leaves open, and the error that asks for it."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path


class MeasurementError(Exception):
    """A file or a value that cannot be used. Options are named as flags, such as --unit."""

    def __init__(self, cause: str, file: Path | None = None, line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        super().__init__(self._text(str(file or ""), cause))

    def for_study(self) -> str:
        """The same, with the options named as a study's keys."""
        cause = re.sub(
            r"(?<!\S)--([a-z][a-z-]*)", lambda m: f"`{m[1].replace('-', '_')}`", self.cause
        )
        return self._text(self.file.name if self.file else "", cause)

    def _text(self, file: str, cause: str) -> str:
        text = ": ".join(filter(None, (f"{file}:{self.line}" if self.line else file, cause)))
        # The file's own text goes to a terminal.
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


@contextmanager
def naming(file: Path | None) -> Iterator[None]:
    """Name this file in a refusal by code that sees only its numbers."""
    try:
        yield
    except MeasurementError as error:
        raise MeasurementError(error.cause, error.file or file, error.line) from None


@dataclass(frozen=True)
class Dialect:
    """How a table is written; None is for the reader to work out.

    Attributes:
        delimiter: comma, semicolon, tab or space.
        decimal: point or comma.
    """

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
