"""A study that extends another."""

import pytest

from hydrospindle.study.errors import StudyError
from hydrospindle.study.layers import whole_text
from hydrospindle.study.load import StudyFile, parse_study
from tests.helpers import study_text, vector


def extend(folder, text, **base):
    (folder / "common").mkdir(exist_ok=True)
    (folder / "common/base.yaml").write_text(study_text(**base) + "title: Base\n")
    (folder / "a.yaml").write_text(f"extends: common/base.yaml\n{text}", encoding="utf-8")
    return StudyFile.read(folder / "a.yaml")


def test_sections_merge_lists_are_replaced_and_null_removes(tmp_path):
    changes = "{supply: {pressure: 3 MPa}, points: {speed: [5 rpm], load: ~, position: {y: 1 um}}}"
    loaded = extend(
        tmp_path, f"name: test\nbearings: {{front: {changes}}}", points__speed=["1 rpm", "2 rpm"]
    )
    points = {"speed": ["5 rpm"], "position": {"y": "1 um"}}
    assert loaded.study == parse_study(study_text(supply__pressure="3 MPa", points=points))


@pytest.mark.parametrize("title", ["'null'", "'a: b # c'", "no", "'<<'", "'~'", "010", "'[x'"])
def test_the_text_that_is_kept_stands_alone(tmp_path, title):
    loaded = extend(tmp_path, f"name: b\ntitle: {title}\n", points__load=[vector(0, 1, "N")] * 2)
    assert parse_study(whole_text(loaded.layers)) == loaded.study


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("accuracy: fine", r"a.yaml: name: is missing"),
        ("name: b\nbearings: {front: {length: 3}}", r"a.yaml:3: bearings.front.length: '3' has no"),
        (
            "name: b\nbearings: {front: {length: 50 mm}}",
            r"base.yaml:14: .*length.*extended by .*a.yaml",
        ),
        ("name: b\nbearings: {front: {groves: null}}", r"a.yaml:3: .*groves: .*no such key"),
        ("name: b\nbearings: {front: {grooves: }}", r"a.yaml:3: .*has no value"),
        (
            "name: b\nbearings: {frnot: {length: 5 mm}}",
            r"a.yaml:3: bearings.frnot.diameter: is missing",
        ),
    ],
)
def test_a_fault_is_placed_in_the_file_that_has_it(tmp_path, text, message):
    with pytest.raises(StudyError, match=message):
        extend(tmp_path, text)


@pytest.mark.parametrize(
    ("name", "cause"),
    [("a.yaml", "in a circle"), ("b.yaml", "there is no file"), ("[a, b]", "one file")],
)
def test_what_cannot_be_extended(tmp_path, name, cause):
    with pytest.raises(StudyError, match=f"a.yaml:1: extends: .*{cause}"):
        (tmp_path / "a.yaml").write_text(f"extends: {name}\nname: a\n")
        StudyFile.read(tmp_path / "a.yaml")


def test_a_file_is_found_from_the_study_that_names_it(tmp_path):
    loaded = extend(tmp_path, "name: b", sleeve={"file": "my.step"})
    (tmp_path / "common/my.step").touch()
    key = ("bearings", "front", "sleeve", "file")
    assert loaded.find(key, "my.step", 1) == tmp_path / "common/my.step"
