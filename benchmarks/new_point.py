"""Time one new point of the default bearing on one core, here and in another checkout.

    ./run python benchmarks/new_point.py FOLDER

Each point is a call of the Python interface, on a study whose sleeve is already solved. FOLDER is
a checkout of an earlier version, such as the first release, 18e4e6b.
"""

import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parents[1]
POINTS = 30


def time_points() -> dict[str, list[float]]:
    """Return the seconds of each call, with the hydrospindle that this process imports."""
    import hydrospindle

    study = hydrospindle.load_study(ROOT / "configs/grinder.yaml")
    study.solve()
    random, seconds = np.random.default_rng(0), {}
    closures = {"a new closure": random.uniform(0, 20, POINTS), "the same closure": [15] * POINTS}
    for name, values in closures.items():
        seconds[name] = []
        for closure in values:
            speed, load = f"{random.uniform(0, 1200)} rpm", f"{random.uniform(-1500, 0)} N"
            started = time.perf_counter()
            rows = study.solve(speed=speed, closure=f"{closure} um", load={"y": load})
            seconds[name].append(time.perf_counter() - started)
            assert list(rows["status"]) == ["ok"]
    return seconds


def in_checkout(folder: Path) -> dict[str, list[float]]:
    """Return the times of the code in this folder."""
    variables = {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, "-P", __file__], env=os.environ | variables)
    return json.loads(printed.splitlines()[-1])


if len(sys.argv) == 1:
    print(json.dumps(time_points()))
else:
    here, there = in_checkout(ROOT), in_checkout(Path(sys.argv[1]).resolve())
    for name in here:
        ours, theirs = (1e3 * np.median(each[name]) for each in (here, there))
        print(
            f"{name}: a median of {ours:.0f} ms against {theirs:.0f} ms, {theirs / ours:.1f} times"
            f" as fast; the slowest took {1e3 * max(here[name]):.0f} ms"
        )
