"""The Python interface gives the workflow's own rows."""

import doctest

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import hydrospindle
from hydrospindle.results.table import read_table
from tests.helpers import ROOT, study_text
from tests.projects import STUDY


def test_the_public_names():
    assert hydrospindle.__all__ == ["Study", "StudyError", "load_study"]
    assert [n for n in dir(hydrospindle.Study) if n[0] != "_"] == [
        "bearings",
        "changed",
        "name",
        "solve",
    ]


def test_the_manuals_examples(monkeypatch):
    monkeypatch.chdir(ROOT)
    failed, tried = doctest.testfile(
        str(ROOT / "docs/python.md"),
        module_relative=False,
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE,
    )
    assert tried and not failed


def test_a_sleeve_gives_the_workflows_table(project, tmp_path):
    (tmp_path / "a.yaml").write_text(STUDY, encoding="utf-8")
    study = hydrospindle.load_study(tmp_path / "a.yaml", results=project.results.parent)
    expected = read_table(project.bearing / "points.csv")
    pd.testing.assert_frame_equal(study.solve(), expected)
    row = study.solve(speed="10 Hz", closure="15 um", load={"y": "-1 kN"})
    assert row["k_yy"].item() == approx(expected["k_yy"].iloc[-1], rel=1e-6)


def test_a_thrust_bearing_and_arrays():
    study = hydrospindle.load_study(ROOT / "configs/spindle.yaml")
    rows = study.solve("thrust", speed="0 rpm", load=np.array(["1 kN", "-1 kN"]))
    assert list(rows["force_z"]) == approx([-1000, 1000])


@pytest.mark.parametrize(
    ("bearing", "point", "cause"),
    [
        (None, {}, "name one of front, rear, thrust"),
        ("back", {}, "not 'back'"),
        ("rear", {"speed": 1000}, "<python>: .*speed: '1000' has no unit"),
        ("rear", {"sped": "0 rpm"}, "did you mean 'speed'"),
    ],
)
def test_bad_arguments_are_named(bearing, point, cause):
    with pytest.raises(hydrospindle.StudyError, match=cause):
        hydrospindle.load_study(ROOT / "configs/spindle.yaml").solve(bearing, **point)


def test_new_points_do_not_offend_the_sections_that_use_the_old_ones(tmp_path):
    two_closures = {"speed": "0 rpm", "closure": ["0 um", "10 um"]}
    texts = {
        "schedule": study_text(accuracy="draft", points=two_closures) + "control: {schedule: {}}",
        "tolerances": study_text(accuracy="draft", tolerances={"clearance": "25 um"}),
        "plain": study_text(accuracy="draft"),
    }
    found = []
    for name, text in texts.items():
        (tmp_path / f"{name}.yaml").write_text(text)
        study = hydrospindle.load_study(tmp_path / f"{name}.yaml")
        found.append(study.solve(speed=["0 rpm", "500 rpm"], closure="20 um"))
    for rows in found[:2]:
        pd.testing.assert_frame_equal(rows, found[2])
