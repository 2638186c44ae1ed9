"""Recognise a full disk, for which libraries have many different errors."""

import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

_LEAST_FREE_SPACE = 5_000_000  # bytes


def full_disk(*folders: Path) -> str | None:
    """Return a message if one of these folders, or the temporary one, has no room left."""
    with suppress(OSError):
        folders = (*folders, Path(tempfile.gettempdir()))
    for folder in folders:
        with suppress(OSError):
            if shutil.disk_usage(folder).free < _LEAST_FREE_SPACE:
                return no_room(folder)
    return None


def no_room(folder: Path) -> str:
    """Return the message that says that this folder's disk is full."""
    return (
        f"{folder.resolve()}: the disk is full, or your quota is used up. Make room and run the"
        " same command again: finished jobs are kept."
    )
