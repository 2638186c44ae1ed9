"""What goes to others: ROSS files, the workbook, the record of the results."""

import hashlib
import json
import tomllib

import numpy as np
import openpyxl
import pandas as pd
from pytest import approx

from hydrospindle.analysis.points import solve_points
from hydrospindle.analysis.speed_tables import speed_tables
from hydrospindle.postprocess.ross import ross_file
from hydrospindle.postprocess.workbook import write_workbook
from hydrospindle.results.table import Column, Table
from tests.helpers import make_model


def test_a_sleeve_is_exported_against_frequency(project):
    """At zero frequency, the table for ROSS 3 holds the coefficients of points.csv."""
    rows = pd.read_csv(project.bearing / "points.csv").query("closure > 0 and load_y == -1000")
    text = (project.bearing / "ross/case-6.ross3.toml").read_text(encoding="utf-8")
    element = tomllib.loads(text)["BearingElement_front case 6"]
    assert element["frequency"][0] == 0
    for name in ("k_xx", "k_yy", "c_xx", "c_yy"):
        slow = np.array(element[name.replace("_", "")])[:, 0]
        assert slow == approx(rows[name].to_numpy(), rel=1e-3)


def test_ross_speeds_rise_and_a_gap_among_them_is_told():
    section, model = make_model(0.4, points__speed=["600 rpm", "0 rpm", "300 rpm", "600 rpm"])
    points = solve_points(model, section.all_points).rows
    points.loc[2, "status"] = "not_converged"
    cases, exported = speed_tables(model, points)
    assert cases[["speeds", "unsolved"]].to_numpy().tolist() == [[2, 1]]
    text = ross_file("перед 1", 1, *exported[1], 3)
    assert "NO ANSWER at 300 rpm" in text
    assert tomllib.loads(text)["BearingElement_перед 1 case 1"]["speed"] == approx([0, 20 * np.pi])


def test_the_workbook_holds_the_tables_and_keeps_text_as_text(project):
    path = project.results / "results.xlsx"
    contents = openpyxl.load_workbook(path)["Contents"]
    assert contents["B2"].value.startswith("=1+1 <script>")
    assert contents["B2"].data_type == "s"
    sheets = {row[1].value: row[0].value for row in contents.iter_rows(min_row=8)}
    assert {"bearings/front/points.csv", "bearings/front/sleeve.csv"} < sheets.keys()
    for file, sheet in sheets.items():
        found, expected = pd.read_excel(path, sheet), pd.read_csv(project.results / file)
        pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-12)


def test_a_long_table_is_marked_as_a_sample(tmp_path):
    Table("a", "", (Column("x", "m", ""),)).write(
        pd.DataFrame({"x": np.arange(6000.0)}), tmp_path / "a.csv"
    )
    tables = {f"bearings/{'n' * 60}{end}/points.csv": tmp_path / "a.csv" for end in "ab"}
    write_workbook({}, tables, tmp_path / "a.xlsx")
    sheets = pd.read_excel(tmp_path / "a.xlsx", None)
    samples = [table for name, table in sheets.items() if name.endswith("(sample)")]
    assert [(len(table), table["x"].max()) for table in samples] == [(5000, 5999)] * 2


def test_the_record_says_what_the_results_were_made_from(project):
    folder = project.results.with_name("oil 2")
    record = json.loads((folder / "provenance.json").read_text(encoding="utf-8"))
    assert (record["format"], record["extends"]) == (1, "шліф 1")
    assert {"fenics-dolfinx", "gmsh", "snakemake", "python"} < record["packages"].keys()
    assert "unknown" not in record["packages"].values()
    copies = {"inputs.as-run/oil.yaml", "inputs.as-run/my study.yaml", "study.as-run.yaml"}
    assert record["inputs"].keys() == copies
    assert {"report.html", "bearings/front/points.csv"} < record["results"].keys()
    for name, digest in (record["inputs"] | record["results"]).items():
        assert hashlib.sha256((folder / name).read_bytes()).hexdigest() == digest
    assert record["hydrospindle"]["digest"] in (folder / "report.html").read_text(encoding="utf-8")
