"""The error that refuses a measurement file, and names the flag that would make it readable."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class MeasurementError(Exception):
    """A file or a value cannot be used. The text names options as flags, such as --unit.

    Attributes:
        key: The key that a study must change, which is "file" if the file itself is at fault.
    """

    def __init__(
        self, cause: str, file: Path | None = None, line: int | None = None, key: str = "file"
    ) -> None:
        self.cause, self.file, self.line, self.key = cause, file, line, key
        super().__init__(self._text(str(file or ""), cause))

    def for_study(self) -> str:
        """Return the message with each flag written as the study's key of the same name."""
        cause = re.sub(
            r"(?<!\S)--([a-z][a-z-]*)", lambda m: f"`{m[1].replace('-', '_')}`", self.cause
        )
        return self._text(self.file.name if self.file else "", cause)

    def _text(self, file: str, cause: str) -> str:
        place = f"{file}:{self.line}" if self.line else file
        return printable(": ".join(filter(None, (place, cause))))


def printable(text: str) -> str:
    """Return a user's text with its control characters escaped, so that a terminal can show it."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


@contextmanager
def blaming_file(file: Path | None) -> Iterator[None]:
    """Add this file's name to a refusal by code that sees only the file's numbers."""
    try:
        yield
    except MeasurementError as error:
        raise MeasurementError(error.cause, error.file or file, error.line, error.key) from None
