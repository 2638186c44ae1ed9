"""The reduced model against the full one."""

import numpy as np
import pytest

from hydrospindle.model.gap import GapFunction, SleeveTerm
from hydrospindle.model.lands import PadShape
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.reduced import iteration, training
from hydrospindle.solvers.film.sweep import disagreement, solve_points
from tests.helpers import make_film, vector

RANDOM = np.random.default_rng(7)
SWEEP = {
    "speed": {"from": "-1000 rpm", "to": "2000 rpm", "count": 4},
    "closure": ["0 um", "6 um", "12 um"],
    "load": [vector(*load, "N") for load in RANDOM.uniform(-1500, 1500, (10, 2))],
}
HELD = {
    "speed": ["0 rpm", "1500 rpm"],
    "position": [vector(*place, "um") for place in RANDOM.uniform(-10, 10, (20, 2))],
    "tilt": [vector(*tilt, "urad") for tilt in RANDOM.uniform(-150, 150, (3, 2))],
}


def compare(film, gap, points):
    found, exact = (
        solve_points(Bore(film, gap), points, reduce=reduce) for reduce in (True, False)
    )
    rows = np.flatnonzero(exact.solved)
    print(f"{found.reduced.mean():.2f} reduced, {100 * disagreement(found, exact, rows):.3f} %")
    assert list(found.status) == list(exact.status)
    assert disagreement(found, exact, rows) < 1.1e-3
    for name, share in (
        ("position", 1e-3),
        ("force", 1e-3),
        ("max_pressure", 5e-3),
        ("centred_ratio", 1e-3),
    ):
        ours, theirs = getattr(found, name)[rows], getattr(exact, name)[rows]
        assert np.abs(ours - theirs).max() < share * np.abs(theirs).max(), name
    return found


@pytest.mark.parametrize(
    "changes",
    [
        {"points": SWEEP},
        {"points": SWEEP, "grooves": None, "supply__restrictor": "orifice", "supply__retune": True},
        {
            "points": SWEEP,
            "supply__restrictor": "membrane",
            "supply__gain": 1,
            "supply__flow_factors": [1, 0.8, 1, 1.1, 1],
        },
        {
            "points": HELD,
            "supply__restrictor": "constant_flow",
            "bore_errors": {"harmonics": [{"order": 3, "amplitude": "2 um"}]},
        },
    ],
)
def test_it_gives_the_full_models_rows(changes):
    section, film, gap = make_film(refinement=0.5, **changes)
    assert compare(film, gap, section.all_points).reduced.mean() > 0.8


def test_it_follows_a_sleeves_shapes():
    section, film, gap = make_film(refinement=0.5, points=SWEEP)
    terms = [
        SleeveTerm(c, (PadShape(((-c, -0.1 * c), (0, 0), (0.15 * c, 4e3 * c**2))),), 0, 0)
        for c in section.closures
    ]
    gap = GapFunction(gap.layout, gap.clearance, gap.first_pad_at, sleeve=tuple(terms))
    assert compare(film, gap, section.all_points).reduced.mean() > 0.8


def test_cavitation_overload_and_contact_fall_back_to_the_full_model():
    loads = [vector(0, -load, "kN") for load in (*np.linspace(0, 7, 32), 400)]
    points = [
        {"speed": ["0 rpm", "1000 rpm", "12000 rpm"], "load": loads},
        {"speed": "0 rpm", "position": [vector(0, 50, "um"), vector(0, 37, "um")]},
    ]
    section, film, gap = make_film(refinement=0.4, cavitation=None, points=points)
    found = compare(film, gap, section.all_points)
    assert {"ok", "overload", "contact"} == set(found.status)
    assert (found.cavitated > 0.01).any()
    assert 0.5 < found.reduced.mean() < 1


@pytest.mark.parametrize("tolerance", [iteration.TOLERANCE, 10.0])
def test_a_poor_basis_is_caught_by_the_estimate_or_else_by_the_spot_checks(monkeypatch, tolerance):
    monkeypatch.setattr(training, "_LARGEST_BASIS", 0)
    monkeypatch.setattr(training, "_QUICK_TOLERANCE", 0.5)
    monkeypatch.setattr(iteration, "TOLERANCE", tolerance)
    section, film, gap = make_film(refinement=0.4, points=SWEEP)
    assert compare(film, gap, section.all_points).reduced.mean() < 0.5
