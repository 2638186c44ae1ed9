"""Solve a study's tables without Snakemake, by the same jobs."""

import io
import os
import shutil
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stdout
from functools import cache
from pathlib import Path

import pandas as pd

from hydrospindle.analysis.inputs import check_files
from hydrospindle.jobs.call import call_job
from hydrospindle.pipeline.settings import bearing_jobs, thrust_jobs
from hydrospindle.pipeline.shared import Job
from hydrospindle.pipeline.spindle_jobs import spindle_jobs
from hydrospindle.results.table import read_table
from hydrospindle.study.load import StudyFile

_SHARED_OUTPUTS = {
    "mesh_film": {"mesh": "film.vtu"},
    "mesh_sleeve": {"mesh": "mesh.npz"},
    "solve_sleeve": {"condensed": "condensed.npz", "fields": "fields.npy"},
    "analyse_form": {"form": "form.json"},
    "solve_housing": {"housed": "housed.npz"},
}


class InProcess:
    """Runs jobs in a temporary folder, which keeps meshes and sleeves for the next call."""

    def __init__(self, results: Path) -> None:
        self._results = results
        self._temporary = tempfile.TemporaryDirectory(prefix="hydrospindle-")
        self._root = Path(self._temporary.name)
        # dolfinx looks for the environment's compiler on PATH, which a kernel may not have set.
        folders = os.environ.get("PATH", os.defpath).split(os.pathsep)
        if (own := str(Path(sys.executable).parent)) not in folders:
            os.environ["PATH"] = os.pathsep.join([own, *folders])

    def points(self, loaded: StudyFile, name: str) -> pd.DataFrame:
        """The points.csv of one bearing."""
        kind = "bearings" if name in loaded.study.bearings else "thrust_bearings"
        with self.tables(loaded) as table:
            return table(f"{kind}/{name}/points")

    @contextmanager
    def tables(self, loaded: StudyFile) -> Iterator[Callable[[str], pd.DataFrame]]:
        """Gives a study's table by its path, such as spindle/summary, and solves what it needs."""
        study = _Study(self, loaded, self._root / loaded.study.name)
        try:
            with redirect_stdout(io.StringIO()):
                yield cache(study.table)
        finally:
            shutil.rmtree(study.folder, ignore_errors=True)

    def made(self, job: Job) -> bool:
        """Whether a shared job's files are at hand, here or among the results."""
        own, theirs = self._root / job.shared_folder, self._results / job.shared_folder
        if not own.exists() and all(
            (theirs / f).exists() for f in _SHARED_OUTPUTS[job.rule].values()
        ):
            own.parent.mkdir(parents=True, exist_ok=True)
            own.unlink(missing_ok=True)
            own.symlink_to(theirs)
        return own.exists()

    def run(self, job: Job, **files: object) -> None:
        """Run a job, after the shared ones that it needs."""
        for needed in (file.job for file in job.uses):
            if not self.made(needed):
                # An interrupted job must not look finished.
                draft, own = (
                    Path(tempfile.mkdtemp(dir=self._root)),
                    self._root / needed.shared_folder,
                )
                outputs = {key: draft / f for key, f in _SHARED_OUTPUTS[needed.rule].items()}
                self.run(
                    needed, **outputs, **({"sources": needed.sources} if needed.sources else {})
                )
                own.parent.mkdir(parents=True, exist_ok=True)
                own.unlink(missing_ok=True)
                draft.rename(own)
        call_job(job.rule, job.text, self._root, **files)


class _Study:
    """The rules that lead to each table, with the files that they pass on."""

    def __init__(self, work: InProcess, loaded: StudyFile, folder: Path) -> None:
        self._work, self._loaded, self.folder = work, loaded, folder
        self._jobs: dict[str, dict[str, Job]] = {}

    def table(self, name: str) -> pd.DataFrame:
        path, study = self.folder / f"{name}.csv", self._loaded.study
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            if name.startswith("bearings/"):
                self._solve_journal(path)
            elif name.startswith("thrust_bearings/"):
                (job,) = thrust_jobs(study.thrust_bearings[path.parent.name], study)
                others = {key: path.with_stem(key) for key in ("capacity", "restrictors")}
                self._work.run(job, table=path.with_stem("points"), **others)
            else:
                self._solve_spindle(path)
        return read_table(path)

    def _bore(self, name: str) -> dict[str, Job]:
        """A bearing's jobs, once its gap and its wall are made."""
        if name in self._jobs:
            return self._jobs[name]
        folder, work = self.folder / "bearings" / name, self._work
        (folder / "work").mkdir(parents=True, exist_ok=True)
        jobs = {job.name: job for job in bearing_jobs(self._loaded, name, folder, slots=1)}
        if any(f.job.sources and not work.made(f.job) for job in jobs.values() for f in job.uses):
            check_files(self._loaded, name)
        gap, rows, lands = folder / "gap.json", folder / "rows.csv", None
        if "adjust_sleeve" in jobs:
            lands, wall, field = (folder / f"work/{n}.npz" for n in ("lands", "wall", "field"))
            work.run(jobs["adjust_sleeve"], wall=wall, lands=lands, rows=rows, field=field)
        work.run(jobs["fit_gap"], lands=lands, gap=gap)
        if lands:
            work.run(jobs["tabulate_sleeve"], rows=rows, gap=gap, table=folder / "sleeve.csv")
        return self._jobs.setdefault(name, jobs)

    def _solve_journal(self, path: Path) -> None:
        folder, run, jobs = path.parent, self._work.run, self._bore(path.parent.name)
        wall = folder / "work/wall.npz" if "tabulate_coupling" in jobs else None
        if path.stem == "fatigue":
            run(jobs["judge_fatigue"], table=path)
        elif path.stem == "capacity":
            run(jobs["find_capacity"], gap=folder / "gap.json", wall=wall, table=path)
        elif path.stem != "sleeve":
            batches = {folder / f"{n}.npz": j for n, j in jobs.items() if j.rule == "solve_film"}
            for batch, job in batches.items():
                run(job, gap=folder / "gap.json", wall=wall, batch=batch)
            others = {key: folder / f"{key}.csv" for key in ("stability", "sample")}
            sleeve = folder / "sleeve.csv" if "adjust_sleeve" in jobs else None
            table = folder / "points.csv"
            run(jobs["tabulate_points"], batches=[*batches], sleeve=sleeve, table=table, **others)

    def _solve_spindle(self, path: Path) -> None:
        study = self._loaded.study
        assert study.spindle is not None
        for name in study.bearings.keys() & {each.bearing for each in study.spindle.supports}:
            self._bore(name)
        linear = path.stem == "summary"
        solve, join = (
            ("solve_spindle", "tabulate_spindle") if linear else ("trace_orbit", "tabulate_orbits")
        )
        jobs = {job.name: job for job in spindle_jobs(self._loaded, study.spindle, details=False)}
        batches = {path.with_name(f"{n}.json"): job for n, job in jobs.items() if job.rule == solve}
        for batch, job in batches.items():
            self._work.run(job, batch=batch)
        self._work.run(jobs[join], batches=[*batches], **{path.stem: path})
