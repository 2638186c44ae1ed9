"""Count how often the warning `shallow_recess` misses a row whose error exceeds the aim.

    ./run python -m benchmarks.shallow_check [BEARINGS]

Seeded random bearings are solved with one pressure in each recess, and again with a feed hole.
"""

import sys

import numpy as np
import pandas as pd

from hydrospindle.model.accuracy import ACCURACIES
from tests.helpers import matrix, solve_one
from tests.layouts import random_layout

# The hole's diameter is this fraction of the journal's.
HOLE = 0.03


def check_bearing(seed: int) -> dict:
    """Return a bearing's error, and whether it is warned of. Its depth is 10 to 160 clearances."""
    bearing, points = random_layout(seed)
    bearing |= {"cavitation": "none", "inertia": False, "turbulence": False, "points": points}
    diameter, clearance = (float(bearing[key].split()[0]) for key in ("diameter", "clearance"))
    depth = f"{clearance * 10 * 2 ** (seed % 5)} um"
    groups = [
        {key: value for key, value in group.items() if key != "feed_diameter"} | {"depth": depth}
        for group in bearing["recesses"]
    ]
    holes = [group | {"feed_diameter": f"{HOLE * diameter} mm"} for group in groups]
    uniform, resolved = (
        solve_one(refinement=0.7, **bearing | {"recesses": each}) for each in (groups, holes)
    )
    if not uniform["status"] == resolved["status"] == "ok":
        return {}
    pairs = [(matrix(uniform, k)[:2, :2], matrix(resolved, k)[:2, :2]) for k in "kc"]
    pairs.append((uniform["flow"], resolved["flow"]))
    errors = [np.abs(a - b).max() / np.abs(b).max() for a, b in pairs]
    return {
        "floor": "dished" if any(group.get("floor") == "dished" for group in groups) else "flat",
        "error": max(errors),
        "warned": "shallow_recess" in uniform["warnings"],
    }


if __name__ == "__main__":
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100
    rows = pd.DataFrame(filter(None, map(check_bearing, range(count))))
    aim = ACCURACIES["normal"].aim
    beyond = rows["error"] > aim
    counts = {"rows": 1, "beyond the aim": beyond, "of those, unwarned": beyond & ~rows["warned"]}
    counts["warned needlessly"] = ~beyond & rows["warned"]
    print(rows.assign(**counts).groupby("floor")[list(counts)].sum())
    worst = rows["error"][~rows["warned"]].max()
    print(f"The worst unwarned row has {worst / aim:.2f} times the aim.")
