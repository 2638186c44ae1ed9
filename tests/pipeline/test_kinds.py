"""A cone, a Yates bearing and a thrust bearing with sectors, through the whole workflow."""

import json
import tomllib

import meshio
import numpy as np
import pytest
import yaml
from pytest import approx

from hydrospindle import load_study
from hydrospindle.results.provenance import read_provenance
from hydrospindle.results.table import read_table
from tests.helpers import command
from tests.layouts import corners

pytestmark = pytest.mark.slow

SUPPLY = {"pressure": "3 MPa", "restrictor": "capillary", "pressure_ratio": 0.5}
SIZE = {"diameter": "80 mm", "length": "60 mm", "clearance": "25 um", "cavitation": "none"}
ROW = {"count": 4, "depth": "2 mm", "corners": corners((-30, -9), (30, -9), (20, 9), (-20, 9))}
STUDY = {
    "format": 1,
    "name": "kinds",
    "accuracy": "draft",
    "lubricant": {"viscosity": "10 mPa*s", "density": "870 kg/m^3"},
    "bearings": {
        "cone": SIZE
        | {
            "taper_angle": "15 deg",
            "recesses": [ROW | {"at": "-15 mm"}, ROW | {"at": "15 mm", "first_at": "45 deg"}],
            "ring_grooves": [{"at": "0 mm", "width": "3 mm"}],
            "supply": SUPPLY | {"restrictor": "progressive", "flow_ratio": 1.2},
            "points": {"speed": "500 rpm", "closure": ["0 um", "2 um"], "load": {"y": "-500 N"}},
        },
        "yates": SIZE
        | {
            "recesses": {"count": 4, "angle": "65 deg", "length": "44 mm", "depth": "2 mm"},
            "thrust_faces": {
                "recess_diameter": "96 mm",
                "outer_diameter": "110 mm",
                "depth": "2 mm",
                "clearance": "25 um",
            },
            "supply": SUPPLY,
            "points": {"speed": "500 rpm", "load": {"y": "-500 N", "z": "800 N"}},
            "tolerances": {"clearance": "2 um", "samples": 16},
        },
    },
    "thrust_bearings": {
        "thrust": {
            "inner_diameter": "84 mm",
            "outer_diameter": "140 mm",
            "clearance": "25 um",
            "recess": {
                "inner_diameter": "96 mm",
                "outer_diameter": "128 mm",
                "depth": "2 mm",
                "count": 6,
                "angle": "46 deg",
            },
            "supply": SUPPLY,
            "points": {"speed": "500 rpm", "load": "-2 kN", "tilt": {"x": "60 urad"}},
        }
    },
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    (folder / "a.yaml").write_text(yaml.safe_dump(yaml.safe_load(json.dumps(STUDY))))
    done = command("hydrospindle", "run", "a.yaml", cwd=folder)
    assert done.returncode == 0, done.stdout
    return folder / "results/kinds"


def test_every_job_and_figure_is_made(folder):
    record, page = read_provenance(folder), (folder / "report.html").read_text()
    assert not record.failed and not record.missing
    assert page.count("Pressure and film thickness</") == 2 and "Pressure on the pads" in page
    assert "needs the cone to move 7.73" in page


@pytest.mark.parametrize("part", ["bearings/cone", "bearings/yates", "thrust_bearings/thrust"])
def test_the_tables_are_those_of_the_python_interface(folder, part):
    ours = load_study(folder.parents[1] / "a.yaml").solve(part.split("/")[1])
    written = read_table(folder / part / "points.csv")
    assert list(written) == list(ours) and set(written["status"]) == {"ok"}
    for column in ("z", "force_z", "k_zz", "k_txtx", "flow"):
        assert list(written[column]) == approx(list(ours[column]), rel=1e-6)


def test_a_cones_field_lies_on_the_cone_and_its_export_has_the_axial_terms(folder):
    x, y, z = meshio.read(folder / "bearings/cone/fields/point-0001.vtu").points.T
    assert np.hypot(x, y) == approx(0.04 + z * np.tan(np.radians(15)), rel=1e-5)
    text = (folder / "bearings/cone/ross/case-1.ross3.toml").read_text()
    k_zz = read_table(folder / "bearings/cone/points.csv")["k_zz"][0]
    assert tomllib.loads(text)["BearingElement_cone case 1"]["kzz"] == approx([k_zz])


def test_the_tolerance_study_starts_from_the_point_under_its_axial_load(folder):
    summary = read_table(folder / "bearings/yates/tolerance_summary.csv").set_index("quantity")
    min_film = read_table(folder / "bearings/yates/points.csv")["min_film"][0]
    assert summary["nominal"]["min_film"] == approx(min_film, rel=0.005)
