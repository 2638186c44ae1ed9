"""Time whole runs of the workflow on two cores, here and in another checkout.

    ./run python benchmarks/whole_runs.py FOLDER [CASE ...]

FOLDER is a checkout of an earlier version, such as the first release, 18e4e6b. The cases are
`small`, `default` and `search`. The two checkouts take turns, and each counts with its best time.
Both start with their forms and their byte code compiled.
"""

import os
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from measure import ROOT, Cost, measure

SMALL = """
format: 1
name: small
accuracy: draft
lubricant: {viscosity: 10 mPa*s, density: 870 kg/m^3}
bearings:
  front:
    diameter: 80 mm
    length: 70 mm
    clearance: 30 um
    recesses: {count: 4, angle: 70 deg, length: 56 mm, depth: 1.5 mm}
    grooves: {angle: 4.5 deg}
    supply: {pressure: 6 MPa, restrictor: capillary, pressure_ratio: 0.5}
    points: {speed: [0 rpm, 500 rpm, 1000 rpm], load: {y: -1 kN}}
"""
DEFAULT, SEARCH = (
    (ROOT / f"configs/{name}.yaml").read_text(encoding="utf-8")
    for name in ("grinder", "lathe-search")
)
# Each case has its number of rounds, and the studies that are run in one folder, one by one.
CASES = {
    "small": (4, {"three points in a rigid bore": SMALL}),
    "default": (
        2,
        {
            "default study": DEFAULT,
            "nothing changed": DEFAULT,
            "one speed changed": DEFAULT.replace("800 rpm", "900 rpm"),
        },
    ),
    "search": (1, {"lathe search": SEARCH}),
}


def run_in_turn(checkout: Path, studies: dict[str, str]) -> dict[str, Cost]:
    """Run the studies one after another in a new folder, with the code of this checkout."""
    os.environ["PYTHONPATH"] = str(checkout)
    command = ["snakemake", "--snakefile", checkout / "workflow/Snakefile", "--cores", 2]
    costs = {}
    with tempfile.TemporaryDirectory() as folder:
        for name, text in studies.items():
            Path(folder, "study.yaml").write_text(text, encoding="utf-8")
            costs[name] = measure([*command, "--config", "study=study.yaml"], Path(folder))
    return costs


os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
checkouts = ROOT, Path(sys.argv[1]).resolve()
for checkout in checkouts:
    run_in_turn(checkout, {"warming up": SMALL})
for case in sys.argv[2:] or CASES:
    rounds, studies = CASES[case]
    found = defaultdict(list)
    for checkout in checkouts * rounds:
        for name, cost in run_in_turn(checkout, studies).items():
            found[name, checkout].append(cost)
    for name in studies:
        ours, theirs = (min(found[name, checkout]) for checkout in checkouts)
        print(
            f"{name:<30}{ours.seconds:6.1f} s, {ours.gigabytes:.2f} GB against"
            f"{theirs.seconds:6.1f} s, {theirs.gigabytes:.2f} GB:"
            f" {theirs.seconds / ours.seconds:.2f} times as fast",
            flush=True,
        )
