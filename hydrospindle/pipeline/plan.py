"""The jobs of a run, for the Snakefile.

A job's settings go into a file whose name holds their digest, and that file is an input of the
job. A changed setting or a changed line of code therefore means a new input and a rerun, even
where Snakemake's own records have been lost.
"""

import os
import re
import shlex
import sys
import time
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path

from hydrospindle.pipeline.locations import DEFAULT_STUDY, PACKAGE
from hydrospindle.pipeline.own_files import check_own_sleeve
from hydrospindle.pipeline.settings import bearing_jobs, study_jobs, thrust_jobs
from hydrospindle.pipeline.shared import SHARED, Job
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
    "tabulate_coupling": "coupling.csv",
    "judge_fatigue": "fatigue.csv",
    "export_sleeve": "sleeve.step",
    "assemble_ring": "sleeve.vtu",
    "render_sleeve": "sleeve.png",
}
_TARGETS = {
    "mesh_film": "film.vtu",
    "mesh_sleeve": "mesh.npz",
    "solve_sleeve": "condensed.npz",
    "solve_housing": "housed.npz",
    "adjust_sleeve": "work/wall.npz",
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
        self._jobs: dict[str, dict[str, Job]] = {}
        self._studies = studies
        self._bearings: dict[str, list[str]] = {}
        for loaded in studies:
            study, folder = loaded.study, root + loaded.study.name
            if Path(folder, STUDY_COPY).resolve() == loaded.path.resolve():
                cause = "is the copy that this run would replace; run a copy of it instead"
                raise StudyError(loaded.path, Problem(cause))
            self._bearings[folder] = []
            self._add(folder, study_jobs(loaded))
            for name in study.bearings:
                self._bearings[folder].append(f"{folder}/bearings/{name}")
                self._add(self._bearings[folder][-1], bearing_jobs(loaded, name))
            for name, thrust in study.thrust_bearings.items():
                self._bearings[folder].append(f"{folder}/thrust_bearings/{name}")
                self._add(self._bearings[folder][-1], thrust_jobs(thrust, study))

    @classmethod
    def from_config(cls, config: Mapping[str, object], check_files: bool) -> "Plan":
        """The plan for Snakemake's config. A bad study ends the process with exit code 2."""
        try:
            if unknown := set(config) - {"study"}:
                cause = "is not a known key; the only one is study"
                raise StudyError("--config", *(Problem(cause, (key,)) for key in sorted(unknown)))
            if path := os.environ.get(STUDY_VARIABLE):
                plan = cls(load_studies(Path(path)), "")
            else:
                plan = cls(load_studies(Path(str(config.get("study", DEFAULT_STUDY)))), "results/")
            if check_files:
                plan._check_new_files()
            return plan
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
        command += f" {self.root or '.'}"
        return command.replace("{", "{{").replace("}", "}}")

    def inputs(self, job: str) -> Callable[[Wildcards], dict[str, str | list[str]]]:
        """An input function for a job's settings and shared files. The name may hold wildcards."""

        def files(wildcards: Wildcards) -> dict[str, str | list[str]]:
            folder = self._folder(wildcards, job)
            found = self._jobs[folder][job.format_map(wildcards)]
            shared = [self.root + file.path for file in found.uses]
            return {"settings": _settings_path(folder, found), "shared": shared}

        return files

    def source(self, wildcards: Wildcards) -> list[str]:
        """The user's file for `mesh_sleeve`, if any. Its content is in the job's digest."""
        path = self._jobs[self._folder(wildcards, "mesh_sleeve")]["mesh_sleeve"].source
        return [str(path)] if path else []

    def if_job(self, job: str, file: str) -> Callable[[Wildcards], list[str]]:
        """An input function for a file of a bearing, which is only wanted if it has this job."""

        def files(wildcards: Wildcards) -> list[str]:
            folder = self._folder(wildcards)
            return [f"{folder}/{file}"] if job in self._jobs[folder] else []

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

    def _check_new_files(self) -> None:
        """A file that has been meshed has passed before."""
        for loaded in self._studies:
            for name in loaded.study.bearings:
                jobs = self._jobs[f"{self.root}{loaded.study.name}/bearings/{name}"]
                meshes = jobs["assemble_ring"].uses if "assemble_ring" in jobs else []
                if not all(Path(self.root + mesh.path).exists() for mesh in meshes):
                    check_own_sleeve(loaded, name)

    def _folder(self, wildcards: Wildcards, rule: str = "") -> str:
        if key := wildcards.get("key"):
            return f"{self.root}{SHARED}/{rule}/{key}"
        folder = self.root + wildcards["study"]
        for wildcard, kind in (("bearing", "bearings"), ("thrust", "thrust_bearings")):
            if name := wildcards.get(wildcard):
                return f"{folder}/{kind}/{name}"
        return folder

    def _add(self, folder: str, jobs: Iterable[Job]) -> None:
        for job in jobs:
            self._jobs.setdefault(folder, {})[job.name] = job
            self.settings_files[_settings_path(folder, job)] = job.text
            for file in job.uses:
                self._add(self.root + file.job.shared_folder, [file.job])


def _settings_path(folder: str, job: Job) -> str:
    return f"{folder}/work/settings/{job.name}.{job.digest}.json"
