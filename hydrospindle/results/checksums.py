"""Checksums of files, and short digests of texts."""

import hashlib
from pathlib import Path


def text_digest(text: str) -> str:
    """Return a digest that is short enough for a file's name."""
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_checksum(path: Path) -> str:
    """Return the SHA-256 of a file's content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def files_in(path: Path) -> list[Path]:
    """Return this file, or the files in this folder, without Snakemake's own marker."""
    found = (file for file in (path, *sorted(path.rglob("*"))) if file.is_file())
    return [file for file in found if file.name != ".snakemake_timestamp"]
