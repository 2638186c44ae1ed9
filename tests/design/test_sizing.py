"""From a requirement to a study, and the design rules."""

import numpy as np
import pytest

from hydrospindle.api import load_study
from hydrospindle.design.rules import bearing_rules, drawing_needs
from hydrospindle.postprocess.points import softest
from hydrospindle.study.load import StudyFile, parse_study
from tests.helpers import study_text
from tests.measurement.commands import invoke

WANTED = {"diameter": "80mm", "speed": "2000rpm", "load": "3kN", "stiffness": "650N/um"}


def init(folder, *flags, **changes):
    given = [f"--{flag}={value}" for flag, value in (WANTED | changes).items() if value]
    return invoke("init", folder, *given, *flags)


def test_the_sized_study_meets_the_requirement_and_keeps_the_rules(tmp_path):
    assert init(tmp_path, "--fixed").exit_code == 0
    rows = load_study(tmp_path / "study.yaml").solve()
    assert 650e6 <= softest(rows, "k").min(skipna=False) < 1.1 * 650e6
    section = StudyFile.read(tmp_path / "study.yaml").study.bearings["front"]
    offset = np.hypot(rows["x"], rows["y"]).max() / section.radial_clearance
    assert [rule.name for rule in bearing_rules(section, 210.0, offset) if not rule.kept] == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"load": None}, "--load: missing"),
        ({"diameter": "80"}, "--diameter: '80' has no unit"),
        ({"diameter": "80m"}, "--diameter: must be between"),
        ({"oil": "olive"}, "--oil: 'olive' is not"),
        ({"stiffness": "90000N/um", "speed": "0rpm"}, "--stiffness: is out of reach"),
    ],
)
def test_a_bad_requirement_is_refused_and_writes_nothing(tmp_path, changes, message):
    done = init(tmp_path / "new", "--fixed", **changes)
    assert (done.exit_code, message in done.output) == (2, True), done.output
    assert not (tmp_path / "new").exists()


def test_broken_rules_and_what_the_drawing_needs():
    section = parse_study(study_text(points__closure="22 um")).bearings["front"]
    broken = [rule.name for rule in bearing_rules(section, 700.0, 0.4) if not rule.kept]
    assert broken == [
        "length over diameter",
        "surface speed, for rectangular recesses",
        "recess pressure",
        "largest offset over the gap",
    ]
    needs = dict(drawing_needs(section))
    assert needs["Filter"].startswith("4.5 µm")
    assert needs["Bore diameter"].startswith("IT7, 35 µm")
