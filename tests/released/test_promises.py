"""Programs and files made for the release keep working."""

import json
import operator
import shutil

import pandas as pd
import pytest
import typer.main

import hydrospindle
from hydrospindle.cli import app
from hydrospindle.model.status import Status, Warn
from hydrospindle.postprocess.report.site import publish
from hydrospindle.results import files, points, thrust, tolerances
from hydrospindle.results.table import read_table
from hydrospindle.study.load import parse_study
from hydrospindle.study.specs import film_spec, thrust_spec
from tests.helpers import PLAIN, ROOT, VG10, command, study_text
from tests.projects import tables_in
from tests.released import FOLDER, INTERFACE

STORED = FOLDER / "stored"


def test_commands_flags_words_and_python_names():
    commands = typer.main.get_command(app).commands
    for name, flags in INTERFACE["commands"].items():
        assert set(flags) <= {flag for each in commands[name].params for flag in each.opts}, name
    assert set(INTERFACE["words"]) <= {*Status, *Warn}
    assert all(operator.attrgetter(*INTERFACE["python"])(hydrospindle))


def keys_in(schema, definitions, start=""):
    if "$ref" in schema:
        yield from keys_in(definitions[schema["$ref"].split("/")[-1]], definitions, start)
    for key, inner in schema.get("properties", {}).items():
        yield start + key
        yield from keys_in(inner, definitions, f"{start}{key}.")
    branches = [each for kind in ("anyOf", "oneOf", "allOf") for each in schema.get(kind, [])]
    for inner in (*branches, schema.get("items"), schema.get("additionalProperties")):
        if isinstance(inner, dict):
            yield from keys_in(inner, definitions, start)


def test_study_keys():
    schema = json.loads((ROOT / "configs/study.schema.json").read_text(encoding="utf-8"))
    assert set(INTERFACE["keys"]) <= set(keys_in(schema, schema["$defs"]))


def test_tables_and_their_columns():
    everything = study_text(
        lubricant=VG10 | {"heat_balance": True},
        recesses__count=6,
        recesses__angle="45 deg",
        sleeve={},
        journal_errors={"harmonics": [{"order": 3, "amplitude": "1 um"}]},
        thermal_growth={"journal": "film"},
    )
    films = [film_spec(parse_study(text), "front") for text in (everything, study_text(**PLAIN))]
    ring = thrust_spec(parse_study((ROOT / "configs/spindle.yaml").read_text()), "thrust").film
    of_points = [column for film in films for column in points.points_table(film).columns]
    defined = {table.file: table.columns for table in files.TABLES} | {
        "points.csv": of_points,
        "ideal.csv": [points.ROW, *of_points],
        "tolerance_samples.csv": tolerances.samples_table([]).columns,
        "thrust/points.csv": thrust.thrust_points_table(ring).columns,
        "whirl.csv": points.whirl_table(films[0]).columns,
        "thrust/capacity.csv": thrust.THRUST_CAPACITY.columns,
        "thrust/restrictors.csv": points.RESTRICTORS.columns,
    }
    for file, columns in INTERFACE["columns"].items():
        assert set(columns) <= {column.name for column in defined[file]}, file


def assert_same_numbers(ours, theirs):
    """Each number of the release's table is within 1e-6 of the largest of its kind."""
    numbers = theirs.select_dtypes("number")
    kinds = numbers.columns.str.replace(
        r"^([kc]_|force_|moment_|load_).*|^[xy]$", r"\1", regex=True
    )
    scale = numbers.abs().max().groupby(kinds).transform("max")
    scale[kinds == "moment_"] = 1.0  # An untilted journal has none but rounding errors.
    misses = (ours[numbers.columns] - numbers).abs().max() > 1e-6 * scale
    assert list(numbers.columns[misses]) == []


def test_the_stored_study_gives_its_stored_points():
    ours = hydrospindle.load_study(STORED / "study.as-run.yaml").solve()
    theirs = read_table(STORED / "bearings/front/points.csv")
    assert list(ours) == list(theirs)
    assert_same_numbers(ours, theirs)


def test_stored_results_still_publish(tmp_path):
    assert publish(STORED, tmp_path / "site") == (["stored"], {})
    published = pd.read_csv(tmp_path / "site/stored/bearings/front/points.csv")
    assert published.equals(pd.read_csv(STORED / "bearings/front/points.csv"))


@pytest.mark.slow
def test_a_run_into_stored_results_replaces_every_file_and_loses_none(tmp_path):
    shutil.copytree(STORED, tmp_path / "results/stored")
    shutil.copy(STORED / "study.as-run.yaml", tmp_path / "stored.yaml")
    done = command("hydrospindle", "run", "stored.yaml", cwd=tmp_path)
    assert done.returncode == 0, done.stdout
    results = tmp_path / "results/stored"
    released = json.loads((STORED / "provenance.json").read_text())
    assert (
        released["results"].keys()
        <= json.loads((results / "provenance.json").read_text())["results"].keys()
    )
    assert tables_in(results).keys() == tables_in(STORED).keys()
    assert_same_numbers(
        *(read_table(at / "bearings/front/capacity.csv") for at in (results, STORED))
    )
    assert (
        released["packages"].keys()
        <= json.loads((results / "provenance.json").read_text())["packages"].keys()
    )
    assert not (results / "outdated").exists()
