"""Solve a bearing's points without Snakemake, by the same jobs."""

import io
import os
import sys
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

import pandas as pd

from hydrospindle.jobs.call import call_job
from hydrospindle.pipeline.own_files import check_files
from hydrospindle.pipeline.settings import bearing_jobs, thrust_jobs
from hydrospindle.pipeline.shared import Job
from hydrospindle.postprocess.tables import read_table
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
        with (
            tempfile.TemporaryDirectory(dir=self._root) as temporary,
            redirect_stdout(io.StringIO()),
        ):
            folder, study = Path(temporary), loaded.study
            if name in study.bearings:
                self._solve_journal(loaded, name, folder)
            else:
                (job,) = thrust_jobs(study.thrust_bearings[name], study)
                others = {key: folder / f"{key}.csv" for key in ("capacity", "restrictors")}
                self._run(job, table=folder / "points.csv", **others)
            return read_table(folder / "points.csv")

    def _solve_journal(self, loaded: StudyFile, name: str, folder: Path) -> None:
        """The rules from the adjustment to the table, with the files that they pass on."""
        jobs = {job.name: job for job in bearing_jobs(loaded, name, folder, slots=1)}
        if any(f.job.sources and not self._made(f.job) for job in jobs.values() for f in job.uses):
            check_files(loaded, name)
        gap, wall, rows = folder / "gap.json", folder / "wall.npz", folder / "rows.csv"
        lands = sleeve = None
        if "adjust_sleeve" in jobs:
            lands, sleeve, field = folder / "lands.npz", folder / "sleeve.csv", folder / "field.npz"
            self._run(jobs["adjust_sleeve"], wall=wall, lands=lands, rows=rows, field=field)
        self._run(jobs["fit_gap"], lands=lands, gap=gap)
        if sleeve:
            self._run(jobs["tabulate_sleeve"], rows=rows, gap=gap, table=sleeve)
        batches = {folder / f"{n}.npz": job for n, job in jobs.items() if job.rule == "solve_film"}
        for batch, job in batches.items():
            self._run(job, gap=gap, wall=wall if "tabulate_coupling" in jobs else None, batch=batch)
        others = {key: folder / f"{key}.csv" for key in ("stability", "sample")}
        table = folder / "points.csv"
        self._run(jobs["tabulate_points"], batches=[*batches], sleeve=sleeve, table=table, **others)

    def _made(self, job: Job) -> bool:
        """Whether a shared job's files are at hand, here or among the results."""
        own, theirs = self._root / job.shared_folder, self._results / job.shared_folder
        if not own.exists() and all(
            (theirs / f).exists() for f in _SHARED_OUTPUTS[job.rule].values()
        ):
            own.parent.mkdir(parents=True, exist_ok=True)
            own.unlink(missing_ok=True)
            own.symlink_to(theirs)
        return own.exists()

    def _run(self, job: Job, **files: object) -> None:
        for needed in (file.job for file in job.uses):
            if not self._made(needed):
                # An interrupted job must not look finished.
                draft, own = (
                    Path(tempfile.mkdtemp(dir=self._root)),
                    self._root / needed.shared_folder,
                )
                outputs = {key: draft / f for key, f in _SHARED_OUTPUTS[needed.rule].items()}
                self._run(
                    needed, **outputs, **({"sources": needed.sources} if needed.sources else {})
                )
                own.parent.mkdir(parents=True, exist_ok=True)
                own.unlink(missing_ok=True)
                draft.rename(own)
        call_job(job.rule, job.text, self._root, **files)
