"""The Python interface gives the workflow's own rows."""

import doctest

import meshio
import numpy as np
import pandas as pd
import pytest
import typer.main
from pytest import approx

import hydrospindle
from hydrospindle.cli import app
from hydrospindle.results.table import read_table
from tests.helpers import ROOT, study_text
from tests.projects import STUDY
from tests.spindles import ON_SPRINGS, spindle_text


def test_the_public_names():
    assert hydrospindle.__all__ == ["Study", "StudyError", "load_study"]
    assert [n for n in dir(hydrospindle.Study) if n[0] != "_"] == [
        "bearings",
        "changed",
        "estimate_error",
        "load_capacity",
        "name",
        "solve",
        "solve_field",
        "solve_spindle",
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
    capacity = read_table(project.bearing / "capacity.csv")
    pd.testing.assert_frame_equal(study.load_capacity(), capacity)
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


def test_a_field_and_an_error_estimate_are_the_workflows(small_run):
    study, bearing = (
        hydrospindle.load_study(small_run / "a.yaml"),
        small_run / "results/test/bearings/front",
    )
    written = meshio.read(bearing / "fields/point-0002.vtu").point_data
    field = study.solve_field().query("row == 2")
    for name in ("pressure", "gap"):
        assert field[name].to_numpy() == approx(
            written[name], rel=1e-6, abs=1e-6 * float(written[name].max())
        )
    errors = read_table(bearing / "errors.csv")
    ours = study.estimate_error().merge(errors[["row"]])
    pd.testing.assert_frame_equal(ours.drop(columns="status"), errors, atol=1e-8)


def test_a_point_without_an_answer_has_its_status_and_no_field(tmp_path):
    (tmp_path / "a.yaml").write_text(study_text(accuracy="draft"))
    study, point = (
        hydrospindle.load_study(tmp_path / "a.yaml"),
        {"speed": "0 rpm", "position": {"x": "50 um"}},
    )
    for rows in (study.solve_field(**point), study.estimate_error(**point)):
        assert list(rows["status"]) == ["contact"]
        assert rows.iloc[0, 3:].isna().all()
    with pytest.raises(hydrospindle.StudyError, match="spindle: is missing"):
        study.solve_spindle()


def test_a_spindle_on_springs_has_the_nose_stiffness_of_beam_theory(tmp_path):
    """The closed form for an overhung beam on two springs, as in tests/spindle/test_shaft.py."""
    (tmp_path / "a.yaml").write_text(spindle_text(ON_SPRINGS | {"shear": False}))
    summary = hydrospindle.load_study(tmp_path / "a.yaml").solve_spindle()
    assert 1 / summary["nose_stiffness_x"].item() == approx(9.59147e-9, rel=1e-6, abs=0)


def test_every_argument_and_flag_of_a_command_has_its_help():
    for name, command in typer.main.get_command(app).commands.items():
        assert "Args:" not in command.help, name
        assert [each.name for each in command.params if not each.help.endswith(".")] == [], name


def test_a_load_without_a_direction_names_the_keys():
    study = hydrospindle.load_study(ROOT / "configs/lathe.yaml")
    with pytest.raises(hydrospindle.StudyError, match=r"load: should be .* such as x, y"):
        study.solve(speed="1000 rpm", load="2 kN")
