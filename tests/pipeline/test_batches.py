"""Splitting a sweep: every point once, the cores filled, and solved batches kept."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrospindle.model.bearing import Point
from hydrospindle.model.sampling import CHAIN
from hydrospindle.pipeline import batches
from hydrospindle.pipeline.batches import Sweep
from hydrospindle.pipeline.planning import make_job
from hydrospindle.pipeline.steps.film import SavedModel, solve_film
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.sweep import solve_points
from hydrospindle.study.load import parse_study
from hydrospindle.study.specs import film_spec
from tests.helpers import close, make_film, study_text

PLACE = {"study": "test", "bearing": "front"}


def sweep(reducible=True, basis=1, closures=None):
    """A sweep whose batches are of a bearing that `basis` stands for."""
    model = SavedModel("front", str(basis), film_spec(parse_study(study_text()), "front"))

    def batch(points, start, stop):
        return make_job(solve_film(model, points, start, stop), PLACE, named_by_digest="batch")

    return Sweep(batch, reducible, closures)


def split(sweep, points, root, slots):
    return batches.split(sweep, points, root, "test/bearings/front", slots)


def grid(speeds, loads, closure=0.0):
    return [Point(float(s), closure, load=(0.0, float(w))) for s in speeds for w in loads]


def points_of(job):
    settings = json.loads(job.settings)
    points = settings["points"][settings["start"] : settings["stop"]]
    return [Point(speed, closure, tuple(load)) for speed, closure, load, *_ in points]


def record(jobs, root):
    for job in jobs:
        settings = root / job.folder / f"work/settings/{job.name}.{job.digest}.1.json"
        for path in (settings, root / job.receipt_file):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(job.file_text())


VALUES = st.lists(st.integers(0, 40), min_size=1, max_size=30)


@settings(max_examples=40)
@given(
    st.lists(st.tuples(VALUES, VALUES, st.integers(1, 8)), min_size=2, max_size=4), st.booleans()
)
def test_after_any_edits_each_row_is_its_point_and_none_is_solved_twice(
    tmp_path_factory, edits, reducible
):
    work, solved = tmp_path_factory.mktemp("work"), {}
    for speeds, loads, slots in edits:
        points = grid(speeds, loads)
        jobs, rows = split(sweep(reducible), points, work, slots)
        joined = [point for job in jobs for point in points_of(job)]
        assert [joined[row] for row in rows] == points
        new = [point for job in jobs if job.name not in solved for point in points_of(job)]
        assert sorted(new, key=str) == sorted(set(points).difference(*solved.values()), key=str)
        record(jobs, work)
        solved |= {job.name: points_of(job) for job in jobs}
        again, same_rows = split(sweep(reducible), points, work, 3)
        assert ([job.name for job in again], same_rows) == ([job.name for job in jobs], rows)


@pytest.mark.parametrize(
    ("reducible", "count", "jobs_made"),
    [(True, 100, 1), (True, 30_000, 8), (False, 60, 2), (False, 3000, 16)],
)
def test_long_sweeps_fill_eight_cores(tmp_path, reducible, count, jobs_made):
    jobs, _ = split(sweep(reducible), grid(range(count), [1]), tmp_path, 8)
    assert len(jobs) == jobs_made
    # A long sweep is cut only where the solver starts anew.
    assert np.ptp([len(points_of(job)) for job in jobs]) <= (2 * CHAIN if count > 100 else 1)


def test_a_batch_of_another_bearing_or_a_lost_closure_or_a_cut_file_is_not_kept(tmp_path):
    points = grid([1], [1]) + grid([1], [1], closure=1e-5)
    (job,), _ = split(sweep(), points, tmp_path, 1)
    record([job], tmp_path)
    assert split(sweep(), points[:1], tmp_path, 1)[0][0].name == job.name
    assert split(sweep(basis=2), points, tmp_path, 1)[0][0].name != job.name
    assert split(sweep(closures={0.0}), points[:1], tmp_path, 1)[0][0].name != job.name
    next(tmp_path.rglob("settings/*")).write_text(job.file_text()[:50])
    assert split(sweep(), points[:1], tmp_path, 1)[0][0].name != job.name


def test_the_reduced_model_gives_the_same_rows_on_any_number_of_cores():
    loads = {"y": {"from": "0 N", "to": "-2 kN", "count": 150}}
    section, film, gap = make_film(0.65, points__load=loads)
    whole = solve_points(Bore(film, gap), section.all_points)
    half = solve_points(Bore(film, gap), section.all_points, part=slice(75, 150))
    assert list(half.reduced) == [False] * 75 + [True] * 75
    assert close(half.stiffness[75:], whole.stiffness[75:], 1e-9)
