"""Find the axial position of the sleeve's bands that leaves the adjusted bore without taper.

    ./run python examples/taper_free.py [FOLDER]

Both bands of the default sleeve slide along the axis together. Each trial is an ordinary study, so
a second run costs nothing. FOLDER, by default taper-free, gets the studies and their results.
"""

import subprocess
import sys
from functools import cache
from pathlib import Path

import pandas as pd
import yaml
from scipy.optimize import brentq

GRINDER = Path(__file__).resolve().parents[1] / "configs" / "grinder.yaml"
FOLDER = Path(sys.argv[1] if len(sys.argv) > 1 else "taper-free")


def write_study(shift: float, name: str, accuracy: str) -> Path:
    """Write the default study with its bands moved toward the nose by `shift`, in mm."""
    study = yaml.safe_load(GRINDER.read_text(encoding="utf-8")) | {
        "name": name,
        "accuracy": accuracy,
    }
    for band, start, end in (("rear_band", -27, -10), ("front_band", 13, 26)):
        ends = {"from": f"{start + shift:.2f} mm", "to": f"{end + shift:.2f} mm"}
        study["bearings"]["front"]["sleeve"][band] = ends
    path = FOLDER / f"{name}.yaml"
    path.write_text(yaml.safe_dump(study, sort_keys=False), encoding="utf-8")
    return path


@cache
def taper(shift: float) -> float:
    """Return the bore's taper at the largest closure, in um, for a shift of the bands in mm."""
    name = f"shift {shift:+.2f}"
    command = ["hydrospindle", "run", write_study(shift, name, "draft"), "--out", FOLDER]
    subprocess.run([*command, "tabulate_sleeve"], check=True, capture_output=True)
    row = pd.read_csv(FOLDER / name / "bearings/front/sleeve.csv").iloc[-1]
    print(
        f"{name} mm: taper {row.taper * 1e6:+.2f} um, barrel {row.barrel * 1e6:+.2f} um", flush=True
    )
    return row.taper * 1e6


FOLDER.mkdir(parents=True, exist_ok=True)
best = brentq(lambda shift: taper(round(shift, 2)), -7, 7, xtol=0.2)
print(f"No taper at a shift of {best:+.1f} mm: {write_study(best, 'taper-free', 'normal')}")
