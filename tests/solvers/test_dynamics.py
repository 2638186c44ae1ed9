"""Coefficients against frequency, stability, and a journal with lobes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.stability import threshold, whirl_threshold
from tests.helpers import PLAIN, VISCOSITY, close, make_film, solve_gap, solve_one, vector

OIL = {"viscosity": f"{VISCOSITY} Pa*s", "density": "870 kg/m^3"}
SOFT = OIL | {"bulk_modulus": "100 MPa"}


def held(position, speed, **changes):
    _, film, gap = make_film(refinement=0.6, **changes)
    journal = Journal(film, gap, 0.0)
    return journal.solve(np.array(position, dtype=float), journal.conditions(speed))


def test_compressible_oil_is_a_first_order_lag():
    """A drained recess has the time constant (V / B) / (1 / R_restrictor + 1 / R_lands)."""
    stiff = held([0, 0], 0.0)
    soft = held([0, 0], 0.0, lubricant=SOFT, supply__line_volume="20 cm^3")
    volume = 0.05 * np.pi / 3 * 0.056 * 2.04e-3 + 20e-6
    lag = volume / 100e6 / (2 * stiff.flow / 5 / 1e6)
    # In a fast whirl the recesses' pressure stands still, which leaves the lands' own share.
    fast = soft.impedance(1e9)[0, 0]
    k, c = stiff.stiffness[0, 0], stiff.damping[0, 0]
    still = stiff.states[0].equations.system.condense(stiff.linearised[0].inflow)[0]
    k_lands, c_lands = (
        stiff.states[0].film.motions.load_vectors[: len(still), 0] @ still[:, 0],
        fast.imag / 1e9,
    )
    for frequency in (0.3 / lag, 1 / lag, 5 / lag):
        lands = k_lands + 1j * frequency * c_lands
        expected = lands + (k + 1j * frequency * c - lands) / (1 + 1j * frequency * lag)
        assert soft.impedance(frequency)[0, 0] == approx(expected, rel=1e-6)
    assert soft.damping[0, 0] == approx(c - (k - k_lands) * lag, rel=1e-6)
    assert stiff.impedance(500.0) == approx(stiff.stiffness + 500j * stiff.damping, rel=1e-9, abs=1)


def test_the_table_holds_the_slow_limit_with_a_cavity():
    solution = held([26e-6, 0], 500.0, cavitation=None, grooves=None, lubricant=SOFT)
    slow = solution.impedance(1e-3)
    assert solution.states[0].cavitated > 0.1
    assert close(slow.real, solution.stiffness, 1e-6)
    assert close(slow.imag / 1e-3, solution.damping, 1e-5)


def growth(stiffness, damping, mass):
    """The largest real part of a rigid rotor's eigenvalues."""
    lower = -np.hstack([stiffness, damping]) / mass
    return np.linalg.eigvals(np.vstack([np.eye(4)[2:], lower])).real.max()


@given(st.lists(st.floats(-1, 1), min_size=7, max_size=7))
def test_the_critical_mass_is_where_an_eigenvalue_crosses(v):
    stiffness = np.array([[2 + v[0], 1 + v[1]], [-1 + v[2], 2 + v[3]]])
    damping = np.array([[2 + v[4], v[5] / 2], [v[5] / 2, 2 + v[6]]])
    _, mass = threshold(stiffness, damping)
    if mass < 1e4:
        assert growth(stiffness, damping, 0.99 * mass) < 0 < growth(stiffness, damping, 1.01 * mass)
    else:
        assert growth(stiffness, damping, 1e3) < 0


def test_a_centred_fed_bearing_whirls_at_half_speed():
    """With k_xy = c omega / 2, the critical mass is k / (omega / 2)^2."""
    row = solve_one(grooves=None, points={"speed": "200 rad/s"})
    assert row["whirl_ratio"] == approx(0.5, rel=1e-4)
    assert row["critical_mass"] == approx(row["k_xx"] / 100**2, rel=2e-4)


@pytest.mark.parametrize(
    ("position", "speed", "changes"),
    [
        ([0, 0], 200.0, {"lubricant": SOFT}),
        ([0, 0], 0.0, {"lubricant": OIL | {"bulk_modulus": "20 MPa"}}),
        ([14e-6, 0], 500.0, {"cavitation": None, "grooves": None}),
    ],
)
def test_at_the_threshold_the_rotor_whirls_without_any_force(position, speed, changes):
    solution = held(position, speed, **changes)
    frequency, mass = whirl_threshold(solution)
    dynamic = solution.impedance(frequency)[:2, :2] - mass * frequency**2 * np.eye(2)
    assert 0 < mass < np.inf
    assert np.linalg.svd(dynamic)[1].min() < 1e-3 * mass * frequency**2


@pytest.mark.parametrize("order", range(2, 12))
def test_only_lobes_next_to_a_multiple_of_the_pads_shake_the_journal(order):
    lobes = {"harmonics": [{"order": order, "amplitude": "0.01 um"}]}
    swing = held([0, 0], 100.0, journal_errors=lobes).force_range[0]
    assert swing > 0.1 if order % 5 in (1, 4) else swing < 0.01


def test_a_first_order_lobe_is_a_synchronous_orbit():
    """It is an offset that turns with the journal: the force is (k + i omega c) times it."""
    lobes = {"harmonics": [{"order": 1, "amplitude": "0.05 um"}]}
    for changes in ({}, PLAIN):
        round_ = held([0, 0], 300.0, **changes)
        solution = held([0, 0], 300.0, journal_errors=lobes, **changes)
        force = -(round_.stiffness[:2, :2] @ [1, 0] + 300 * round_.damping[:2, :2] @ [0, 1]) * 5e-8
        assert close(solution.states[0].force[:2], force, 2e-3)
        assert solution.force_range[:2] == approx(2 * np.hypot(*force), rel=2e-3)


def test_the_journals_form_enters_the_gap():
    cone = {"axial_polynomial": ["1 um", "4 um"], "harmonics": [{"order": 2, "amplitude": "3 um"}]}
    row = solve_one(
        journal_errors=cone,
        refinement=0.6,
        points={"speed": "0 rpm", "position": vector(0, 0, "um")},
    )
    assert row["min_film"] == approx(32e-6)


def test_an_oval_journal_needs_its_squeeze():
    """Turning with the journal, the film is steady and the bore slides backward."""
    lobes = {"harmonics": [{"order": 2, "amplitude": "8 um"}]}
    state = held([0, 0], 100.0, **PLAIN, journal_errors=lobes).states[0]
    assert close(state.pressure, solve_gap(state.film, state.gap, -100.0).pressure, 1e-5)
