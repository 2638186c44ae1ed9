"""Time long sweeps of the default bearing and of a plain one beside ROSS, on one core.

    ./run python benchmarks/sweeps.py ROSS_PYTHON

ROSS_PYTHON is the interpreter of an environment with ross-rotordynamics 3.2.0 (Python 3.13).
"One more point" is the difference between a sweep of 1,000 and one of 200 over the same ranges,
divided by 800. ROSS is timed again for each case, because the machine's speed drifts.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

os.environ |= dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})

import numpy as np
import pandas as pd
import yaml
from measure import ROOT, measure, ross_plain

import hydrospindle

ROUNDS, LONG, SHORT = 3, 1000, 200
# The columns of each pattern are compared with the largest of them in their row.
KINDS = ("k_[xy]{2}", "c_[xy]{2}", "k_t.t.", "c_t.t.", "flow", "friction_power", "min_film")
WARM = {"viscosity": None, "grade": "ISO VG 10", "temperature": "38 degC", "heat_balance": True}
PLAIN = {
    "diameter": "100 mm",
    "length": "100 mm",
    "clearance": "100 um",
    "grooves": {"angle": "20 deg", "count": 2, "first_at": "0 deg"},
    "cavitation": "reynolds",
}


def span(first: str, last: str, count: int) -> dict:
    """Return a study's range of values."""
    return {"from": first, "to": last, "count": count}


def in_sleeve(count: int) -> dict:
    """Return so many points over the ranges of the default study."""
    speeds = span("0 rpm", "1200 rpm", 20 if count == LONG else 8)
    loads = {"y": span("0 N", "-1500 N", 10 if count == LONG else 5)}
    return {"speed": speeds, "closure": span("0 um", "20 um", 5), "load": loads}


def plain_study(count: int) -> hydrospindle.Study:
    """Write a plain bearing with so many points around that of ROSS to plain.yaml, and load it."""
    points = {
        "speed": span("1500 rpm", "6000 rpm", 40 if count == LONG else 20),
        "load": {"y": span("-4 kN", "-16 kN", 25 if count == LONG else 10)},
    }
    study = {"format": 1, "name": "plain", "bearings": {"front": PLAIN | {"points": points}}}
    study["lubricant"] = {"viscosity": "20 mPa*s", "density": "870 kg/m^3"}
    Path("plain.yaml").write_text(yaml.safe_dump(study), encoding="utf-8")
    return hydrospindle.load_study("plain.yaml")


def ross_point() -> float:
    """Return the best time of a point in ROSS, in s."""
    return min(each["seconds"] for each in ross_plain(sys.argv[1]).values())


def report_speed(name: str, seconds: dict[int, list[float]], ross: float) -> None:
    """Print the cost of one more point, from the best times of both sweeps."""
    each = (min(seconds[LONG]) - min(seconds[SHORT])) / (LONG - SHORT)
    print(
        f"{name}: {LONG:,} points in {min(seconds[LONG]):.1f} s; one more point in"
        f" {each * 1e3:.1f} ms, {ross / each:.1f} times as fast as ROSS's {ross * 1e3:.0f} ms"
    )


def report_errors(study: hydrospindle.Study, found: pd.DataFrame) -> None:
    """Solve every point of a sweep with the full model, and print how far the rows differ."""
    blocks = [
        {
            "speed": f"{row.speed_rpm!r} rpm",
            "closure": f"{row.closure * 1e6:.6g} um",
            "load": {"y": f"{row.load_y!r} N"},
        }
        for row in found.itertuples()
    ]
    # A sweep of under 100 points is solved in full.
    parts = (blocks[start : start + 50] for start in range(0, len(blocks), 50))
    studies = (study.changed({"bearings": {"front": {"points": part}}}) for part in parts)
    exact = pd.concat([each.solve() for each in studies], ignore_index=True)
    worst = {}
    for kind in KINDS:
        ours, theirs = (rows.filter(regex=f"^{kind}$") for rows in (found, exact))
        worst[kind] = ((ours - theirs).abs().max(axis=1) / (theirs.abs().max(axis=1) + 1e-30)).max()
    words = ["status", "warnings"]
    differ = (found[words].fillna("") != exact[words].fillna("")).any(axis=1)
    print(
        f"  {int(found['reduced'].sum())} reduced, {(exact['cavitated'] > 0).sum()} with a cavity;"
        f" within {100 * max(worst.values()):.3f} % of the full model, at worst in"
        f" {max(worst, key=worst.get)}; {differ.sum()} differ in status or warnings"
    )
    for row in np.flatnonzero(differ):
        print(
            f"    row {row + 1}: {list(found.loc[row, words])}, not {list(exact.loc[row, words])}"
        )


def time_default_bearing(name: str, study: hydrospindle.Study) -> None:
    """Time a bearing through the Python interface, once its sleeve is solved and adjusted."""
    study.solve()
    seconds: dict[int, list[float]] = {SHORT: [], LONG: []}
    for count in [SHORT, LONG] * ROUNDS:
        started = time.perf_counter()
        rows = study.solve(**in_sleeve(count))
        seconds[count].append(time.perf_counter() - started)
    report_speed(name, seconds, ross_point())
    report_errors(study, rows)


def time_plain_bearing() -> None:
    """Time the plain bearing through `hydrospindle run`, with its exports and its report."""
    seconds: dict[int, list[float]] = {SHORT: [], LONG: []}
    for number, count in enumerate([SHORT, LONG] * ROUNDS):
        study, out = plain_study(count), f"results-{number}"
        command = ["hydrospindle", "run", "plain.yaml", "--out", out, "--cores", 1]
        seconds[count].append(measure(command, Path.cwd()).seconds)
    report_speed("plain bearing, through the workflow", seconds, ross_point())
    report_errors(study, pd.read_csv(f"{out}/plain/bearings/front/points.csv"))


with tempfile.TemporaryDirectory() as temporary:
    os.chdir(temporary)
    grinder = hydrospindle.load_study(ROOT / "configs/grinder.yaml")
    time_default_bearing("default bearing", grinder)
    time_default_bearing("with a heat balance", grinder.changed({"lubricant": WARM}))
    time_plain_bearing()
