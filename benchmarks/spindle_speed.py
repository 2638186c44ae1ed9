"""Time orbits and Campbell diagrams on one core, the latter beside ROSS.

    ./run python benchmarks/spindle_speed.py ROSS_PYTHON

ROSS_PYTHON is the interpreter of an environment with ross-rotordynamics 3.2.0 (Python 3.13).
"""

import os
import sys
import time

os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import numpy as np

from hydrospindle.analysis.spindle import SpindleSolution, solve_spindle
from tests.spindles import IN_FILMS, SHARED_ROTOR, ask_ross, load_spindle, simulation_of

EXCITED = IN_FILMS | {
    "cutting_force": {"y": "-1 kN"},
    "cutting_scatter": {"x": "50 N", "y": "100 N", "to": "200 Hz"},
    "unbalance": {"at": "560 mm", "amount": "60000 g*mm"},
}
LOBES = {"harmonics": [{"order": 2, "amplitude": "1 um"}, {"order": 4, "amplitude": "0.3 um"}]}


def orbit(turns: int, reduce: bool) -> tuple[float, np.ndarray, float]:
    """Return the time in s, with statics and training, the path, and the minimum film in m."""
    ripple = {"amplitude": "5 %", "frequency": "96 Hz"}
    given = EXCITED | {"orbit": {"revolutions": turns, "pump_ripple": ripple}}
    spindle = load_spindle(given, 1.0, journal_errors=LOBES, cavitation="mass_conserving")
    started = time.perf_counter()
    found = simulation_of(*spindle)[1].run(reduce)
    return time.perf_counter() - started, found.nose[:, :2], found.min_film


seconds, _, film = orbit(100, True)
print(f"100 turns in two bearings: {seconds:.1f} s; the film thins to {1e6 * film:.1f} of 40 um")
(fast, ours, _), (slow, exact, _) = orbit(5, True), orbit(5, False)
error = np.abs(ours - exact).max() / np.abs(exact - exact.mean(axis=0)).max()
print(f"5 turns: {fast:.1f} s against {slow:.1f} s by the full film; off by {100 * error:.3f} %")

speeds = np.linspace(0, 2000, 50)
theirs = ask_ross(sys.argv[1], speeds)
print(f"Campbell diagram of 50 speeds, ROSS: {theirs['seconds']:.2f} s")
for what, given, solve in (
    (
        "the same rotor's modes",
        SHARED_ROTOR,
        lambda s, case: SpindleSolution(s, case).dynamics.modes,
    ),
    ("all its tables", SHARED_ROTOR, lambda s, case: solve_spindle(s, case, None, False)),
    ("modes on two films", IN_FILMS, lambda s, case: SpindleSolution(s, case).dynamics.modes),
):
    top = 2000 if given is SHARED_ROTOR else 300
    started = time.perf_counter()
    section, spindle = load_spindle(
        given | {"speed": {"from": "0 rpm", "to": f"{top} rad/s", "count": 50}}, 1.0
    )
    found = [solve(spindle, case) for case in section.cases]
    seconds = time.perf_counter() - started
    print(f"  {what}: {seconds:.2f} s, {theirs['seconds'] / seconds:.1f} times as fast")
    if what.startswith("the same"):
        ends = [[mode.root.imag / (2 * np.pi) for mode in found[i][:4]] for i in (0, -1)]
        print(f"    off by {100 * np.abs(np.divide(ends, theirs['frequencies']) - 1).max():.3f} %")
