"""The slotted sleeve, alone and coupled to the film: statics, symmetry and limits."""

import math
from dataclasses import replace
from unittest.mock import patch

import numpy as np
import pytest
from pytest import approx

from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.lands import MODES, Lands, land_area
from hydrospindle.solvers.film import equilibrium
from hydrospindle.solvers.film.coupled import ElasticFilmSolution
from hydrospindle.solvers.sleeve import response
from hydrospindle.solvers.sleeve.adjustment import Seat
from hydrospindle.solvers.sleeve.loads import Surface, contact_loads
from hydrospindle.solvers.sleeve.survey import form_values
from hydrospindle.solvers.sleeve.symmetry import harmonics
from tests.helpers import VG10, close, make_film, vector
from tests.sleeves import (
    assemble,
    condensed,
    default_sleeve,
    film_in,
    mirrored_ring,
    solve_whole_ring,
)

CONE = math.radians(15)
THREE_PADS = {"recesses__count": 3, "recesses__angle": "100 deg", "grooves__angle": "8 deg"}


def uniform(layout, pressure):
    loads = np.zeros((layout.pads, MODES))
    loads[:, 0], loads[:, -1] = pressure * land_area(layout), pressure * layout.recess_area
    return loads


def build(refinement, **changes):
    geometry = make_film(0.3, **{"sleeve": {}} | changes)[0].design
    return condensed(mesh_sleeve(geometry, refinement), geometry.layout, refinement)


def test_taper_is_the_step_between_the_end_lands():
    """Closed forms. A line fitted along the side lands would miss most of a bore's S-shape."""
    lands = Lands.of_layout(make_film(0.3)[0].pad_layout)
    along = lands.z / 0.035
    assert form_values(lands, along)["taper"] == approx(2 * 0.9)
    assert form_values(lands, along**3)["taper"] == approx(2 * (1 - 0.8**4) / 4 / 0.2)
    bowed = form_values(lands, 1 - along**2)
    assert (bowed["taper"], bowed["barrel"]) == approx((0, 1))


def even_response(refinement, **changes):
    """A sleeve that is right for loads that are alike on all pads, which saves most of the time."""
    with patch.object(response, "harmonics", lambda *given: harmonics(*given)[:1]):
        return build(refinement, **changes)[0]


def scaled(sleeve, factor):
    """The same sleeve with its modulus times this factor."""
    stiffer = sleeve.response.copy()
    stiffer[:-1, :-1] /= factor
    return replace(sleeve, response=stiffer)


@pytest.fixture(scope="module")
def default():
    return assemble(*default_sleeve(), friction=0.12)


def test_the_closure_is_the_mean_loss_of_gap_over_the_lands(default):
    """Measured on the film's mesh; and the film on that gap holds the pressure that was applied.

    The adjustment sees the pad modes alone, and the gap function the finer detail too.
    """
    solution, space = default.solution(0, 0), default.bore.film.space
    assert np.average(solution.states[0].gap, weights=space.land_area) == approx(25e-6, rel=2e-4)
    assert solution.recess_pressure == approx(default.rows[0]["recess_pressure"], rel=1e-3)
    assert np.abs(solution.force[:2]).max() < 1e-3
    assert np.abs(solution.deflection).max() < 1e-9


@pytest.mark.parametrize("friction", [0.0, 0.12, 0.3])
def test_band_forces_balance_the_nut(friction):
    """A wedge: the nut pulls N (sin + mu cos) while tightening, and N (sin - mu cos) after."""
    sleeve, _ = default_sleeve()
    (adjustment,) = assemble(sleeve, friction=friction).adjustments
    for seating, way in ((adjustment.tightening, 1), (adjustment.loosening, -1)):
        normal = seating.loads[sleeve.slices.normal].sum()
        wedge = math.sin(CONE) + way * friction * math.cos(CONE)
        assert seating.nut_force == approx(normal * wedge, rel=1e-4)
    assert (adjustment.loosening.nut_force < 0) == (friction > math.tan(CONE))
    assert (abs(adjustment.loosening.closure - 15e-6) > 1e-8) == (friction > 0)


def test_the_bands_have_the_area_of_their_drawing():
    contacts, areas = default_sleeve()[0].contacts, []
    for start, end, radius in ((-0.027, -0.010, 0.065), (0.013, 0.026, 0.0696)):
        r = radius + np.linspace(0, end - start, 2001) * math.tan(CONE)
        fold = 1.5 * 0.1 * math.sin(math.radians(2.25)) + 0.003
        arc = np.mean(r * (np.pi / 5 - np.arcsin(fold / r)))
        areas.append(10 * arc * (end - start) / math.cos(CONE))
    assert np.bincount(contacts.band, contacts.area) == approx(areas, 1e-4)


def test_band_forces_balance_the_film():
    """Whatever the film pushes the journal with, the seat pushes the sleeve with."""
    sleeve, body = default_sleeve()
    solution = assemble(sleeve).solution(3e-6, -8e-6, 100.0)
    bands = Surface.of_faces(body.solid, "band")
    normal = contact_loads(sleeve.layout, bands, sleeve.cones, 0.5).normal
    on_cell = normal.forces[0::3].sum(axis=0) + 1j * normal.forces[1::3].sum(axis=0)
    # Cell 0 lies before pad 1, which is centred on 90 deg.
    cells = [
        np.exp(2j * np.pi * ((c + 1) // 2) / 5) * (on_cell.conj() if c % 2 else on_cell)
        for c in range(10)
    ]
    total = (
        np.concatenate(cells)
        @ (normal.gather @ solution.seating.forces)
        * np.exp(1j * np.radians(54))
    )
    print(abs(total / complex(*solution.force[:2]) - 1))
    assert total == approx(complex(*solution.force[:2]), rel=1e-5)


def test_contact_is_one_sided(default):
    sleeve, seating = default_sleeve()[0], default.adjustments[0].tightening
    forces, gaps = (
        seating.loads[sleeve.slices.normal],
        sleeve.response[sleeve.slices.normal] @ seating.loads,
    )
    assert 0 < (forces > 0).mean() < 1
    assert forces.min() == 0
    assert gaps.min() > -1e-11
    assert np.abs(gaps[forces > 0]).max() < 1e-11


def test_a_late_front_cone_unloads_the_front_band():
    sleeve, _ = default_sleeve()
    seating = Seat(sleeve, spacing_error=200e-6).at_draw(50e-6, uniform(sleeve.layout, 0.0))
    rear, front = np.bincount(sleeve.contacts.band, seating.loads[sleeve.slices.normal])
    assert rear > front == 0


@pytest.mark.slow
def test_closure_tends_to_draw_times_tan_as_the_folds_go_soft():
    """Soft folds and a long neck leave the pads free to follow the cone as rigid bodies.

    A little oil pressure holds them against it, and narrow pads fit its changing radius.
    """
    errors = []
    for web, neck in ((4, 25), (2.5, 60), (1.3, 140)):
        changes = {"recesses__count": 12, "recesses__angle": "15 deg", "grooves__angle": "2 deg"}
        sleeve = even_response(
            0.4, sleeve={"web": f"{web} mm", "neck_length": f"{neck} mm"}, **changes
        )
        seating = Seat(sleeve).at_draw(100e-6, uniform(sleeve.layout, 0.3e6))
        errors.append(abs(seating.closure / (100e-6 * math.tan(CONE)) - 1))
    print(errors)
    assert errors[0] > errors[1] > errors[2]
    assert errors[2] < 0.017


@pytest.mark.parametrize(
    "changes", [THREE_PADS, THREE_PADS | {"recesses__count": 4, "recesses__angle": "70 deg"}]
)
@pytest.mark.slow
def test_half_a_sector_equals_the_whole_ring(changes):
    """Under a one-sided load, with an odd and an even number of pads."""
    half, body = build(0.3, **changes)
    ring = mirrored_ring(body.solid, half.layout.pads)
    part, whole = (
        assemble(*each, 0.12, **changes)
        for each in ((half, body), condensed(ring, half.layout, 0.3))
    )
    for key in ("draw", "nut_force", "least_closure", "taper", "hysteresis"):
        assert whole.rows[0][key] == approx(part.rows[0][key], rel=1e-3)
    ours, theirs = (each.solution(4e-6, -7e-6, 100.0) for each in (part, whole))
    print(np.abs(ours.deflection - theirs.deflection).max() / np.abs(ours.deflection).max())
    assert close(ours.deflection, theirs.deflection, 1e-7)
    assert close(ours.stiffness[:2, :2], theirs.stiffness[:2, :2], 1e-3)

    shapes, gaps = solve_whole_ring(ring, half, part, ours, 0.3)
    alone = film_in(part, shapes, ours)
    print(
        np.abs(alone.force - ours.force)[:2].max() / np.hypot(*ours.force[:2]), np.abs(gaps).max()
    )
    assert close(alone.force[:2], ours.force[:2], 0.01)
    assert np.abs(gaps).max() < 0.05e-6


@pytest.mark.parametrize("softness", [1, 0.05])
def test_coupled_stiffness_is_the_slope_of_the_coupled_force(softness):
    """Central differences; the soft sleeve halves the stiffness."""
    assembly = assemble(scaled(default_sleeve()[0], softness), friction=0.12)
    q, steps = np.array([2e-6, -6e-6, 1e-5, 0]), np.array([2e-9, 2e-9, 1e-7, 1e-7])

    def force(at):
        return assembly.solution(*at[:2], 150.0, tuple(at[2:])).force

    slopes = np.column_stack([force(q - d) - force(q + d) for d in np.diag(steps)]) / (2 * steps)
    found, size = assembly.solution(*q[:2], 150.0, tuple(q[2:])).stiffness, np.sqrt(np.diag(slopes))
    print(np.abs((found - slopes) / np.outer(size, size)).max())
    assert found / np.outer(size, size) == approx(slopes / np.outer(size, size), abs=1e-5)


def test_coupled_damping_is_the_slow_limit_of_the_impedance():
    solution = assemble(scaled(default_sleeve()[0], 0.05)).solution(2e-6, -6e-6, 150.0)
    assert close(solution.impedance(0.01).imag[:2, :2] / 0.01, solution.damping[:2, :2], 1e-5)
    assert solution.damping[1, 1] < 0.9 * solution.rigid_coefficients[1][1, 1]


def test_coupled_coefficients_tend_to_the_rigid_ones_as_the_modulus_grows():
    errors = []
    for factor in (1, 10, 100):
        assembly = assemble(scaled(default_sleeve()[0], factor))
        coupled, rigid = (
            assembly.solution(2e-6, -6e-6, 150.0, rigid=each) for each in (False, True)
        )
        assert isinstance(coupled, ElasticFilmSolution)
        pairs = (coupled.stiffness, rigid.stiffness), (coupled.damping, rigid.damping)
        errors.append(max(np.abs(a - b)[:2, :2].max() / b[1, 1] for a, b in pairs))
    print(errors)
    assert 0.01 < errors[0] < 0.05
    assert errors[2] < 9e-4
    # The seated share of the bands shrinks at first, so the order of one comes gradually.
    assert errors[1] < errors[0]
    assert errors[2] / errors[1] == approx(0.1, rel=0.1)


def test_a_pad_without_oil_lifts_off_a_loose_sleeve():
    """A warm seat has moved away, and only oil or a tight adjustment keeps a pad on it."""
    changes = {
        "supply__shut_off": [1],
        "thermal_growth": {"housing": "26 degC"},
        "points__closure": ["0 um", "15 um"],
        "points__load": vector(0, 0, "N"),
    }
    rows = assemble(*default_sleeve(), **changes).solve()
    assert list(rows["status"]) == ["ok", "ok"]
    assert ["lift_off" in words for words in rows["warnings"]] == [True, False]
    assert rows["least_band_force"][0] == 0 < rows["least_band_force"][1]


def test_a_load_beyond_the_film_is_an_overload():
    rows = assemble(default_sleeve()[0], refinement=0.4, points__load=vector(0, -1, "MN")).solve()
    assert list(rows["status"]) == ["overload"]


@pytest.mark.parametrize(("load", "searched"), [(0.5, range(1, 10)), (1, [0])])
def test_an_absurd_load_on_an_uneven_bearing_is_refused_after_few_directions(load, searched):
    """The loads are 71 and 143 MPa of projected area: either side of what crushes a sleeve."""
    changes = {"points__load": vector(0, -load, "MN"), "points__speed": "0 rpm"}
    changes["bore_errors"] = {"harmonics": [{"order": 3, "amplitude": "0.2 um"}]}
    assembly = assemble(default_sleeve()[0], refinement=0.4, **changes)
    with patch.object(equilibrium, "solve_at_film", wraps=equilibrium.solve_at_film) as spy:
        assert list(assembly.solve()["status"]) == ["overload"]
    assert spy.call_count in searched


def test_free_thermal_growth():
    """Sleeve and seat grow alike, so the gap loses R times the journal's strain less theirs."""
    growth = {"journal": "30 degC", "bore": "24 degC", "bore_expansion": "10 um/(m*K)"}
    (row,) = assemble(default_sleeve()[0], thermal_growth=growth).solve().to_dict("records")
    assert row["thermal_closure"] == approx(0.05 * (11.5e-6 * 10 - 10e-6 * 4), rel=1e-6)


def test_a_cold_seat_pushes_a_warm_sleeve_inward():
    """It takes the bands' free growth, at their radius and along the cone, as more closure."""
    growth = {"journal": "film", "bore": "film", "housing": "20 degC"}
    changes = {"thermal_growth": growth, "lubricant": VG10 | {"heat_balance": True}}
    assembly = assemble(*default_sleeve(), **changes)
    (row,) = assembly.solve().to_dict("records")
    strain, lever = 11.5e-6 * (10 + row["temperature_rise"]), 0.069 - 0.095 * math.tan(CONE)
    efficiency = 15e-6 / (assembly.rows[0]["draw"] * math.tan(CONE))
    assert row["thermal_closure"] == approx(strain * lever * efficiency, rel=0.1)
    assert row["sleeve_stress"] > 1.3 * assembly.rows[0]["sleeve_stress"]


def test_the_extreme_closures_take_in_the_edges_of_the_lands():
    """The reference is the radial displacement of the mesh's own nodes on the lands."""
    sleeve, body = default_sleeve()
    assembly = assemble(sleeve, body)
    moved = body.displacement(assembly.adjustments[0].tightening.loads).reshape(-1, 3)
    nodes = np.unique(body.solid.faces["bore"])
    radius = np.hypot(*body.solid.nodes[nodes, :2].T)
    inward = -np.vecdot(moved[nodes, :2], body.solid.nodes[nodes, :2]) / radius
    inward = inward[radius < sleeve.layout.radius * (1 + 1e-6)]
    assert assembly.rows[0]["least_closure"] == approx(inward.min(), abs=0.01e-6)
    assert assembly.rows[0]["greatest_closure"] == approx(inward.max(), abs=0.01e-6)
