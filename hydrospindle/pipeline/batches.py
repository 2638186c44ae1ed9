"""Split a bearing's points into batches, keeping those that earlier runs have made."""

import json
import math
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from hydrospindle.model.bearing import Point
from hydrospindle.model.packing import key_of, pack_keys, point_of, unpack_keys
from hydrospindle.pipeline.digests import text_digest
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.shared import Job, Settings

# Points that share one reduced model, and the most in a batch of the full model.
_REDUCED, _FULL = 20_000, 256
# A job takes seconds to start, so a batch is not split below these.
_FEWEST_REDUCED, _FEWEST_FULL = 500, 24
_MOST_BATCHES = 1000


@dataclass(frozen=True)
class Sweep:
    """What all batches of a bearing have in common.

    Attributes:
        basis: A digest of all that a point's answer depends on.
        closures: Those at which a sleeve is solved; None if any will do.
    """

    settings: Settings
    basis: str
    reducible: bool
    closures: Collection[float] | None
    effort: Callable[[int], Effort]

    def batch(self, packed: str, start: int, stop: int) -> Job:
        """The job that solves this part of some points."""
        settings = {**self.settings, "points": packed, "part": (start, stop)}
        return Job("solve_film", settings, self.effort(stop - start), basis=self.basis)


def split(
    sweep: Sweep, points: Sequence[Point], work: Path, slots: int
) -> tuple[list[Job], list[int]]:
    """The batches, and each point's row among them. `slots` jobs can run at once."""
    keys = [key_of(point) for point in points]
    missing, chosen = dict.fromkeys(keys), []
    for job, solves in _earlier(sweep, work):
        if any(key in missing for key in solves):
            chosen.append((job, solves))
            for key in solves:
                missing.pop(key, None)
    chosen += _new(sweep, list(missing), slots)
    # The same batches give the same table, in whichever run they were made.
    chosen.sort(key=lambda batch: batch[0].digest)
    rows = {key: row for row, key in enumerate(key for _, solves in chosen for key in solves)}
    return [job for job, _ in chosen], [rows[key] for key in keys]


def _new(sweep: Sweep, keys: list[bytes], slots: int) -> Iterator[tuple[Job, list[bytes]]]:
    if not keys:
        return
    groups = math.ceil(len(keys) / (_REDUCED if sweep.reducible else _FULL))
    if not sweep.reducible:
        filled = min(math.ceil(groups / slots) * slots, len(keys) // _FEWEST_FULL)
        groups = min(max(groups, filled), _MOST_BATCHES)
    for number in range(groups):
        group = keys[number * len(keys) // groups : (number + 1) * len(keys) // groups]
        packed, parts = pack_keys(group), 1
        if sweep.reducible:
            parts = max(min(math.ceil(slots / groups), len(group) // _FEWEST_REDUCED), 1)
        for part in range(parts):
            start, stop = part * len(group) // parts, (part + 1) * len(group) // parts
            yield sweep.batch(packed, start, stop), group[start:stop]


def _earlier(sweep: Sweep, work: Path) -> Iterator[tuple[Job, list[bytes]]]:
    """The batches whose settings lie in this folder and still hold, the solved ones first."""
    found, unpacked = [], cache(unpack_keys)
    for path in work.glob("settings/solve_film-*.json"):
        name, digest, _ = path.name.split(".")
        try:
            text = path.read_text(encoding="utf-8")
        except (OSError, ValueError):
            continue
        if text_digest(text) != digest or (content := json.loads(text))["basis"] != sweep.basis:
            continue
        packed, (start, stop) = content["settings"]["points"], content["settings"]["part"]
        solves = unpacked(packed)[start:stop]
        # Should it run again, it needs the sleeve at each of its closures.
        if sweep.closures is None or all(point_of(k).closure in sweep.closures for k in solves):
            unsolved = not (work / f"{name}.npz").exists()
            found.append(((unsolved, digest), sweep.batch(packed, start, stop), solves))
    for _, job, solves in sorted(found, key=lambda each: each[0]):
        yield job, solves
