"""Compile forms into a cache that parallel and killed jobs cannot spoil."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock


@contextmanager
def form_compiler() -> Iterator[dict[str, Any]]:
    """Hold the cache, and yield the `jit_options` for dolfinx.

    A compile that was killed leaves a C file without its marker, and dolfinx then waits for it
    in every later run. Under the lock nobody else is compiling, so such files are rubbish.
    """
    folder = _cache_folder()
    with FileLock(folder / "lock"):
        for source in folder.glob("*.c"):
            if not source.with_suffix(".c.cached").exists():
                source.unlink()
        yield {"cache_dir": folder}


@cache
def _cache_folder() -> Path:
    home = os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    folder = Path(home, "hydrospindle", "forms")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    if os.access(folder, os.W_OK):
        return folder
    temporary = tempfile.mkdtemp(prefix="hydrospindle-forms-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary)
