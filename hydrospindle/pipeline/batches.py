"""Split a bearing's points into batches, keeping those that earlier runs have solved."""

import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from hydrospindle.model.bearing import Point, PointValues
from hydrospindle.pipeline.jobs import Job

# The most points that share one reduced model, and the most in a batch of the full model.
_MAX_REDUCED, _MAX_FULL = 20_000, 256
# A job takes seconds to start, so a batch is not split below these.
_MIN_REDUCED, _MIN_FULL = 500, 24
_MAX_BATCHES = 1000

type _Batch = tuple[Job, list[PointValues]]


@dataclass(frozen=True)
class Sweep:
    """What all batches of a bearing have in common.

    Attributes:
        batch: Returns the job that solves some points from a start to a stop.
        is_reducible: Whether the reduced model may be used.
        closures: The closures to which its sleeve is adjusted, in m; None without a sleeve.
    """

    batch: Callable[[list[PointValues], int, int], Job]
    is_reducible: bool
    closures: Collection[float] | None


def split(
    sweep: Sweep, points: Sequence[Point], root: Path, folder: str, slots: int
) -> tuple[list[Job], list[int]]:
    """Return the batches for a bearing's folder, and each point's row among their joined rows.

    New batches are made small enough to fill `slots` jobs at once.
    """
    wanted = [point.values for point in points]
    missing, chosen = dict.fromkeys(wanted), []
    for job, solved in _earlier_batches(sweep, root, folder):
        if any(point in missing for point in solved):
            chosen.append((job, solved))
            for point in solved:
                missing.pop(point, None)
    chosen += _new_batches(sweep, list(missing), slots)
    # The same batches give the same table, in whichever run they were made.
    chosen.sort(key=lambda batch: batch[0].digest)
    rows = {point: row for row, point in enumerate(p for _, solved in chosen for p in solved)}
    return [job for job, _ in chosen], [rows[point] for point in wanted]


def _new_batches(sweep: Sweep, points: list[PointValues], slots: int) -> Iterator[_Batch]:
    if not points:
        return
    groups = math.ceil(len(points) / (_MAX_REDUCED if sweep.is_reducible else _MAX_FULL))
    if not sweep.is_reducible:
        filled = min(math.ceil(groups / slots) * slots, len(points) // _MIN_FULL)
        groups = min(max(groups, filled), _MAX_BATCHES)
    for number in range(groups):
        group = points[number * len(points) // groups : (number + 1) * len(points) // groups]
        parts = 1
        if sweep.is_reducible:
            parts = max(min(math.ceil(slots / groups), len(group) // _MIN_REDUCED), 1)
        for part in range(parts):
            start, stop = part * len(group) // parts, (part + 1) * len(group) // parts
            yield sweep.batch(group, start, stop), group[start:stop]


def _earlier_batches(sweep: Sweep, root: Path, folder: str) -> list[_Batch]:
    """Return the batches whose settings lie in this folder and still hold, the solved first."""
    found = []
    for path in (root / folder).glob("work/settings/solve_film-*.json"):
        try:
            _, settings = Job.read(path)
            group = [
                tuple(tuple(value) if isinstance(value, list) else value for value in point)
                for point in settings["points"]
            ]
            job = sweep.batch(group, settings["start"], settings["stop"])  # type: ignore[arg-type]
        except (ValueError, KeyError, TypeError):
            continue
        solved: list[PointValues] = group[settings["start"] : settings["stop"]]  # type: ignore[assignment]
        # Should it run again, it needs the sleeve at each of its closures.
        has_closures = sweep.closures is None or all(each[1] in sweep.closures for each in solved)
        if path.name.startswith(f"{job.name}.") and has_closures:
            found.append((job, solved))
    return sorted(found, key=lambda b: (not (root / b[0].receipt_file).exists(), b[0].digest))
