"""Solve a batch of points."""

from pathlib import Path

import numpy as np

from hydrospindle.analysis.points import point_rows
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.jobs.progress import Progress
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.packing import point_of, unpack_keys
from hydrospindle.solvers.film.conditions import Conditions
from hydrospindle.solvers.film.sweep import solve_points


def run(
    bearing: Bearing,
    points: str,
    part: tuple[int, int],
    mesh: Path,
    gap: Path,
    wall: Path | None,
    batch: Path,
) -> None:
    """Write the film's share of a row, as named arrays, for this part of the packed points."""
    bore, group = open_bore(bearing, mesh, gap, wall), list(map(point_of, unpack_keys(points)))
    progress = Progress(f"{gap.parent.name}, batch {batch.stem[-16:-12]}", part[1] - part[0])
    outcomes = solve_points(bore, group, progress, part=slice(*part))
    rows = point_rows(bore, Conditions.of(group), outcomes).iloc[slice(*part)]
    columns = {
        name: rows[name].to_numpy(float if rows[name].dtype == float else str) for name in rows
    }
    np.savez(batch, allow_pickle=False, **columns)
