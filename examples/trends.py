"""Print how the example spindles' orbits change with speed, supply pressure and closure.

    ./run python examples/trends.py

All values are in um. docs/spindle.md compares the trends with published ones.
"""

import subprocess
import tempfile
from pathlib import Path

import pandas as pd
import yaml

CONFIGS = Path(__file__).resolve().parents[1] / "configs"
SHOWN = ["mean_radius", "radius_deviation", "run_out", "part_roundness"]

studies = {
    "speeds": {"spindle": {"orbit": {"speed": {"from": "600 rpm", "to": "2400 rpm", "count": 4}}}},
    "grinder": {"extends": str(CONFIGS / "grinder-spindle.yaml")},
}
for recess in (2, 3, 4, 4.5):
    supply = {"supply": {"pressure": f"{2 * recess} MPa"}}
    studies[f"{recess} MPa"] = {"bearings": {"front": supply, "rear": dict(supply)}}

with tempfile.TemporaryDirectory() as temporary:
    for name, changes in studies.items():
        study = {"extends": str(CONFIGS / "lathe-spindle.yaml"), "name": name} | changes
        Path(temporary, f"{name}.yaml").write_text(yaml.safe_dump(study), encoding="utf-8")
    command = ["hydrospindle", "run", ".", "tabulate_orbits"]
    subprocess.run(command, cwd=temporary, check=True, capture_output=True)
    tables = {
        n: pd.read_csv(Path(temporary, "results", n, "spindle/error_motion.csv")) for n in studies
    }
rows = pd.concat(tables).droplevel(1).set_index(["speed_rpm", "closure", "status"], append=True)
print((1e6 * rows[SHOWN]).round(3).to_string())
