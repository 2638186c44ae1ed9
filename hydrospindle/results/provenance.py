"""Write and read provenance.json, which records what a study's results were made from."""

import json
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from pydantic import TypeAdapter

from hydrospindle.results.checksums import file_checksum, files_in
from hydrospindle.results.files import PROVENANCE

# The version of the layout of a results folder and of all its files.
FORMAT = 1


@dataclass(frozen=True)
class Failure:
    """A job or a figure that failed.

    Attributes:
        part: The folder of its bearing, or an empty text if it belongs to the whole study.
        rule: The name of the job's rule, or a description of the figure.
        cause: The reason, as a sentence.
    """

    part: str
    rule: str
    cause: str


@dataclass(frozen=True)
class Shortfall:
    """The jobs of a study that have failed, and the results that are missing as a consequence."""

    failed: list[Failure]
    missing: list[str]

    @classmethod
    def read(cls, path: Path) -> Self:
        """Read the list that a failed run leaves for the report."""
        return TypeAdapter(cls).validate_json(path.read_bytes())


@dataclass(frozen=True)
class Code:
    """The version of this program. `commit` is None if unknown, and ends in +changed if edited."""

    version: str
    commit: str | None
    digest: str


@dataclass(frozen=True)
class Provenance:
    """The content of provenance.json, whose keys docs/results.md describes."""

    format: int
    name: str
    title: str | None
    extends: str | None
    finished: str
    hydrospindle: Code
    packages: dict[str, str]
    failed: list[Failure]
    missing: list[str]
    inputs: dict[str, str]
    results: dict[str, str]


_RECORD = TypeAdapter(Provenance)


def write_provenance(record: Provenance, path: Path) -> None:
    """Write the record as provenance.json."""
    path.write_bytes(_RECORD.dump_json(record, indent=1))


def read_provenance(folder: Path) -> Provenance:
    """Read the record in a study's folder, or raise a ValueError that says why it is unusable."""
    try:
        content = json.loads((folder / PROVENANCE).read_bytes())
        if (found := content["format"]) == FORMAT:
            return _RECORD.validate_python(content)
    except FileNotFoundError:
        raise ValueError(f"its run has not finished: there is no {PROVENANCE}") from None
    except (OSError, ValueError, KeyError, TypeError):
        raise ValueError(f"its {PROVENANCE} is damaged; run the study again") from None
    raise ValueError(f"its results are of format {found}, but this version reads format {FORMAT}")


def checksums(folder: Path, paths: Iterable[Path]) -> dict[str, str]:
    """Return the checksum of these files, and of those in these folders, by path from `folder`."""
    files = (file for path in paths for file in files_in(path))
    return {file.relative_to(folder).as_posix(): file_checksum(file) for file in files}
