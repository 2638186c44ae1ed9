"""Tell the user how far a long job has come. Its other output goes to its log."""

import os
import time
from contextlib import suppress

# The rule's command opens this descriptor on Snakemake's own standard error.
_TERMINAL = 3
_SECONDS = 5.0


class Progress:
    """Counts points, and reports them every few seconds."""

    def __init__(self, what: str, total: int) -> None:
        self._what, self._total, self._done = what, total, 0
        self._reported = time.monotonic()

    def __call__(self, more: int) -> None:
        """Count so many more points as done."""
        self._done += more
        if time.monotonic() - self._reported >= _SECONDS:
            self._reported = time.monotonic()
            line = f"{self._what}: {self._done:,} of {self._total:,} points\n"
            print(line, end="", flush=True)
            if os.environ.get("HYDROSPINDLE_PROGRESS"):
                with suppress(OSError):
                    os.write(_TERMINAL, line.encode())
