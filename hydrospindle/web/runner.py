"""Run the real workflow for the workbench, and follow what it prints."""

import os
import re
import signal
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

_KEPT_LINES = 200
_STEP = re.compile(r"\[ *(\d+)/(\d+)\] (.*)")


class Run:
    """One `hydrospindle run`. It calls `changed` whenever it has printed a line, and when it ends.

    Attributes:
        state: This is running, finished, failed or cancelled.
    """

    def __init__(
        self, study: Path, results: Path, profile: str, changed: Callable[[], None]
    ) -> None:
        command = [
            sys.executable,
            "-P",
            "-m",
            "hydrospindle",
            "run",
            str(study),
            "--out",
            str(results),
        ]
        self.state, self._changed = "running", changed
        self._lines: deque[str] = deque(maxlen=_KEPT_LINES)
        self._progress: dict[str, Any] = {"text": "Planning the run"}
        self._is_cancelled = False
        self._process = subprocess.Popen(
            [*command, *(["--profile", profile] if profile else [])],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONIOENCODING": "utf-8"},
            encoding="utf-8",
            errors="replace",
            start_new_session=True,
        )
        threading.Thread(target=self._follow, daemon=True).start()

    def shown(self) -> dict[str, Any]:
        """Return its state, its progress and its latest lines."""
        return {"state": self.state, "log": "\n".join(list(self._lines)), **self._progress}

    def cancel(self) -> None:
        """Stop it as Ctrl-C would. The next run takes up what it has finished."""
        if self._process.poll() is None:
            self._is_cancelled = True
            with suppress(ProcessLookupError):
                os.killpg(self._process.pid, signal.SIGINT)

    def _follow(self) -> None:
        with self._process:
            for line in self._process.stdout or ():
                self._lines.append(line.rstrip())
                if step := _STEP.match(line):
                    self._progress = {
                        "text": step[3],
                        "fraction": (int(step[1]) - 1) / int(step[2]),
                    }
                self._changed()
        self.state = (
            "finished"
            if not self._process.returncode
            else "cancelled"
            if self._is_cancelled
            else "failed"
        )
        self._changed()
