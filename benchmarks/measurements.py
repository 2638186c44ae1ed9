"""Measure the time and the peak memory of each measurement command, on long synthetic files.

./run python benchmarks/measurements.py             # 720,000 cells a file
./run python benchmarks/measurements.py 4999000     # at the limit of 5,000,000
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from measure import measure


def cases(cells: int) -> Iterator[tuple[str, dict[str, np.ndarray]]]:
    """Yield each command line with the columns of its file, a.csv, which has this many cells."""
    random = np.random.default_rng(0)
    phi = np.linspace(0, 2 * np.pi, cells // 2, endpoint=False)
    form = 2 * np.cos(3 * phi) + random.normal(0, 0.05, len(phi))
    slots = 100 * (np.degrees(phi) % 72 < 3)
    trace = {"angle_deg": np.degrees(phi), "dev_um": 20 * np.cos(phi) + form + slots}
    yield "roundness a.csv", trace
    yield "roundness a.csv --orders 500 --filter 150", trace
    radius = 40 + form / 1000
    yield "roundness a.csv --json", {"x_mm": radius * np.cos(phi), "y_mm": radius * np.sin(phi)}
    time = np.arange(cells // 2) / 20_000
    yield "vibration a.csv", {"t_s": time, "a_g": np.sin(2000 * time) + form}
    gears = {"angle_rad": 200 * time, "error_um": np.sin(200 * time * 4 / 3) + form}
    yield "average a.csv --teeth 60:80 --angle-column angle", gears
    yield "sample a.csv --lower-limit 0", {"a": form, "b": form[::-1]}
    yield "correlate a.csv a.csv", {"setting": np.arange(len(form)), "a": form}
    time = time[: cells // 3]
    probes = {"t_s": time, "x_um": 5 * np.cos(157 * time), "y_um": 5 * np.sin(157 * time)}
    yield "orbit a.csv --speed 1500rpm", probes
    factors = random.integers(-1, 2, (5, cells // 6))
    response = factors[0] + factors[1] ** 2 + random.normal(size=cells // 6)
    yield "surface a.csv --response y", dict(zip("abcde", factors, strict=True)) | {"y": response}


def main(cells: int = 720_000) -> None:
    """Print a row for each command."""
    with tempfile.TemporaryDirectory() as name:
        for command, columns in cases(cells):
            table = pd.DataFrame(columns)
            table.to_csv(Path(name, "a.csv"), index=False, float_format="%.6f")
            before = sum(os.times()[2:4])
            cost = measure([sys.executable, "-m", "hydrospindle", *command.split()], Path(name))
            processor = sum(os.times()[2:4]) - before
            print(
                f"{command:50} {len(table):9,} rows {cost.seconds:6.1f} s"
                f" ({processor:.1f} s of processor time) {cost.gigabytes:5.2f} GB",
                flush=True,
            )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
