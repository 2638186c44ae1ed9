"""Seeded, random valid bearings, with every option: no crash, no NaN, no false `ok`."""

from itertools import count
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrospindle.solvers import heat
from tests.helpers import PLAIN, VG10, solve_one, vector

MODELS = ["none", "half_sommerfeld", "reynolds", "mass_conserving"]


def random_bearing(seed):
    random = np.random.default_rng(seed)

    def pick(*options):
        return options[random.integers(len(options))]

    diameter, pads, groove = (
        random.uniform(30, 300),
        int(random.integers(3, 7)),
        pick(None, 0, 3, 8),
    )
    length, clearance = diameter * random.uniform(0.3, 1.4), random.uniform(10, 80)
    water = {"grade": "water", "temperature": "20 degC"}
    lubricant = pick(VG10, VG10, water) | {"heat_balance": pick(False, False, False, True)}
    bearing = {
        "refinement": 0.45,
        "lubricant": lubricant | pick({}, {}, {"bulk_modulus": "800 MPa"}),
        "diameter": f"{diameter} mm",
        "length": f"{length} mm",
        "clearance": f"{clearance} um",
        "cavitation": pick(*MODELS, "mass_conserving"),
        "cavitation_pressure": pick("0 Pa", "0 Pa", "-0.9 bar"),
        "turbulence": pick(False, True),
        "bore_errors": pick({}, {"harmonics": [{"order": 3, "amplitude": f"{clearance / 15} um"}]}),
    }
    if random.random() < 0.25:
        bearing |= PLAIN | {
            "grooves": {"angle": f"{groove or 0} deg", "count": pick(1, 2, 3), "first_at": "20 deg"}
        }
    else:
        bearing |= {
            "recesses__count": pads,
            "recesses__angle": f"{random.uniform(0.2, 0.92) * (360 / pads - (groove or 0))} deg",
            "recesses__length": f"{random.uniform(0.2, 0.92) * length} mm",
            "recesses__shape": pick("rectangular", "rectangular", "elliptical"),
            "grooves": None if groove is None else {"angle": f"{groove} deg"},
            "supply__restrictor": pick("capillary", "orifice", "constant_flow", "membrane"),
            "supply__pressure_ratio": random.uniform(0.2, 0.75),
            "supply__shut_off": pick([], [], [], [2]),
        }
    speed = f"{pick(0, 1, -1, 1) * random.uniform(1, 30) * 2000 / diameter} rad/s"
    offset = pick(0.2, 0.5, 0.75, 0.88) * clearance * np.exp(2j * np.pi * random.random())
    return bearing, speed, vector(offset.real, offset.imag, "um")


@patch.object(heat, "RUNAWAY_RISE", np.inf)
def check(seed):
    """Return whether the bearing was solved, both held and free.

    Films with far too little oil are the hardest, so here they are not refused as overheated.
    """
    bearing, speed, position = random_bearing(seed)
    held = solve_one(**bearing, points={"speed": speed, "position": position})
    assert held["status"] in ("ok", "starved", "overheated")
    if held["status"] != "ok":
        return False
    load = np.array([held["load_x"], held["load_y"]])
    free = solve_one(**bearing, points={"speed": speed, "load": vector(*load, "N")})
    # With heat, a held journal's load may have another, hotter balance when the journal is free.
    assert free["status"] == "ok" or bearing["lubricant"]["heat_balance"]
    for row in (held, free) if free["status"] == "ok" else (held,):
        absent = ["centred_pressure_ratio"] if bearing.get("recesses", True) is None else []
        assert np.isfinite(
            row.drop(["status", "warnings", "critical_mass", *absent]).to_numpy(float)
        ).all()
        assert row["critical_mass"] >= 0
        assert [row["force_x"], row["force_y"]] == approx(-load, abs=1e-5 * np.hypot(*load) + 1e-3)
        assert bearing["cavitation"] == "none" or row["min_pressure"] >= -0.9e5
    return free["status"] == "ok"


def test_most_random_bearings_are_solved():
    """The others starve under a model that cannot follow it, or find no heat balance."""
    solved = sum(check(seed) for seed in range(24))
    print(solved)
    assert solved >= 17


@settings(max_examples=16)
@given(st.integers(0, 10**6))
@example(36)  # plain and at rest, so that only rounding errors push it
@example(86)  # a membrane beside a starved recess
@example(311)  # the force falls again as the journal nears a groove
@example(498)  # a shut-off recess at exactly the cavitation pressure
@example(515)  # a film on the way that cannot be solved
@example(629)  # nodes of the cavity's front that are wrong on either side
def test_any_bearing_carries_the_load_of_a_position(seed):
    check(seed)


def hard_bearing(seed, kind):
    """A random fed bearing made starved, hot or elliptical, with a load of up to a third of what
    its supply pressure exerts on its projected area.
    """
    random = np.random.default_rng([seed, 1])
    bearing = next(
        each for each, *_ in map(random_bearing, count(1000 * seed)) if "recesses__count" in each
    )
    diameter, length = (float(bearing[key].split()[0]) / 1e3 for key in ("diameter", "length"))
    pressure, surface_speed = 2e6, random.uniform(2, 15)
    bearing |= {"refinement": 0.4, "supply__shut_off": [], "cavitation": "mass_conserving"}
    if kind == "starved":
        pressure = random.uniform(0.02e6, 0.2e6)
        bearing |= {"lubricant": VG10, "supply__pressure": f"{pressure} Pa"}
    elif kind == "hot":
        bearing["lubricant"] = VG10 | {"heat_balance": True}
        bearing["thermal_growth"] = {"journal": "film", "bore": ["film", "30 degC"][seed % 2]}
    else:
        bearing["recesses__shape"] = "elliptical"
    size = random.uniform(0.02, 0.33) * pressure * diameter * length
    load = size * np.exp(2j * np.pi * random.random())
    speed = f"{2 * surface_speed / diameter} rad/s"
    return bearing | {"points": {"speed": speed, "load": vector(load.real, load.imag, "N")}}


@pytest.mark.parametrize(("kind", "floor"), [("starved", 6), ("hot", 5), ("elliptical", 8)])
def test_most_hard_bearings_are_solved_and_the_rest_name_a_cause(kind, floor):
    rows = [solve_one(**hard_bearing(seed, kind)) for seed in range(10)]
    solved = [row for row in rows if row["status"] == "ok"]
    print([row["status"] for row in rows])
    assert {row["status"] for row in rows} <= {"ok", "overload", "contact", "starved", "overheated"}
    assert len(solved) >= floor
    for row in solved:
        load = np.array([row["load_x"], row["load_y"]])
        assert [row["force_x"], row["force_y"]] == approx(-load, abs=1e-5 * np.hypot(*load))
        assert 0 < row["temperature_rise"] <= 1000
    if kind == "starved":
        assert any("starved_recess" in row["warnings"] for row in solved)


def test_a_cavity_that_the_mesh_cannot_hold_is_never_ok_and_wrong():
    """It begins at a groove and is shorter than a coarse element, where it errs by 10 %."""
    bearing, speed, position = random_bearing(7354)
    coarse, normal, fine = (
        solve_one(**bearing | {"refinement": each}, points={"speed": speed, "position": position})
        for each in (0.45, 1, 2)
    )
    assert normal["force_y"] == approx(fine["force_y"], rel=5e-3)
    assert coarse["status"] == "not_converged"


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("fed", [False, True])
def test_equilibrium_is_found_at_an_eccentricity_of_0_95(model, fed):
    grooves = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}
    bearing = {"cavitation": model, "refinement": 0.6} | (
        {} if fed else PLAIN | {"grooves": grooves}
    )
    place = 38 * np.array([np.cos(-1.2), np.sin(-1.2)])
    held = solve_one(**bearing, points={"speed": "500 rpm", "position": vector(*place, "um")})
    load = vector(held["load_x"], held["load_y"], "N")
    free = solve_one(**bearing, points={"speed": "500 rpm", "load": load})
    assert [free["x"], free["y"]] == approx(place * 1e-6, abs=1e-9)
