"""Build a conda-forge environment on a machine that has no conda: PREFIX SPECS_FILE."""

from __future__ import annotations

import asyncio
import os
import sys
from pathlib import Path

import rattler


async def build(prefix: str, specs: list[str]) -> None:
    """Solve for the specs and install them under the prefix."""
    records = await rattler.solve(
        ["conda-forge"], specs, virtual_packages=rattler.VirtualPackage.detect()
    )
    await rattler.install(records, target_prefix=prefix, show_progress=sys.stderr.isatty())


if __name__ == "__main__":
    asyncio.run(build(sys.argv[1], Path(sys.argv[2]).read_text(encoding="utf-8").split()))
    # rattler's worker threads can crash the interpreter's shutdown after a good install.
    os._exit(0)
