"""Slurm, MPI, and the resources that jobs ask for."""

import os
import re
import shutil
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

from hydrospindle.pipeline.plan import Plan
from hydrospindle.pipeline.planner import add_study
from hydrospindle.study.load import StudyFile
from tests.helpers import ROOT, command, study_text
from tests.projects import STUDY


def slurm(*arguments):
    return subprocess.run(arguments, capture_output=True, text=True, timeout=120).stdout


def test_slurm_gives_the_local_table(project, tmp_path):
    if not shutil.which("scontrol") or not os.environ.get("SLURM_CONF"):
        pytest.skip("no private Slurm is running; as root, put .ci/slurm in front of the command")
    if "(127.0.0.1)" not in slurm("scontrol", "show", "config"):
        pytest.skip("this Slurm is not on loopback, and a test must not load a real cluster")
    (tmp_path / "a study.yaml").write_text(STUDY, encoding="utf-8")
    flags = ["--out", "на кластері", "--profile", "slurm"]
    done = command("hydrospindle", "run", "a study.yaml", *flags, cwd=tmp_path)
    assert done.returncode == 0, done.stdout
    results = tmp_path / "на кластері"
    (log,) = results.glob(".shared/solve_sleeve/*/logs/solve_sleeve.log")
    assert "MPI ranks: 2" in log.read_text()
    assert "Job 0" in done.stdout and "Trying to restart" not in done.stdout
    # Of some twenty jobs, the small ones go in groups.
    assert 5 <= len(re.findall("submitted with SLURM jobid", done.stdout)) <= 9
    assert (results / "шліф 1/report.html").exists()
    ours, theirs = (
        pd.read_csv(p / "bearings/front/points.csv") for p in (project.results, results / "шліф 1")
    )
    assert ours["status"].equals(theirs["status"])
    for kind in ("k_[xy]{2}", "c_[xy]{2}", "[xy]", "flow", "draw", "sleeve_stress", "min_film"):
        a, b = (table.filter(regex=f"^{kind}$").dropna().to_numpy() for table in (ours, theirs))
        # The local sleeve was solved on one rank. Film and wall are iterated to this tolerance.
        assert np.abs(a - b).max() <= 1e-5 * np.abs(a).max(), kind


def solve_sleeve(project, folder, launcher, ranks):
    """The project's own job, by hand, as its rule would run it."""
    (settings,) = project.results.parent.glob(".shared/solve_sleeve/*/work/settings/*.json")
    (folder / "work/settings").mkdir(parents=True)
    job = ["hydrospindle.jobs", project.results.parent, "solve_sleeve"]
    job += [shutil.copy(settings, folder / "work/settings")]
    job += ["--out-condensed", folder / "condensed.npz", "--out-fields", folder / "fields.npy"]
    environment = os.environ | {"HYDROSPINDLE_RANKS": str(ranks), "PYTHONPATH": str(ROOT)}
    arguments = [*launcher, sys.executable, "-m", *job]
    return subprocess.run(arguments, env=environment, capture_output=True, text=True, timeout=900)


@pytest.mark.parametrize("ranks", [2, 3])
def test_more_ranks_give_the_numbers_of_one(project, tmp_path, ranks):
    done = solve_sleeve(project, tmp_path, ["mpiexec", "-n", str(ranks)], ranks)
    assert f"MPI ranks: {ranks}" in done.stdout, done.stderr
    (alone,) = project.results.parent.glob(".shared/solve_sleeve/*/")
    for name in ("/response", "/stress"):
        a, b = (np.load(folder / "condensed.npz")[name][:-1, :-1] for folder in (alone, tmp_path))
        print(name, np.abs(a - b).max() / np.abs(a).max())
        assert np.abs(a - b).max() <= 1e-6 * np.abs(a).max()
    a, b = (np.load(folder / "fields.npy") for folder in (alone, tmp_path))
    assert np.abs(a - b).max() <= 1e-6 * np.abs(a).max()


def test_a_launcher_that_gives_other_ranks_is_refused(project, tmp_path):
    done = solve_sleeve(project, tmp_path, [], ranks=2)
    assert "asked for 2 MPI ranks, but got 1" in done.stderr
    assert done.returncode == 1
    assert not (tmp_path / "condensed.npz").exists()


def asked(tmp_path, job, attempt=1, mesh_bytes=0, **changes):
    plan = Plan(f"{tmp_path}/", cluster=True)
    add_study(plan, StudyFile.read(tmp_path / "a.yaml", study_text(sleeve={}, **changes)))
    plan = Plan.from_snapshot(plan.snapshot())
    (folder,) = (folder for folder, jobs in plan.jobs.items() if job in jobs)
    if mesh_bytes:
        mesh = tmp_path / plan.jobs[folder][job].effort.mesh
        mesh.parent.mkdir(parents=True, exist_ok=True)
        mesh.write_bytes(bytes(mesh_bytes))
    place = {"key": folder[-16:]} if ".shared" in folder else {"study": "test", "bearing": "front"}
    return {
        name: get(place) if name == "tasks" else get(place, attempt)
        for name, get in plan.resources(job).items()
    }


def test_resources_grow_with_the_work_and_on_a_retry(tmp_path):
    usual = asked(tmp_path, "solve_sleeve", mesh_bytes=2_400_000)
    large = asked(tmp_path, "solve_sleeve", mesh_bytes=12_000_000)
    assert all(large[name] > usual[name] for name in ("mem_mb", "runtime", "tasks"))
    few = asked(tmp_path, "tabulate_points")
    speeds = {"from": "0 rpm", "to": "900 rpm", "count": 100_000}
    many = asked(tmp_path, "tabulate_points", points__speed=speeds)
    assert many["mem_mb"] > 1.5 * few["mem_mb"]
    assert asked(tmp_path, "tabulate_points", attempt=2) == {k: 2 * v for k, v in few.items()}
