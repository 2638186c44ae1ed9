"""The jobs of a run, for the Snakefile.

A job's settings go into a file whose name holds their digest, and that file is an input of the
job. A changed setting or a changed line of code therefore means a new input and a rerun, even
where Snakemake's own records have been lost.
"""

import hashlib
import os
import re
import shlex
import sys
import time
from collections.abc import Callable, Mapping
from pathlib import Path

from pydantic_core import to_json

from hydrospindle.pipeline.code import code_digest
from hydrospindle.pipeline.locations import DEFAULT_STUDY, PACKAGE
from hydrospindle.pipeline.settings import Jobs, bearing_jobs, study_jobs, thrust_jobs
from hydrospindle.study.errors import Problem, StudyError
from hydrospindle.study.load import StudyFile, load_studies

type Wildcards = Mapping[str, str]

# `hydrospindle run` passes these in the environment: Snakemake would parse --config as YAML.
STUDY_VARIABLE = "HYDROSPINDLE_STUDY"
STUDY_COPY = "study.as-run.yaml"
_FINAL_FILES = {
    "solve_thrust": "points.csv",
    "estimate_error": "errors.csv",
    "sweep_whirl": "whirl.csv",
    "compare_lumped": "lumped.csv",
    "fit_gap": "gap.json",
    "tabulate_points": "points.csv",
    "find_capacity": "capacity.csv",
    "write_fields": "fields",
    "size_restrictors": "restrictors.csv",
    "tabulate_sleeve": "sleeve.csv",
    "assemble_ring": "sleeve.vtu",
    "render_sleeve": "sleeve.png",
}
_TARGETS = {
    "mesh_film": "meshes/film.vtu",
    "mesh_sleeve": "meshes/sleeve.msh",
    "solve_sleeve": "work/sleeve.npz",
    "solve_film": "points.csv",
    **_FINAL_FILES,
}


class Plan:
    """Every job of some studies.

    Attributes:
        root: What comes before a study's name in a path: "results/", or nothing.
        settings_files: The text of each job's settings, by the path of its file.
    """

    def __init__(self, studies: list[StudyFile], root: str) -> None:
        self.root, self._started = root, time.time()
        self.settings_files: dict[str, str] = {}
        self._jobs: dict[str, dict[str, str]] = {}
        self._bearings: dict[str, list[str]] = {}
        for loaded in studies:
            study, folder = loaded.study, root + loaded.study.name
            if Path(folder, STUDY_COPY).resolve() == loaded.path.resolve():
                cause = "is the copy that this run would replace; run a copy of it instead"
                raise StudyError(loaded.path, Problem(cause))
            self._bearings[folder] = []
            self._add(folder, study_jobs(loaded))
            for name, section in study.bearings.items():
                self._bearings[folder].append(f"{folder}/bearings/{name}")
                self._add(self._bearings[folder][-1], bearing_jobs(section, study))
            for name, thrust in study.thrust_bearings.items():
                self._bearings[folder].append(f"{folder}/thrust_bearings/{name}")
                self._add(self._bearings[folder][-1], thrust_jobs(thrust, study))

    @classmethod
    def from_config(cls, config: Mapping[str, object]) -> "Plan":
        """The plan for Snakemake's config. A bad study ends the process with exit code 2."""
        try:
            if unknown := set(config) - {"study"}:
                cause = "is not a known key; the only one is study"
                raise StudyError("--config", *(Problem(cause, (key,)) for key in sorted(unknown)))
            if path := os.environ.get(STUDY_VARIABLE):
                return cls(load_studies(Path(path)), "")
            return cls(load_studies(Path(str(config.get("study", DEFAULT_STUDY)))), "results/")
        except StudyError as error:
            print(error, file=sys.stderr)
            raise SystemExit(2) from None

    @property
    def results(self) -> list[str]:
        """Every report and all that it reads, so that a deleted table is made again."""
        return [
            file
            for folder in self._bearings
            for file in (f"{folder}/report.html", *self._bearing_results(folder))
        ]

    @property
    def name_pattern(self) -> str:
        """A regular expression for the studies' names."""
        return "|".join(re.escape(folder.removeprefix(self.root)) for folder in self._bearings)

    def announce_reports(self) -> None:
        """Say where the reports are that this run wrote."""
        for folder in self._bearings:
            report = Path(folder, "report.html")
            if report.exists() and report.stat().st_mtime >= self._started:
                print(f"Report: {report.resolve()}")

    @property
    def command(self) -> str:
        """The start of a job's shell command, which runs this very code."""
        code, python = shlex.quote(str(PACKAGE.parent)), shlex.quote(sys.executable)
        command = f"HYDROSPINDLE_PROGRESS=1 PYTHONPATH={code} {python} -P -m hydrospindle.jobs"
        return command.replace("{", "{{").replace("}", "}}")

    def settings(self, job: str) -> Callable[[Wildcards], str]:
        """An input function for a job's settings file. The name may hold wildcards."""
        return lambda wildcards: self._jobs[self._folder(wildcards)][job.format_map(wildcards)]

    def if_sleeve(self, file: str) -> Callable[[Wildcards], list[str]]:
        """An input function for a file of a bearing that only a sleeve brings."""

        def files(wildcards: Wildcards) -> list[str]:
            folder = self._folder(wildcards)
            return [f"{folder}/{file}"] if "solve_sleeve" in self._jobs[folder] else []

        return files

    def batches(self, wildcards: Wildcards) -> list[str]:
        """The solved batches of a bearing, in order."""
        folder = self._folder(wildcards)
        return [f"{folder}/work/{j}.npz" for j in self._jobs[folder] if j.startswith("solve_film")]

    def report_inputs(self, wildcards: Wildcards) -> list[str]:
        """All that a study's report reads."""
        return self._bearing_results(self._folder(wildcards))

    def expand_targets(self, targets: frozenset[str]) -> frozenset[str]:
        """Replace rule names by their files, and ask for the settings as `all` does."""
        files = {
            f"{folder}/{_TARGETS[rule]}"
            for rule in targets & _TARGETS.keys()
            for folder, jobs in self._jobs.items()
            if rule in jobs or f"{rule}-1" in jobs
        }
        return frozenset({*files, *(targets - _TARGETS.keys()), *self.settings_files})

    def _bearing_results(self, study_folder: str) -> list[str]:
        return [
            f"{folder}/{file}"
            for folder in self._bearings[study_folder]
            for job, file in _FINAL_FILES.items()
            if job in self._jobs[folder]
        ]

    def _folder(self, wildcards: Wildcards) -> str:
        folder = self.root + wildcards["study"]
        for wildcard, kind in (("bearing", "bearings"), ("thrust", "thrust_bearings")):
            if name := wildcards.get(wildcard):
                return f"{folder}/{kind}/{name}"
        return folder

    def _add(self, folder: str, jobs: Jobs) -> None:
        for job, settings in jobs:
            code = code_digest(f"hydrospindle.jobs.{job.split('-')[0]}")
            text = to_json({"code": code, "settings": settings})
            path = f"{folder}/work/settings/{job}.{hashlib.sha256(text).hexdigest()[:16]}.json"
            self._jobs.setdefault(folder, {})[job] = path
            self.settings_files[path] = text.decode()
