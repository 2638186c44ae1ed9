"""Write the report."""

from pathlib import Path

from hydrospindle.postprocess.report.page import render_page
from hydrospindle.postprocess.report.results import BearingResults
from hydrospindle.study.load import parse_study


def run(versions: dict[str, str], study: Path, report: Path) -> None:
    """Write report.html from the results that lie beside the study's copy."""
    text = study.read_text(encoding="utf-8")
    parsed = parse_study(text, study)
    bearings = [
        BearingResults(name, section, parsed.lubricant.oil, study.parent / "bearings" / name)
        for name, section in parsed.bearings.items()
    ]
    report.write_text(render_page(parsed, text, bearings, versions), encoding="utf-8")
