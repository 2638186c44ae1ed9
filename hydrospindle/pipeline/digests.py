"""Fingerprints of texts and files."""

import hashlib
from pathlib import Path


def text_digest(text: str) -> str:
    """Short enough for a file's name."""
    return hashlib.sha256(text.encode()).hexdigest()[:16]


def file_digest(path: Path) -> str:
    """The SHA-256 of its content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
