"""Cones, Yates bearings and tilted thrust bearings: their limits, and their axial equilibrium."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.analysis.capacity import axial_capacity, load_capacity
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.bearing import Point
from tests.helpers import FORCES, VG10, close, make_model, matrix, solve, solve_one, vector
from tests.solvers.test_thrust import MU, R1, R2, R3, R4, H, thrust

CONE = {"taper_angle": "20 deg", "refinement": 0.5}
FACES = {
    "recess_diameter": "116 mm",
    "outer_diameter": "130 mm",
    "clearance": "30 um",
    "depth": "2 mm",
}
YATES = {"thrust_faces": FACES, "grooves": None, "refinement": 0.5}
SECTORS = {"inner_diameter": "94 mm", "outer_diameter": "108 mm", "depth": "1 mm"}
SECTORS |= {"count": 4, "angle": "70 deg"}


@pytest.mark.parametrize(("degrees", "tolerance"), [(0, 1e-9), (0.001, 1e-4)])
def test_a_cone_tends_to_the_cylinder(degrees, tolerance):
    points = {"speed": "900 rpm", "load": vector(200, -900, "N"), "tilt": vector(50, -80, "urad")}
    cylinder, cone = (
        solve_one(refinement=0.5, points=points, **more)
        for more in ({}, {"taper_angle": f"{degrees} deg"})
    )
    for columns in (["x", "y"], ["flow"], ["friction_power"]):
        assert close(cone[columns].to_numpy(float), cylinder[columns].to_numpy(float), tolerance)
    assert list(cone[FORCES[2:]]) == approx(list(cylinder[FORCES[2:]]), abs=tolerance * 900 * 0.05)
    assert all(close(matrix(cone, letter), matrix(cylinder, letter), tolerance) for letter in "kc")


def test_a_cone_tends_to_the_disc():
    """At 89 deg it is one pad of a thrust bearing, which has half the centred pair's figures."""
    cos = np.cos(np.radians(89))
    recess = {"count": 4, "angle": "70 deg", "length": f"{7 * cos} mm", "depth": "1 mm"}
    cone = solve_one(
        lubricant={"viscosity": f"{MU} Pa*s", "density": "870 kg/m^3"},
        diameter="100 mm",
        length=f"{20 * cos} mm",
        clearance="25 um",
        taper_angle="89 deg",
        recesses=recess | {"at": f"{0.5 * cos} mm"},
        grooves=None,
        supply__pressure="4 MPa",
        points={"speed": "3000 rpm", "position": vector(0, 0, "um")},
    )
    pair = thrust({"speed": "3000 rpm"}, recess=SECTORS).iloc[0]
    for column in ("flow", "friction_power", "k_zz", "c_zz", "k_txtx", "k_txty", "c_txtx"):
        assert cone[column] == approx(pair[column] / 2, rel=1e-3), column


def test_a_ring_recess_has_the_tilt_damping_of_narrow_lands():
    """A tilt leaves a ring's pressure alone, so only the lands are squeezed, as short pads."""
    row = thrust({"speed": "100 rad/s"}).iloc[0]
    lands = ((R1, R2), (R3, R4))
    damping = 2 * sum(np.pi * MU * ((a + b) / 2) ** 3 * (b - a) ** 3 / H**3 for a, b in lands)
    assert row["c_txtx"] == approx(damping, rel=0.005)
    assert row["k_txty"] == approx(50 * row["c_txtx"], rel=1e-6)


@pytest.mark.parametrize(
    "bearing",
    [CONE, YATES, CONE | {"taper_angle": "-35 deg", "lubricant": VG10 | {"heat_balance": True}}],
)
def test_the_load_of_a_position_gives_that_position_back(bearing):
    position, tilt = vector(4, -7, "um") | {"z": "-9 um"}, vector(40, 20, "urad")
    held = solve_one(**bearing, points={"speed": "900 rpm", "position": position, "tilt": tilt})
    load = {axis: f"{held[f'load_{axis}']} N" for axis in "xyz"}
    free = solve_one(**bearing, points={"speed": "900 rpm", "load": load, "tilt": tilt})
    assert list(free[["x", "y", "z"]]) == approx([4e-6, -7e-6, -9e-6], abs=2e-9)
    assert free["min_film"] == approx(held["min_film"], rel=1e-4)


def test_a_cone_takes_only_a_load_that_presses_it_into_its_seat():
    loads = [{"z": f"{load} kN"} for load in (-3, 0, 3, -100)]
    rows = solve(**CONE, points={"speed": "500 rpm", "load": [*loads, {"y": "-1 kN"}]})
    assert list(rows["status"]) == ["ok", "overload", "overload", "overload", "ok"]
    assert rows["z"][4] == 0 and rows["load_z"][4] == -rows["force_z"][4] < 0


def test_a_cones_closure_is_a_move_toward_its_seat():
    closed = solve_one(
        **CONE, points={"speed": "900 rpm", "closure": "8 um", "position": {"y": "5 um"}}
    )
    position = {"y": "5 um", "z": f"{-closed['draw']} m"}
    moved = solve_one(**CONE, points={"speed": "900 rpm", "position": position})
    assert closed["draw"] == approx(8e-6 / np.sin(np.radians(20)))
    for column in ("min_film", "force_z", "k_yy", "flow"):
        assert moved[column] == approx(closed[column], rel=1e-9)


@pytest.mark.parametrize(("bearing", "axial_film"), [(CONE, 20e-6), (YATES, 15e-6)])
def test_the_capacities_leave_the_stated_film(bearing, axial_film):
    model = make_model(**bearing)[1]
    axial, radial = (find(model, [Point(50.0)]) for find in (axial_capacity, load_capacity))
    angle, load = np.radians(radial["direction_deg"][3]), radial["load"][3]
    points = [Point(50.0, axial_load=each) for each in axial["load_z"]]
    points.append(Point(50.0, load=(load * np.cos(angle), load * np.sin(angle))))
    assert len(axial) == (2 if "thrust_faces" in bearing else 1)
    assert list(solve_points(model, points).rows["min_film"]) == approx(
        [axial_film] * len(axial) + [20e-6], rel=0.01
    )


def test_thermal_growth_closes_a_cone_by_the_normal_part():
    growth = {"journal": "30 degC"}
    row = solve_one(
        **CONE, thermal_growth=growth, points={"speed": "0 rpm", "position": {"x": "0 um"}}
    )
    assert row["min_film"] == approx(40e-6 - 11.5e-6 * 10 * 0.05 * np.cos(np.radians(20)))


def test_a_tilted_thrust_bearing_finds_its_load_and_its_contact():
    points = {"speed": "500 rpm", "load": "2 kN", "tilt": {"x": ["200 urad", "420 urad"]}}
    rows = thrust(points, recess=SECTORS)
    assert list(rows["status"]) == ["ok", "contact"]
    assert rows["force_z"][0] == approx(-2000) and rows["moment_tx"][0] < 0
    assert rows["min_film"][0] == approx(H - abs(rows["z"][0]) - 200e-6 * R4, rel=1e-6)


def test_tight_thrust_faces_leave_the_film_of_the_radial_capacity_at_half_the_clearance():
    faces = {"recess_diameter": "116 mm", "outer_diameter": "130 mm", "depth": "2 mm"}
    section, model = make_model(grooves=None, thrust_faces=faces | {"clearance": "12 um"})
    rows = load_capacity(model, section.all_points)
    assert set(rows["status"]) == {"ok"} and list(rows["min_film"].unique()) == approx([20e-6])
