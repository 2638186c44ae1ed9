"""Follow docs/tutorial.md in a new folder, and time each of its commands.

./run python benchmarks/tutorial.py
"""

import re
import tempfile
from pathlib import Path

from measure import ROOT, measure

text = (ROOT / "docs/tutorial.md").read_text(encoding="utf-8")
costs = []
with tempfile.TemporaryDirectory() as temporary:
    folder = Path(temporary)
    for prose, language, block in re.findall(r"(.*?)```(\w+)\n(.*?)```", text, re.DOTALL):
        if language == "yaml":
            # The sentence before a study names its file.
            (folder / re.findall(r"`(mill/\w+\.yaml)`", prose)[-1]).write_text(block, "utf-8")
            continue
        for command in block.splitlines():
            costs.append(cost := measure(["bash", "-c", command], folder))
            print(f"{cost.seconds:6.1f} s {cost.gigabytes:5.2f} GB  {command[:60]}", flush=True)
print(f"in all {sum(each.seconds for each in costs) / 60:.1f} minutes")
