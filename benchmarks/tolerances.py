"""Time tolerance studies of 4,096 bearings up to their reports: in a sleeve, and in a rigid bore.

./run python benchmarks/tolerances.py
"""

import tempfile
from pathlib import Path

import yaml
from measure import ROOT, measure

grinder, rigid = (
    yaml.safe_load((ROOT / f"configs/{name}.yaml").read_text(encoding="utf-8"))
    for name in ("grinder", "real-parts")
)
rigid["bearings"] = {"front": rigid["bearings"]["drawn"]}
drawing = rigid["bearings"]["front"]["tolerances"]
drawing |= {"samples": 4096, "sensitivity_samples": 0}
# The default bearing gets the same drawing, at the same running clearance. Its oil has no grade,
# and so no law for its temperature. Without limits, the safe clearance is sought in thin films.
in_sleeve = drawing | {"at": drawing["at"] | {"closure": "15 um"}}
del in_sleeve["oil_temperature"], in_sleeve["limits"]
grinder["bearings"]["front"]["tolerances"] = in_sleeve


def run(name: str, study: dict, cores: int) -> str:
    """Run a study from nothing, print its cost, and return its table of samples."""
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        (folder / "a.yaml").write_text(yaml.safe_dump(study), encoding="utf-8")
        cost = measure(["hydrospindle", "run", "a.yaml", "--cores", cores], folder)
        print(f"{name}, --cores {cores}: {cost.seconds:.0f} s, {cost.gigabytes:.2f} GB", flush=True)
        return next(folder.glob("results/*/bearings/front/tolerance_samples.csv")).read_text()


run("the default study with its sleeve", grinder, 2)
tables = [run("a rigid bore", rigid, cores) for cores in (2, 1)]
print(f"one core gives the same table as two: {tables[0] == tables[1]}")
