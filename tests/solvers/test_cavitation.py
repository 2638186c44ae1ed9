"""The four cavitation models, and starved recesses."""

import numpy as np
import pytest
from pytest import approx

from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from tests.helpers import (
    FORCES,
    PLAIN,
    VISCOSITY,
    close,
    make_film,
    matrix,
    recess_pressures,
    solve,
    solve_gap,
    solve_one,
    vector,
)

MODELS = ["none", "half_sommerfeld", "reynolds", "mass_conserving"]
FEED_LINE = PLAIN | {"grooves": {"angle": "0 deg", "count": 1, "first_at": "180 deg"}}
STARVING = {"grooves": None, "points": {"speed": "6000 rpm", "position": vector(24, 0, "um")}}


def test_all_four_agree_where_no_pressure_is_negative():
    full, *others = (solve_one(cavitation=model, refinement=0.6) for model in MODELS)
    for row in others:
        assert row["warnings"] == ""
        assert [row["x"], row["y"], row["flow"]] == approx(
            [full["x"], full["y"], full["flow"]], rel=1e-6
        )
        assert close(matrix(row, "k"), matrix(full, "k"), 1e-4)


def test_half_sommerfeld_is_ocvirks_short_bearing():
    e, length = 0.6, 0.002
    points = {"speed": "100 rad/s", "position": vector(40 * e, 0, "um")}
    row = solve_one(
        **PLAIN, length="2 mm", cavitation="half_sommerfeld", refinement=0.5, points=points
    )
    scale = VISCOSITY * 100 * 0.05 * length**3 / 40e-6**2
    assert row["force_x"] == approx(-scale * e**2 / (1 - e**2) ** 2, rel=3e-3)
    assert row["force_y"] == approx(scale * np.pi * e / (4 * (1 - e**2) ** 1.5), rel=3e-3)
    assert row["k_xx"] == approx(scale / 40e-6 * 2 * e * (1 + e**2) / (1 - e**2) ** 3, rel=3e-3)
    assert (row["min_pressure"], row["cavitated"]) == (0, approx(0.5, abs=0.02))


def test_mass_conserving_is_reynolds_when_the_cavity_ends_at_the_feed():
    points = {"speed": "2000 rpm", "position": vector(24, 0, "um")}
    first, second = (
        solve_one(**FEED_LINE, cavitation=model, points=points) for model in MODELS[2:]
    )
    assert close(second[FORCES].to_numpy(float), first[FORCES].to_numpy(float), 1e-4)
    assert second["friction_power"] < 0.9 * first["friction_power"]


@pytest.mark.parametrize("model", MODELS[1:])
def test_stiffness_is_the_slope_of_the_force_over_many_nodes_of_the_outline(model):
    """Integrated along a path, the stiffness must give the change of the force."""
    grooves = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}
    path = np.linspace([12, -16], [22, -10], 9)
    points = {"speed": "2000 rpm", "position": [vector(*place, "um") for place in path]}
    rows = solve(**PLAIN | {"grooves": grooves}, cavitation=model, points=points)
    slopes = np.array(
        [matrix(row, "k")[:2, :2] @ (path[1] - path[0]) * 1e-6 for _, row in rows.iterrows()]
    )
    simpson = np.array([1, 4, 2, 4, 2, 4, 2, 4, 1]) / 3
    forces = rows[FORCES[:2]].to_numpy()
    assert close(simpson @ slopes, forces[0] - forces[-1], 3e-3)


@pytest.mark.parametrize("shape", ["rectangular", "elliptical"])
def test_a_starved_recess_passes_all_that_its_restrictor_can(shape):
    """At zero pressure, a capillary sized for a ratio of 1/2 passes twice its design flow."""
    changes = {"cavitation": None, "refinement": 0.6, "recesses__shape": shape, "grooves": None}
    design = solve_one(**changes, points={"speed": "0 rpm"})["flow"] / 5
    row = solve_one(**changes | STARVING)
    pressures = recess_pressures(row)
    assert row["status"] == "ok"
    assert "starved_recess" in row["warnings"]
    assert pressures.min() == 0
    assert row["flow"] == approx(design * ((2e6 - pressures) / 1e6).sum(), rel=1e-8)


@pytest.mark.parametrize("model", MODELS[1:3])
def test_the_other_models_cannot_starve_a_recess_and_say_so(model):
    assert solve_one(cavitation=model, refinement=0.6, **STARVING)["status"] == "starved"


def test_oil_is_conserved_through_the_cavity():
    """All that the restrictors pass leaves at the ends, measured from the pressure's slope."""
    _, film, gap = make_film(cavitation=None, grooves=None)
    journal = Journal(film, gap, 0.0)
    (state,) = journal.solve(np.array([24e-6, 0]), journal.conditions(600.0)).states
    print(state.end_leakage / state.recess_flow.sum() - 1)
    assert state.cavitated > 0.2
    assert state.end_leakage == approx(state.recess_flow.sum(), rel=5e-3)
    fill = 1 - film.space.value @ state.void_thickness / state.gap
    assert fill[film.space.on_land].min() > 0


def test_a_rotating_observer_ties_damping_to_stiffness():
    """In a round, plain bore, whirling at half the speed cancels the wedge: no force is left."""
    _, film, _ = make_film(**PLAIN, cavitation="reynolds")
    position = np.array([20e-6, 0])
    state = solve_gap(film, 40e-6 - position @ film.motions.values[:2], 200.0)
    assert close(
        FilmSolution(None, (state,)).damping[:2, :2] @ [0, 100 * position[0]], state.force[:2], 2e-3
    )
