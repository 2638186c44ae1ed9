"""Keep two runs out of each other's folders. The system frees a lock when its run dies."""

import errno
import sys
from pathlib import Path

from filelock import FileLock, Timeout

from hydrospindle.results.checksums import text_digest


class Locks:
    """The locks that one run holds on folders of the results, until its process ends."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._held: dict[Path, FileLock] = {}
        self._has_locks = True

    def take(self, name: str, wait: bool = False) -> bool:
        """Return whether this run now has the folder of this name to itself."""
        return self._take(self._folder / text_digest(name), wait)

    def is_taken_by_another(self, name: str) -> bool:
        """Return whether another run that is still alive holds the folder of this name."""
        return self._is_busy(self._folder / text_digest(name))

    def is_only_run(self) -> bool:
        """Return whether it is certain that no other run is alive in these results."""
        return not any(map(self._is_busy, self._folder.iterdir())) and self._has_locks

    def _is_busy(self, path: Path) -> bool:
        if path in self._held or not path.exists():
            return False
        if not self._take(path, wait=False):
            return True
        if lock := self._held.pop(path, None):
            lock.release()
        return False

    def _take(self, path: Path, wait: bool) -> bool:
        if path in self._held:
            return True
        self._folder.mkdir(parents=True, exist_ok=True)
        # A soft lock, which is only a file, would outlast a run that is killed.
        lock = FileLock(path, thread_local=False, fallback_to_soft=False)
        try:
            lock.acquire(blocking=wait)
        except Timeout:
            return False
        except (OSError, NotImplementedError) as error:
            if not is_lack_of_locks(error):
                raise
            if self._has_locks:
                print("This file system has no locks: start one run at a time.", file=sys.stderr)
            self._has_locks = False
        else:
            self._held[path] = lock
        return True


def is_lack_of_locks(error: Exception) -> bool:
    """Return whether an error says that the file system offers no locks."""
    unsupported = (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP)
    return isinstance(error, NotImplementedError) or getattr(error, "errno", 0) in unsupported
