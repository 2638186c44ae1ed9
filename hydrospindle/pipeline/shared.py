"""Work that any bearing of any study can use, in a folder that is named after its settings."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path

from pydantic_core import to_json

from hydrospindle.pipeline.code import code_digest
from hydrospindle.pipeline.digests import file_digest, text_digest
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.outputs import SHARED

type Settings = Mapping[str, object]


class Job:
    """A rule, or a batch of one, with all that its result depends on.

    Attributes:
        uses: The files of shared jobs that its settings name.
        reads: The same, and the other results that they name, from the root of the results.
        sources: The user's files that it reads.
    """

    def __init__(
        self,
        rule: str,
        settings: Settings,
        effort: Effort = Effort(),  # noqa: B008 (it is frozen)
        sources: Sequence[Path] = (),
        basis: str | None = None,
        number: int | None = None,
    ) -> None:
        """With a `basis`, which stands for all else that it depends on, it is a batch.

        With a `number`, it is one of several of its rule.
        """
        self.rule, self.effort, self.sources = rule, effort, sources
        self.basis, self._number = basis, number
        self.settings, self.uses, self.reads = settings, list[SharedFile](), list[str]()
        content: dict[str, object] = {
            "code": code_digest(f"hydrospindle.jobs.{rule}"),
            "settings": settings,
        }
        if sources:
            content["sources"] = list(map(file_digest, sources))
        if basis is not None:
            content["basis"] = basis
        self.text = to_json(content, fallback=self._refer).decode()

    @cached_property
    def digest(self) -> str:
        """Of its code and settings, and so of those of the shared jobs before it."""
        return text_digest(self.text)

    @property
    def name(self) -> str:
        """Unique in its folder."""
        suffix = self._number if self.basis is None else self.digest
        return self.rule if suffix is None else f"{self.rule}-{suffix}"

    @property
    def shared_folder(self) -> str:
        """From the root of the results."""
        return f"{SHARED}/{self.rule}/{self.digest}"

    def file(self, name: str) -> "SharedFile":
        """One of its outputs, to put into another job's settings. That makes it a shared job."""
        return SharedFile(self, name)

    def _refer(self, file: "ResultFile") -> dict[str, str]:
        self.uses += [file] if isinstance(file, SharedFile) else []
        self.reads.append(file.path)
        return {"$file": file.path}


class ResultFile:
    """Another job's output, to put into a job's settings."""

    def __init__(self, path: str) -> None:
        self.path = path


class SharedFile(ResultFile):
    """An output of a shared job."""

    def __init__(self, job: Job, name: str) -> None:
        self.job, self.path = job, f"{job.shared_folder}/{name}"
