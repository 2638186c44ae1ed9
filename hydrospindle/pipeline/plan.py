"""The jobs of a run, for the Snakefile.

A job's settings go into a file whose name holds their digest, and that file is an input of the
job. A changed setting or a changed line of code therefore means a new input and a rerun, even
where Snakemake's own records have been lost.
"""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Self

from hydrospindle.pipeline.effort import USUAL_MESH_BYTES, Effort
from hydrospindle.pipeline.outputs import (
    BATCHED,
    COMPARISON,
    PROVENANCE,
    SHARED,
    TARGETS,
    results_of,
)

type Wildcards = Mapping[str, str]

_MOST_RANKS = 8


@dataclass(frozen=True)
class Planned:
    """One job's files, from the working directory, and its effort.

    Attributes:
        solved: Whether it is a batch whose answer is there already.
    """

    settings: str
    shared: list[str]
    sources: list[str]
    effort: Effort
    solved: bool


@dataclass
class Plan:
    """Every job of some studies.

    Attributes:
        root: What comes before a study's name in a path: "results/", or nothing.
        cluster: Whether the jobs are submitted to one.
        jobs: Those of each folder, by their names.
        parts: For each study's folder, those of its bearings and its other parts.
        settings_files: The text of each job's settings, by the path of its file.
    """

    root: str
    cluster: bool = False
    jobs: dict[str, dict[str, Planned]] = field(default_factory=dict)
    parts: dict[str, list[str]] = field(default_factory=dict)
    settings_files: dict[str, str] = field(default_factory=dict)

    def snapshot(self) -> str:
        """What a job on a cluster's node needs, whatever has become of the study since."""
        jobs = {f: {n: asdict(job) for n, job in each.items()} for f, each in self.jobs.items()}
        return json.dumps([self.root, self.cluster, jobs, self.parts])

    @classmethod
    def from_snapshot(cls, text: str) -> Self:
        """Undo `snapshot`."""
        root, cluster, jobs, parts = json.loads(text)
        for named in jobs.values():
            for name, job in named.items():
                named[name] = Planned(**job | {"effort": Effort(**job["effort"])})
        return cls(root, cluster, jobs, parts)

    def write_settings(self, file: str, log: str) -> None:
        """Write a job's settings, and remove those that they replace."""
        path = Path(file)
        # With the old file gone, going back to the old settings is a change like any other.
        for earlier in path.parent.glob(f"{path.name.split('.')[0]}.*.json"):
            earlier.unlink()
        draft = path.with_suffix(".draft")
        draft.write_text(self.settings_files[file], encoding="utf-8")
        draft.replace(path)
        Path(log).write_text(f"wrote {path}\n", encoding="utf-8")

    @property
    def comparison(self) -> Planned | None:
        """The job that compares the studies, if there are several."""
        return self.jobs.get(self.root + SHARED, {}).get("compare_studies")

    @property
    def results(self) -> list[str]:
        """All that the user gets, so that a deleted table is made again."""
        files = [file for study in self.parts for file in self.results_in(study)]
        return files + [self.root + COMPARISON] * (self.comparison is not None)

    def results_in(self, study: str) -> list[str]:
        """Those in one study's folder."""
        folders = (*self.parts[study], study)
        return [f"{folder}/{file}" for folder in folders for file in results_of(self.jobs[folder])]

    @property
    def name_pattern(self) -> str:
        """A regular expression for the studies' names."""
        return "|".join(re.escape(folder.removeprefix(self.root)) for folder in self.parts)

    def inputs(self, job: str) -> Callable[[Wildcards], dict[str, str | list[str]]]:
        """An input function for a job's settings and shared files. The name may hold wildcards."""

        def files(wildcards: Wildcards) -> dict[str, str | list[str]]:
            found = self.find(job, wildcards)
            return {"settings": found.settings, "shared": found.shared}

        return files

    def resources(self, job: str) -> dict[str, Callable[..., int]]:
        """A job's memory and time; for the sleeve, also its MPI ranks."""

        def size(effort: Effort) -> float:
            mesh = effort.mesh and Path(self.root + effort.mesh)
            return mesh.stat().st_size / USUAL_MESH_BYTES if mesh and mesh.exists() else 1.0

        def tasks(wildcards: Wildcards) -> int:
            wanted = min(2 + int(size(self.find(job, wildcards).effort) / 2), _MOST_RANKS)
            return wanted if self.cluster and job == "solve_sleeve" else 1

        def mem_mb(wildcards: Wildcards, attempt: int) -> int:
            effort = self.find(job, wildcards).effort
            # Every rank holds the whole matrix, but only its share of the factors.
            return effort.mem_mb(size(effort), attempt) * (1 + tasks(wildcards)) // 2

        def runtime(wildcards: Wildcards, attempt: int) -> int:
            effort = self.find(job, wildcards).effort
            return effort.minutes(size(effort), attempt)

        return {"mem_mb": mem_mb, "runtime": runtime} | (
            {"tasks": tasks} if job == "solve_sleeve" else {}
        )

    def find(self, job: str, wildcards: Wildcards) -> Planned:
        """The job of this name that the wildcards stand for."""
        return self.jobs[self._folder(wildcards, job)][job.format_map(wildcards)]

    def if_job(self, job: str, file: str) -> Callable[[Wildcards], list[str]]:
        """An input function for a file of a bearing, which is only wanted if it has this job."""

        def files(wildcards: Wildcards) -> list[str]:
            folder = self._folder(wildcards)
            return [f"{folder}/{file}"] if job in self.jobs[folder] else []

        return files

    def batches(self, rule: str) -> Callable[[Wildcards], list[str]]:
        """An input function for a bearing's batches of this rule."""
        return lambda wildcards: self._batches(self._folder(wildcards), rule)

    def tables(self, wildcards: Wildcards) -> list[str]:
        """All tables of a study's bearings."""
        return [file for file in self.results_in(self._folder(wildcards)) if file.endswith(".csv")]

    def report_inputs(self, wildcards: Wildcards) -> list[str]:
        """All that a study's report reads or lists."""
        study = self._folder(wildcards)
        own = {f"{study}/{file}" for file in results_of(["write_report"])}
        return [file for file in self.results_in(study) if file not in own]

    @property
    def records(self) -> list[str]:
        """Each study's provenance, which is written last."""
        return [f"{study}/{PROVENANCE}" for study in self.parts]

    def expand_targets(self, targets: frozenset[str]) -> frozenset[str]:
        """Replace rule names by their files, and ask for the settings as `all` does."""
        files = {
            f"{folder}/{TARGETS[rule]}"
            for rule in targets & TARGETS.keys()
            for folder, jobs in self.jobs.items()
            if rule in jobs
        }
        for rule in targets & BATCHED.keys():
            files.update(*(self._batches(folder, rule) for folder in self.jobs))
        others = targets - TARGETS.keys() - BATCHED.keys()
        return frozenset({*files, *others, *self.settings_files})

    def _batches(self, folder: str, rule: str) -> list[str]:
        names = (name for name in self.jobs[folder] if name.startswith(f"{rule}-"))
        return [f"{folder}/work/{name}{BATCHED[rule]}" for name in names]

    def _folder(self, wildcards: Wildcards, rule: str = "") -> str:
        if key := wildcards.get("key"):
            return f"{self.root}{SHARED}/{rule}/{key}"
        folder = self.root + wildcards.get("study", SHARED)
        for wildcard, kind in (("bearing", "bearings"), ("thrust", "thrust_bearings")):
            if name := wildcards.get(wildcard):
                return f"{folder}/{kind}/{name}"
        return f"{folder}/{part}" if (part := wildcards.get("part")) else folder
