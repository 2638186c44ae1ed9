"""Snakemake itself, on a copy of the project in a folder with an awkward name."""

import json
import re
import shutil

import meshio
import numpy as np
import pandas as pd
import pytest
from numpy.polynomial.chebyshev import chebval2d
from pytest import approx

from tests.helpers import ROOT, command, study_text, vector

LOADS = [vector(0, 0, "N"), vector(0, -1, "MN"), vector(0, -1, "kN")]
POINTS = {"speed": ["0 rpm", "600 rpm"], "closure": ["0 um", "15 um"], "load": LOADS}
STUDY = (
    study_text(sleeve={}, accuracy="draft", points=POINTS).replace("name: test", "name: шліф 1")
    + "title: <script>alert(1)</script> $x^$ {{ 7*7 }}\n"
)


class Project:
    def __init__(self, folder):
        self.folder = folder
        for part in ("hydrospindle", "workflow", "rules", "configs"):
            shutil.copytree(
                ROOT / part, folder / part, ignore=shutil.ignore_patterns("__pycache__")
            )
        self.study = folder / "my study.yaml"
        self.study.write_text(STUDY, encoding="utf-8")
        self.results = folder / "results" / "шліф 1"
        self.bearing = self.results / "bearings" / "front"

    def snakemake(self, *flags):
        """The rules that ran, or would."""
        arguments = [*flags, "--cores", "8", "--config", f"study={self.study.name}"]
        done = command("snakemake", *arguments, cwd=self.folder, code=self.folder)
        assert done.returncode == 0, done.stdout
        return set(re.findall(r"^(?:local)?rule (\w+):", done.stdout, re.MULTILINE))

    def after_edit(self, file, change):
        path = self.folder / file
        before = path.read_text(encoding="utf-8")
        path.write_text(change(before), encoding="utf-8")
        try:
            return self.snakemake("--dry-run")
        finally:
            path.write_text(before, encoding="utf-8")


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    made = Project(tmp_path_factory.mktemp("it's a проект"))
    made.first_rules = made.snakemake()
    return made


def test_every_stage_runs_and_leaves_a_log(project):
    assert {"mesh_sleeve", "mesh_film", "solve_sleeve", "solve_film"} < project.first_rules
    logs = {
        log.stem.split("-")[0]: log.read_text()
        for log in project.results.parent.rglob("logs/*.log")
    }
    for rule in project.first_rules - {"all", "record_settings"}:
        assert f"{rule} finished" in logs[rule]


def test_points_table(project):
    points = pd.read_csv(project.bearing / "points.csv")
    assert list(points["status"]) == ["ok", "overload", "ok"] * 4
    assert list(points["speed_rpm"]) == [0] * 6 + [600] * 6
    solved = points[points["status"] == "ok"].drop(columns=["status", "warnings"])
    assert np.isfinite(solved.to_numpy()).all()
    assert solved["force_y"].to_numpy() == approx(-solved["load_y"].to_numpy(), abs=1e-3)
    assert list(pd.read_csv(project.bearing / "points.columns.csv")["column"]) == list(points)
    # An elastic sleeve falls short of a rigid wedge, by less than a quarter.
    assert 1 < points["draw"].max() * np.tan(np.radians(15)) / 15e-6 < 1.25
    sleeve = pd.read_csv(project.bearing / "sleeve.csv")
    assert sleeve["nut_angle_deg"].to_numpy() == approx(sleeve["draw"].to_numpy() / 1.5e-3 * 360)
    assert points["recess_pressure_1"][3] == approx(sleeve["recess_pressure"][1], rel=1e-3)


def test_the_gap_file_read_as_documented_gives_the_fields_gap(project):
    gap = json.loads((project.bearing / "gap.json").read_text())
    row = pd.read_csv(project.bearing / "points.csv").iloc[11]
    field = meshio.read(project.bearing / "fields" / "point-0012.vtu")
    on_land = np.unique(field.cells_dict["quad9"][field.cell_data["recess"][0] == 0])
    x, y, z = field.points[on_land].T.astype(float)
    phi, layout = np.arctan2(y, x), gap["layout"]
    pitch = 2 * np.pi / layout["pads"]
    in_pad = (phi - gap["first_pad_at"] + pitch / 2) % pitch - pitch / 2
    across, along = 2 * in_pad / (pitch - layout["groove_angle"]), 2 * z / layout["length"]
    sleeve = chebval2d(across, along, gap["sleeve"][1]["shapes"][0]["coefficients"])
    expected = gap["clearance"] + sleeve - row["x"] * np.cos(phi) - row["y"] * np.sin(phi)
    give = pd.read_csv(project.bearing / "coupling.csv")["give"][11]
    assert np.abs(field.point_data["gap"][on_land] - expected).max() == approx(give, rel=0.02)
    assert field.point_data["pressure"].max() == approx(row["max_pressure"], rel=1e-5)
    assert 0 < gap["sleeve"][1]["max_fit_error"] < 0.2e-6


def test_the_whole_sleeve_lines_up_with_the_film(project):
    ring = meshio.read(project.bearing / "sleeve.vtu")
    corners = ring.points[ring.cells_dict["tetra10"][:, :4]]
    assert np.linalg.det(corners[:, 1:] - corners[:, :1]).min() > 0
    # The nose end of the bore, at the centre of pad 1, has moved in along -y.
    node = np.linalg.norm(ring.points - [0, 0.05, 0.035], axis=1).argmin()
    assert ring.points[node] == approx([0, 0.05, 0.035], abs=1e-9)
    assert ring.point_data["displacement"][node][:2] == approx([0, -15e-6], abs=4e-6)


def test_the_report_stands_alone_and_keeps_text_as_text(project):
    page = (project.results / "report.html").read_text(encoding="utf-8")
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    assert "<script" not in page
    assert "&lt;script&gt;alert(1)&lt;/script&gt; $x^$ {{ 7*7 }}" in page
    order = ["Conclusions", "Overload", "Against closure", "Against speed", "Pressure and gap"]
    order += [
        "Deformation and stress",
        "beside a rigid bore",
        "The study as it was run",
        "fenics-dolfinx",
    ]
    assert [page.index(words) for words in order] == sorted(page.index(words) for words in order)


def test_a_second_run_does_nothing(project):
    assert project.snakemake() == set()


@pytest.mark.parametrize(
    ("file", "rerun", "kept"),
    [
        (
            "solvers/film/equilibrium.py",
            {"solve_film", "write_report"},
            {"solve_sleeve", "mesh_film"},
        ),
        ("solvers/sleeve/seat.py", {"adjust_sleeve", "solve_film"}, {"solve_sleeve", "mesh_film"}),
        ("solvers/sleeve/elastic.py", {"solve_sleeve", "solve_film"}, {"mesh_sleeve", "mesh_film"}),
        ("postprocess/report/page.css", {"write_report"}, {"solve_film", "solve_sleeve"}),
    ],
)
def test_editing_code_reruns_what_depends_on_it(project, file, rerun, kept):
    rules = project.after_edit(f"hydrospindle/{file}", lambda text: text + "\n")
    assert rerun <= rules
    assert not kept & rules


def test_a_rule_can_be_the_target(project):
    rules = project.snakemake("solve_sleeve", "--dry-run", "--forceall")
    assert rules == {"record_settings", "mesh_sleeve", "solve_sleeve"}


def test_a_new_speed_and_back_again_without_snakemakes_records(project):
    table = project.bearing / "points.csv"
    before = table.read_text()
    project.study.write_text(STUDY.replace("600 rpm", "700 rpm"), encoding="utf-8")
    rules = project.snakemake()
    assert not rules & {"mesh_film", "mesh_sleeve", "solve_sleeve", "render_sleeve"}
    assert pd.read_csv(table)["speed_rpm"].max() == 700

    project.study.write_text(STUDY, encoding="utf-8")
    shutil.rmtree(project.folder / ".snakemake")
    project.snakemake()
    assert table.read_text() == before
