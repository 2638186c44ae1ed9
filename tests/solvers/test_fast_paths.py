"""Each quick way to a point's answer, against the slower one that it stands for."""

import gc
import weakref

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from hydrospindle.analysis.points import solve_points
from hydrospindle.model.bearing import Point
from hydrospindle.model.film_mesh import first_coincident
from hydrospindle.model.sampling import CHAIN
from hydrospindle.solvers.film import operating, sweep
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.simultaneous import AtPoint, solve_at_once
from hydrospindle.solvers.film.stability import whirl_threshold
from tests.helpers import PLAIN, VG10, close, make_model, vector
from tests.sleeves import assemble, default_sleeve

WARM = VG10 | {"heat_balance": True}
TWO_GROOVES = PLAIN | {"grooves": {"angle": "20 deg", "count": 2, "first_at": "0 deg"}}
# The manual promises that a row of a long sweep lies this near to the full model's.
PROMISED = 5e-3
# The columns of each pattern are compared with the largest of them in their row.
KINDS = ("^k_[xy]{2}$", "^c_[xy]{2}$", "^k_t.t.$", "^c_t.t.$", "^min_film$", "^max_pressure$")
OF_THE_SUPPLY = ("^flow$", "^temperature_rise$", "^viscosity$")
OF_THE_SLEEVE = ("^rigid_k_[xy]{2}$", "^sleeve_stress$", "^nut_force$", "^least_band_force$")


def assert_same_rows(found, exact, kinds, share):
    assert list(found["status"]) == list(exact["status"])
    assert list(found["warnings"]) == list(exact["warnings"])
    found, exact = (rows[rows["status"] == "ok"] for rows in (found, exact))
    for kind in kinds:
        ours, theirs = (rows.filter(regex=kind).to_numpy() for rows in (found, exact))
        miss = (np.abs(ours - theirs).max(axis=1) / np.abs(theirs).max(axis=1)).max()
        print(f"{kind}: {100 * miss:.3f} %")
        assert miss < share, kind
    assert close(found[["x", "y"]].to_numpy(), exact[["x", "y"]].to_numpy(), share)


@pytest.mark.parametrize("lubricant", [None, WARM], ids=["cold", "warm"])
def test_a_long_sweep_in_a_sleeve_has_the_full_models_rows(lubricant):
    points = {
        "speed": {"from": "0 rpm", "to": "1800 rpm", "count": 6},
        "closure": ["0 um", "10 um", "20 um"],
        "load": [vector(100 * i, -350 * i, "N") for i in range(6)],
    }
    keys = {f"points__{key}": value for key, value in points.items()}
    keys |= {"lubricant": lubricant, "cavitation": None, "accuracy": "draft"}
    assembly = assemble(*default_sleeve(), 0.12, **keys)
    model, points = assembly.model, assembly.section.all_points
    found = solve_points(model, points).rows
    has_cavity = found["cavitated"] > 0
    assert found["reduced"].mean() > 0.8
    assert found["reduced"][has_cavity].sum() >= 3

    rows = sorted({*range(0, len(points), 5), *found.index[has_cavity][::2]})
    exact = solve_points(model, [points[row] for row in rows], reduce=False).rows
    found = found.iloc[rows].reset_index(drop=True)
    assert_same_rows(found, exact, KINDS + OF_THE_SUPPLY + OF_THE_SLEEVE, PROMISED)
    assert close(found["friction_power"], exact["friction_power"], 1e-3)
    assert close(1 / found["critical_mass"], 1 / exact["critical_mass"], PROMISED)


def test_a_thin_tilted_film_in_a_sleeve_keeps_its_tilt_stiffness(monkeypatch):
    """The checks of each row must see to that, since the spot check takes only a few rows."""
    monkeypatch.setattr(sweep, "_SPOT_TOLERANCE", np.inf)
    keys = {
        "points__speed": {"from": "0 rpm", "to": "1200 rpm", "count": 10},
        "points__load": {"y": {"from": "0 N", "to": "-3 kN", "count": 10}},
        "points__tilt": {"y": "300 urad"},
    }
    assembly = assemble(*default_sleeve(), 0.12, cavitation=None, accuracy="draft", **keys)
    model, points = assembly.model, assembly.section.all_points
    found = solve_points(model, points).rows
    thinnest = found["min_film"].nsmallest(60).index[::2]
    assert 0 < found["reduced"][thinnest].mean() < 1
    exact = solve_points(model, [points[row] for row in thinnest]).rows
    assert_same_rows(found.loc[thinnest], exact, KINDS, PROMISED)


def test_a_plain_bearings_curve_has_the_full_models_rows():
    loads = {"y": {"from": "-4 kN", "to": "-6 kN", "count": 40}}
    points = [
        {"speed": ["1000 rpm", "1100 rpm", "1200 rpm", "-1000 rpm"], "load": loads},
        {"speed": "0 rpm", "load": vector(0, -1, "kN")},
    ]
    section, model = make_model(1.0, **TWO_GROOVES, cavitation="reynolds", points=points)
    found, exact = (
        solve_points(model, section.all_points, reduce=reduce).rows for reduce in (True, False)
    )
    assert found["reduced"].mean() > 0.3
    assert found["status"].iloc[-1] == "overload"
    others = "^end_leakage$", "^friction_power$", "^whirl_frequency_hz$"
    assert_same_rows(found, exact, KINDS + others, PROMISED)


def test_points_that_start_from_their_neighbours_are_the_same_in_any_batch():
    """A bulk modulus keeps the reduced model out."""
    oil = WARM | {"bulk_modulus": "1.4 GPa"}
    loads = {"y": {"from": "0 N", "to": "-3 kN", "count": 100}}
    section, model = make_model(0.4, lubricant=oil, points__load=loads)
    points = section.all_points
    whole = solve_points(model, points).rows
    part = solve_points(model, points, part=slice(CHAIN, 2 * CHAIN)).rows
    assert not whole["reduced"].any()
    assert list(part["k_yy"]) == list(whole["k_yy"][CHAIN : 2 * CHAIN])
    alone = solve_points(model, points[3::20]).rows
    assert_same_rows(whole.iloc[3::20], alone, KINDS + OF_THE_SUPPLY, 1e-3)


@pytest.fixture(scope="module")
def warm_sleeve():
    return assemble(*default_sleeve(), 0.12, 0.5, lubricant=WARM, cavitation=None)


@settings(max_examples=5)
@given(st.floats(-200, 200), st.floats(-2000, 2000), st.floats(-2000, 2000))
def test_one_iteration_for_position_bore_and_heat_ends_where_the_nested_ones_do(
    warm_sleeve, speed, load_x, load_y
):
    point = Point(speed, warm_sleeve.section.closures[-1], load=(load_x, load_y))
    journal = warm_sleeve.bore.journal(point.closure)
    at_once = solve_at_once(journal, speed, AtPoint(point), None)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(operating, "solve_at_once", lambda *_: None)
        nested = solve_point(journal, point)
    assert np.abs(at_once.position - nested.position).max() < 1e-9
    assert at_once.conditions.rise == pytest.approx(nested.conditions.rise, abs=0.02)
    for name in ("stiffness", "damping"):
        assert close(getattr(at_once, name)[:2, :2], getattr(nested, name)[:2, :2], 1e-3)


def test_a_few_terms_give_the_impedance_of_a_film_in_a_sleeve(warm_sleeve):
    """The reference condenses all the bore's modes at each frequency."""
    solution = warm_sleeve.solution(3e-6, -5e-6, speed=60.0)
    assert np.isfinite(solution.relaxation.times).all()
    for frequency in 2 * np.pi * np.geomspace(1, 1e4, 9):
        found, exact = solution.lateral_impedance(frequency), solution.impedance(frequency)[:2, :2]
        assert close(found, exact, 1e-4)
    assert not close(exact.imag / frequency, solution.damping[:2, :2], 0.5)


def test_a_solved_point_leaves_no_film_for_the_garbage_collector(warm_sleeve):
    """Jobs seldom collect, so a film in a cycle of references would fill a long job's memory."""
    point = Point(100.0, warm_sleeve.section.closures[-1], load=(0, -1000))
    gc.disable()
    try:
        solution = solve_point(warm_sleeve.bore.journal(point.closure), point)
        assert whirl_threshold(solution)[0] > 0
        remains = weakref.ref(solution)
        del solution
        assert remains() is None
    finally:
        gc.enable()


@given(st.integers(0, 2**32), st.sampled_from([2, 3]))
def test_coincident_points_are_those_that_a_comparison_of_all_pairs_finds(seed, dimensions):
    random = np.random.default_rng(seed)
    points = random.integers(4, size=(60, dimensions)) + 1e-9 * random.random((60, dimensions))
    assert list(first_coincident(points, 1e-8)) == list((cdist(points, points) <= 1e-8).argmax(0))
