"""A row says when it lies outside the model's range, or misses the aim of its accuracy."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle import load_study
from hydrospindle.analysis.points import describe_solution
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.shallow import one_pressure_error
from tests.helpers import (
    PLAIN,
    close,
    make_film,
    make_model,
    matrix,
    solve_one,
    study_text,
    vector,
)
from tests.solvers.test_random_bearings import random_bearing
from tests.solvers.test_thrust import thrust

WATER = {"grade": "water", "temperature": "25 degC"}
OFFSET = {"clearance": "25 um", "points": {"speed": "1200 rpm", "position": vector(0, -8, "um")}}
SMALL_CAVITY = PLAIN | {
    "lubricant": WATER,
    "diameter": "34.8 mm",
    "length": "35.5 mm",
    "clearance": "15.1 um",
    "grooves": {"angle": "10 deg", "count": 1, "first_at": "170 deg"},
    "bore_errors": {"harmonics": [{"amplitude": "0.82 um", "order": 1, "phase": "135 deg"}]},
    "cavitation": "mass_conserving",
    "cavitation_pressure": "-0.011 MPa",
    "points": {
        "load": vector(14.7646, -13.5353, "N"),
        "speed": "-2190.3 rpm",
        "tilt": vector(91.1, -86.5, "urad"),
    },
}


@pytest.mark.parametrize(
    ("clearances", "cross", "flow"),
    [(5, 0.35, 0.12), (10, 0.14, 0.02), (20, 0.046, 0.003), (40, 0.012, 0), (80, 0.003, 0)],
)
def test_the_error_of_one_recess_pressure_is_that_of_finite_volumes(clearances, cross, flow):
    """The errors are those of an independent solver that resolves the depth, with a 3 mm hole."""
    changes = OFFSET | {"recesses__depth": f"{25 * clearances} um", "refinement": 0.4}
    bearing, stiffness = make_film(**changes)[1].bearing, matrix(solve_one(**changes), "k")
    turning, at_rest = one_pressure_error(
        bearing.layout, np.full((2, 5), 25e-6), np.array([stiffness, np.eye(4)])
    )
    assert turning == approx(cross, rel=0.07)
    assert at_rest == approx(flow, rel=0.07, abs=4e-4)


@pytest.mark.parametrize(
    ("accuracy", "clearances", "raised"),
    [("draft", 20, True), ("draft", 40, False), ("normal", 40, True), ("normal", 80, False)],
)
def test_a_shallow_recess_is_judged_by_the_aim(accuracy, clearances, raised):
    row = solve_one(**OFFSET, accuracy=accuracy, recesses__depth=f"{25 * clearances} um")
    assert ("shallow_recess" in row["warnings"]) == raised


@pytest.mark.parametrize(("depth", "raised"), [("0.25 mm", True), ("2 mm", False)])
def test_a_shallow_ring_recess(depth, raised):
    recess = {"inner_diameter": "94 mm", "outer_diameter": "108 mm", "depth": depth}
    assert ("shallow_recess" in thrust({"speed": "0 rpm"}, recess=recess)["warnings"][0]) == raised


@pytest.mark.parametrize(("rpm", "raised"), [(0, False), (2000, False), (10_000, True)])
def test_the_inertia_of_water_in_the_recesses(rpm, raised):
    """The dynamic pressure is 0, 0.055 and 1.37 MPa, and the recesses hold 1 MPa."""
    changes = {"clearance": "15 um", "points__speed": f"{rpm} rpm", "refinement": 0.4}
    assert ("fluid_inertia" in solve_one(lubricant=WATER, **changes)["warnings"]) == raised


@pytest.mark.parametrize(("rpm", "raised"), [(4000, False), (7000, True)])
def test_the_inertia_of_a_plain_film(rpm, raised):
    """The squeeze Reynolds number, rho omega c^2 / mu, is 0.75 and 1.3."""
    row = solve_one(**PLAIN, lubricant=WATER, points__speed=f"{rpm} rpm", refinement=0.4)
    assert ("fluid_inertia" in row["warnings"]) == raised


@pytest.mark.parametrize(("rpm", "raised"), [(6000, False), (15_000, True)])
def test_the_inertia_in_a_ring_recess(rpm, raised):
    """The centrifugal pressure across it is 0.04 and 0.23 MPa, and it holds under 2 MPa."""
    assert ("fluid_inertia" in thrust({"speed": f"{rpm} rpm"})["warnings"][0]) == raised


@pytest.mark.parametrize("coefficient", [0.2, 1.0])
@pytest.mark.parametrize("share", [0.9, 1.1])
def test_an_orifice_is_viscous_below_a_reynolds_number_of_100(coefficient, share):
    """The bore is chosen, from the jet's speed at half the supply, to lie either side of it."""
    jet, bore = np.sqrt(2 * 1e6 / 870), 0.5e-3
    viscosity = 870 * jet * bore / (100 * share)
    outflow = solve_one(refinement=0.4, points={"speed": "0 rpm"})["flow"] / 5 * 0.0108 / viscosity
    clearance = 40 * (coefficient * np.pi * bore**2 / 4 * jet / outflow) ** (1 / 3)
    row = solve_one(
        refinement=0.4,
        lubricant={"viscosity": f"{viscosity} Pa*s", "density": "870 kg/m^3"},
        clearance=f"{clearance} um",
        supply={"pressure": "2 MPa", "restrictor": "orifice", "diameter": f"{bore} m"},
        supply__discharge_coefficient=coefficient,
        points={"speed": "0 rpm"},
    )
    assert row["recess_pressure_1"] == approx(1e6, rel=1e-3)
    assert ("orifice_flow" in row["warnings"]) == (share < 1)


def test_a_row_that_misses_its_aim_says_so_from_python(tmp_path):
    (tmp_path / "a.yaml").write_text(study_text(accuracy="draft", **SMALL_CAVITY))
    row = load_study(tmp_path / "a.yaml").solve().iloc[0]
    assert row["c_xx"] > 1.4 * solve_one(refinement=1.6, **SMALL_CAVITY)["c_xx"]
    assert "coarse_mesh" in row["warnings"]
    assert "coarse_mesh" in solve_one(accuracy="normal", **SMALL_CAVITY)["warnings"]


@pytest.mark.parametrize("model", ["half_sommerfeld", "reynolds"])
def test_a_cavity_that_meets_its_aim_has_no_warning(model):
    grooves = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}
    changes = PLAIN | {"grooves": grooves, "cavitation": model, "points__load": vector(0, -8, "kN")}
    row, converged = solve_one(accuracy="draft", **changes), solve_one(refinement=2.5, **changes)
    assert row["cavitated"] > 0.1
    assert row["c_yy"] == approx(converged["c_yy"], rel=0.02)
    assert "coarse_mesh" not in row["warnings"]


@pytest.mark.parametrize(("seed", "model"), [(5001, "reynolds"), (5008, "half_sommerfeld")])
def test_the_simpler_cavities_can_miss_their_aim_too(seed, model):
    """On a much finer mesh, some kind of coefficient differs by more than the 2 % of `draft`."""
    changes, speed, position = random_bearing(seed)
    changes["lubricant"]["heat_balance"] = False
    changes["points"] = {"speed": speed, "position": position}
    row, converged = (
        solve_one(**changes, accuracy="draft"),
        solve_one(**changes | {"refinement": 3}),
    )
    assert changes["cavitation"] == model
    blocks = [(letter, part) for letter in "kc" for part in (np.s_[:2, :2], np.s_[2:, 2:])]
    assert not all(close(matrix(row, a)[b], matrix(converged, a)[b], 0.02) for a, b in blocks)
    assert "coarse_mesh" in row["warnings"]


def test_any_caller_gets_the_warnings_of_a_solved_film():
    section, model = make_model(accuracy="draft", **SMALL_CAVITY)
    (point,) = section.all_points
    journal = model.bore.journal(point.closure, point.tilt)
    row = describe_solution(model, point, journal, solve_point(journal, point))
    assert row["warnings"] == "hot_film;coarse_mesh"
