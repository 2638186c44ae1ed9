"""Time one new point of the default bearing on one core, here and in another checkout.

    ./run python benchmarks/new_point.py FOLDER

Each point is a call of the Python interface, on a study whose sleeve is already solved. FOLDER is
a checkout of an earlier version, such as the first release, 18e4e6b.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from measure import ROOT, in_checkout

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


if len(sys.argv) == 1:
    print(json.dumps(time_points()))
else:
    here, there = (in_checkout(each, __file__) for each in (ROOT, Path(sys.argv[1]).resolve()))
    for name in here:
        ours, theirs = (1e3 * np.median(each[name]) for each in (here, there))
        print(
            f"{name}: a median of {ours:.0f} ms against {theirs:.0f} ms, {theirs / ours:.1f} times"
            f" as fast; the slowest took {1e3 * max(here[name]):.0f} ms"
        )
