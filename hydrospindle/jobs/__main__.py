"""Run one job, as a rule's shell command does."""

import importlib
import json
import sys
import time
from pathlib import Path

from pydantic import validate_call


def main(root: str, rule: str, settings: str, *options: str) -> None:
    """Call the rule's `run` with its settings and files: `--name FILE`, `--name-list FILE ...`."""
    started = time.perf_counter()
    files: dict[str, list[str]] = {}
    for option in options:
        if option.startswith("--"):
            values = files.setdefault(option[2:], [])
        else:
            values.append(option)
    # A file of another job stands in the settings as its path from the root of the results.
    arguments = json.loads(
        Path(settings).read_bytes(),
        object_hook=lambda value: Path(root, value["$file"]) if "$file" in value else value,
    )["settings"]
    for name, values in files.items():
        if name.endswith("-list"):
            arguments[name.removesuffix("-list")] = values
        else:
            arguments[name] = values[0] if values else None
    validate_call(importlib.import_module(f"hydrospindle.jobs.{rule}").run)(**arguments)
    print(f"{rule} finished in {time.perf_counter() - started:.1f} s")


if __name__ == "__main__":
    main(*sys.argv[1:])
