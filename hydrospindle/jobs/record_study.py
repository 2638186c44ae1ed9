"""Keep the study, and every file that it names, beside its results."""

import shutil
from pathlib import Path

from hydrospindle.pipeline.digests import file_digest


def run(
    text: str, texts: dict[str, str], files: dict[str, tuple[Path, str]], kept: Path, inputs: Path
) -> None:
    """Write the texts that were validated, whatever has become of their files since."""
    kept.write_text(text, encoding="utf-8")
    for name in (*texts, *files):
        (inputs / name).parent.mkdir(parents=True, exist_ok=True)
    for name, each in texts.items():
        (inputs / name).write_text(each, encoding="utf-8")
    for name, (source, digest) in files.items():
        if file_digest(shutil.copyfile(source, inputs / name)) != digest:
            raise ValueError(f"{source} has changed since the run began; run it again")
