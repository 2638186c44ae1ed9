"""Every result that a search can name is the one in its table, with that table's warnings."""

import errno
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from unittest import mock

import numpy as np
import pandas as pd
import pytest
import yaml
from pytest import approx

from hydrospindle.analysis.build import Store
from hydrospindle.analysis.study import StudySolver
from hydrospindle.design.search import evaluation
from hydrospindle.design.search.catalogue import catalogue
from hydrospindle.design.search.evaluation import evaluate
from hydrospindle.design.search.space import DesignSpace
from hydrospindle.results.table import read_table
from hydrospindle.study.layers import merged
from hydrospindle.study.load import StudyFile
from tests.helpers import study_text
from tests.projects import STUDY
from tests.spindles import IN_FILMS, spindle_text

MASS = 20.0
THRUST = {
    "inner_diameter": "104 mm",
    "outer_diameter": "140 mm",
    "clearance": "25 um",
    "recess": {"inner_diameter": "114 mm", "outer_diameter": "130 mm", "depth": "1.2 mm"},
    "supply": {"pressure": "4 MPa", "restrictor": "capillary", "pressure_ratio": 0.5},
    "points": {"speed": "1500 rpm", "load": ["0 kN", "-1 kN"]},
}


def design(text):
    """The values of a study as the search passes them on, and its catalogue."""
    loaded = StudyFile.read(Path("a.yaml"), text)
    return merged(loaded.layers) | {"search": {"mass": f"{MASS} kg"}}, catalogue(loaded.study)


def evaluate_from(table, values, sources):
    """Evaluate a design, with these tables in place of those that the solver would make."""
    with mock.patch.object(evaluation, "StudySolver", lambda *_: SimpleNamespace(table=table)):
        return evaluate(DesignSpace(values, [], sources, []), [], [], Store())


def by_definition(name, rows):
    """A result that is no column, from the manual's words."""
    if name == "load_capacity":
        return rows["load"]
    if name == "nose_stiffness":
        return rows[["nose_stiffness_x", "nose_stiffness_y"]].min(axis=1)
    k, c = (
        rows[[f"{letter}_{a}{b}" for a in "xy" for b in "xy"]].to_numpy().reshape(-1, 2, 2)
        for letter in "kc"
    )
    stiffness, damping = (np.linalg.eigvalsh(each + each.mT)[:, 0] / 2 for each in (k, c))
    decay = []
    for own_k, own_c in zip(k, c, strict=True):
        (xx, xy), (yx, yy) = np.stack([MASS * np.eye(2), own_c, own_k], axis=-1)
        decay.append(-np.roots(np.convolve(xx, yy) - np.convolve(xy, yx)).real.max())
    return {
        "stiffness": stiffness,
        "damping": damping,
        "power": rows["friction_power"] + rows["pumping_power"],
        "offset": np.abs(rows["x"] + 1j * rows["y"]),
        "settling_time": 3 / np.array(decay),
        "stability_degree": decay * np.sqrt(MASS / stiffness),
    }[name]


def check_entries(values, sources, table):
    found = evaluate_from(table, values, sources)
    assert (found["status"], found["reason"]) == ("ok", "")
    for name, source in sources.items():
        rows, column = table(source.table), source.column.name
        if column in rows:
            expected = rows[column]
        elif source.table.endswith("/sleeve"):
            expected = [np.nan]  # Not every kind of sleeve has every column.
        else:
            expected = by_definition(column, rows)
        expected = np.asarray(expected, dtype=float)
        ends = [found[f"{end}:{name}"] for end in ("least", "greatest")]
        assert ends == approx([expected.min(), expected.max()], rel=1e-6, abs=0, nan_ok=True), name


def test_every_entry_of_a_spindle_and_its_bearings():
    spindle = IN_FILMS | {
        "supports": [*IN_FILMS["supports"], {"at": "500 mm", "bearing": "thrust"}],
        "speed": ["0 rpm", "1500 rpm"],
        "unbalance": {"at": "560 mm", "amount": "200 g*mm"},
        "orbit": {"revolutions": 2},
    }
    text = spindle_text(spindle, accuracy="draft")
    text += yaml.safe_dump({"thrust_bearings": {"thrust": THRUST}})
    values, sources = design(text)
    assert {"spindle.power", "spindle.part_roundness", "thrust.flow", "power"} < sources.keys()
    check_entries(values, sources, StudySolver(StudyFile.read(Path("a.yaml"), text), Store()).table)


def test_every_entry_of_a_sleeve(project):
    values, sources = design(STUDY)
    sources = {n: s for n, s in sources.items() if s.table.endswith(("/sleeve", "/fatigue"))}
    assert {"sleeve.draw", "fatigue.life"} < sources.keys()
    check_entries(values, sources, cache(lambda name: read_table(project.results / f"{name}.csv")))


@pytest.mark.parametrize("name", ["critical_mass", "load_capacity"])
def test_a_table_without_warnings_takes_those_of_the_points(name):
    def table(path):
        if path.endswith("/points"):
            return pd.DataFrame({"status": ["ok"], "warnings": "sleeve_yields"})
        return pd.DataFrame({"load": [1.0], "critical_mass": 1.0})

    values, sources = design(study_text())
    assert evaluate_from(table, values, {name: sources[name]})["warnings"] == "sleeve_yields"


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize("fault", [MemoryError(), OSError(errno.ENOSPC, "No space left")])
def test_a_fault_of_the_machine_fails_the_job_and_not_the_design(fault, wrapped):
    def table(path):
        if wrapped:
            raise RuntimeError("cannot write") from fault
        raise fault

    with pytest.raises(type(fault)):
        evaluate_from(table, *design(study_text()))


def test_any_error_on_a_full_disk_fails_the_job(monkeypatch):
    def table(path):
        raise RuntimeError("cannot write")

    assert evaluate_from(table, *design(study_text()))["status"] == "failed"
    monkeypatch.setattr(evaluation, "full_disk", lambda: "the disk is full")
    with pytest.raises(OSError, match="the disk is full"):
        evaluate_from(table, *design(study_text()))
