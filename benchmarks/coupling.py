"""Time the condensation of the default sleeve on one core and on two, and then a coupled point.

    ./run python benchmarks/coupling.py

The point is compared with one in a rigid bore, and with one solve of the whole ring, which takes
13 GB of memory.
"""

import os
import tempfile
import time
from pathlib import Path

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")

import numpy as np
import pandas as pd
from measure import ROOT, measure

from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.operating import solve_point
from hydrospindle.solvers.film.sweep import solve_points
from tests.helpers import vector
from tests.sleeves import assemble, default_sleeve, film_in, mirrored_ring, solve_whole_ring

condensing = {}
for cores in (1, 2) * 2:
    with tempfile.TemporaryDirectory() as folder:
        command = ["snakemake", "solve_sleeve", "-s", ROOT / "workflow/Snakefile", "--cores", cores]
        cost = measure(command, Path(folder))
        (log,) = Path(folder).glob("results/.shared/solve_sleeve/*/logs/*.tsv")
        seconds = pd.read_csv(log, sep="\t")["s"].item()
    condensing[cores] = min(seconds, condensing.get(cores, np.inf))
    print(f"condensing with --cores {cores}: {seconds:.1f} s, {cost.gigabytes:.2f} GB")
print(f"two cores are {condensing[1] / condensing[2]:.2f} times as fast as one")

sleeve, body = default_sleeve(1.0)
loads = [vector(100 * i, -500 * i, "N") for i in range(5)]
points = {"speed": ["0 rpm", "600 rpm", "1200 rpm"], "closure": "20 um", "load": loads}
assembly = assemble(sleeve, body, 0.12, 1.0, points=points, cavitation="mass_conserving")
film, gap, points = assembly.bore.film, assembly.bore.gap, assembly.section.all_points
seconds = {}
for name, bore in (("rigid", Bore(film, gap)), ("coupled", assembly.bore)) * 3:
    started = time.perf_counter()
    assert solve_points(bore, points, reduce=False).solved.all()
    seconds[name] = min((time.perf_counter() - started) / len(points), seconds.get(name, np.inf))
print(
    f"a point: rigid {seconds['rigid'] * 1e3:.0f} ms, coupled {seconds['coupled'] * 1e3:.0f} ms,"
    f" {seconds['coupled'] / seconds['rigid']:.1f} times as much"
)

solution = solve_point(assembly.bore.journal(20e-6), points[-1])
ring, started = mirrored_ring(body.solid, 5), time.perf_counter()
shapes, gaps = solve_whole_ring(ring, sleeve, assembly, solution, 1.0)
spent, alone = time.perf_counter() - started, film_in(assembly, shapes, solution)
stiffness = solution.rigid_coefficients[0][:2, :2]
print(
    f"the whole ring, {ring.nodes.size:,} unknowns: {spent:.0f} s, or"
    f" {spent / seconds['coupled']:.0f} coupled points; the film in its bore differs by"
    f" {100 * np.hypot(*(alone.force - solution.force)[:2]) / np.hypot(*solution.force[:2]):.3f} %"
    f" in force, {100 * abs(alone.flow / solution.flow - 1):.3f} % in flow and"
    f" {100 * np.abs(alone.stiffness[:2, :2] - stiffness).max() / stiffness.max():.3f} % in"
    f" stiffness; its pressed bands lie within {np.abs(gaps).max() * 1e9:.0f} nm of the seat"
)
