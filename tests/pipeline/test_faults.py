"""Kills, locks, failed jobs and a full disk: nothing is lost, and nothing stale is kept."""

import errno
import fcntl
import json
import os
import signal
import subprocess
import sys
import time

import pandas as pd
import pytest

from hydrospindle.pipeline import runner
from hydrospindle.pipeline.locks import Locks
from hydrospindle.pipeline.step import Files
from hydrospindle.pipeline.steps import find_step
from hydrospindle.solvers import forms
from hydrospindle.solvers.film import sweep
from tests.helpers import ROOT, command, solve, study_text
from tests.projects import QUICK, plan_of, rules_in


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


@pytest.mark.slow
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
    faults = {"postprocess/sleeve_picture": "import os; os.abort()", "analysis/capacity": "1 / 0"}
    for module, fault in faults.items():
        (tmp_path / f"hydrospindle/{module}.py").write_text(f"{fault}\n")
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
    assert "against closure" in page and "The shape of the bore" in page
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


def fit_gap_job(folder):
    """The root of the results, and the settings file of a job that needs no other."""
    plan = plan_of(folder, QUICK)
    job = plan.find("fit_gap", {"study": "test", "bearing": "front"})
    settings = plan.root / plan.settings_file(job)
    settings.parent.mkdir(parents=True)
    settings.write_text(job.file_text())
    return plan.root, settings


def test_a_full_disk_is_named_and_leaves_no_half_file(tmp_path, monkeypatch):
    def fill_up(files, _):
        files.output("gap").write_text("half of it")
        raise OSError(errno.ENOSPC, "No space left on device")

    root, settings = fit_gap_job(tmp_path)
    monkeypatch.setattr(find_step("fit_gap"), "run", fill_up)
    with pytest.raises(SystemExit, match="the disk is full"):
        runner.main([str(root), str(settings), f"--output=gap={root}/gap.json"])
    assert [path for path in root.rglob("*") if path.is_file()] == [settings]


def test_a_job_that_outlives_its_run_writes_nothing(tmp_path, monkeypatch):
    def outlive(files, _):
        files.output("gap").write_text("of the old study")
        settings.unlink()

    root, settings = fit_gap_job(tmp_path)
    (gap := root / "gap.json").write_text("of the new study")
    monkeypatch.setattr(find_step("fit_gap"), "run", outlive)
    with pytest.raises(RuntimeError, match="inputs have changed"):
        runner.run_job(settings, Files(root, {}, {"gap": gap}))
    assert gap.read_text() == "of the new study"


def test_a_job_refuses_an_input_that_was_damaged_during_the_run(project, tmp_path):
    own = project.copy(tmp_path)
    (settings,) = own.bearing.glob("work/settings/tabulate_sleeve.*.json")
    gap = own.bearing / "gap.json"
    gap.write_text(gap.read_text().replace("4e-05", "5e-05").replace("0.00004", "0.00005"))
    inputs = {"rows": [own.bearing / "work/rows.npz"], "gap": [gap]}
    with pytest.raises(ValueError, match=r"gap\.json is not as this run made it"):
        runner.run_job(settings, Files(own.results.parent, inputs, {}))


def test_what_has_left_the_study_is_set_aside_and_the_users_files_stay(project, tmp_path):
    own = project.copy(tmp_path)
    (own.bearing / "my notes.txt").touch()
    own.study.write_text(study_text().replace("name: test", "name: шліф 1"), encoding="utf-8")
    for number in range(5):
        (tmp_path / f"results/.shared/solve_sleeve/{number}").mkdir()
    own.snakemake("record_study", study="my studies/my study.yaml")
    for gone in ("report.html", "bearings/front/sleeve.csv", "bearings/front/coupling.csv"):
        assert not (own.results / gone).exists()
        assert (own.results / "outdated" / gone).exists()
    assert not (tmp_path / "results/comparison.html").exists()
    assert (own.bearing / "my notes.txt").exists()
    # The other study still uses the sleeve, and three spare ones are kept.
    assert len(list(tmp_path.glob("results/.shared/solve_sleeve/?"))) == 3
    assert len(list(tmp_path.glob("results/.shared/solve_sleeve/*/condensed.npz"))) == 1


def test_a_file_system_without_locks_stops_nothing(tmp_path, monkeypatch, capsys):
    def no_locks(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", no_locks)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(forms, "_cache_folder", forms._cache_folder.__wrapped__)
    with forms.form_compiler() as options:
        assert options["cache_dir"].is_dir()
        assert not options["cache_dir"].is_relative_to(tmp_path)
    locks = Locks(tmp_path / "locks")
    assert locks.take("a study")
    assert not locks.is_only_run()
    assert "This file system has no locks" in capsys.readouterr().err
