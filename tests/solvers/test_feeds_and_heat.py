"""Restrictor options, the heat balance and turbulence."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle import load_study
from hydrospindle.analysis.restrictors import restrictor_table
from hydrospindle.solvers.film.lumped import LumpedBearing
from hydrospindle.study.load import parse_study
from tests.helpers import (
    PLAIN,
    VG10,
    make_film,
    recess_pressures,
    solve,
    solve_one,
    study_text,
    vector,
)

AT_REST = {"speed": "0 rpm", "position": vector(0, 0, "um")}
HEATED = VG10 | {"heat_balance": True}
WATER = {"grade": "water", "temperature": "20 degC"}
KINDS = ["capillary", "orifice", "constant_flow", "membrane"]


def oil(lubricant):
    return parse_study(study_text(lubricant)).lubricant.oil


def test_a_membrane_multiplies_a_capillarys_stiffness():
    """A recess's response goes as 1 / (1/b + 1/(1 - b) - 3 g / (1 + g b)), ratio b and gain g."""
    points = {"speed": "0 rpm", "position": [vector(0, y, "nm") for y in (-10, 10)]}

    def response(**changes):
        return solve(points=points, **changes)["recess_pressure_1"].diff()[1]

    for gain in (0, 1, 2.5):
        gained = response(supply__restrictor="membrane", supply__gain=gain) / response()
        assert gained == approx(4 / (4 - 3 * gain / (1 + gain / 2)), rel=1e-4)


@pytest.mark.parametrize("kind", KINDS)
def test_the_reported_dimensions_make_the_same_bearing(kind):
    _section, film, _ = make_film(supply__restrictor=kind)
    table = restrictor_table(film, 40e-6)
    units = {
        "diameter": "m",
        "length": "m",
        "sill_diameter": "m",
        "gap": "m",
        "compliance": "m/Pa",
        "flow": "m^3/s",
    }
    made = {key: f"{table[key][0]:.12g} {unit}" for key, unit in units.items() if key in table}
    row = solve_one(supply={"pressure": "2 MPa", "restrictor": kind, **made})
    assert recess_pressures(row) == approx(
        recess_pressures(solve_one(supply__restrictor=kind)), rel=1e-6
    )
    assert row["warnings"] == ""


def test_retuned_restrictors_keep_the_ratio_and_stiffness_goes_as_one_over_the_gap():
    rows = solve(supply__retune=True, points=AT_REST | {"closure": ["0 um", "20 um"]})
    assert rows["centred_pressure_ratio"].to_numpy() == approx(0.5)
    assert rows["k_xx"][1] == approx(2 * rows["k_xx"][0])


def test_mismatched_blocked_and_shut_off_recesses():
    """Each drained recess is a divider: p = p_s f / (f + 1) for a restrictor f times as open."""
    row = solve_one(supply__flow_factors=[1, 0.8, 0, 1.25, 1], supply__shut_off=[5], points=AT_REST)
    assert recess_pressures(row) == approx(2e6 * np.array([1 / 2, 4 / 9, 0, 5 / 9, 0]), abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
def test_one_fed_recess_at_high_speed(kind):
    """The monograph's hydrodynamic mode, on water."""
    row = solve_one(
        lubricant=WATER,
        refinement=0.6,
        cavitation=None,
        turbulence=True,
        recesses__shape="elliptical",
        recesses__angle="20 deg",
        recesses__length="18 mm",
        supply__restrictor=kind,
        supply__shut_off=[2, 3, 4, 5],
        points={"speed": "20000 rpm", "load": vector(0, -1500, "N")},
    )
    assert row["status"] == "ok"
    assert row["force_y"] == approx(1500)
    assert 0 < row["flow"] < np.inf


@pytest.mark.parametrize(
    ("lubricant", "viscosity", "share"),
    [
        ({"grade": "ISO VG 32", "temperature": "40 degC", "density": "1 g/cm^3"}, 32e-3, 1e-9),
        ({"grade": "vg2", "temperature": "104 °F", "density": "1 g/cm^3"}, 2.2e-3, 1e-9),
        # Water's tabulated viscosity.
        (WATER, 1.002e-3, 0.01),
        (WATER | {"temperature": "333.15 K"}, 0.466e-3, 0.01),
    ],
)
def test_viscosity_of_named_liquids(lubricant, viscosity, share):
    assert oil(lubricant).viscosity == approx(viscosity, rel=share)


def test_two_points_lie_on_walthers_line():
    """Above 2 cSt, log log (nu + 0.7) is linear in log T."""
    sheet = [
        {"temperature": "40 °C", "viscosity": "46 cSt"},
        {"temperature": "100 °C", "viscosity": "6.8 cP"},
    ]
    found = oil(
        {"viscosities": sheet, "temperature": "60 degC", "density": "1000 kg/m^3"}
    ).viscosity
    line = np.interp(np.log(333.15), np.log([313.15, 373.15]), np.log(np.log([46.7, 7.5])))
    assert found * 1e3 == approx(np.exp(np.exp(line)) - 0.7, rel=1e-6)


def test_the_heat_balance_closes_and_lowers_the_pressure_ratio():
    """Centred, flow and power are closed forms of the film's viscosity, given the cold bearing."""
    points = {"speed": "4000 rpm"}
    cold, hot = (
        solve_one(lubricant=each, points=points, refinement=0.6) for each in (VG10, HEATED)
    )
    rise, thinning = hot["temperature_rise"], hot["viscosity"] / cold["viscosity"]
    assert hot["viscosity"] == approx(
        oil(VG10 | {"temperature": f"{30 + rise} degC"}).viscosity, rel=1e-4
    )
    assert rise == approx((hot["friction_power"] + 2e6 * hot["flow"]) / (870 * 1900 * hot["flow"]))
    assert thinning < 0.85
    assert hot["friction_power"] == approx(cold["friction_power"] * thinning, rel=1e-6)
    assert hot["centred_pressure_ratio"] == approx(thinning / (1 + thinning), rel=1e-6)
    assert hot["flow"] == approx(cold["flow"] * 2 / (1 + thinning), rel=1e-6)


def test_a_plain_bearings_heat_leaves_with_its_end_leakage():
    """A short bearing leaks U c L e."""
    points = {"speed": "20 rad/s", "position": vector(20, 0, "um")}
    row = solve_one(
        **PLAIN,
        lubricant=HEATED,
        length="3 mm",
        cavitation="reynolds",
        refinement=0.5,
        points=points,
    )
    assert row["temperature_rise"] == approx(
        row["friction_power"] / (870 * 1900 * 40e-6 * 3e-3 * 0.5), rel=5e-3
    )


def test_a_film_that_cannot_shed_its_heat_is_overheated():
    points = {"speed": "3000 rpm", "position": vector(0, 0, "um")}
    assert (
        solve_one(**PLAIN, lubricant=HEATED, refinement=0.5, points=points)["status"]
        == "overheated"
    )


def test_turbulence_changes_nothing_while_laminar():
    laminar, modelled = (solve_one(turbulence=on, refinement=0.6) for on in (False, True))
    for column in ("x", "flow", "k_xy", "c_xx", "friction_power"):
        assert modelled[column] == approx(laminar[column], rel=1e-6)


def test_a_turbulent_centred_bearing():
    """The linearised closed form, with the two resistances in place of 12."""
    points = {"speed": "20000 rpm", "position": vector(0, 0, "um")}
    row = solve_one(**PLAIN, lubricant=WATER, turbulence=True, points=points)
    mu, speed, c = oil(WATER).viscosity, 0.05 * 20000 * np.pi / 30, 40e-6
    reynolds = 997 * speed * c / mu
    around, along = 12 + 0.0136 * reynolds**0.9, 12 + 0.0043 * reynolds**0.96
    reach = 0.05 * np.sqrt(around / along)
    damping = around * np.pi * mu * 0.05**3 / c**3 * (0.07 - 2 * reach * np.tanh(0.035 / reach))
    friction = (1 + 0.0012 * reynolds**0.94) * mu * speed**2 / c * 0.1 * np.pi * 0.07
    assert [row["c_xx"], row["friction_power"]] == approx([damping, friction], rel=2e-4)
    assert "turbulent" not in row["warnings"]


def test_turbulent_stiffness_is_the_slope_of_the_force():
    places = [vector(x, -8, "um") for x in (5, 4.999, 5.001)]
    rows = solve(
        lubricant=WATER,
        turbulence=True,
        refinement=0.6,
        points={"speed": "8000 rpm", "position": places},
    )
    slopes = (rows.loc[1, ["force_x", "force_y"]] - rows.loc[2, ["force_x", "force_y"]]) / 2e-9
    assert rows.loc[0, ["k_xx", "k_yx"]].to_list() == approx(slopes.to_list(), rel=1e-5)


@pytest.mark.parametrize("grooves", [None, {"angle": "4 deg"}])
def test_the_lumped_model_is_the_limit_of_narrow_lands(grooves):
    misses = []
    for land in (4, 0.25):
        pad = 72 - (4 if grooves else 0)
        changes = {
            "recesses__angle": f"{pad - 2 * land} deg",
            "recesses__length": f"{70 - 2 * land} mm",
        }
        changes |= {
            "grooves": grooves,
            "points": {"speed": "1500 rpm", "position": vector(5, -9, "um")},
        }
        row, (_, film, gap) = solve_one(**changes), make_film(**changes)
        force, flow = LumpedBearing(film.bearing, gap, 0.0).solve(
            np.array([5e-6, -9e-6, 0, 0]), 50 * np.pi, 0.0108
        )
        exact = row[["force_x", "force_y"]].to_numpy(float)
        misses.append(
            max(np.linalg.norm(force - exact) / np.linalg.norm(exact), abs(flow / row["flow"] - 1))
        )
    print(misses)
    assert 0.105 < misses[0] < 0.155
    assert misses[1] < 0.01


@pytest.mark.parametrize(
    ("word", "lubricant", "clearance", "raised"),
    [
        ("fast_flow", WATER, "80 um", True),
        ("fast_flow", WATER, "20 um", False),
        ("orifice_flow", {"grade": "ISO VG 68", "temperature": "20 degC"}, "30 um", True),
        ("orifice_flow", VG10, "40 um", False),
    ],
)
def test_flow_beyond_the_model_is_warned_of(word, lubricant, clearance, raised):
    """By hand, the water leaves at 76 and at 4.8 m/s; only the thick oil's jet is viscous."""
    changes = {"supply__restrictor": "orifice", "clearance": clearance, "points": AT_REST}
    assert (word in solve_one(lubricant=lubricant, **changes)["warnings"]) == raised


def test_a_seizure_is_no_overload(tmp_path):
    """At the supply's 40 degC the journal has grown by 11.5 of the 20 um already."""
    points = {"speed": "3000 rpm", "load": vector(0, 0, "N")}
    changes = {"thermal_growth": {"journal": "film"}, "clearance": "20 um", "points": points}
    (tmp_path / "a.yaml").write_text(
        study_text(HEATED | {"temperature": "40 degC"}, "draft", **changes)
    )
    assert list(load_study(tmp_path / "a.yaml").solve()["status"]) == ["contact"]
