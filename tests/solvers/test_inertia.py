"""The fluid's inertia against closed forms, and against a Navier-Stokes solve of a section."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from hydrospindle.analysis.checks import whirl_coefficients
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.oil import Oil
from hydrospindle.solvers.film import inertia
from tests.helpers import FORCES, PLAIN, close, make_model, matrix, solve, solve_one, vector
from tests.published.navier_stokes import solve_section
from tests.solvers.test_thrust import R1, R2, R3, R4, H, thrust

R, C, MU, RHO = 0.05, 40e-6, 1e-3, 1000.0
WATER = {"viscosity": f"{MU} Pa*s", "density": f"{RHO} kg/m^3"}
CENTRED = {"speed": "0 rpm", "position": vector(0, 0, "um")}


@pytest.mark.parametrize("ratio", [0.25, 0.7, 2.0])
def test_a_centred_full_film_has_the_added_mass_of_its_closed_form(ratio):
    row = solve_one(**PLAIN, length=f"{2 * R * ratio} m", inertia=True, points=CENTRED)
    mass = 1.2 * np.pi * 870 * R**3 * 2 * R * ratio / C * (1 - np.tanh(ratio) / ratio)
    assert [row["m_xx"], row["m_yy"], row["m_xy"]] == approx([mass, mass, 0], abs=1e-4 * mass)


def test_a_vibrating_film_has_the_impedance_of_a_slot():
    """Its damping is divided by 3 (s - tanh s) / s³, with s = (h / 2) sqrt(i W rho / mu)."""
    section, model = make_model(**PLAIN, lubricant=WATER, inertia=True, points=CENTRED)
    rows, frequencies = solve_points(model, section.all_points).rows, np.array([30.0, 6e3, 1e5])
    whirl = whirl_coefficients(model, rows, list(frequencies))
    s = C / 2 * np.sqrt(1j * frequencies * RHO / MU)
    expected = 1j * frequencies * rows["c_xx"][0] * s**3 / (3 * (s - np.tanh(s)))
    assert list(whirl["k_xx"] + 1j * frequencies * whirl["c_xx"]) == approx(expected, rel=1e-8)


@pytest.mark.parametrize("speed", [0, 1000])
def test_a_thrust_pad_loses_its_heads_onto_each_land(speed):
    """From the ring's middle to a pad's edge, rotation adds 0.15 rho w² per change of r².

    The rim takes 1.8 heads of that and the feed's pressure, and the land takes the rest.
    """
    row = thrust({"speed": f"{speed} rad/s"}, WATER, inertia=True).iloc[0]
    flow, heads = 0.0, 1.8 * (1 - (H / (H + 1e-3)) ** 2)
    for rim, edge in ((R2, R1), (R3, R4)):
        spun = 0.15 * RHO * speed**2 * (edge**2 - ((R2 + R3) / 2) ** 2)
        viscous = 12 * MU * rim * abs(np.log(edge / rim)) / H**2
        onto_land = np.roots([heads * RHO / 2, viscous, -row["recess_pressure_1"] - spun]).max()
        flow += 2 * onto_land * 2 * np.pi * rim * H
    assert row["flow"] == approx(flow, rel=5e-5)
    assert speed or row["recess_pressure_1"] == approx(2e6, rel=1e-6)
    assert "fast_flow" not in row["warnings"]


FAST = {
    "lubricant": WATER,
    "inertia": True,
    "turbulence": True,
    "refinement": 0.5,
    "clearance": "25 um",
}


@pytest.mark.parametrize(
    "changes",
    [
        {"supply__restrictor": "orifice"},
        {"recesses__feed_diameter": "4 mm", "recesses__depth": "0.3 mm", "taper_angle": "15 deg"},
    ],
)
def test_the_coefficients_are_the_slopes_of_the_force_and_the_impedance(changes):
    step, middle = 1e-9, np.array([3e-6, -5e-6])
    places = [
        middle,
        *(middle + side * step * np.eye(2)[axis] for axis in (0, 1) for side in (-1, 1)),
    ]
    points = {"speed": "500 rad/s", "position": [vector(*each, "m") for each in places]}
    section, model = make_model(**FAST, **changes, points=points)
    rows = solve_points(model, section.all_points).rows
    forces, row = rows[FORCES].to_numpy(), rows.iloc[0]
    slopes = (forces[[1, 3]] - forces[[2, 4]]).T / (2 * step)
    assert close(matrix(row, "k")[:2, :2], slopes[:2], 2e-4)

    slow = whirl_coefficients(model, rows[:1], [3.0]).iloc[0]
    assert close(matrix(slow, "c"), matrix(row, "c"), 1e-4)
    # In a deep film, the mass leaves out a term that only the very slowest vibrations feel.
    assert "taper_angle" in changes or close(
        (matrix(row, "k") - matrix(slow, "k")) / 9, matrix(row, "m"), 0.01
    )


def test_a_weightless_fluid_has_no_inertia():
    points = {"speed": "900 rpm", "position": vector(5, -9, "um")}
    section, model = make_model(0.5, points=points, inertia=True, recesses__depth="20 mm")
    bearing = replace(model.spec.bearing, oil=Oil(0.0108, 1e-3, specific_heat=1e9))
    light = replace(model, spec=replace(model.spec, bearing=bearing))
    on = solve_points(light, section.all_points).rows.iloc[0]
    off = solve_one(refinement=0.5, points=points, recesses__depth="20 mm")
    assert all(close(matrix(on, letter), matrix(off, letter), 2e-4) for letter in "kc")
    assert list(on[["flow", "friction_power"]]) == approx(
        list(off[["flow", "friction_power"]]), rel=2e-4
    )
    assert "m_xx" not in off


def test_a_point_says_when_inertia_is_missing_or_is_beyond_its_range():
    points = {"speed": ["0 rpm", "9000 rpm"], "position": vector(0, 0, "um")}
    off, on = (
        solve(**FAST | {"inertia": flag}, points=points)["warnings"] for flag in (False, True)
    )
    assert ["fluid_inertia" in each for each in (*off, *on)] == [False, True, False, False]
    assert ["fast_sliding" in each for each in (*off, *on)] == [False, False, False, True]


def test_the_navier_stokes_solver_gives_a_plain_slot_and_a_closed_cavity():
    slot = solve_section(0, 20, 30, -50, 50)
    assert slot.right_land - slot.left_land == approx(-12 * (50 - 15) * 20, rel=1e-4)
    short, long = (solve_section(9, length, 1e-3, 0, 0) for length in (300, 600))
    assert long.friction - short.friction == approx(4 * 1e-3 / 10 * 300, rel=1e-3)
    assert long.gradient == approx(6 * 1e-3 / 10**2, rel=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("depth", "arc", "sliding", "outflow"),
    [(10, 200, 0, 100), (6, 120, 60, 0), (10, 100, 20, 0), (10, 150, 40, 12)],
)
def test_the_rims_and_the_friction_are_those_of_navier_stokes(depth, arc, sliding, outflow):
    """Lengths are in film thicknesses, and speeds are Reynolds numbers over the film.

    Even in creeping flow a rim resists as 0.6 gaps of land do. That is no inertia, and is left out.
    """
    speeds, whole = outflow + np.array([-0.5, 0.5]) * sliding, depth + 1
    found = solve_section(depth, arc, sliding, *speeds)
    # Lubrication theory carries the recess's mean pressure to its two rims.
    left, right = 6 * (sliding + 2 * speeds * (1, -1) / whole) / whole**2
    middle = found.recess - (right - left) * arc / 8
    drops = middle + np.array([-left, right]) * arc / 2 - (found.left_land, found.right_land)
    onto_lands = np.array([-1.0, 1.0]) * sliding
    drops -= 0.6 * 12 * (speeds - onto_lands / 2)
    law = inertia.rim_drop(speeds, onto_lands, np.ones(2), depth, 1.0, 1.0)
    head = max(sliding, outflow) ** 2 / 2
    friction = sliding * arc / whole * inertia.laminar_recess_shear(sliding * whole, 1, depth, arc)
    print(drops / head, law / head, found.friction, friction, 4 * sliding * arc / whole)
    assert law == approx(drops, abs=0.15 * head)
    assert friction == approx(found.friction, rel=0.12, abs=1e-3 * head)


@pytest.mark.parametrize("with_inertia", [False, True])
@pytest.mark.parametrize(("lubricant", "is_warned"), [(WATER, True), (None, False)])
def test_the_loss_at_a_step_is_warned_of(with_inertia, lubricant, is_warned):
    """By hand, water loses 5 % of its pressure as it enters the 25 um lands, and oil 0.04 %."""
    row = solve_one(
        lubricant=lubricant,
        clearance="25 um",
        recesses={"count": 1, "angle": "360 deg", "length": "6 mm", "depth": "2 mm"},
        grooves=None,
        steps=[{"at": "0 mm", "width": "50 mm", "depth": "30 um"}],
        supply={"pressure": "4 MPa", "restrictor": "none"},
        inertia=with_inertia,
        points=CENTRED,
    )
    assert ("fast_flow" in row["warnings"]) == is_warned
