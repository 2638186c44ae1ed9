"""Time the film solver beside ROSS, on one core and in one run.

    ./run python benchmarks/film_speed.py ROSS_PYTHON

ROSS_PYTHON is the interpreter of an environment with ross-rotordynamics 3.2.0 (Python 3.13).
"""

import math
import os
import sys
import tempfile
import time
from pathlib import Path

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import numpy as np
import pandas as pd
from measure import Cost, measure, ross_plain

from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.oil import Oil
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.film.sweep import solve_points
from hydrospindle.study.load import parse_study

SPEED, CLEARANCE = 100 * math.pi, 1e-4
# Each length in m has its load W in N, and then the converged k c / W and c c omega / W twice: in
# our convention, and in that of ROSS, which leaves the unloaded pad empty.
PLAIN = {
    0.1: (
        10638,
        [1.567, 0.821, -3.582, 2.167, 2.244, -1.924, -1.924, 7.388],
        [1.533, 0.792, -3.564, 2.191, 2.165, -1.870, -1.870, 7.370],
    ),
    0.05: (
        2155,
        [1.772, 0.806, -3.713, 2.647, 2.456, -1.982, -1.982, 6.989],
        [1.724, 0.769, -3.686, 2.677, 2.348, -1.912, -1.912, 6.969],
    ),
}
SWEEP = """
format: 1
name: sweep
lubricant: {viscosity: 10.8 mPa*s, density: 870 kg/m^3}
bearings:
  front:
    diameter: 100 mm
    length: 70 mm
    clearance: 40 um
    recesses: {count: 5, angle: 60 deg, length: 56 mm, depth: 2 mm, first_at: 90 deg}
    grooves: {angle: 4.5 deg}
    supply: {pressure: 2 MPa, restrictor: capillary, pressure_ratio: 0.5, sized_at_closure: 15 um}
    points:
      speed: {from: 0 rpm, to: 2000 rpm, count: SPEEDS}
      closure: {from: 0 um, to: 20 um, count: 20}
      load: LOADS
""".replace("LOADS", str([{"x": f"{100 * i} N", "y": f"{-250 * i} N"} for i in range(10)]))


def worst(found: object, expected: list[float]) -> str:
    """Return the largest relative error of any coefficient, as text."""
    return f"{100 * np.abs(np.ravel(found) / expected - 1).max():.2f} %"


def plain_case(length: float, refinement: float) -> tuple[float, float, object]:
    """Return the best times in s to set up the film and to solve it, and the coefficients."""
    layout, load = (
        FilmLayout.of_pads(PadLayout(0.1, length, 2, groove_angle=math.radians(20))),
        PLAIN[length][0],
    )
    bearing = Bearing(layout, Oil(0.02, 870), first_pad_at=math.pi / 2, cavitation="reynolds")
    setting_up, solving = [], []
    for _ in range(8):
        started = time.perf_counter()
        film = Film.of(bearing, FilmSpace(layout, mesh_film(layout, refinement=refinement)))
        setting_up.append(time.perf_counter() - started)
    for _ in range(30):
        started = time.perf_counter()
        journal = Journal(film, GapFunction(layout.as_pads, CLEARANCE), 0.0)
        solution = solve_point(journal, Point(SPEED, load=(0, -load)))
        coefficients = np.array([solution.stiffness[:2, :2], SPEED * solution.damping[:2, :2]])
        solving.append(time.perf_counter() - started)
    return min(setting_up), min(solving), coefficients * CLEARANCE / load


def run_sweep(count: int) -> tuple[Cost, float, float, float]:
    """Return a sweep's cost, its report's size in MB, its reduced fraction and its worst error."""
    with tempfile.TemporaryDirectory() as temporary:
        folder, text = Path(temporary), SWEEP.replace("SPEEDS", str(count // 200))
        (folder / "sweep.yaml").write_text(text)
        cost = measure(["hydrospindle", "run", "sweep.yaml", "--cores", 1], folder)
        table = pd.read_csv(folder / "results/sweep/bearings/front/points.csv")
        megabytes = (folder / "results/sweep/report.html").stat().st_size / 1e6

    study = parse_study(text)
    section, rows = study.bearings["front"], np.random.default_rng(0).choice(count, 40)
    bearing = section.bearing(study.lubricant.oil)
    film = Film.of(bearing, FilmSpace(bearing.layout, mesh_film(bearing.layout, refinement=1.6)))
    gap = GapFunction(section.pad_layout, section.radial_clearance, bearing.first_pad_at)
    exact = solve_points(Bore(film, gap), [section.all_points[row] for row in rows], reduce=False)
    errors = []
    for letter, matrix in (("k", exact.stiffness), ("c", exact.damping)):
        found = table.filter(regex=f"^{letter}_").to_numpy()[rows].reshape(-1, 4, 4)
        for part in (np.s_[:, :2, :2], np.s_[:, 2:, 2:]):
            errors += [*np.abs(found - matrix)[part].max((1, 2)) / np.abs(matrix[part]).max((1, 2))]
    return cost, megabytes, table["reduced"].mean(), max(errors)


ross = ross_plain(sys.argv[1])
for length, (_, ours, theirs) in PLAIN.items():
    seconds = ross[length]["seconds"]
    error = worst(ross[length]["coefficients"], theirs)
    print(f"L/D = {length * 10:g}: ROSS {seconds * 1e3:.1f} ms, worst {error}")
    for name in ("draft", "normal"):
        setting_up, solving, found = plain_case(length, ACCURACIES[name].film)
        print(
            f"  {name}: {solving * 1e3:.1f} ms, {seconds / solving:.1f} times faster, worst"
            f" {worst(found, ours)}; meshing and set-up {setting_up * 1e3:.0f} ms, once"
        )

peer, earlier = min(each["seconds"] for each in ross.values()), None
for count in (1_000, 20_000, 60_000, 100_000):
    cost, megabytes, reduced, error = run_sweep(count)
    print(
        f"{count:,} points: {cost.seconds:.1f} s, largest job {cost.largest_gigabytes:.2f} GB,"
        f" report {megabytes:.1f} MB, {100 * reduced:.1f} % reduced,"
        f" within {100 * error:.3f} % of the full model on a finer mesh"
    )
    if earlier:
        each = (cost.seconds - earlier[1]) / (count - earlier[0])
        print(f"  one more point: {each * 1e3:.2f} ms, {peer / each:.0f} times faster than ROSS")
    earlier = earlier or (count, cost.seconds)
