"""Keep two runs out of each other's folders. The system frees a lock when its run dies."""

import errno
import fcntl
import os
import sys
from pathlib import Path

from hydrospindle.pipeline.digests import text_digest


class Locks:
    """The locks of one run on a folder of results: each is one byte of a file. Use it in `with`."""

    def __init__(self, shared: Path) -> None:
        shared.mkdir(parents=True, exist_ok=True)
        self._file = os.open(shared / "lock", os.O_RDWR | os.O_CREAT, 0o666)
        self._works = True
        self._lock(0, fcntl.LOCK_SH)

    def __enter__(self) -> "Locks":
        return self

    def __exit__(self, *_: object) -> None:
        os.close(self._file)

    def take(self, name: str, wait: bool = False) -> bool:
        """Whether this run has the name to itself now."""
        place = 1 + int(text_digest(name)[:7], 16)
        return self._lock(place, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))

    def take_all(self) -> bool:
        """Whether it is certain that no other run is alive. New ones then wait for this one."""
        return self._lock(0, fcntl.LOCK_EX | fcntl.LOCK_NB) and self._works

    def _lock(self, place: int, how: int) -> bool:
        try:
            fcntl.lockf(self._file, how, 1, place)
        except OSError as error:
            if error.errno in (errno.EACCES, errno.EAGAIN):
                return False
            if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
                raise
            if self._works:
                print("This file system has no locks: start one run at a time.", file=sys.stderr)
            self._works = False
        return True
