"""The film against closed forms and a manufactured solution."""

import numpy as np
import pytest
from pytest import approx

from tests.helpers import (
    PLAIN,
    VISCOSITY,
    make_film,
    recess_pressures,
    solve_gap,
    solve_one,
    vector,
)

R, L, C = 0.05, 0.07, 40e-6
CENTRED = vector(0, 0, "um")


def test_manufactured_solution_converges_at_third_order():
    """Pick p, and let dh/dt be whatever the Reynolds equation then needs."""
    speed, errors, sizes = 100.0, [], []
    for refinement in (1, 2, 4):
        _, film, _ = make_film(**PLAIN, refinement=refinement)
        phi, z, wave = film.phi, film.z, np.pi / L
        gap, gap_ds = C * (1 + 0.5 * np.cos(phi)), -0.5 * C * np.sin(phi) / R
        exact = 1e6 * np.sin(2 * phi) * np.cos(wave * z)
        exact_ds = 2e6 * np.cos(2 * phi) * np.cos(wave * z) / R
        laplacian = -(4 / R**2 + wave**2) * exact
        divergence = (gap**3 * laplacian + 3 * gap**2 * gap_ds * exact_ds) / (12 * VISCOSITY)
        state = solve_gap(film, gap, speed, gap_rate=divergence - speed * R / 2 * gap_ds)
        area, error = film.space.area, film.space.value @ state.pressure - exact
        errors.append(np.sqrt(area @ error**2 / (area @ exact**2)))
        sizes.append(np.ptp(film.space.nodes[film.space.cells], axis=1).max())
    rates = np.diff(np.log(errors)) / np.diff(np.log(sizes))
    print(f"L2 errors {errors}, rates {rates}")
    assert rates == approx(3, abs=0.17)
    assert errors[1] < 1e-3


def test_centred_plain_bearing():
    """Petroff's friction, and the exact solution of the equation linearised about the centre."""
    row = solve_one(**PLAIN, points={"speed": "100 rad/s", "position": CENTRED})
    damping = 12 * np.pi * VISCOSITY * R**3 / C**3 * (L - 2 * R * np.tanh(L / (2 * R)))
    assert row["friction_power"] == approx(2 * np.pi * VISCOSITY * 100**2 * R**3 * L / C, rel=1e-9)
    assert [row["c_xx"], row["c_yy"]] == approx([damping] * 2, rel=1e-4)
    assert [row["k_xy"], -row["k_yx"]] == approx([damping * 100 / 2] * 2, rel=1e-4)
    assert abs(row["k_xx"]) < 1e-9 * row["k_xy"]


def test_short_plain_bearing():
    """Ocvirk's full film: W = pi mu U L^3 e / (2 c^2 (1 - e^2)^1.5), at right angles to e."""
    length, ratio = 0.002, 0.5
    points = {"speed": "100 rad/s", "position": vector(ratio * 40, 0, "um")}
    row = solve_one(**PLAIN, length="2 mm", refinement=0.5, points=points)
    load = np.pi * VISCOSITY * 100 * R * length**3 * ratio / (2 * C**2 * (1 - ratio**2) ** 1.5)
    assert row["force_y"] == approx(load, rel=1e-3)
    assert abs(row["force_x"]) < 1e-6 * load


def test_flow_of_an_almost_unbroken_ring_of_recesses():
    """Two annular slits: Q = 2 * pi D c^3 p / (12 mu l)."""
    row = solve_one(grooves=None, recesses__angle="71.7 deg", points={"speed": "0 rpm"})
    assert row["flow"] == approx(
        2 * 2 * np.pi * R * C**3 * 1e6 / (12 * VISCOSITY * 0.007), rel=5e-4
    )
    assert row["pumping_power"] == approx(2e6 * row["flow"])


@pytest.mark.parametrize("restrictor", ["capillary", "orifice", "constant_flow"])
def test_restrictor_keeps_its_size_as_the_gap_closes(restrictor):
    """A uniform gap's outflow goes as h^3 p, which fixes the ratio at any other gap."""
    row = solve_one(
        supply__restrictor=restrictor,
        supply__pressure_ratio=0.4,
        supply__sized_at_closure="10 um",
        points={"speed": "0 rpm", "closure": "5 um"},
    )
    (ratio,) = set((recess_pressures(row) / 2e6).round(9))
    outflow = (35 / 30) ** 3 * ratio / 0.4
    inflow = {"capillary": (1 - ratio) / 0.6, "orifice": np.sqrt((1 - ratio) / 0.6)}
    assert outflow == approx(inflow.get(restrictor, 1.0), rel=1e-7)
    assert row["centred_pressure_ratio"] == approx(ratio)


@pytest.mark.parametrize(
    ("supply", "flow"),
    [
        (
            {"restrictor": "capillary", "diameter": "0.8 mm", "length": "50 mm"},
            lambda drop: np.pi * 0.8e-3**4 * drop / (128 * VISCOSITY * 0.05),
        ),
        ({"restrictor": "capillary", "resistance": "1 MPa/(L/min)"}, lambda drop: drop / 6e10),
        (
            {"restrictor": "orifice", "diameter": "0.9 mm", "discharge_coefficient": 0.7},
            lambda drop: 0.7 * np.pi * 0.45e-3**2 * np.sqrt(2 * drop / 870),
        ),
        ({"restrictor": "constant_flow", "flow": "1.2 L/min"}, lambda drop: 2e-5 + 0 * drop),
    ],
)
def test_real_restrictors_follow_poiseuille_and_bernoulli(supply, flow):
    row = solve_one(supply={"pressure": "2 MPa", **supply})
    assert row["flow"] == approx(flow(2e6 - recess_pressures(row)).sum(), rel=1e-8)


def test_constant_flow_stops_at_the_relief_pressure():
    points = {"speed": "0 rpm", "position": vector(0, 25, "um")}
    row = solve_one(supply__restrictor="constant_flow", points=points)
    assert recess_pressures(row).max() == approx(2e6)
    assert "at_supply_pressure" in row["warnings"]


def test_recess_friction_is_four_times_couette():
    row = solve_one(points={"speed": "100 rad/s", "position": CENTRED})
    recesses = 5 * R * np.pi / 3 * 0.056
    lands = 5 * R * np.radians(67.5) * L - recesses
    shear = VISCOSITY * (100 * R) ** 2
    assert row["land_friction_power"] == approx(shear * lands / C, rel=1e-9)
    assert row["friction_power"] == approx(shear * (lands / C + 4 * recesses / 2.04e-3), rel=1e-9)


def test_thinnest_film_of_a_tilted_journal_is_at_an_end():
    points = {"speed": "0 rpm", "position": vector(3, -7, "um"), "tilt": vector(200, -100, "urad")}
    row = solve_one(grooves=None, points=points)
    assert row["min_film"] == approx(C - np.hypot(3e-6 + 7e-6, 7e-6 + 3.5e-6), rel=1e-5)
