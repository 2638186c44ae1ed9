"""Time a command, and watch the memory of all its processes together."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).resolve().parents[1]


class Cost(NamedTuple):
    """A command's wall time, and the peak memory of all its processes and of the largest one."""

    seconds: float
    gigabytes: float
    largest_gigabytes: float


def measure(command: Sequence[object], folder: Path) -> Cost:
    """Run a command in a folder and return its cost. If it fails, print its output and raise."""
    started, total, largest = time.perf_counter(), 0, 0
    with (folder / "output.log").open("w") as log:
        process = psutil.Popen(list(map(str, command)), cwd=folder, stdout=log, stderr=log)
        while process.poll() is None:
            with suppress(psutil.Error):
                sizes = [each.memory_info().rss for each in [process, *process.children(True)]]
                total, largest = max(total, sum(sizes)), max(largest, *sizes)
            with suppress(psutil.TimeoutExpired):
                process.wait(0.2)
    if process.returncode:
        print((folder / "output.log").read_text()[-3000:])
        raise subprocess.CalledProcessError(process.returncode, str(command))
    return Cost(time.perf_counter() - started, total / 1e9, largest / 1e9)


def ross_plain(python: str) -> dict[float, dict]:
    """Run ross_plain.py with ROSS's interpreter, and return its results for each length in m."""
    output = subprocess.check_output([python, ROOT / "benchmarks/ross_plain.py"], text=True)
    return {float(key): value for key, value in json.loads(output.splitlines()[-1]).items()}


def in_checkout(folder: Path, script: str) -> dict:
    """Run a script on one thread with the code in this folder, and return its printed JSON."""
    variables = {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
    printed = subprocess.check_output([sys.executable, script], env=os.environ | variables)
    return json.loads(printed.splitlines()[-1])
