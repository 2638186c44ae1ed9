"""Write the settings file of each job that has to run, and remove the file that it replaces.

The one argument is the list of those files and their texts, which the run has left as JSON.
"""

import json
import sys
from pathlib import Path

listed = Path(sys.argv[1])
for name, text in json.loads(listed.read_bytes()).items():
    path = Path(name)
    job = path.name.partition(".")[0]
    for earlier in path.parent.glob(f"{job}.*.json"):
        earlier.unlink()
    draft = path.with_suffix(".draft")
    draft.write_text(text, encoding="utf-8")
    draft.replace(path)
    print(name)
listed.unlink()
