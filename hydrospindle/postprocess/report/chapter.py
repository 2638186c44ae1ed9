"""A part of the page that only some studies have."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace

from hydrospindle.postprocess.report.cautions import Caution
from hydrospindle.postprocess.report.figures import Picture
from hydrospindle.postprocess.report.tables import Table
from hydrospindle.results.provenance import Failure


@dataclass(frozen=True)
class Titled:
    """A table under its heading, with a note and perhaps a name for each row."""

    title: str
    table: Table
    note: str = ""


@dataclass(frozen=True)
class Explorer:
    """A scatter plot whose axes the reader chooses; page.js draws it from `data`."""

    title: str
    data: dict[str, object]
    caption: str


@dataclass(frozen=True)
class Listing:
    """Labels and their texts."""

    title: str
    pairs: list[tuple[str, str]]
    note: str = ""


@dataclass
class Chapter:
    """Its findings go among the conclusions, and its figures and tables into its own section."""

    title: str
    findings: list[tuple[str, str]] = field(default_factory=list)
    blocks: list[Picture | Titled | Explorer | Listing] = field(default_factory=list)
    cautions: list[Caution] = field(default_factory=list)

    def warn_of(self, noun: str, found: list[Caution]) -> None:
        """Add a table's cautions, whose points are these things. A known one gains a place."""
        for new in found:
            where = new.where.replace("points", noun)
            for number, old in enumerate(self.cautions):
                if old.title == new.title:
                    self.cautions[number] = replace(old, where=f"{old.where}. {where}")
                    break
            else:
                self.cautions.append(replace(new, where=where))


@dataclass
class Guard:
    """Lets a piece of one part of the page fail alone."""

    part: str
    failed: list[Failure]

    @contextmanager
    def __call__(self, what: str) -> Iterator[None]:
        """Note a failure of what is made inside, under this name."""
        try:
            yield
        except Exception as error:
            # A table is missing after a failed job. Any other fault of the machine fails this job.
            if isinstance(error, MemoryError | OSError) and not isinstance(
                error, FileNotFoundError
            ):
                raise
            traceback.print_exc()
            cause = f"It could not be made ({type(error).__name__})."
            self.failed.append(Failure(self.part, what, cause))
