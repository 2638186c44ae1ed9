"""Rigid segments, the hydroplastic bush, fatigue, the nut, and contact itself."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import nnls

from hydrospindle.meshing.rings import mesh_bush
from hydrospindle.model.condensed import von_mises
from hydrospindle.model.designs import Nut, Strength
from hydrospindle.model.lands import MODES, land_samples
from hydrospindle.solvers.complementarity import solve_complementarity
from hydrospindle.solvers.film.capacity import find_capacity
from hydrospindle.solvers.film.equilibrium import find_equilibrium
from hydrospindle.solvers.sleeve.adjustment import Seat
from hydrospindle.solvers.sleeve.condense import condense_bush, condense_segments
from hydrospindle.solvers.sleeve.survey import Body, fatigue
from tests.helpers import close, make_film
from tests.sleeves import STEEL, assemble

STRENGTH = Strength(785e6, 1000e6, 300e6)


def design(**sleeve):
    return make_film(0.3, sleeve=sleeve)[0].design


def test_rigid_segments_shift_until_their_edges_touch_the_cone():
    """A shift d closes the gap by d cos(angle), and the seat's radius shrinks by draw * tan."""
    segments = design(kind="segments")
    assembly = assemble(condense_segments(segments, STEEL))
    angle, _, area = land_samples(segments.layout)
    shift = 15e-6 / np.average(np.cos(angle), weights=area)
    row, edge = assembly.rows[0], segments.layout.pad_angle / 2
    assert row["greatest_closure"] == approx(shift, rel=1e-3)
    assert row["draw"] * math.tan(math.radians(15)) == approx(shift * math.cos(edge), rel=0.02)
    coupled, rigid = (assembly.solution(0, -5e-6, 100.0, rigid=each) for each in (False, True))
    assert close(coupled.stiffness[:2, :2], rigid.stiffness[:2, :2], 3e-3)


def test_the_bush_is_sized_by_the_monographs_rules():
    """(7.2), (7.5) and (7.7), by hand for a 128 mm bore."""
    bush = design(kind="hydroplastic")
    sizes = bush.wall, bush.plunger_diameter, bush.cavity_height
    assert sizes == approx((2.0912e-3, 20.365e-3, 10.079e-3), rel=1e-4)


def test_the_middle_of_a_long_bush_is_a_thin_tube():
    """Its closure is p r^2 / (E t), as (7.3) has it, and its hoop stress p r / t."""
    bush = design(kind="hydroplastic", bush={"thin_length": "200 mm"})
    solid = mesh_bush(bush, 0.6)
    sleeve, fields = condense_bush(solid, bush, STEEL, 0.6)
    loads = np.eye(len(sleeve.response))[-1] * 5e-3
    pressure, body = (
        -sleeve.response[-1] @ loads / bush.plunger_area,
        Body(sleeve, solid, STEEL, fields),
    )
    radius, displacement = np.hypot(*solid.nodes[:, :2].T), body.displacement(loads)
    middle = (np.abs(solid.nodes[:, 2]) < 0.02) & (radius < bush.bore / 2 + 1e-6)
    inward = (
        -np.vecdot(displacement.reshape(-1, 3), solid.nodes * (1, 1, 0))[middle] / radius[middle]
    )
    a, b = bush.bore / 2, bush.bore / 2 + bush.wall
    hoop = 2 * pressure * b**2 / (b**2 - a**2)
    # The filler also pushes the collars apart, which stretches the tube.
    axial = pressure * ((b + bush.cavity_height) ** 2 - b**2) / (b**2 - a**2)
    print(inward.mean() / ((hoop + 0.29 * axial) * a / 210e9) - 1)
    assert inward.mean() == approx((hoop + 0.29 * axial) * a / 210e9, rel=7e-5)
    assert inward == approx((hoop + 0.29 * axial) * a / 210e9, rel=5e-3)
    stress = von_mises(body.stress(displacement))[middle]
    assert stress.mean() == approx(math.sqrt(hoop**2 + hoop * axial + axial**2), rel=0.02)
    assert bush.pressure_by_rule(inward.mean(), 0, 210e9) == approx(pressure, rel=0.12)

    oil = np.zeros((5, MODES))
    oil[:, -1] = 1000
    assert Seat(sleeve).at_closure(10e-6, oil).closure == approx(10e-6)


def uniaxial(*stresses):
    return np.outer(stresses, np.eye(6)[0]) * 1e6


@pytest.mark.parametrize(
    ("low", "high", "factor", "life"),
    [
        (-300, 300, 1, math.inf),
        (0, 300, 1 / (150 / 300 + 150 / 1000), math.inf),
        (-800, 800, 3 / 8, 1e3),
        # Reversed, 400 / (1 - 0.4) MPa; on the line from 800 MPa at 1e3 to 300 MPa at 1e6.
        (0, 800, 1 / (4 / 3 + 0.4), 1e3 * 1e3 ** (math.log(1.2) / math.log(8 / 3))),
        (0, 1100, 1 / (550 / 300 + 0.55), 0),
    ],
)
def test_goodmans_line_by_hand(low, high, factor, life):
    found = fatigue(uniaxial(0, low), uniaxial(10, high), STRENGTH)
    assert (found.node, found.safety_factor, found.life) == approx((1, factor, life))


def test_the_nuts_torque():
    """Without friction work is conserved; with it, VDI 2230's F (0.16 P + 0.58 d mu + r mu)."""
    assert Nut(1.5e-3, 0).torque(1e4, 0.128, True) == approx(1e4 * 1.5e-3 / math.tau)
    expected = 1e4 * (0.16 * 1.5e-3 + 0.58 * 0.128 * 0.15 + 1.15 * 0.064 * 0.15)
    assert Nut(1.5e-3, 0.15).torque(1e4, 0.128, True) == approx(expected, rel=5e-3)


@given(st.integers(0, 10_000), st.integers(1, 40))
def test_contact_equals_non_negative_least_squares(seed, size):
    random = np.random.default_rng(seed)
    root, target = random.normal(size=(size + 3, size)), random.normal(size=size + 3)
    forces, _ = solve_complementarity(root.T @ root, -root.T @ target, random.random(size) < 0.5)
    assert forces == approx(nnls(root, target)[0], abs=1e-7)


def test_a_bush_that_gives_much_still_has_a_load_capacity():
    """Its weakest load, solved as an equilibrium, leaves the film that was asked for."""
    bush = make_film(sleeve={"kind": "hydroplastic"}, refinement=0.3)[0].design
    sleeve, _ = condense_bush(mesh_bush(bush, 0.5), bush, STEEL, 0.5)
    journal = assemble(sleeve, refinement=0.4, points__closure="0 um").bore.journal(0.0)
    loads = find_capacity(journal, 0.0).loads
    weakest = loads[np.hypot(*loads.T).argmin()]
    solution = find_equilibrium(journal, journal.conditions(0.0), weakest)
    assert journal.min_film(solution.position, solution) == approx(20e-6, rel=1e-3)


def test_a_contact_on_the_border_does_not_change_sides_for_ever():
    """Two patches act alike, but for a rounding error. Together they must carry the unit force."""
    matrix, offset = np.array([[1, 1], [1, 1 - 1e-7]]), np.array([-1, -1 - 5e-9])
    forces, _ = solve_complementarity(matrix, offset, np.array([True, False]))
    assert forces.sum() == pytest.approx(1)
