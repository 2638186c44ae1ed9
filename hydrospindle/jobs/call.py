"""Call a rule's `run` with the text of its settings."""

import importlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import validate_call

from hydrospindle.pipeline.digests import file_digest


def call_job(rule: str, settings: str, root: Path, /, **files: Any) -> None:  # noqa: ANN401
    """`root` is that of the results, from which the settings name the files of shared jobs."""
    content = json.loads(
        settings, object_hook=lambda value: root / value["$file"] if "$file" in value else value
    )
    _validated(rule)(**content["settings"] | files)
    for source, digest in zip(files.get("sources", ()), content.get("sources", ()), strict=True):
        if file_digest(Path(source)) != digest:
            raise ValueError(f"{source} has changed since the run began; run it again")


@cache
def _validated(rule: str) -> Callable[..., None]:
    return validate_call(importlib.import_module(f"hydrospindle.jobs.{rule}").run)
