"""Write the report."""

from pathlib import Path

from hydrospindle.postprocess.report.page import render_page
from hydrospindle.study.load import parse_study


def run(versions: dict[str, str], study: Path, report: Path) -> None:
    """Write report.html from the results that lie beside the study's copy."""
    text = study.read_text(encoding="utf-8")
    parsed = parse_study(text, study)
    page = render_page(parsed, text, study.parent, versions)
    report.write_text(page, encoding="utf-8")
