"""Solve a batch of points."""

from pathlib import Path

import numpy as np

from hydrospindle.jobs.open_film import open_bore
from hydrospindle.jobs.progress import Progress
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.postprocess.point_rows import point_rows
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.sweep import solve_points


def run(
    bearing: Bearing, points: list[Point], mesh: Path, gap: Path, wall: Path | None, batch: Path
) -> None:
    """Write the film's part of each point's row, as named arrays."""
    bore = open_bore(bearing, mesh, gap, wall)
    progress = Progress(f"{batch.parents[1].name}, {batch.stem}", len(points))
    outcomes = solve_points(bore, points, progress)
    rows = point_rows(bore, Conditions.of(points), outcomes)
    columns = {
        name: rows[name].to_numpy(float if rows[name].dtype == float else str) for name in rows
    }
    np.savez(batch, allow_pickle=False, **columns)
