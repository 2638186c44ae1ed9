"""Time the default study: from nothing, then unchanged, and then with one new speed.

./run python benchmarks/default_study.py
"""

import os
import tempfile
from pathlib import Path

from measure import ROOT, measure

with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")  # so that the forms compile too
    text = (ROOT / "configs" / "grinder.yaml").read_text(encoding="utf-8")
    command = ["snakemake", "--snakefile", ROOT / "workflow" / "Snakefile", "--cores", 8]
    runs = {"first run": text, "second run": text, "new speed": text.replace("800 rpm", "900 rpm")}
    for name, study in runs.items():
        (folder / "study.yaml").write_text(study, encoding="utf-8")
        cost = measure([*command, "--config", "study=study.yaml"], folder)
        print(f"{name:12}{cost.seconds:7.1f} s{cost.gigabytes:7.2f} GB")
