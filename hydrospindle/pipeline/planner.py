"""From studies to the plan of their jobs."""

import os
import platform
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

from hydrospindle.analysis.inputs import check_files, check_records, kept_as, named_files
from hydrospindle.pipeline.code import LIBRARIES, version_of
from hydrospindle.pipeline.control_jobs import control_jobs
from hydrospindle.pipeline.digests import file_digest
from hydrospindle.pipeline.effort import Effort, table_effort
from hydrospindle.pipeline.outputs import INPUTS, OUTDATED, RESULTS, SHARED, STUDY_COPY, results_of
from hydrospindle.pipeline.plan import Plan, Planned
from hydrospindle.pipeline.search_jobs import search_jobs
from hydrospindle.pipeline.settings import bearing_jobs, thrust_jobs
from hydrospindle.pipeline.shared import Job
from hydrospindle.pipeline.spindle_jobs import spindle_jobs
from hydrospindle.study.errors import Problem, StudyError
from hydrospindle.study.layers import whole_text
from hydrospindle.study.load import StudyFile, load_studies

_PARTS = ("spindle", "search", "control")
_REPORTED = ("snakemake", *LIBRARIES.values())


def plan_studies(path: Path, plan: Plan, slots: int) -> list[StudyError]:
    """Add the jobs of a file or a folder to the plan, and return the faults of those refused."""
    studies, refused = load_studies(path)
    rows = 0
    for loaded in studies:
        try:
            rows += add_study(plan, loaded, slots)
        except StudyError as error:
            refused[loaded.path] = error
    if plan.parts and len(plan.parts) + len(refused) > 1:
        names = [folder.removeprefix(plan.root) for folder in plan.parts]
        # The page may be published, so it says nothing of where the studies lie.
        faults = [str(error).replace(f"{path}{os.sep}", "") for error in refused.values()]
        settings = {"root": {"$file": "."}, "studies": names, "refused": faults}
        _add(plan, plan.root + SHARED, [Job("compare_studies", settings, table_effort(rows))])
    return list(refused.values())


def add_study(plan: Plan, loaded: StudyFile, slots: int = 1) -> int:
    """Add its jobs, and return its number of points. A StudyError leaves the plan as it was."""
    study, folder = loaded.study, plan.root + loaded.study.name
    files = [*(layer.path for layer in loaded.layers), *named_files(loaded)]
    _protect(files, Path(folder))
    parts = {}
    for name in study.bearings:
        part = f"{folder}/bearings/{name}"
        parts[part] = list(bearing_jobs(loaded, name, Path(part), slots))
        read = [file for job in parts[part] for file in job.uses if file.job.sources]
        # A file that a job has read has passed before.
        if not all(Path(plan.root + file.path).exists() for file in read):
            check_files(loaded, name)
    for name, thrust in study.thrust_bearings.items():
        parts[f"{folder}/thrust_bearings/{name}"] = list(thrust_jobs(thrust, study))
    if study.spindle:
        check_records(loaded)
        parts[f"{folder}/spindle"] = list(spindle_jobs(loaded, study.spindle))
    if study.control:
        parts[f"{folder}/control"] = list(control_jobs(study, study.control))
    if study.search:
        parts[f"{folder}/search"] = list(search_jobs(loaded, study.search))

    results = [
        f"{part.removeprefix(f'{folder}/')}/{file}"
        for part, jobs in parts.items()
        for file in results_of(job.rule for job in jobs)
    ]
    rows = sum(len(bearing.all_points) for bearing in study.bearings.values())
    plan.parts[folder] = list(parts)
    for part, jobs in (parts | {folder: list(_study_jobs(loaded, results, rows))}).items():
        _add(plan, part, jobs)
    return rows


def _protect(files: list[Path], folder: Path) -> None:
    """Refuse an input that is among its own results, and tell of results from another file."""
    made = {STUDY_COPY, INPUTS, OUTDATED}, set(results_of(RESULTS))
    for file in files:
        if file.resolve().is_relative_to(folder.resolve()):
            parts = file.resolve().relative_to(folder.resolve()).parts
            inner = parts[2:] if parts[0].endswith("bearings") else parts[1:] * (parts[0] in _PARTS)
            if parts[0] in made[0] or made[1] & set(inner):
                cause = "lies among the results that this run would replace; copy it elsewhere"
                raise StudyError(file, Problem(cause))
    earlier = sorted(path.name for path in (folder / INPUTS).rglob("*.y*ml"))
    if earlier and files[0].name not in earlier:
        print(
            f"Note: {files[0].name} has the same `name` as {earlier[0]}, and replaces its results.",
            file=sys.stderr,
        )


def _study_jobs(loaded: StudyFile, results: list[str], rows: int) -> Iterator[Job]:
    places = kept_as(loaded)
    inputs = {
        "text": whole_text(loaded.layers),
        "texts": {places[layer.path.resolve()]: layer.text for layer in loaded.layers},
        "files": {places[path]: (path, file_digest(path)) for path in named_files(loaded)},
    }
    yield Job("record_study", inputs)
    tables = [
        file for file in results if file.endswith(".csv") and ".columns." not in Path(file).name
    ]
    yield Job(
        "write_workbook",
        {"name": loaded.study.name, "title": loaded.study.title or "", "tables": tables},
        Effort(300 + rows / 150, 20 + rows / 5000),
    )
    packages = {"python": platform.python_version()} | {
        name: version_of(name) for name in _REPORTED
    }
    base = loaded.layers[1].values.get("name") if len(loaded.layers) > 1 else None
    results = [*results_of(["write_workbook"]), *results]
    about = {"packages": packages, "extends": base if isinstance(base, str) else None}
    yield Job(
        "write_report", {**about, "results": results}, Effort(300 + rows / 100, 20 + rows / 2000)
    )


def _add(plan: Plan, folder: str, jobs: Iterable[Job]) -> None:
    for job in jobs:
        settings = f"{folder}/work/settings/{job.name}.{job.digest}.json"
        plan.settings_files[settings] = job.text
        plan.jobs.setdefault(folder, {})[job.name] = Planned(
            settings,
            shared=[plan.root + path for path in dict.fromkeys(job.reads)],
            sources=list(map(str, job.sources)),
            effort=job.effort,
            solved=job.basis is not None and Path(folder, "work", f"{job.name}.npz").exists(),
        )
        for file in job.uses:
            _add(plan, plan.root + file.job.shared_folder, [file.job])
