"""Whatever has happened to a folder of results, the next run leaves those of a run from scratch."""

import json
import os
import random
import shutil

import pytest

from hydrospindle.pipeline.jobs import Receipt
from hydrospindle.pipeline.plan import Plan
from hydrospindle.postprocess.report.site import SiteError, publish
from hydrospindle.results.checksums import file_checksum
from tests.helpers import command
from tests.projects import STUDY, tables_in

pytestmark = pytest.mark.slow

MY_STUDY = "my studies/my study.yaml"
# More seeds are tried with, say, HYDROSPINDLE_SEEDS=20.
SEEDS = range(int(os.environ.get("HYDROSPINDLE_SEEDS", "1")))


def change_a_byte(path, chance):
    data = bytearray(path.read_bytes() or b" ")
    data[chance.randrange(len(data))] ^= 1
    path.write_bytes(data)


def cut_short(path, chance):
    os.truncate(path, chance.randrange(max(path.stat().st_size, 1)))


def delete(path, _):
    path.unlink()


def damage(path, how, chance):
    """Damage a file and keep its time, so that only its content can tell."""
    times = path.stat().st_atime_ns, path.stat().st_mtime_ns
    how(path, chance)
    if path.exists():
        os.utime(path, ns=times)


def assert_certified(folder):
    record = json.loads((folder / "provenance.json").read_text())
    assert record["failed"] == record["missing"] == []
    for name, checksum in (record["results"] | record["inputs"]).items():
        assert file_checksum(folder / name) == checksum, name


def run(folder, *flags):
    return command("hydrospindle", "run", "a.yaml", *flags, cwd=folder)


def test_damage_to_any_file_makes_its_job_and_the_report_run(project, tmp_path):
    own, chance = project.copy(tmp_path), random.Random(1)
    plan = Plan(tmp_path / "results")
    plan.add_studies(own.study)
    report = plan.find("write_report", {"study": "шліф 1"})
    assert plan.outdated_jobs == []
    for job in plan.jobs.values():
        receipt = Receipt.read(plan.root / job.receipt_file)
        some = chance.sample(sorted(receipt.outputs), min(len(receipt.outputs), 3))
        for file in (*some, receipt.settings_file):
            content = (plan.root / file).read_bytes()
            damage(plan.root / file, chance.choice([change_a_byte, cut_short, delete]), chance)
            plan.audit_again()
            assert not plan.is_current(job), file
            assert not plan.is_current(report), file
            (plan.root / file).write_bytes(content)


def test_an_edited_result_is_kept_aside_and_made_again(small_run, tmp_path):
    shutil.copytree(small_run, tmp_path, dirs_exist_ok=True)
    results = tmp_path / "results/test"
    bearing, before = results / "bearings/front", tables_in(results)
    edited = (bearing / "points.csv").read_text().replace("ok,", "ok ,", 1)
    (bearing / "points.csv").write_text(edited)
    (bearing / "capacity.csv").write_text(
        "".join(before[bearing.relative_to(results) / "capacity.csv"].splitlines(True)[:-1])
    )
    (results / "report.html").write_text("")
    os.truncate(next(bearing.glob("work/solve_film-*.npz")), 100)
    with pytest.raises(SiteError, match="has changed since its run"):
        publish(results, tmp_path / "site")

    done = run(tmp_path)
    assert done.returncode == 0, done.stdout
    assert "points.csv has been changed since it was made" in done.stdout
    assert tables_in(results) == before
    assert (results / "outdated/edited/bearings/front/points.csv").read_text() == edited
    assert_certified(results)
    assert "Nothing to be done" in run(tmp_path).stdout


@pytest.mark.parametrize("flags", [["tabulate_points"], ["--until", "record_study"], ["--touch"]])
def test_nothing_old_passes_for_new_after_a_partial_run(small_run, tmp_path, flags):
    shutil.copytree(small_run, tmp_path, dirs_exist_ok=True)
    results, before = tmp_path / "results/test", tables_in(small_run / "results/test")
    study = tmp_path / "a.yaml"
    study.write_text(study.read_text().replace("2 MPa", "3 MPa"))
    done = run(tmp_path, *flags)
    if flags == ["--touch"]:
        assert (done.returncode, "cannot make these up to date" in done.stdout) == (1, True)
        assert tables_in(results) == before
        assert "2 MPa" in (results / "study.as-run.yaml").read_text()
    else:
        assert done.returncode == 0, done.stdout
        for old in (
            "report.html",
            "provenance.json",
            "results.xlsx",
            "bearings/front/capacity.csv",
        ):
            assert not (results / old).exists()
        points = results / "bearings/front/points.csv"
        assert not points.exists() or points.read_text() != before[points.relative_to(results)]
    assert "find_capacity" in run(tmp_path, "--dry-run").stdout


CHANGES = [
    ("2 MPa", "2.5 MPa"),
    ("0.0108 Pa*s", "7 cP"),
    ("- 600 rpm", "- 450 rpm"),
    ("- 15 um", "- 12 um"),
    ("sleeve: {}", "sleeve: {thread_pitch: 1 mm}"),
    ("sleeve: {}", "sleeve: {coupled: false}"),
    ("sleeve: {}", "sleeve: {friction: 0.2}"),
]
PARTIAL = [
    ["tabulate_points"],
    ["fit_gap"],
    ["size_restrictors"],
    ["--until", "record_study"],
    ["--touch"],
    ["tabulate_sleeve", "--rerun-triggers", "mtime"],
]


@pytest.mark.parametrize("seed", SEEDS)
def test_random_changes_partial_runs_and_damage_end_as_a_run_from_scratch(project, tmp_path, seed):
    own, chance, history = project.copy(tmp_path / "used"), random.Random(seed), []
    start = STUDY.replace("-1 MN", "-1 kN")  # The overload would only cost time here.
    for _ in range(3):
        text = start
        for old, new in chance.sample(CHANGES, 2):
            text = text.replace(old, new)
        own.study.write_text(text, encoding="utf-8")
        files = sorted(
            path
            for folder in (own.results, *own.folder.glob("results/.shared/[ms]*/*"))
            for path in folder.rglob("*")
            if path.is_file() and not {"logs", "outdated", "mesh_sleeve"} & {*path.parts}
        )
        for path in chance.sample(files, 4):
            damage(path, how := chance.choice([change_a_byte, cut_short, delete]), chance)
            history.append((path, how.__name__))
        if chance.random() < 0.3:
            shutil.rmtree(own.folder / ".snakemake")
        history.append(flags := chance.choice(PARTIAL))
        done = own.run(*flags, study=MY_STUDY)
        assert done.returncode == 0 or flags == ["--touch"], (history, done.stdout)
    own.snakemake(study=MY_STUDY)

    (tmp_path / "a.yaml").write_text(text, encoding="utf-8")
    # Only the sleeve's mesh is taken over. gmsh's nodes differ in their last bit from run to run,
    # which would rule out comparing the tables to the letter.
    meshes = "results/.shared/mesh_sleeve"
    shutil.copytree(project.folder / meshes, tmp_path / meshes)
    assert run(tmp_path).returncode == 0
    assert tables_in(own.results) == tables_in(tmp_path / "results/шліф 1"), history
    assert_certified(own.results)
    assert own.snakemake(study=MY_STUDY) == []
