"""Write the report, and the record of the results."""

from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

from pydantic import TypeAdapter

from hydrospindle.pipeline.outputs import INPUTS, STUDY_COPY
from hydrospindle.postprocess.report.page import render_page
from hydrospindle.results.provenance import (
    FORMAT,
    Failure,
    Provenance,
    checksums,
    this_code,
    write_provenance,
)
from hydrospindle.study.load import parse_study


def run(
    packages: dict[str, str],
    extends: str | None,
    results: list[str],
    study: Path,
    report: Path,
    provenance: Path,
    failures: Path | None = None,
) -> None:
    """Report the results that lie beside the study's copy; `failures` explains missing ones."""
    text, folder = study.read_text(encoding="utf-8"), study.parent
    parsed = parse_study(text, study)
    record = Provenance(
        format=FORMAT,
        name=parsed.name,
        title=parsed.title,
        extends=extends,
        finished=datetime.now(UTC).isoformat(timespec="seconds"),
        hydrospindle=this_code(),
        packages=packages,
        failed=TypeAdapter(list[Failure]).validate_json(failures.read_bytes()) if failures else [],
        missing=[name for name in results if not (folder / name).exists()],
        inputs=checksums(folder, [STUDY_COPY, INPUTS]),
        results=checksums(folder, results),
    )
    page, failed = render_page(parsed, text, folder, record)
    report.write_text(page, encoding="utf-8")
    listed = checksums(report.parent, [report.name]) | record.results
    write_provenance(replace(record, failed=failed, results=listed), provenance)
