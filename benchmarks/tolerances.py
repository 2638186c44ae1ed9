"""Time a tolerance study of 4,096 bearings, up to its report, on two cores and on one.

./run python benchmarks/tolerances.py
"""

import tempfile
from pathlib import Path

import yaml
from measure import ROOT, measure

study = yaml.safe_load((ROOT / "configs" / "real-parts.yaml").read_text(encoding="utf-8"))
del study["bearings"]["measured"]
tables = []
for cores, indices in ((2, 0), (1, 0), (2, 256)):
    study["bearings"]["drawn"]["tolerances"] |= {"samples": 4096, "sensitivity_samples": indices}
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "a.yaml").write_text(yaml.safe_dump(study), encoding="utf-8")
        cost = measure(["hydrospindle", "run", "a.yaml", "--cores", cores], folder)
        tables.append(
            (folder / "results/real-parts/bearings/drawn/tolerance_samples.csv").read_text()
        )
    print(
        f"{4096 + 9 * indices:,} bearings on {cores} cores: {cost.seconds:.0f} s,"
        f" {cost.gigabytes:.2f} GB; the same table: {tables[-1] == tables[0]}"
    )
