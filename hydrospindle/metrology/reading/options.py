"""The options that settle what a measurement file leaves open, and the error that asks for them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path


class MeasurementError(Exception):
    """A file or a value that cannot be used. Its text names options as flags, such as --unit.

    Attributes:
        key: The study's key that is at fault, if that is not the file.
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
        text = ": ".join(filter(None, (f"{file}:{self.line}" if self.line else file, cause)))
        # The file's own text goes to a terminal.
        return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


@contextmanager
def naming(file: Path | None) -> Iterator[None]:
    """Add this file's name to a refusal by code that sees only the file's numbers."""
    try:
        yield
    except MeasurementError as error:
        raise MeasurementError(error.cause, error.file or file, error.line, error.key) from None


@dataclass(frozen=True)
class Dialect:
    """How a table is written. The reader works out whatever is None.

    Attributes:
        delimiter: comma, semicolon, tab or space.
        decimal: point or comma.
        skip_rows: How many lines at the top of the file are ignored.
    """

    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None
    skip_rows: int = 0


@dataclass(frozen=True)
class TraceOptions:
    """How a trace is read. The fields are flags of `roundness`, and keys of a study.

    Attributes:
        even: The rows are evenly spaced over one turn, and there is no column of angles.
        first_at: Where the file's zero of angle points, in rad from +x toward +y.
        at: The z, in m, of each section that the file does not place itself.
        values: "radii" or "deviations"; None leaves it to the heading.
    """

    dialect: Dialect = field(default_factory=Dialect)
    column: str | None = None
    angle_column: str | None = None
    unit: str | None = None
    angle_unit: str | None = None
    even: bool = False
    clockwise: bool = False
    invert: bool = False
    first_at: float = 0.0
    at: tuple[float, ...] = ()
    values: str | None = None


@dataclass(frozen=True)
class RecordOptions:
    """How a record in time is read. The fields are flags of a command, and keys of a study.

    Attributes:
        rate: Rows a second.
        speed: The spindle's speed in rad/s, positive from +x toward +y.
        scale: The length, in m, that one volt of the probes' signals stands for.
        sensitivity: The accelerometer's output in V per m/s^2.
    """

    dialect: Dialect = field(default_factory=Dialect)
    columns: tuple[str | None, ...] = (None, None)
    unit: str | None = None
    rate: float | None = None
    speed: float | None = None
    scale: float | None = None
    sensitivity: float | None = None
