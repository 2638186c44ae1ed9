"""A part of the page that only some studies have."""

from dataclasses import dataclass, field

from hydrospindle.postprocess.report.figures import Picture
from hydrospindle.postprocess.report.tables import Table


@dataclass(frozen=True)
class Titled:
    """A table under its heading, with a note and perhaps a name for each row."""

    title: str
    table: Table
    note: str = ""


@dataclass
class Chapter:
    """Its findings go among the conclusions, and its figures and tables into its own section."""

    title: str
    findings: list[tuple[str, str]] = field(default_factory=list)
    blocks: list[Picture | Titled] = field(default_factory=list)
