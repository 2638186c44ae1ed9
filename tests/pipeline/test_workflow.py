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

from tests.helpers import ROOT
from tests.projects import STUDY, TRACE


def test_every_stage_runs_and_leaves_a_log(project):
    rules = (project.folder / "first run.txt").read_text().split()
    # The two studies share their meshes and their sleeve.
    assert [rules.count(rule) for rule in ("mesh_sleeve", "mesh_film", "solve_sleeve")] == [1] * 3
    assert rules.count("write_report") == 2
    logs = {
        log.stem.split("-")[0]: log.read_text()
        for log in project.results.parent.rglob("logs/*.log")
    }
    for rule in set(rules) - {"record_settings"}:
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
    order = ["Conclusions", "Overload", "against closure", "against speed", "Pressure and film"]
    order += [
        "Deformation and stress",
        "Stiffness, rigid bore",
        "The study as it was run",
        "fenics-dolfinx",
    ]
    assert [page.index(words) for words in order] == sorted(page.index(words) for words in order)


def test_a_second_run_does_nothing_wherever_it_has_been_moved(project, tmp_path):
    assert project.copy(tmp_path).snakemake() == []


def manual_table(heading):
    """The rows of the table under a heading of docs/running.md."""
    section = (ROOT / "docs/running.md").read_text().split(f"## {heading}\n")[1].split("\n## ")[0]
    rows = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("|")]
    return {first.strip(): second.strip() for first, second in rows[2:]}


MY_STUDY = "my studies/my study.yaml"
MEASURED = "sleeve: {}\n    bore_errors: {measured: {file: bore.csv}}"
NEW_STATEMENT = ("import numpy as np\n", "import numpy as np\nUNUSED = 1\n")
CHANGES = {
    "A measurement file": ("my studies/bore.csv", "\n5,", "\n5,1"),
    "A comment": (MY_STUDY, "format: 1", "format: 1  # a comment"),
    "The same value in other units": (MY_STUDY, "40 um", "0.04 mm"),
    "One more speed": (MY_STUDY, "- 600 rpm", "- 600 rpm\n      - 300 rpm"),
    "The oil": (MY_STUDY, "0.0108 Pa*s", "7 cP"),
    "The supply pressure": (MY_STUDY, "2 MPa", "3 MPa"),
    "The sleeve's shape": (MY_STUDY, "sleeve: {}", "sleeve: {web: 3.2 mm}"),
    "The film solver's code": ("hydrospindle/solvers/film/equilibrium.py", *NEW_STATEMENT),
    "The elastic solver's code": ("hydrospindle/solvers/sleeve/elastic.py", *NEW_STATEMENT),
    "A comment or a docstring in the code": (
        "hydrospindle/solvers/sleeve/elastic.py",
        '"""\n',
        ' More."""  # more\n',
    ),
    "The report's template": ("hydrospindle/postprocess/report/page.html", "<main>", "<main >"),
}


@pytest.mark.parametrize("change", manual_table("What reruns"))
def test_what_reruns_is_what_the_manual_says(project, tmp_path, change):
    stages = {
        rule: stage.lower()
        for stage, rules in manual_table("Rules").items()
        for rule in re.findall(r"`(\w+)`", rules)
    }
    own, (file, old, new) = project.copy(tmp_path), CHANGES[change]
    if file.endswith(".csv"):
        light = STUDY.replace("sleeve: {}", MEASURED).replace("-1 MN", "0.001 MN")
        own.study.write_text(light, encoding="utf-8")
        (tmp_path / file).write_text(TRACE)
        own.snakemake(study=MY_STUDY)
    text = (tmp_path / file).read_text(encoding="utf-8")
    assert old in text
    (tmp_path / file).write_text(text.replace(old, new), encoding="utf-8")
    before = {*tmp_path.glob("results/**/*")}
    rules = own.snakemake("--dry-run", study=MY_STUDY)
    assert {*tmp_path.glob("results/**/*")} == before
    redone = {stages[rule] for rule in rules if not rule.startswith("record_")}
    assert redone == set(manual_table("What reruns")[change].lower().split(", ")) - {"none"}


def test_a_rule_can_be_the_target(project):
    rules = project.snakemake("solve_sleeve", "--dry-run", "--forceall")
    assert set(rules) - {"record_settings"} == {"mesh_sleeve", "solve_sleeve"}


def test_new_points_keep_the_solved_ones_and_going_back_needs_no_records(project, tmp_path):
    own = project.copy(tmp_path)
    table, batches = own.bearing / "points.csv", lambda: {*own.bearing.glob("work/solve_film-*")}
    before, solved = pd.read_csv(table), {path: path.stat().st_mtime_ns for path in batches()}
    own.study.write_text(STUDY.replace("- 0 um", "- 0 um\n      - 5 um"), encoding="utf-8")
    rules = own.snakemake("tabulate_points", study=MY_STUDY)
    assert rules.count("solve_film") == 1
    assert not {"mesh_film", "mesh_sleeve", "solve_sleeve"} & {*rules}
    assert solved == {path: path.stat().st_mtime_ns for path in solved}
    after = pd.read_csv(table)
    assert list(after["closure"]) == list(np.repeat([0, 5e-6, 15e-6] * 2, 3))
    pd.testing.assert_frame_equal(after[after["closure"] != 5e-6].reset_index(drop=True), before)

    own.study.write_text(STUDY, encoding="utf-8")
    shutil.rmtree(own.folder / ".snakemake")
    assert "solve_film" not in own.snakemake("tabulate_points", study=MY_STUDY)
    pd.testing.assert_frame_equal(pd.read_csv(table), before)
    assert batches() == solved.keys()


def test_snakemakes_own_report_has_captions(project, tmp_path):
    project.copy(tmp_path).snakemake("--report", tmp_path / "report.html")
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    for caption in (ROOT / "workflow/report").glob("*.rst"):
        assert " ".join(caption.read_text().split()[:3]).split("'")[0] in page, caption
