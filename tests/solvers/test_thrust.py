"""The thrust bearing against the closed forms of a parallel annular pad."""

import numpy as np
import pytest
import yaml
from pytest import approx

from hydrospindle.analysis.build import build_bearing
from hydrospindle.analysis.points import solve_points
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import parse_study
from hydrospindle.study.specs import thrust_spec

R1, R2, R3, R4, H, MU = 0.04, 0.047, 0.054, 0.06, 25e-6, 0.01
AREA = np.pi / 2 * ((R4**2 - R3**2) / np.log(R4 / R3) - (R2**2 - R1**2) / np.log(R2 / R1))
OUTFLOW = np.pi / (6 * MU) * (1 / np.log(R2 / R1) + 1 / np.log(R4 / R3))


def thrust(points, lubricant=None, **changes):
    section = {
        "inner_diameter": "80 mm",
        "outer_diameter": "120 mm",
        "clearance": "25 um",
        "recess": {"inner_diameter": "94 mm", "outer_diameter": "108 mm", "depth": "1 mm"},
        "supply": {"pressure": "4 MPa", "restrictor": "capillary", "pressure_ratio": 0.5},
        "points": points,
    } | changes
    lubricant = lubricant or {"viscosity": f"{MU} Pa*s", "density": "870 kg/m^3"}
    text = yaml.safe_dump(
        {"format": 1, "name": "a", "lubricant": lubricant, "thrust_bearings": {"t": section}}
    )
    study = parse_study(text)
    model = build_bearing(thrust_spec(study, "t"))
    return solve_points(model, study.thrust_bearings["t"].all_points).points


def test_at_rest():
    row = thrust({"speed": "0 rpm", "position": "-8 um"}).iloc[0]
    gaps = np.array([17e-6, 33e-6])
    pressures = 4e6 / (1 + (gaps / H) ** 3)
    slopes = 3 * pressures**2 / 4e6 * gaps**2 / H**3
    assert [row["recess_pressure_1"], row["recess_pressure_2"]] == approx(pressures, rel=1e-7)
    assert row["force_z"] == approx(AREA * (pressures[0] - pressures[1]), rel=1e-7)
    assert row["flow"] == approx(OUTFLOW * gaps**3 @ pressures, rel=1e-7)
    assert row["k_zz"] == approx(AREA * slopes.sum(), rel=1e-6)


def test_damping_is_the_lands_squeeze_plus_the_recesss():
    def annulus(a, b):
        return 1.5 * np.pi * MU / H**3 * (b**4 - a**4 - (b**2 - a**2) ** 2 / np.log(b / a))

    expected = 2 * (annulus(R1, R2) + annulus(R3, R4) + AREA**2 / (2 * OUTFLOW * H**3))
    assert thrust({"speed": "0 rpm"})["c_zz"][0] == approx(expected, rel=1e-5)


def test_a_closed_feed_leaves_its_pad_as_a_damper():
    """Whatever the sign of its pressure's rounding error. The squeeze is that of the test above."""
    supply = {
        "pressure": "4 MPa",
        "restrictor": "capillary",
        "pressure_ratio": 0.5,
        "shut_off": [2],
    }
    places = np.linspace(-6, 6, 25)
    rows = thrust({"speed": "0 rpm", "position": [f"{z} um" for z in places]}, supply=supply)
    fed, closed = H + 1e-6 * places, H - 1e-6 * places
    lands = sum(
        1.5 * np.pi * MU * (b**4 - a**4 - (b**2 - a**2) ** 2 / np.log(b / a))
        for a, b in ((R1, R2), (R3, R4))
    )
    expected = lands * (fed**-3 + closed**-3) + AREA**2 / OUTFLOW * (
        1 / (fed**3 + H**3) + closed**-3
    )
    assert list(rows["c_zz"]) == approx(expected, rel=1e-4)
    assert not rows["warnings"].str.contains("negative").any()


def test_at_speed():
    """Each land gains 0.15 rho w^2 times its change in r^2; friction is that of two discs."""
    row, spin = thrust({"speed": "1000 rad/s"}).iloc[0], 0.15 * 870 * 1000**2
    inner, outer = np.pi * H**3 / (6 * MU) / np.log([R2 / R1, R4 / R3])
    pumped = spin * (outer * (R4**2 - R3**2) - inner * (R2**2 - R1**2))
    assert row["recess_pressure_1"] == approx(2e6 - pumped / (2 * (inner + outer)), rel=1e-7)
    discs = np.pi * MU * 1000**2
    assert row["land_friction_power"] == approx(
        discs * (R4**4 - R3**4 + R2**4 - R1**4) / H, rel=1e-7
    )
    assert row["friction_power"] - row["land_friction_power"] == approx(
        discs * (R3**4 - R2**4) / 1.025e-3
    )


@pytest.mark.parametrize("kind", ["capillary", "orifice", "constant_flow", "membrane"])
def test_loads_overload_and_contact(kind):
    points = [
        {"speed": "500 rpm", "load": ["-5 kN", "5 kN", f"{1.01 * AREA * 4e6} N"]},
        {"speed": "0 rpm", "position": "25 um"},
    ]
    supply = {"pressure": "4 MPa", "restrictor": kind, "pressure_ratio": 0.4}
    rows = thrust(points, supply=supply)
    assert list(rows["status"]) == ["ok", "ok", "overload", "contact"]
    assert rows["force_z"][:2].to_list() == approx([5e3, -5e3])
    assert rows["z"][0] == approx(-rows["z"][1])


def test_heat_and_turbulence_apply_too():
    water = {"grade": "water", "temperature": "20 degC", "heat_balance": True}
    laminar, turbulent = (
        thrust({"speed": "20000 rpm"}, water, turbulence=on).iloc[0] for on in (False, True)
    )
    assert "turbulent_lands" in laminar["warnings"]
    assert turbulent["friction_power"] > 2 * laminar["friction_power"]
    assert turbulent["viscosity"] < laminar["viscosity"] < 1e-3


def test_a_recess_outside_its_pad_is_refused():
    with pytest.raises(
        StudyError, match=r"thrust_bearings.t.outer_diameter: the recess does not fit"
    ):
        thrust({"speed": "0 rpm"}, outer_diameter="100 mm")
