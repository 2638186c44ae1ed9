"""Compare the studies of a folder."""

from pathlib import Path

from hydrospindle.postprocess.report.comparison import render_comparison


def run(root: Path, studies: list[str], refused: list[str], page: Path) -> None:
    """Write comparison.html, from the studies' folders in the root of the results."""
    page.write_text(render_comparison(root, studies, refused), encoding="utf-8")
