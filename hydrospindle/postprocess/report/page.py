"""Fill the page's template."""

from pathlib import Path

import jinja2
import matplotlib as mpl

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import tables
from hydrospindle.postprocess.report.cautions import cautions
from hydrospindle.postprocess.report.charts import load_chart, sweep_charts, whirl_chart
from hydrospindle.postprocess.report.conclusions import conclusions, headline_conditions
from hydrospindle.postprocess.report.figures import STYLE
from hydrospindle.postprocess.report.maps import film_maps
from hydrospindle.postprocess.report.results import BearingResults
from hydrospindle.postprocess.report.sleeve_figures import sleeve_figures
from hydrospindle.postprocess.report.thrust import thrust_part
from hydrospindle.study import sizes
from hydrospindle.study.sleeve_sizes import sleeve_sizes
from hydrospindle.study.study import Study

_LONGEST_TEXT = 50_000
# What a bearing's part holds unless it says otherwise.
_ABSENT = dict.fromkeys(
    ("summary", "sleeve", "sleeve_sizes", "errors", "lumped", "journal", "coupling")
)


def render_page(study: Study, text: str, folder: Path, versions: dict[str, str]) -> str:
    """The whole report as one HTML text, from the results in the study's folder."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "\n... the whole of it lies beside this page"
    parts, aim = [], ACCURACIES[study.accuracy].aim
    with mpl.rc_context(STYLE):
        for name, section in study.bearings.items():
            results = BearingResults(section, study.lubricant.oil, aim, folder / "bearings" / name)
            parts.append({**_ABSENT, "name": name, **_journal_part(results)})
        for name, thrust in study.thrust_bearings.items():
            part = thrust_part(thrust, folder / "thrust_bearings" / name)
            parts.append(
                {**_ABSENT, "name": name, "sizes": _typeset(sizes.thrust_sizes(thrust)), **part}
            )
    oil = _typeset([*sizes.lubricant_sizes(study.lubricant), ("accuracy", study.accuracy)])
    page = templates.get_template("page.html")
    return page.render(study=study, text=text, bearings=parts, oil=oil, versions=versions)


def _journal_part(results: BearingResults) -> dict[str, object]:
    charts = (sweep_charts, load_chart, whirl_chart, film_maps)
    part: dict[str, object] = {
        "journal": True,
        "overview": tables.overview(results.points),
        "count": len(results.points),
        "solved": len(results.solved),
        "reduced": int(results.points["reduced"].sum()),
        "conclusions": conclusions(results),
        "cautions": cautions(results),
        "figures": [picture for chart in charts for picture in chart(results)],
        "points": tables.points_table(results),
        "sizes": _typeset(sizes.bearing_sizes(results.section)),
    }
    if results.sleeve is not None:
        part["sleeve"] = tables.sleeve_tables(results.sleeve)
        part["sleeve_figures"] = sleeve_figures(results)
        part["sleeve_sizes"] = _typeset(sleeve_sizes(results.section))
    if len(results.solved):
        part["conditions"] = headline_conditions(results)
        part["summary"], part["errors"] = tables.key_figures(results), tables.error_table(results)
        if results.section.is_coupled:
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
