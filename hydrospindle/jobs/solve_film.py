"""Solve a batch of points."""

from pathlib import Path

import pandas as pd

from hydrospindle.jobs.open_film import open_journals
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.postprocess.point_row import point_row
from hydrospindle.solvers.film.operating import solve_point


def run(bearing: Bearing, points: list[Point], mesh: Path, gap: Path, batch: Path) -> None:
    """Write the film's part of each point's row."""
    journal_at = open_journals(bearing, mesh, gap)
    rows = []
    for number, point in enumerate(points, 1):
        journal = journal_at(point.closure, point.tilt)
        solution = solve_point(journal, point)
        print(f"point {number} of {len(points)}: {solution.status}", flush=True)
        rows.append(point_row(point, journal, solution))
    pd.DataFrame(rows).to_csv(batch, index=False)
