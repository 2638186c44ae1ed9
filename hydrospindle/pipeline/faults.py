"""Say what has failed, and report all that has not."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from hydrospindle.pipeline.locations import PACKAGE
from hydrospindle.pipeline.outputs import COMPARISON, PROVENANCE, REPORT, SHARED, STUDY_COPY
from hydrospindle.pipeline.plan import Plan

_NO_ROOM = 5_000_000  # bytes


def full_disk(*folders: Path) -> str | None:
    """A message if one of these folders, or the temporary one, has no room left."""
    with suppress(OSError):
        folders = (*folders, Path(tempfile.gettempdir()))
    for folder in folders:
        with suppress(OSError):
            if shutil.disk_usage(folder).free < _NO_ROOM:
                return no_room(folder)
    return None


def no_room(folder: Path) -> str:
    """The message for a full disk."""
    return (
        f"{folder.resolve()}: the disk is full, or your quota is used up. Make room and run the"
        " same command again: it goes on from here."
    )


def last_words(log: Path) -> str:
    """Why a job failed, from its log, without the folders of this machine."""
    with suppress(OSError):
        for line in log.read_text(encoding="utf-8", errors="replace").splitlines()[::-1]:
            if line.startswith("Failed: "):
                return re.sub(r"(?<![\w.])/(?:[^/\n]+/)+", "", line.removeprefix("Failed: "))
    return "It crashed or was stopped, perhaps for want of memory or time."


def report_the_rest(plan: Plan, pending: set[str], failed: Iterable[tuple[str, str, str]]) -> None:
    """Write the pages that failed jobs have held up. Each failure is a folder, a rule and a log."""
    failures = [(folder, rule, log, last_words(Path(log))) for folder, rule, log in failed]
    for folder, rule, log, cause in failures:
        print(f"Failed: {rule} in {folder}: {cause}\n  See {Path(log).resolve()}", file=sys.stderr)
    for study, parts in plan.parts.items():
        if f"{study}/{REPORT}" in pending and Path(study, STUDY_COPY).exists():
            own = [
                {"part": part.removeprefix(study).strip("/"), "rule": rule, "cause": cause}
                for part in (study, *parts)
                for folder, rule, _, cause in failures
                if folder == part or _uses(plan, part, folder)
            ]
            files = {"study": STUDY_COPY, "out-report": REPORT, "out-provenance": PROVENANCE}
            options = [f"--{name}={study}/{file}" for name, file in files.items()]
            listed = Path(study, "work", "failures.json")
            with suppress(OSError):
                listed.write_text(json.dumps(own), encoding="utf-8")
            _run(plan, study, "write_report", *options, f"--failures={listed}")
    if plan.root + COMPARISON in pending:
        _run(plan, plan.root + SHARED, "compare_studies", f"--out-page={plan.root}{COMPARISON}")


def _uses(plan: Plan, part: str, shared: str) -> bool:
    return any(f.startswith(f"{shared}/") for job in plan.jobs[part].values() for f in job.shared)


def _run(plan: Plan, folder: str, rule: str, *options: str) -> None:
    settings = Path(plan.jobs[folder][rule].settings)
    command = [
        sys.executable,
        "-P",
        "-m",
        "hydrospindle.jobs",
        plan.root or ".",
        rule,
        str(settings),
    ]
    environment = os.environ | {"PYTHONPATH": str(PACKAGE.parent)}
    log = Path(folder, "logs", f"{rule}-partial.log")
    with suppress(OSError), log.open("w") as file:
        subprocess.run([*command, *options], env=environment, stdout=file, stderr=file, check=False)
        # Without its settings, the next run cannot take the page for finished.
        settings.unlink()
