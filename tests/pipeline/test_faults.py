"""Kills, locks, failed jobs and a full disk: nothing is lost, and nothing stale is kept."""

import errno
import json
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from hydrospindle.jobs import __main__ as runner
from hydrospindle.jobs.staging import staged
from hydrospindle.pipeline import tidy
from hydrospindle.pipeline.plan import Plan
from hydrospindle.pipeline.planner import add_study
from hydrospindle.solvers.film import sweep
from hydrospindle.study.load import StudyFile
from tests.helpers import ROOT, command, solve, study_text
from tests.projects import QUICK, rules_in


def start(folder):
    """A run with an empty cache of forms, as the leader of its own group of processes."""
    return subprocess.Popen(
        [sys.executable, "-m", "hydrospindle", "run", "a.yaml"],
        cwd=folder,
        env=os.environ | {"PYTHONPATH": str(ROOT), "XDG_CACHE_HOME": str(folder / "cache")},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


def wait_for(run, folder, pattern):
    while not any(folder.glob(pattern)):
        assert run.poll() is None, f"the run ended before {pattern} was there"
        time.sleep(0.01)


def test_a_live_run_keeps_its_lock_and_a_killed_one_is_finished(tmp_path):
    (tmp_path / "a.yaml").write_text(QUICK)
    first = start(tmp_path)
    try:
        wait_for(first, tmp_path, "cache/hydrospindle/forms/*.c")
        os.killpg(first.pid, signal.SIGSTOP)
        second = command("hydrospindle", "run", "a.yaml", cwd=tmp_path)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.wait()
    assert second.returncode == 1
    assert "is locked by another run that is still alive" in second.stdout
    assert not (tmp_path / "results/test/report.html").exists()

    # This time only Snakemake dies, and its jobs live on into the next run.
    third = start(tmp_path)
    wait_for(third, tmp_path, "results/test/bearings/front/points.csv")
    third.kill()
    third.wait()
    assert start(tmp_path).wait(600) == 0
    record = json.loads((tmp_path / "results/test/provenance.json").read_text())
    assert record["failed"] == record["missing"] == []
    row = pd.read_csv(tmp_path / "results/test/bearings/front/points.csv").iloc[0]
    assert row["status"] == "ok"
    assert rules_in(command("hydrospindle", "run", "a.yaml", "-n", cwd=tmp_path).stdout) == []


def test_a_failed_job_and_a_refused_study_cost_only_themselves(project, tmp_path):
    own = project.copy(tmp_path)
    jobs = tmp_path / "hydrospindle/jobs"
    for job, fault in (("render_sleeve", "import os; os.abort()"), ("find_capacity", "1 / 0")):
        (jobs / f"{job}.py").write_text(f"{fault}\n")
    own.study.with_name("oil.yaml").write_text("extends: my study.yaml\nname: oil 2\naccuracy: 9\n")
    done = own.run()
    assert done.returncode == 1
    assert (
        "Failed: find_capacity in results/шліф 1/bearings/front: ZeroDivisionError" in done.stdout
    )

    page = (own.results / "report.html").read_text(encoding="utf-8")
    assert "render_sleeve, in bearings/front.</strong> It crashed" in page
    assert "find_capacity, in bearings/front.</strong> ZeroDivisionError" in page
    assert "could not be made" not in page
    assert "Against closure" in page and "The shape of the bore" in page
    assert (own.bearing / "points.csv").read_bytes() == (
        project.bearing / "points.csv"
    ).read_bytes()
    for name in ("sleeve.png", "capacity.csv"):
        assert not (own.bearing / name).exists()
        assert (own.results / "outdated/bearings/front" / name).exists()
    compared = (tmp_path / "results/comparison.html").read_text(encoding="utf-8")
    assert "oil.yaml:3: accuracy" in compared and "render_sleeve failed" in compared
    again = own.run("--dry-run")
    assert {"render_sleeve", "find_capacity", "write_report"} <= set(rules_in(again.stdout))
    assert again.returncode == 2


def test_a_point_that_trips_the_solver_costs_only_its_row(monkeypatch):
    def faulty(journal, point, usual=sweep.solve_point):
        return usual(journal, point) if point.speed else 1 / 0

    monkeypatch.setattr(sweep, "solve_point", faulty)
    rows = solve(points__speed=["0 rpm", "500 rpm"])
    assert list(rows["status"]) == ["failed", "ok"]
    assert list(rows["k_xx"].isna()) == [True, False]


def test_a_full_disk_is_named_and_leaves_no_half_file(tmp_path, monkeypatch):
    def fill_up(*_, table, **__):
        table.write_text("half of it")
        raise OSError(errno.ENOSPC, "No space left on device")

    settings = tmp_path / "work/settings/job.json"
    settings.parent.mkdir(parents=True)
    settings.write_text("{}")
    monkeypatch.setattr(runner, "call_job", fill_up)
    with pytest.raises(SystemExit, match="the disk is full"):
        runner.main(str(tmp_path), "job", str(settings), "--out-table", str(tmp_path / "a.csv"))
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == [settings]


def test_a_job_that_outlives_its_inputs_writes_nothing(tmp_path):
    (gap := tmp_path / "gap.json").touch()
    with (
        pytest.raises(RuntimeError, match="inputs have changed"),
        staged({"table": tmp_path / "a.csv"}, tmp_path, [gap]) as drafts,
    ):
        drafts["table"].write_text("of the old gap")
        gap.unlink()
    assert not (tmp_path / "a.csv").exists()


def test_what_has_left_the_study_is_set_aside_and_the_users_files_stay(project, tmp_path):
    own, plan = project.copy(tmp_path), Plan(f"{tmp_path}/results/")
    (own.bearing / "my notes.txt").touch()
    text = study_text().replace("name: test", "name: шліф 1")
    add_study(plan, StudyFile.read(own.study, text))
    tidy.set_aside(plan, {str(own.results / "report.html")})
    for gone in ("report.html", "bearings/front/sleeve.csv", "bearings/front/coupling.csv"):
        assert not (own.results / gone).exists()
        assert (own.results / "outdated" / gone).exists()
    assert not (tmp_path / "results/comparison.html").exists()
    for kept in ("points.csv", "my notes.txt", "fields/point-0001.vtu"):
        assert (own.bearing / kept).exists()

    for number in range(5):
        (tmp_path / f"results/.shared/solve_sleeve/{number}").mkdir()
    tidy.prune_shared(plan)
    assert len(list(tmp_path.glob("results/.shared/solve_sleeve/?"))) == 3
    assert len(list(tmp_path.glob("results/.shared/solve_sleeve/*/condensed.npz"))) == 1
