"""Keep the study beside its results."""

from pathlib import Path


def run(text: str, copy: Path) -> None:
    """Write the text that was validated, whatever has become of its file since."""
    copy.write_text(text, encoding="utf-8")
