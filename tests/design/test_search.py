"""The search: its front, its pick, and the workflow around them."""

import html
import os
import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from hydrospindle.analysis.build import Store
from hydrospindle.api import load_study
from hydrospindle.design.search.catalogue import decay_rate
from hydrospindle.design.search.choice import (
    by_merit,
    limit_table,
    objective_weights,
    with_verdicts,
)
from hydrospindle.design.search.criteria import Criterion
from hydrospindle.design.search.definition import read_search
from hydrospindle.design.search.evaluation import evaluate
from hydrospindle.design.search.proposals import offspring, sample_points
from hydrospindle.pipeline.shared_store import SharedStore
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import StudyFile
from tests.helpers import ROOT, command, solve_one, study_text
from tests.spindles import ON_SPRINGS, spindle_text

SEARCH = {
    "variables": {
        "bearings.front.supply.pressure": {"from": "1 MPa", "to": "40 bar"},
        "angle": {"from": "40 deg", "to": "80 deg", "sets": {"bearings.front.recesses.angle": 1}},
    },
    "results": {
        "stiffness": {"goal": "max"},
        "flow": {"goal": "min", "at_most": "9 L/min"},
        "settling_time": {},
    },
    "ranking": [["stiffness", "flow"], ["stiffness", "flow"], ["flow", "stiffness"]],
    "mass": "20 kg",
    "probes": 8,
    "generations": 1,
    "population": 4,
}


def searched(tmp_path, base=None, **changes):
    section = {key: value for key, value in (SEARCH | changes).items() if value is not None}
    text = (base or study_text()) + yaml.safe_dump({"search": section}, sort_keys=False)
    (tmp_path / "a.yaml").write_text(text)
    loaded = StudyFile.read(tmp_path / "a.yaml")
    return read_search(loaded, loaded.study.search)


def rows_of(places, **results):
    ends = {f"{end}:{name}": v for name, v in results.items() for end in ("least", "greatest")}
    return pd.DataFrame(
        {"places": list(places), "status": "ok", "reason": "", "warnings": "", **ends}
    )


def test_the_front_of_a_known_problem():
    """Deb's CONSTR: b = 7/a - 9 from a = 7/18 to 2/3, and then b = 1/a up to 1."""

    def solved(places):
        x, y = 0.1 + 0.9 * places[:, 0], 5 * places[:, 1]
        return rows_of(places, a=x, b=(1 + y) / x, first=y + 9 * x, second=9 * x - y)

    criteria = [Criterion("a", "min"), Criterion("b", "min")]
    criteria += [Criterion("first", at_least=6), Criterion("second", at_least=1)]
    rows = solved(sample_points(2, 256, 0))
    for _ in range(25):
        rows = pd.concat([rows, solved(offspring(rows, criteria, 64, 0))], ignore_index=True)
    front = with_verdicts(rows, criteria).query("pareto")
    off = front["b"] / np.maximum(7 / front["a"] - 9, 1 / front["a"]) - 1
    print(len(front), off.median(), off.max())
    assert -1e-9 < off.min() <= off.median() < 0.008
    assert off.max() < 0.11
    assert (front["a"].min(), front["a"].max()) == approx((7 / 18, 1), abs=0.03)
    assert np.diff(np.sort(front["a"])).max() < 0.05


@given(st.lists(st.tuples(*[st.integers(1, 6)] * 3), min_size=1, max_size=25))
def test_the_front_is_what_no_feasible_design_beats(points):
    a, b, c = np.array(points, dtype=float).T
    criteria = [Criterion("a", "max"), Criterion("b", "min"), Criterion("c", at_most=4)]
    rows = with_verdicts(rows_of(a, a=a, b=b, c=c), criteria)
    beaten = [((c <= 4) & (a >= x) & (b <= y) & ((a > x) | (b < y))).any() for x, y, _ in points]
    assert list(rows["pareto"]) == list((c <= 4) & ~np.array(beaten))


def test_concordance_is_that_of_friedmans_test():
    rankings = ["abcd", "abdc", "bacd", "acbd", "abcd"]
    found = objective_weights(list("abcd"), rankings)
    theirs = stats.friedmanchisquare(*([r.index(name) for r in rankings] for name in "abcd"))
    assert (found["concordance"][0] * 15, found["p_value"][0]) == approx(tuple(theirs))
    assert (found["weight"].sum(), found["weight"].idxmax()) == (approx(1), 0)


def test_the_pick_follows_the_ranking_and_passes_over_serious_warnings():
    size, criteria = np.array([1.0, 2, 4, 8]), [Criterion("a", "max"), Criterion("b", "min")]
    rows = with_verdicts(rows_of(size, a=size, b=size), criteria)
    for ranking, words, best in (("ab", "", 3), ("ba", "", 0), ("ab", "hot_film", 2)):
        rows.loc[3, "warnings"] = words
        assert (
            by_merit(rows, criteria, objective_weights(["a", "b"], [ranking])["weight"])[0] == best
        )


def test_without_a_feasible_design_the_nearest_comes_first():
    size, criteria = np.array([1.0, 8, 4]), [Criterion("a", "min", at_least=10)]
    rows = with_verdicts(rows_of(size, a=size), criteria)
    assert list(by_merit(rows, criteria, pd.Series([1.0]))) == [1, 2, 0]
    assert limit_table(rows, criteria, rows.iloc[[1]])["margin"][0] == approx(-0.2)


def test_decay_is_that_of_an_oscillators_slower_root():
    assert decay_rate(4 * np.eye(2), 2 * np.eye(2), 1.0) == approx(1)
    assert decay_rate(4 * np.eye(2), 5 * np.eye(2), 1.0) == approx(1)


def test_the_published_optimum():
    """A finite-volume solution of the same bearing at rest, on two grids that agree to 0.2 %."""
    row = load_study(ROOT / "configs/lathe-search.yaml").solve(speed="0 rpm").iloc[0]
    print(row[["k_xx", "c_xx", "flow"]] / [3.69e9, 4.76e8, 2.75e-6] - 1)
    assert list(row[["k_xx", "c_xx", "flow"]]) == approx([3.69e9, 4.76e8, 2.75e-6], rel=1.1e-3)


def test_a_spindles_result_is_that_of_the_closed_form_at_each_design(tmp_path):
    base = spindle_text(ON_SPRINGS | {"shear": False})
    variables = {"spindle.supports[1].at": {"from": "300 mm", "to": "0.6 m"}}
    results = {"nose": {"of": "spindle.nose_stiffness", "goal": "max"}}
    search = searched(tmp_path, base, variables=variables, results=results, ranking=None)
    inside, outside = (evaluate(search.space, [at], [], Store()) for at in (1 / 3, 1))
    assert 1 / inside["least:nose"] == approx(9.59147e-9, rel=1e-6, abs=0)
    assert (outside["status"], outside["reason"][:38]) == (
        "impossible",
        "spindle.supports[1].at: 600 mm is outs",
    )


def test_a_sleeves_results_are_those_of_the_workflow(project, tmp_path):
    base = study_text(sleeve={}, accuracy="draft", points={"speed": "0 rpm", "closure": "15 um"})
    results = {"torque": {"of": "sleeve.nut_torque", "goal": "min"}}
    search = searched(tmp_path, base, results=results, ranking=None)
    found = evaluate(
        replace(search.space, variables=[]), [], [], SharedStore(project.results.parent)
    )
    assert found["least:torque"] == approx(
        pd.read_csv(project.bearing / "sleeve.csv")["nut_torque"][1]
    )


LENGTHS = {"from": "1 mm", "to": "2 mm"}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"variables": {"bearings.front.lenght": LENGTHS}}, "did you mean 'length'"),
        ({"variables": {"bearings.back.length": LENGTHS}}, "is missing"),
        (
            {"variables": {"bearings.front.supply.pressure": LENGTHS}},
            "'mm' is not a unit of pressure",
        ),
        ({"variables": {"bearings.front.length": {"from": "1", "to": "2"}}}, "has no unit"),
        (
            {"variables": {"bearings.front.length": {"from": "1 mm", "to": "2 N"}}},
            "not of the same kind",
        ),
        ({"variables": {"bearings.front.length": {"from": "1 m", "to": "2 mm"}}}, "must be over"),
        ({"variables": {"bearings.front.length.x": LENGTHS}}, "is a value"),
        (
            {"variables": {"bearings.front.recesses.count": {"from": 3, "to": 6}}},
            "list its `values`",
        ),
        ({"variables": {"lubricant.grade": {"values": ["VG 5", "VG 11"]}}}, "'VG 11' is not water"),
        ({"variables": {"name": {"values": ["a", "b"]}}}, "cannot be varied"),
        ({"variables": {"=1+1": LENGTHS}}, "cannot head a column"),
        ({"variables": {"status": LENGTHS}}, "another column"),
        (
            {"variables": {n: LENGTHS | {"sets": {"bearings.front.length": 50}} for n in "ab"}},
            "'a' sets too",
        ),
        ({"results": {"stifness": {"goal": "max"}}, "ranking": None}, "did you mean stiffness"),
        (
            {"results": {"flow": {"goal": "min", "at_most": "1 W"}}, "ranking": None},
            "at_most: 'W' is not",
        ),
        ({"results": {"flow": {"at_most": "1 L/min"}}}, "none has a `goal`"),
        ({"ranking": ["flow"]}, "must list each objective once"),
        ({"mass": None}, "needs search.mass"),
        ({"generations": 200, "population": 4000}, "the limit is 100,000"),
    ],
)
def test_a_bad_search_is_refused_by_name(tmp_path, changes, message):
    with pytest.raises(StudyError, match=rf"a.yaml:\d+: search.*{re.escape(message)}"):
        searched(tmp_path, **changes)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    searched(folder := tmp_path_factory.mktemp("search"))
    done = command("hydrospindle", "run", "a.yaml", "--cores", "2", cwd=folder)
    assert done.returncode == 0, done.stdout
    return folder


@pytest.mark.slow
def test_designs_are_rows_and_the_pick_is_a_study(folder):
    rows = pd.read_csv(folder / "results/test/search/designs.csv")
    assert list(rows["status"] == "impossible") == list(rows["angle"] > np.radians(67.27))
    assert rows["reason"].dropna().str.contains("recesses do not fit").all()
    assert list(rows["feasible"]) == list(rows["flow"] <= 1.5e-4)
    assert rows["chosen"].sum() == (rows["chosen"] & rows["pareto"]).sum() == 1
    pick = pd.read_csv(folder / "results/test/search/chosen.csv").iloc[0]
    again = load_study(folder / "results/test/search/chosen.yaml").solve().iloc[0]
    assert pick["flow"] == approx(again["flow"], rel=1e-9)
    row = rows.query("status == 'ok'").iloc[0]
    alone = solve_one(
        recesses__angle=f"{row['angle']} rad",
        supply__pressure=f"{row['bearings.front.supply.pressure']} Pa",
    )
    assert row["flow"] == approx(alone["flow"], rel=0.01)


@pytest.mark.slow
def test_one_core_finishes_a_stopped_search_with_the_same_front(folder, tmp_path):
    shutil.copytree(folder, tmp_path, dirs_exist_ok=True)
    search = tmp_path / "results/test/search"
    for name in (
        "designs.csv",
        "work/propose_designs-1.json",
        *(f"work/solve_designs-{n}.json" for n in "234"),
    ):
        (search / name).unlink()
    done = command("hydrospindle", "run", "a.yaml", "choose_design", "-p", "-c", "1", cwd=tmp_path)
    assert done.stdout.count("rule solve_designs:") == 3, done.stdout
    assert (search / "designs.csv").read_text() == (
        folder / "results/test/search/designs.csv"
    ).read_text()


@pytest.mark.slow
def test_the_page_says_what_binds_and_draws_the_designs(folder, tmp_path):
    page = folder / "results/test/report.html"
    text = html.unescape(page.read_text(encoding="utf-8"))
    assert "What failed" not in text
    for words in (
        "flow of at most 9",
        "concordance of 0.11",
        "status impossible",
        "Drawing tolerances",
    ):
        assert words in text
    if not shutil.which("chromium"):
        pytest.skip("the explorer needs Chromium")
    flags = [
        "--headless",
        *["--no-sandbox"] * (os.geteuid() == 0),
        "--disable-background-networking",
        f"--user-data-dir={tmp_path}",
    ]
    drawn = subprocess.run(
        ["chromium", *flags, "--dump-dom", page.as_uri()],
        capture_output=True,
        text=True,
        timeout=120,
    ).stdout
    solved = pd.read_csv(folder / "results/test/search/designs.csv")["status"] == "ok"
    assert drawn.count("<circle") == solved.sum()
