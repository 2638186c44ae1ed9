"""Statuses, warnings and load capacity."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.solvers.film.capacity import find_capacity
from hydrospindle.solvers.film.journal import Journal
from tests.helpers import PLAIN, make_film, solve, solve_one, vector


def test_overload_costs_only_its_own_row():
    """No load above supply pressure times projected area, 14 kN, can be carried at rest."""
    loads = [vector(0, y, "kN") for y in (-1, -15, -2)]
    rows = solve(refinement=0.5, points={"speed": "0 rpm", "load": loads})
    assert list(rows["status"]) == ["ok", "overload", "ok"]
    assert rows.loc[1, "load_y"] == -15e3
    assert rows.loc[1, ["x", "y", "k_xx", "flow", "min_film"]].isna().all()


def test_a_plain_bearing_at_rest_carries_nothing():
    loads = [vector(0, 0, "N"), vector(0, -1, "N")]
    rows = solve(**PLAIN, refinement=0.5, points={"speed": "0 rpm", "load": loads})
    assert list(rows["status"]) == ["ok", "overload"]


@pytest.mark.parametrize(
    "changes",
    [
        {"points": {"speed": "0 rpm", "position": vector(0, 40, "um")}},
        {"points": {"speed": "0 rpm", "position": vector(0, 50, "um")}},
        {"points__tilt": vector(1500, 0, "urad")},
        {"bore_errors": {"axial_polynomial": ["0 um", "-45 um"]}},
    ],
)
def test_contact(changes):
    assert solve_one(refinement=0.5, **changes)["status"] == "contact"


def test_an_offset_bore_moves_the_journal_with_it():
    """The first harmonic is a shift of the bore, here by more than the clearance."""
    shifted = {"harmonics": [{"order": 1, "amplitude": "50 um"}]}
    plain, moved = solve_one(), solve_one(bore_errors=shifted)
    assert moved["x"] - plain["x"] == approx(50e-6, rel=1e-6)
    assert moved["k_yy"] == approx(plain["k_yy"], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, ""),
        ({"points__closure": "20 um", "points__speed": "0 rpm"}, "pressure_ratio"),
        ({"points__speed": "1500 rpm"}, "turbulent_recesses"),
        ({"allowed_film": "38 um"}, "below_allowed_film"),
        ({"points": {"speed": "0 rpm", "position": vector(0, 38, "um")}}, "thin_film"),
        (PLAIN, "negative_pressure;hot_film"),
        ({**PLAIN, "points__speed": "70000 rpm", "points__load": None}, "hot_film;turbulent_lands"),
        ({"supply__pressure": "20 MPa"}, "hot_film"),
        (
            {
                "supply": {
                    "pressure": "2 MPa",
                    "restrictor": "capillary",
                    "diameter": "0.5 mm",
                    "length": "6 mm",
                }
            },
            "capillary_flow",
        ),
    ],
)
def test_warnings(changes, expected):
    row = solve_one(refinement=0.7, **changes)
    assert (row["status"], row["warnings"]) == ("ok", expected)


@pytest.mark.parametrize("errors", [None, {"harmonics": [{"order": 2, "amplitude": "3 um"}]}])
def test_each_load_of_the_capacity_leaves_the_stated_film(errors):
    """The capacity is found from positions; here its loads go through the equilibrium solver."""
    changes = {"allowed_film": "15 um", "bore_errors": errors, "refinement": 0.5}
    _, film, gap = make_film(**changes)
    loads = find_capacity(Journal(film, gap, 0.0), 100.0).loads
    points = {"speed": "100 rad/s", "load": [vector(*load, "N") for load in loads[::7]]}
    assert solve(**changes, points=points)["min_film"].to_numpy() == approx(15e-6, rel=1e-5)
    assert np.ptp(np.unwrap(np.arctan2(loads[:, 1], loads[:, 0]))) > 1.9 * np.pi
