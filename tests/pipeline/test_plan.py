"""Which jobs get new settings after each kind of change."""

import subprocess
import sys
from pathlib import Path

import pytest

from hydrospindle.pipeline.code import imported_by
from hydrospindle.pipeline.plan import Plan
from hydrospindle.pipeline.planner import add_study
from hydrospindle.study.load import StudyFile
from tests.helpers import ROOT, study_text

BASE = study_text(sleeve={})
SLEEVE_AND_MESHES = {"mesh_film", "mesh_sleeve", "solve_sleeve", "adjust_sleeve"}


def settings_files(text):
    plan = Plan("nowhere/")
    add_study(plan, StudyFile.read(Path("a.yaml"), text))
    return set(plan.settings_files)


def changed(text):
    return {Path(path).name.split(".")[0] for path in settings_files(text) - settings_files(BASE)}


@pytest.mark.parametrize(
    "text",
    [
        BASE + "# a comment\n",
        BASE.replace("40 um", "0.04 mm").replace("2 MPa", "20 bar").replace("-1 kN", "-1000 N"),
    ],
)
def test_the_same_study_in_other_words_only_renews_its_copy(text):
    assert changed(text) == {"record_study"}


@pytest.mark.parametrize(
    ("old", "new", "rerun"),
    [
        ("1000 rpm", "[0 rpm, 1000 rpm]", set()),
        ("-1 kN", "-2 kN", set()),
        ("0.0108 Pa*s", "5 cP", set()),
        ("first_at: 90 deg", "first_at: 0 deg", set()),
        ("sleeve: {}", "sleeve: {thread_pitch: 1 mm}", set()),
        ("sleeve: {}", "sleeve: {web: 3.2 mm}", {"mesh_sleeve", "solve_sleeve", "adjust_sleeve"}),
        ("2 MPa", "3 MPa", {"adjust_sleeve"}),
        ("sleeve: {}", "sleeve: {friction: 0.2}", {"adjust_sleeve"}),
    ],
)
def test_heavy_jobs_see_only_what_they_depend_on(old, new, rerun):
    jobs = changed(BASE.replace(old, new))
    assert jobs & SLEEVE_AND_MESHES == rerun
    assert jobs > {"record_study"}


def test_the_imports_that_are_read_cover_those_that_happen():
    """A module that a job loads unseen would leave stale results after an edit."""
    for job in ("solve_film", "solve_sleeve", "write_report"):
        name = f"hydrospindle.jobs.{job}"
        modules = "n for n, m in list(sys.modules.items()) if not hasattr(m, '__path__')"
        script = f"import sys, {name}; print(*({modules}))"
        loaded = subprocess.check_output(
            [sys.executable, "-c", script], cwd=ROOT, text=True
        ).split()
        assert {module for module in loaded if module.startswith("hydrospindle")} <= imported_by(
            name
        )


def test_planning_without_a_search_imports_nothing_heavy():
    script = (
        "import sys, pathlib; from hydrospindle.pipeline import plan, planner, run;"
        " planner.plan_studies(pathlib.Path(sys.argv[1]), plan.Plan('nowhere/'), 1);"
        " print(*sys.modules)"
    )
    study = ROOT / "configs/grinder-spindle.yaml"
    loaded = subprocess.check_output([sys.executable, "-c", script, study], cwd=ROOT, text=True)
    assert "hydrospindle.study.control" in loaded.split()
    # pint probes for SciPy's top package, which loads none of its parts.
    heavy = {"dolfinx", "gmsh", "pandas", "scipy.linalg", "scipy.sparse", "scipy.special"}
    assert not heavy & set(loaded.split())
