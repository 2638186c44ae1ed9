"""Work that any bearing of any study can use, in a folder that is named after its settings."""

import hashlib
from collections.abc import Mapping
from functools import cached_property
from pathlib import Path

from pydantic_core import to_json

from hydrospindle.pipeline.code import code_digest

type Settings = Mapping[str, object]

# No study's name starts with a dot.
SHARED = ".shared"


class Job:
    """A rule, or a batch of one, with all that its result depends on.

    Attributes:
        uses: The files of shared jobs that its settings name.
        source: The user's file that it reads.
    """

    def __init__(self, name: str, settings: Settings, source: Path | None = None) -> None:
        self.name, self.rule, self.source = name, name.split("-")[0], source
        self.settings, self.uses = settings, list[SharedFile]()
        content = {"code": code_digest(f"hydrospindle.jobs.{self.rule}"), "settings": settings}
        if source is not None:
            with source.open("rb") as file:
                content["source"] = hashlib.file_digest(file, "sha256").hexdigest()
        self.text = to_json(content, fallback=self._refer).decode()

    @cached_property
    def digest(self) -> str:
        """Of its code and settings, and so of those of the shared jobs before it."""
        return hashlib.sha256(self.text.encode()).hexdigest()[:16]

    @property
    def shared_folder(self) -> str:
        """From the root of the results."""
        return f"{SHARED}/{self.rule}/{self.digest}"

    def file(self, name: str) -> "SharedFile":
        """One of its outputs, to put into another job's settings. That makes it a shared job."""
        return SharedFile(self, name)

    def _refer(self, file: "SharedFile") -> dict[str, str]:
        self.uses.append(file)
        return {"$file": file.path}


class SharedFile:
    """An output of a shared job."""

    def __init__(self, job: Job, name: str) -> None:
        self.job, self.path = job, f"{job.shared_folder}/{name}"
