"""The folder in which all of a user's runs keep what is slow to prepare and safe to delete."""

import os
from pathlib import Path


def user_cache(name: str) -> Path:
    """Return the cache's subfolder of this name. It may not exist yet, and may be read-only."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(home, "hydrospindle", name)
