"""Fill the page's template."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path
from typing import cast

import matplotlib as mpl

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import tables
from hydrospindle.postprocess.report.cautions import Caution, cautions
from hydrospindle.postprocess.report.chapter import Chapter, Guard
from hydrospindle.postprocess.report.charts import load_chart, sweep_charts, whirl_chart
from hydrospindle.postprocess.report.conclusions import conclusions, headline_conditions
from hydrospindle.postprocess.report.control import control_chapter
from hydrospindle.postprocess.report.figures import STYLE, Picture
from hydrospindle.postprocess.report.maps import film_maps
from hydrospindle.postprocess.report.measured import measured_chapter
from hydrospindle.postprocess.report.results import BearingResults
from hydrospindle.postprocess.report.rules import restrictor_cautions, rule_chapter
from hydrospindle.postprocess.report.search import search_chapter
from hydrospindle.postprocess.report.seating import misfits
from hydrospindle.postprocess.report.sleeve_figures import bore_shape, drawing, stress_picture
from hydrospindle.postprocess.report.spindle import spindle_chapter
from hydrospindle.postprocess.report.spindle_results import SpindleResults
from hydrospindle.postprocess.report.templates import fill
from hydrospindle.postprocess.report.thrust import thrust_part
from hydrospindle.postprocess.report.tolerances import tolerance_chapter
from hydrospindle.results.provenance import Failure, Provenance
from hydrospindle.study.document import Document
from hydrospindle.study.errors import Problem, describe
from hydrospindle.study.sizes import study_sizes
from hydrospindle.study.study import StudyDefinition
from hydrospindle.study.units import unit_warnings

_LONGEST_TEXT = 50_000
_MOST_UNIT_WARNINGS = 50
# What a bearing's part holds unless it says otherwise.
_ABSENT = dict.fromkeys(
    ("summary", "sleeve", "errors", "lumped", "journal", "coupling", "rigid", "chapters"), ()
)


def render_page(
    study: StudyDefinition, text: str, folder: Path, record: Provenance
) -> tuple[str, list[Failure]]:
    """The report as one HTML text, from the results in the study's folder; and all that failed."""
    doubtful_units = _doubtful_units(text)
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "\n... the whole of it lies beside this page"
    parts, failed = [], list(record.failed)
    aim = ACCURACIES[study.accuracy].aim
    with mpl.rc_context(STYLE):
        leading = _leading(study, folder, failed)
        for name, section in study.bearings.items():
            guard = Guard(f"bearings/{name}", failed)
            if (folder / guard.part / "points.csv").exists():
                results = BearingResults(section, study.lubricant.oil, aim, folder / guard.part)
                with guard("This page's part"):
                    parts.append({**_ABSENT, "name": name, **_journal_part(results, guard)})
        for name, thrust in study.thrust_bearings.items():
            guard = Guard(f"thrust_bearings/{name}", failed)
            if (folder / guard.part / "points.csv").exists():
                with guard("This page's part"):
                    part = thrust_part(thrust, folder / guard.part)
                    listed = cast("list[Caution]", part["cautions"])
                    listed[:0] = restrictor_cautions(folder / guard.part)
                    parts.append({**_ABSENT, "name": name, **part})
    page = fill(
        "page.html",
        study=study,
        text=text,
        bearings=parts,
        leading=leading,
        doubtful_units=doubtful_units,
        sizes={title: _typeset(rows) for title, rows in study_sizes(study).items()},
        record=record,
        failed=failed,
        missing=[name for name in record.missing if not name.endswith(".columns.csv")],
    )
    return page, failed


def _doubtful_units(text: str) -> list[str]:
    """Return the warnings about the unusual units in a study's text."""
    found = unit_warnings(Document("study").parse(text))
    return [describe("", Problem(cause, key)) for key, cause in islice(found, _MOST_UNIT_WARNINGS)]


def _leading(study: StudyDefinition, folder: Path, failed: list[Failure]) -> list[Chapter]:
    """The chapters about the whole machine, which come before its bearings."""
    chapters = []
    if study.search and (folder / "search/designs.csv").exists():
        with Guard("search", failed)("This page's part"):
            chapters.append(search_chapter(study.search, folder / "search"))
    if study.spindle and (folder / "spindle/summary.csv").exists():
        guard = Guard("spindle", failed)
        with guard("This page's part"):
            results = SpindleResults(study.spindle, folder / guard.part)
            chapters.append(spindle_chapter(results, guard))
            chapters[-1].cautions += misfits(study.spindle, study.bearings)
    if study.control:
        chapters.append(
            control_chapter(study.control, folder / "control", Guard("control", failed))
        )
    return chapters


def _pictures(
    results: BearingResults, guard: Guard, *charts: Callable[[BearingResults], list[Picture]]
) -> list[Picture]:
    pictures = []
    for chart in charts:
        with guard(f"The figure {chart.__name__}"):
            pictures += chart(results)
    return pictures


def _journal_part(results: BearingResults, guard: Guard) -> dict[str, object]:
    chapters, findings = [], conclusions(results)
    for make in (measured_chapter, tolerance_chapter, rule_chapter):
        with guard(f"The {make.__name__.replace('_', ' ')}"):
            chapters += make(results)
    # The last finding is how far to trust the others.
    findings[-1:-1] = [finding for chapter in chapters for finding in chapter.findings]
    part: dict[str, object] = {
        "chapters": [chapter for chapter in chapters if chapter.blocks],
        "journal": True,
        "rigid": results.sleeve is not None and not results.section.is_coupled,
        "overview": tables.overview(results.points),
        "count": len(results.points),
        "solved": len(results.solved),
        "reduced": int(results.points["reduced"].sum()),
        "conclusions": findings,
        "cautions": restrictor_cautions(results.folder) + cautions(results),
        "figures": _pictures(results, guard, sweep_charts, load_chart, whirl_chart, film_maps),
        "points": tables.points_table(results),
    }
    if results.sleeve is not None:
        part["sleeve"] = tables.sleeve_tables(results.sleeve)
        part["sleeve_figures"] = _pictures(results, guard, stress_picture, bore_shape, drawing)
    if len(results.solved):
        part["conditions"] = headline_conditions(results)
        part["summary"] = tables.key_figures(results)
        if len(results.errors):
            part["errors"] = tables.error_table(results)
        if results.coupling is not None:
            part["coupling"] = tables.coupling_table(results)
        lumped = tables.beside_lumped(results)
        if len(lumped):
            part["lumped"] = tables.lumped_table(lumped)
            part["lumped_off"] = ", ".join(
                f"{name} by {q.Quantity(column, '', '%', 100, resolution=0.05).span(lumped)}"
                for name, column in (
                    ("stiffness", "stiffness_off"),
                    ("force", "load_off"),
                    ("flow", "flow_off"),
                )
                if lumped[column].notna().any()
            )
    return part


def _typeset(rows: list[tuple[str, str]]) -> list[tuple[str, str]]:
    signs = {" um": " µm", " degC": " °C", " deg": "°", "kg/m3": "kg/m³", "mPa s": "mPa·s"}
    typeset = []
    for label, value in rows:
        for plain, sign in signs.items():
            value = value.replace(plain, sign)
        typeset.append((label[0].upper() + label[1:], value))
    return typeset
