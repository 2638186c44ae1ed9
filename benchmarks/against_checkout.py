"""Time ordinary solves through the Python interface, here and in another checkout, on one core.

    ./run python benchmarks/against_checkout.py FOLDER

The two take turns in fresh processes, and each case counts with its best time.
"""

import json
import sys
import time
from pathlib import Path

from measure import ROOT, in_checkout

ROUNDS = 5
RIGID = {"bearings": {"front": {"sleeve": None}}}
PLAIN = {"recesses": None, "supply": None, "sleeve": None, "cavitation": "reynolds"}
PLAIN["grooves"] = {"angle": "20 deg", "count": 2, "first_at": "0 deg"}
COLD = {"lubricant": {"heat_balance": False}}


def loads(count: int) -> dict:
    """Return a block of so many points, from no load to 1.5 kN."""
    return {"speed": "1000 rpm", "load": {"y": {"from": "-10 N", "to": "-1.5 kN", "count": count}}}


def time_cases() -> dict[str, float]:
    """Return the seconds that each case takes with the hydrospindle that this process imports."""
    import hydrospindle

    configs = Path(hydrospindle.__file__).parents[1] / "configs"
    grinder, spindle = (
        hydrospindle.load_study(configs / f"{n}.yaml") for n in ("grinder", "spindle")
    )
    axial = {"speed": "3000 rpm", "load": {"from": "0 N", "to": "9 kN", "count": 40}}
    cases = {
        "five pads, 20 points": lambda: grinder.changed(RIGID).solve(**loads(20)),
        "five pads, 2,000 points": lambda: grinder.changed(RIGID).solve(**loads(2000)),
        "plain, 20 points": lambda: grinder.changed({"bearings": {"front": PLAIN}}).solve(
            **loads(20)
        ),
        "ellipses with heat, 4 points": lambda: spindle.solve("rear", **loads(4)),
        "ring thrust, 40 points": lambda: spindle.changed(COLD).solve("thrust", **axial),
        "ring thrust with heat, 40 points": lambda: spindle.solve("thrust", **axial),
        "spindle, 3 speeds": spindle.changed({"accuracy": "draft"}).solve_spindle,
    }
    grinder.changed(RIGID).solve(**loads(2))
    seconds = {}
    for name, case in cases.items():
        started = time.perf_counter()
        case()
        seconds[name] = time.perf_counter() - started
    return seconds


if __name__ == "__main__":
    if len(sys.argv) == 1:
        print(json.dumps(time_cases()))
    else:
        checkouts = ROOT, Path(sys.argv[1])
        rounds = [[in_checkout(each, __file__) for each in checkouts] for _ in range(ROUNDS)]
        for name in rounds[0][0]:
            ours, theirs = (min(each[side][name] for each in rounds) for side in (0, 1))
            print(f"{name:<34} {ours:5.2f} s against {theirs:5.2f} s: {theirs / ours:.2f} as fast")
