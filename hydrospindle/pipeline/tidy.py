"""Keep a folder of results true: nothing in it belongs to an earlier version of its study."""

import json
import re
import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hydrospindle.pipeline.outputs import (
    BATCHED,
    COMPARISON,
    FOLDERS,
    OUTDATED,
    PROVENANCE,
    SHARED,
    SHARED_RULES,
)
from hydrospindle.pipeline.plan import Plan

# So many of each shared rule's results are kept that no study uses, for going back to.
_SPARE = 3


def set_aside(plan: Plan, pending: set[str]) -> None:
    """Move what is about to be made anew, or has left its study, into `outdated`."""
    changed = set()
    for study in plan.parts:
        results = plan.results_in(study)
        if pending.isdisjoint(results):
            continue
        changed.add(study.removeprefix(plan.root))
        kept = [Path(file) for file in results if file not in pending]
        # The record goes last: after a kill it still lists what is left to move.
        for path in [*_recorded(study), *map(Path, results)]:
            if path.exists() and not any(path.is_relative_to(file) for file in kept):
                _move(path, Path(study, OUTDATED, path.relative_to(study)))
    page = Path(plan.root + COMPARISON)
    if page.exists() and (str(page) in pending or changed & _compared(plan.root)):
        _move(page, Path(plan.root + SHARED, OUTDATED, COMPARISON))


def clear_up(plan: Plan) -> None:
    """After a run without faults, remove what has been replaced, and batches that nobody needs."""
    for study, parts in plan.parts.items():
        outdated = Path(study, OUTDATED)
        for file in plan.results_in(study):
            if Path(file).exists():
                remove(outdated / Path(file).relative_to(study))
        for folder in sorted([outdated, *outdated.rglob("*")], reverse=True):
            with suppress(OSError):
                folder.rmdir()
        for part in parts:
            patterns = (f"{depth}/{rule}-*" for rule in BATCHED for depth in ("*", "*/*"))
            for path in [path for pattern in patterns for path in Path(part).glob(pattern)]:
                if path.name.split(".")[0] not in plan.jobs[part]:
                    path.unlink()


def clear_staging(folders: Iterable[str]) -> None:
    """Remove what killed jobs have half written."""
    for folder in folders:
        for path in Path(folder, "work").glob("staging-*"):
            remove(path)


def prune_shared(plan: Plan) -> None:
    """Remove the older meshes and sleeves that no study in the results uses."""
    root, used = Path(plan.root), {Path(folder).name for folder in plan.jobs}
    for settings in root.glob("*/bearings/*/work/settings/*.json"):
        if not settings.name.startswith("solve_film"):
            used.update(re.findall(rf"{SHARED}/\w+/(\w+)/", settings.read_text("utf-8", "replace")))
    for rule in SHARED_RULES:
        spare = [folder for folder in root.glob(f"{SHARED}/{rule}/*") if folder.name not in used]
        for folder in sorted(spare, key=lambda folder: folder.stat().st_mtime)[:-_SPARE]:
            remove(folder)


def remove(path: Path) -> None:
    """Remove a file or a folder, if it is there."""
    if path.is_dir() and not path.is_symlink():
        shutil.rmtree(path, ignore_errors=True)
    else:
        path.unlink(missing_ok=True)


def _move(path: Path, to: Path) -> None:
    to.parent.mkdir(parents=True, exist_ok=True)
    remove(to)
    shutil.move(path, to)


def _recorded(study: str) -> list[Path]:
    """The results of the last run, each folder as a whole."""
    try:
        names = json.loads(Path(study, PROVENANCE).read_bytes())["results"]
    except (OSError, ValueError, KeyError, TypeError):
        return []
    paths = (Path(name) for name in names)
    # A bearing may have any name, but its own folder is no result.
    whole = (p.parent if p.parent.name in FOLDERS and len(p.parts) != 3 else p for p in paths)
    return [
        Path(study, p) for p in dict.fromkeys(whole) if not p.is_absolute() and ".." not in p.parts
    ]


def _compared(root: str) -> set[str]:
    names = set()
    for settings in Path(root + SHARED).glob("work/settings/compare_studies.*.json"):
        with suppress(ValueError):
            names.update(json.loads(settings.read_bytes())["settings"]["studies"])
    return names
