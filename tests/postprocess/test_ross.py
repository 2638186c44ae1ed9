"""ROSS gets the coefficients at the frequency that it asks for."""

import json
import os
import subprocess
import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from hydrospindle.analysis import speed_tables
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.status import NoAnswerError, Status
from hydrospindle.postprocess import ross
from hydrospindle.solvers.film.operating import solve_point
from tests.helpers import make_model

AERATED = {"viscosity": "10.8 mPa*s", "density": "870 kg/m^3", "bulk_modulus": "200 MPa"}
READ_BACK = """
import json, sys, ross
found = []
for path, asked in json.loads(sys.argv[1]):
    bearing = ross.BearingElement.load(path)
    found.append([*bearing.K(*asked)[:2, :2].ravel(), *bearing.C(*asked)[:2, :2].ravel()])
axial = [*bearing.M(*asked)[:2, :2].ravel(), bearing.K(*asked)[2, 2], bearing.C(*asked)[2, 2]]
print(json.dumps([ross.__version__, bearing.tag, found, axial]))
"""


@pytest.fixture(scope="module")
def case():
    """A bearing with aerated oil, its points at -600, 0 and 3000 rpm, and their rows."""
    block = {"speed": ["-600 rpm", "0 rpm", "3000 rpm"], "load": {"y": "-1 kN"}}
    section, model = make_model(0.4, lubricant=AERATED, points=block)
    points = section.all_points
    return model, points, solve_points(model, points).rows


def ross_file(model, rows, version):
    _, tables = speed_tables.speed_tables(model, rows)
    return ross.ross_file("front", 1, *tables[1], version)


def expected(model, point, frequency):
    """From the film's impedance at its equilibrium under the load."""
    impedance = solve_point(model.bore.journal(0.0), point).impedance(frequency)[:2, :2].ravel()
    return approx([*impedance.real, *impedance.imag / frequency], rel=1e-3, abs=10)


def test_the_file_for_ross_2_is_synchronous_and_says_so(case):
    model, points, rows = case
    text = ross_file(model, rows, 2)
    element = tomllib.loads(text)["BearingElement_front case 1"]
    top = [element[c + a + b][2] for c in "kc" for a in "xy" for b in "xy"]
    assert top == expected(model, points[2], 100 * np.pi)
    assert top[0] != approx(rows["k_xx"].iloc[2], rel=0.01)
    assert element["kxx"][1] == approx(rows["k_xx"].iloc[1], rel=1e-5)
    assert "are synchronous" in text
    assert "from -600 to 3000 rpm" in text


@pytest.mark.parametrize("version", ross.VERSIONS)
def test_ross_reads_the_coefficients_back(case, tmp_path, version):
    python = Path(os.environ.get("HYDROSPINDLE_ROSS", "nowhere"), str(version), "bin/python")
    if not python.exists():
        pytest.skip(f"ROSS {version} needs an environment of its own; see .ci/ross")
    model, points, rows = case
    # With oil that is incompressible, the file holds the table's own coefficients.
    _, incompressible = make_model(0.4)
    (tmp_path / "whirl.toml").write_text(ross_file(model, rows, version))
    (tmp_path / "one.toml").write_text(ross_file(model, rows.iloc[2:], version))
    (tmp_path / "slow.toml").write_text(ross_file(incompressible, rows, version))
    back, top = points[0].speed, points[2].speed
    slow = [rows[f"{c}_{a}{b}"].iloc[2] for c in "kc" for a in "xy" for b in "xy"]
    checks = [
        ("whirl.toml", [top], expected(model, points[2], top)),
        ("whirl.toml", [back], expected(model, points[0], -back)),
        ("one.toml", [top], expected(model, points[2], top)),
        ("slow.toml", [top], approx(slow, rel=1e-6, abs=1e-3)),
    ]
    if version == 3:
        checks.append(("whirl.toml", [2000 * np.pi, top], expected(model, points[2], 2000 * np.pi)))
    # The last file has added masses and axial terms. At rest they are those of its row.
    section, cone = make_model(0.4, taper_angle="20 deg", inertia=True, points={"speed": "0 rpm"})
    row = (cone_rows := solve_points(cone, section.all_points).rows).iloc[0]
    (tmp_path / "cone.toml").write_text(ross_file(cone, cone_rows, version))
    at_rest = [row[f"{c}_{a}{b}"] for c in "kc" for a in "xy" for b in "xy"]
    checks.append(("cone.toml", [0.0], approx(at_rest, rel=1e-6, abs=1)))
    output = subprocess.check_output(
        [python, "-c", READ_BACK, json.dumps([check[:2] for check in checks])],
        cwd=tmp_path,
        env={key: value for key, value in os.environ.items() if key != "PYTHONPATH"},
        text=True,
    )
    found_version, tag, found, axial = json.loads(output.splitlines()[-1])
    assert (found_version[0], tag) == (str(version), "front case 1")
    assert found == [check[2] for check in checks]
    assert axial == approx(list(row[["m_xx", "m_xy", "m_yx", "m_yy", "k_zz", "c_zz"]]), abs=1e-6)


def test_a_speed_that_cannot_be_solved_again_is_named(case, monkeypatch):
    def solve(journal, point):
        if not point.speed:
            raise NoAnswerError(Status.NOT_CONVERGED)
        return solve_point(journal, point)

    monkeypatch.setattr(speed_tables, "solve_point", solve)
    model, _, rows = case
    cases, _ = speed_tables.speed_tables(model, rows)
    assert list(cases.loc[0, ["speeds", "unsolved"]]) == [2, 1]
    assert "NO ANSWER at 0 rpm" in ross_file(model, rows, 3)
