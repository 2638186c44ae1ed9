"""Run one job, as a rule's shell command does."""

import errno
import os
import sys
import time
import traceback
from contextlib import suppress
from pathlib import Path

from hydrospindle.jobs.call import call_job
from hydrospindle.jobs.progress import tell
from hydrospindle.jobs.staging import staged
from hydrospindle.pipeline.faults import full_disk, no_room
from hydrospindle.pipeline.outputs import SHARED


def main(root: str, rule: str, settings: str, *options: str) -> None:
    """Call the rule's `run` with its settings and files. Outputs appear whole or not at all."""
    started, cache = time.perf_counter(), _find_cache(Path(root, SHARED, "cache"))
    given: dict[str, list[str]] = {}
    for option in options:
        if option.startswith("--"):
            name, joined, value = option[2:].partition("=")
            values = given[name] = [value] if joined else []
        else:
            values.append(option)
    outputs = {n[4:]: Path(given.pop(n)[0]) for n in list(given) if n.startswith("out-")}
    read = [Path(settings), *(Path(value) for values in given.values() for value in values)]
    given.pop("shared-list", None)  # the settings name these
    inputs = {
        name.removesuffix("-list"): values if name.endswith("-list") else next(iter(values), None)
        for name, values in given.items()
    }
    try:
        with staged(outputs, Path(settings).parents[1], read) as drafts:
            call_job(rule, Path(settings).read_text("utf-8"), Path(root), **inputs, **drafts)
    except Exception as error:
        full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        if cause := full_disk(Path(root), cache) or (no_room(Path(root)) if full else None):
            tell(cause)  # the log has no room either
        else:
            traceback.print_exc()
            cause = " ".join(f"{type(error).__name__}: {error}".split())[:500]
        raise SystemExit(f"Failed: {cause}") from None
    print(f"{rule} finished in {time.perf_counter() - started:.1f} s")


def _find_cache(spare: Path) -> Path:
    """Where the home cannot be written, point the libraries' caches and settings elsewhere."""
    for variable, name in (("XDG_CONFIG_HOME", ".config"), ("XDG_CACHE_HOME", ".cache")):
        folder = Path(os.environ.get(variable) or os.path.expanduser(f"~/{name}"))  # noqa: PTH111
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
        if not os.access(folder, os.W_OK):
            folder = spare.resolve()
            folder.mkdir(parents=True, exist_ok=True)
            os.environ[variable] = str(folder)
    return folder


if __name__ == "__main__":
    main(*sys.argv[1:])
