"""What the rules ask of the plan: each job's inputs, resources and command."""

import json
import os
import re
import shlex
import sys
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.io import ancient, strip_wildcard_constraints
from snakemake.settings.types import DeploymentMethod

from hydrospindle.pipeline.effort import USUAL_MESH_BYTES
from hydrospindle.pipeline.jobs import Job, JobId
from hydrospindle.pipeline.layout import SHARED, STEP_SCRIPT, Wildcards
from hydrospindle.pipeline.plan import Plan
from hydrospindle.results.checksums import text_digest

_MAX_RANKS = 8
# Plain srun would start each rank as a solve of its own.
_SLURM_LAUNCHER = "srun --mpi=pmi2"
# Snakemake would let each rank start a thread for every core of the job.
_ONE_THREAD = "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1"

type InputFunction = Callable[[Any], str | list[str]]


class Wiring:
    """The link between the plan and Snakemake's `workflow` and `rules` objects."""

    def __init__(self, plan: Plan, workflow: Any, rules: Any) -> None:
        self.plan = plan
        self._workflow = workflow
        self._rules = rules
        self._by_settings_file: dict[str, Job] = {}
        self.steps: list[str] = []

    def path(self, file: str) -> str:
        """Return a path within the results as a path from the working directory."""
        return (self.plan.root / file).as_posix()

    def inputs(self, step: str, **patterns: str) -> dict[str, InputFunction]:
        """Return a rule's inputs: its settings file, and other rules' outputs under these names.

        Each pattern is an output of another rule. It stands for that output of each job of that
        rule which the plan says that this job needs, so it may give no file, one, or several.
        """
        self.steps.append(step)

        def settings(wildcards: Any) -> str:
            job = self.plan.find(step, dict(wildcards.items()))
            file = self.path(self.plan.settings_file(job))
            self._by_settings_file[file] = job
            return file

        def outputs_like(pattern: str) -> InputFunction:
            return lambda wildcards: self._needed(step, dict(wildcards.items()), pattern)

        return {"settings": settings} | {name: outputs_like(p) for name, p in patterns.items()}

    def results_needed_by(self, step: str) -> InputFunction:
        """Return an input function for all results of the jobs that a job needs."""

        def files(wildcards: Any) -> list[str]:
            needs = self.plan.find(step, dict(wildcards.items())).needs
            return [self.path(file) for file in self.results_of(needs)]

        return files

    def outputs_of(self, job: JobId) -> dict[str, str]:
        """Return a job's outputs by their names, relative to the root of the results."""
        outputs = getattr(self._rules, job.step).output
        return {
            name: Path(str(pattern).format_map(job.wildcards))
            .relative_to(self.plan.root)
            .as_posix()
            for name, pattern in outputs.items()
        }

    def results_of(self, jobs: Iterable[JobId]) -> list[str]:
        """Return the outputs of these jobs that are for the user, and not work files."""
        return [
            file
            for job in jobs
            if "key" not in job.wildcards
            for file in self.outputs_of(job).values()
            if not file.startswith(f"{job.folder}/work/")
        ]

    def all_results(self, _: object = None) -> list[str]:
        """Return every result of every study, from the working directory."""
        return [self.path(file) for file in self.results_of(self.plan.jobs.values())]

    @cached_property
    def new_settings(self) -> dict[str, Job]:
        """The jobs that have to run, by the settings file that is still to be written for each."""
        return {self.path(self.plan.settings_file(job)): job for job in self.plan.outdated_jobs}

    def list_settings(self) -> None:
        """Leave the text of each new settings file where the rule `record_settings` finds it."""
        texts = {file: job.file_text() for file, job in self.new_settings.items()}
        if texts:
            self._settings_list.parent.mkdir(parents=True, exist_ok=True)
            self._settings_list.write_text(json.dumps(texts), encoding="utf-8")

    def settings_command(self, wildcards: Any) -> str:
        """Return the shell command that writes the new settings files."""
        script = STEP_SCRIPT.with_name("record_settings.py")
        return shlex.join([sys.executable, "-IS", str(script), str(self._settings_list)])

    @cached_property
    def _settings_list(self) -> Path:
        return (
            self.plan.root
            / SHARED
            / "settings"
            / f"{text_digest(' '.join(self.new_settings))}.json"
        )

    @property
    def study_pattern(self) -> str:
        """A regular expression for the names of the studies."""
        return "|".join(map(re.escape, self.plan.studies)) or "[^/.][^/]*"

    def command(self, wildcards: Any, input: Any, output: Any, resources: Any) -> str:
        """Return the shell command that runs a job's step on the files that its rule names."""
        inputs = {
            name: [files] if isinstance(files, str) else list(files)
            for name, files in input.items()
            if name != "settings"
        }
        job = self._by_settings_file[input.settings]
        command = shlex.join(self.arguments(job, input.settings, inputs, dict(output.items())))
        ranks = resources.get("tasks") or 1
        if ranks == 1:
            return f"HYDROSPINDLE_PROGRESS=1 {command}"
        launcher = f"{resources.get('mpi') or 'mpiexec'} -n {ranks}"
        return f"{_ONE_THREAD} HYDROSPINDLE_RANKS={ranks} {launcher} {command}"

    def arguments(
        self, job: Job, settings: str, inputs: Mapping[str, list[str]], outputs: Mapping[str, str]
    ) -> list[str]:
        """Return the command line of a job's step, word by word."""
        methods = self._workflow.deployment_settings.deployment_method
        python = "python" if DeploymentMethod.CONDA in methods else sys.executable
        return [
            *(python, "-P", str(STEP_SCRIPT), str(self.plan.root), str(settings)),
            *(f"--input={name}={file}" for name, files in inputs.items() for file in files),
            *(f"--output={name}={file}" for name, file in outputs.items()),
            *(f"--source={path}" for path, _ in job.sources),
        ]

    @property
    def is_on_cluster(self) -> bool:
        """Whether jobs are submitted to a cluster. Only known once Snakemake has begun to run."""
        return self._workflow.non_local_exec or self._workflow.remote_exec

    @property
    def resources(self) -> dict[str, Callable[..., int | str | None]]:
        """The resources of an ordinary job.

        The jobs of one group take turns on a cluster, so that the group asks for one core.
        """
        return {
            "mem_mb": self._mem_mb,
            "runtime": self._runtime,
            "turn": lambda wildcards: int(self.is_on_cluster),
        }

    def mpi_resources(self, step: str) -> dict[str, Callable[..., int | str | None]]:
        """Return the resources of a job that spreads over MPI ranks."""

        def given(name: str) -> Any:
            overrides = self._workflow.resource_settings.overwrite_resources
            found = dict(overrides.get(getattr(self._rules, step).rule.name, {}).items()).get(name)
            return getattr(found, "value", found)

        def tasks(wildcards: Any, input: Any) -> int:
            on_cluster = min(2 + int(_mesh_size(input) / 2), _MAX_RANKS)
            return int(
                given("tasks") or (on_cluster if self.is_on_cluster else self._local_ranks(input))
            )

        def mpi(wildcards: Any, input: Any) -> str | None:
            return _SLURM_LAUNCHER if self.is_on_cluster and tasks(wildcards, input) > 1 else None

        def mem_mb(wildcards: Any, input: Any, attempt: int) -> int:
            # Every rank holds the whole matrix, but only its share of the factors.
            return self._mem_mb(wildcards, input, attempt) * (1 + tasks(wildcards, input)) // 2

        def mem_mb_per_cpu(wildcards: Any, input: Any, attempt: int) -> int | None:
            # Slurm takes `mem_mb` for each node, so the sum over ranks is asked for rank by rank.
            if not self.is_on_cluster or given("mem_mb") or given("mem"):
                return None
            return mem_mb(wildcards, input, attempt) // tasks(wildcards, input)

        return self.resources | {
            "tasks": tasks,
            "mpi": mpi,
            "mem_mb": mem_mb,
            "mem_mb_per_cpu": mem_mb_per_cpu,
        }

    def local_threads(self, wildcards: Any, input: Any) -> int:
        """Return the cores that such a job takes up on this machine, which is one on a cluster."""
        return 1 if self.is_on_cluster else self._local_ranks(input)

    def _local_ranks(self, input: Any) -> int:
        """Return the number of ranks that solve a sleeve's harmonics side by side here."""
        ranks = self._by_settings_file[input.settings].effort.side_by_side
        cores = min(self._workflow.resource_settings.cores or 1, len(os.sched_getaffinity(0)))
        return min(ranks, cores)

    def _mem_mb(self, wildcards: Any, input: Any, attempt: int) -> int:
        return self._by_settings_file[input.settings].effort.mem_mb(_mesh_size(input), attempt)

    def _runtime(self, wildcards: Any, input: Any, attempt: int) -> int:
        return self._by_settings_file[input.settings].effort.minutes(_mesh_size(input), attempt)

    def _needed(self, step: str, wildcards: Wildcards, pattern: str) -> list[str]:
        job = self.plan.find(step, wildcards)
        plain = strip_wildcard_constraints(str(pattern))
        files = []
        for needed in job.needs:
            if needed.step == self._step_by_output[plain]:
                file = plain.format_map(needed.wildcards)
                files.append(ancient(file) if self._outlasts(job, needed, file) else file)
        return files

    def _outlasts(self, job: Job, needed: JobId, file: str) -> bool:
        """Return whether a solved batch stays valid although this input is, or will be, newer."""
        if not (job.is_reusable and self.plan.is_current(job)):
            return False
        solved_at = (self.plan.root / job.receipt_file).stat().st_mtime
        return not self.plan.is_current(needed) or Path(file).stat().st_mtime > solved_at

    @cached_property
    def _step_by_output(self) -> dict[str, str]:
        return {
            str(each): step for step in self.steps for each in getattr(self._rules, step).output
        }


def _mesh_size(input: Any) -> float:
    """Return the size of a job's sleeve mesh relative to the usual one, or 1 until it exists."""
    meshes = [Path(file) for file in input.get("solid") or ()]
    return max((m.stat().st_size / USUAL_MESH_BYTES for m in meshes if m.exists()), default=1.0)
