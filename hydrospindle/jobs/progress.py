"""Tell the user how far a long job has come. Its other output goes to its log."""

import os
import time
from contextlib import suppress

# The rule's command opens this descriptor on Snakemake's own standard error.
_TERMINAL = 3
_SECONDS = 5.0


class Progress:
    """Counts points, and reports them every few seconds."""

    def __init__(self, what: str, total: int, noun: str = "points") -> None:
        self._what, self._total, self._done, self._noun = what, total, 0, noun
        self._reported = time.monotonic()

    def __call__(self, more: int) -> None:
        """Count so many more points as done."""
        self._done += more
        if time.monotonic() - self._reported >= _SECONDS:
            self._reported = time.monotonic()
            tell(f"{self._what}: {self._done:,} of {self._total:,} {self._noun}")


def tell(line: str) -> None:
    """Write a line to the terminal, if a rule has opened it, and to the log."""
    with suppress(OSError):
        if os.environ.get("HYDROSPINDLE_PROGRESS"):
            os.write(_TERMINAL, f"{line}\n".encode())
    with suppress(OSError):
        print(line, flush=True)
