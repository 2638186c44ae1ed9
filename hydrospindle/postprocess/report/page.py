"""Fill the page's template."""

from collections.abc import Sequence
from pathlib import Path

import jinja2
import matplotlib as mpl
import pandas as pd

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import cautions, notes
from hydrospindle.postprocess.report.charts import load_chart, sweep_charts
from hydrospindle.postprocess.report.conclusions import conclusions, headline_conditions
from hydrospindle.postprocess.report.figures import STYLE
from hydrospindle.postprocess.report.maps import film_maps
from hydrospindle.postprocess.report.results import BearingResults, sample
from hydrospindle.postprocess.report.sleeve_figures import sleeve_figures
from hydrospindle.study.sizes import bearing_sizes, sleeve_sizes
from hydrospindle.study.study import Study

_MOST_ROWS = 300
_MOST_SUMMARY_ROWS = 9
_LONGEST_TEXT = 50_000
_SLEEVE = (q.CLOSURE, q.DRAW, q.NUT_ANGLE, q.NUT_FORCE, q.LEAST_CLOSURE, q.GREATEST_CLOSURE)
_SLEEVE_LOADS = (q.REAR_BAND, q.REAR_SEATED, q.FRONT_BAND, q.FRONT_SEATED, q.STRESS, q.FIT_ERROR)


def render_page(
    study: Study, text: str, bearings: list[BearingResults], versions: dict[str, str]
) -> str:
    """The whole report as one HTML text."""
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    if len(text) > _LONGEST_TEXT:
        text = text[:_LONGEST_TEXT] + "\n... the whole of it is in study.yaml, beside this page"
    with mpl.rc_context(STYLE):
        parts = [_bearing(results) for results in bearings]
    page = templates.get_template("page.html")
    return page.render(study=study, text=text, bearings=parts, versions=versions)


def _bearing(results: BearingResults) -> dict[str, object]:
    points, sleeve = results.points, results.sleeve
    sizes = bearing_sizes(results.section, results.oil) + _restrictor(results.restrictors)
    part: dict[str, object] = {
        "name": results.name,
        "count": len(points),
        "solved": len(results.solved),
        "conclusions": conclusions(results),
        "cautions": cautions(results),
        "figures": sweep_charts(results) + load_chart(results) + film_maps(results),
        "sleeve_figures": sleeve_figures(results),
        "sleeve": None if sleeve is None else _table(sample(sleeve, 21), _SLEEVE + _SLEEVE_LOADS),
        "points": _points_table(sample(points, _MOST_ROWS)),
        "sizes": _typeset(sizes),
        "sleeve_sizes": _typeset(sleeve_sizes(results.section)),
    }
    if len(results.solved):
        rows = results.headline
        columns = [q.CLOSURE, q.GAP, q.SPEED, q.STIFFNESS, q.DAMPING, q.CAPACITY, q.MIN_FILM]
        columns += [q.RATIO, q.FLOW, q.PUMPING] if results.section.supply else []
        columns += [q.FRICTION]
        with_capacity = rows.dropna(subset="capacity")
        if len(rows) > _MOST_SUMMARY_ROWS and len(with_capacity) > 1:
            rows = with_capacity
        part["conditions"] = headline_conditions(results)
        part["summary"] = _table(sample(rows, _MOST_SUMMARY_ROWS), columns)
    return part


def _table(rows: pd.DataFrame, columns: Sequence[q.Quantity]) -> dict[str, object]:
    cells = [[column.number(value) for value in rows[column.column]] for column in columns]
    return {"columns": columns, "rows": list(zip(*cells, strict=True)), "notes": None}


def _points_table(rows: pd.DataFrame) -> dict[str, object]:
    columns = [q.Quantity("row", "Row", "", given=True), q.SPEED, q.CLOSURE, q.LOAD_X, q.LOAD_Y]
    columns += [q.TILT_X, q.TILT_Y] if rows[["tilt_x", "tilt_y"]].any(axis=None) else []
    columns += [q.X, q.Y, q.MIN_FILM, q.STIFFNESS, q.CROSS_STIFFNESS, q.DAMPING, q.FLOW, q.POWER]
    table = _table(rows.assign(row=rows.index + 1), columns)
    return table | {"notes": [notes(row) for _, row in rows.iterrows()]}


def _restrictor(table: pd.DataFrame | None) -> list[tuple[str, str]]:
    if table is None:
        return []
    row = table.iloc[0]
    if "flow" in row:
        return [("each restrictor", q.FLOW(row["flow"]))]
    bore = f"{q.rounded(row['diameter'] * 1e3)} mm bore"
    if "length" in row:
        resistance = f"{q.rounded(row['resistance'] / 6e10)} MPa per L/min"
        return [
            ("each capillary", f"{resistance}: {bore}, {q.rounded(row['length'] * 1e3)} mm long")
        ]
    return [
        ("each orifice", f"{bore}, at a discharge coefficient of {row['discharge_coefficient']:g}")
    ]


def _typeset(rows: list[tuple[str, str]]) -> list[tuple[str, str]]:
    signs = {" um": " µm", " deg": "°", "kg/m3": "kg/m³", "mPa s": "mPa·s"}
    typeset = []
    for label, value in rows:
        for plain, sign in signs.items():
            value = value.replace(plain, sign)
        typeset.append((label[0].upper() + label[1:], value))
    return typeset
