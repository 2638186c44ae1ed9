"""Compile dolfinx's forms into a cache that parallel and killed jobs cannot corrupt."""

import atexit
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import Any

from filelock import FileLock

from hydrospindle.user_cache import user_cache


@contextmanager
def form_compiler() -> Iterator[dict[str, Any]]:
    """Lock the cache, and yield the `jit_options` for dolfinx.

    A compilation that was killed leaves a C file without its marker, and dolfinx then waits for it
    in every later run. Nothing else compiles under the lock, so such files are safe to delete.
    """
    folder, is_shared = _cache_folder()
    with FileLock(folder / "lock") if is_shared else nullcontext():
        for source in folder.glob("*.c"):
            if not source.with_suffix(".c.cached").exists():
                source.unlink()
        yield {"cache_dir": folder}


@cache
def _cache_folder() -> tuple[Path, bool]:
    """Return the shared cache and True, or a private folder and False if that cannot be used."""
    folder = user_cache("forms")
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / "lock", fallback_to_soft=False):
            if os.access(folder, os.W_OK):
                return folder, True
    temporary = tempfile.mkdtemp(prefix="hydrospindle-forms-")
    atexit.register(shutil.rmtree, temporary, ignore_errors=True)
    return Path(temporary), False
