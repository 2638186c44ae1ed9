"""A job, its settings file, and the receipt that says what it has made."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Self

from pydantic import TypeAdapter
from pydantic_core import to_json

from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.layout import job_folder, job_name
from hydrospindle.results.checksums import file_checksum


@dataclass(frozen=True)
class JobId:
    """Which job is meant, and in which version.

    Attributes:
        digest: A digest of the job's code, settings and source files, and of the digests of all
            the jobs that it needs. Two jobs with one digest give the same result.
    """

    step: str
    wildcards: dict[str, str]
    digest: str

    @cached_property
    def folder(self) -> str:
        """The job's folder, relative to the root of the results."""
        return job_folder(self.step, self.wildcards)

    @property
    def name(self) -> str:
        """The name that tells the job from the others in its folder."""
        return job_name(self.step, self.wildcards)

    @property
    def receipt_file(self) -> str:
        """Where its receipt lies, relative to the root of the results."""
        return f"{self.folder}/work/receipts/{self.name}.json"


@dataclass(frozen=True)
class Job(JobId):
    """All that a process needs in order to run a job, whatever has become of the study since.

    Attributes:
        settings: The step's arguments, as JSON text.
        needs: The jobs whose outputs it reads.
        sources: The path and the checksum of each of the user's files that it reads.
        basis: A digest like `digest`, but without the list of closures that a sleeve is adjusted
            to. The film at one closure does not depend on the others.
        is_reusable: Whether its digest rests on the basis of the jobs that it needs, so that its
            result outlasts their running again for other closures.
    """

    settings: str = "{}"
    needs: tuple[JobId, ...] = ()
    sources: tuple[tuple[str, str], ...] = ()
    effort: Effort = field(default_factory=Effort)
    basis: str = ""
    is_reusable: bool = False

    @property
    def id(self) -> JobId:
        """The job's identity alone."""
        return JobId(self.step, self.wildcards, self.digest)

    def file_text(self) -> str:
        """Return the content of the job's settings file."""
        head = to_json(self, exclude={"settings"}).decode()
        return f'{{"job": {head},\n"settings": {self.settings}}}\n'

    @classmethod
    def read(cls, path: Path) -> tuple["Job", dict[str, Any]]:
        """Return the job in a settings file, and its settings."""
        content = json.loads(path.read_bytes())
        return _JOB.validate_python(content["job"]), content["settings"]


@dataclass(frozen=True)
class Receipt:
    """What a finished job has read and written. Paths are relative to the root of the results.

    Attributes:
        digest: The job's digest.
        settings_file: The file that it was started with, which is also among its inputs.
        inputs: The checksum of each file that it read.
        outputs: The checksum of each file that it wrote.
    """

    digest: str
    settings_file: str
    inputs: dict[str, str]
    outputs: dict[str, str]

    @classmethod
    def read(cls, path: Path) -> Self | None:
        """Return the receipt in this file, or None if the file is missing or damaged."""
        try:
            return TypeAdapter(cls).validate_json(path.read_bytes())
        except (FileNotFoundError, ValueError):
            return None

    def write(self, path: Path) -> None:
        """Write the receipt, whole or not at all."""
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".draft")
        draft.write_bytes(to_json(self, indent=1))
        draft.replace(path)


class Checksums:
    """The checksums of files under the root of the results. Each file is read once."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self._known: dict[str, str | None] = {}

    def of(self, file: str) -> str | None:
        """Return a file's checksum, or None if there is no such file."""
        if file not in self._known:
            path = self.root / file
            self._known[file] = file_checksum(path) if path.is_file() else None
        return self._known[file]

    def changed(self, recorded: Mapping[str, str]) -> list[str]:
        """Return the files that are gone, or no longer have their recorded checksum."""
        return [file for file, checksum in recorded.items() if self.of(file) != checksum]

    def receipt(self, job: JobId) -> Receipt | None:
        """Return the job's receipt, if it is of this very version of the job."""
        receipt = Receipt.read(self.root / job.receipt_file)
        return receipt if receipt and receipt.digest == job.digest else None


def files_within(recorded: Mapping[str, str], paths: Iterable[str]) -> dict[str, str]:
    """Return the recorded files that are among these paths, or lie in a folder that is."""
    wanted = set(paths)
    return {
        file: checksum
        for file, checksum in recorded.items()
        if file in wanted or not wanted.isdisjoint(map(str, Path(file).parents))
    }


_JOB = TypeAdapter(Job)
