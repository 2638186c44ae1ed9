"""What a worker solves for each panel of the page. Every number comes from `analysis`."""

import math
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from hydrospindle.analysis.build import Store
from hydrospindle.analysis.live import LivePoint, live_model
from hydrospindle.analysis.points import solve_points
from hydrospindle.analysis.restrictors import restrictor_table
from hydrospindle.analysis.study import StudySolver
from hydrospindle.design.sized_study import Requirement
from hydrospindle.model.sampling import sample_evenly
from hydrospindle.postprocess import display, glance
from hydrospindle.postprocess.drawings.parts import Parts
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import point_cautions, serious_warnings
from hydrospindle.postprocess.report.requirements import bearing_demands, requirements_in
from hydrospindle.postprocess.report.results import describe_case, solved_rows
from hydrospindle.postprocess.report.workability import obstacles
from hydrospindle.results.spindle import SPINDLE_SUMMARY
from hydrospindle.results.table import join_tables
from hydrospindle.study.layers import Layer
from hydrospindle.study.load import StudyFile
from hydrospindle.study.specs import bearing_spec
from hydrospindle.web import pictures
from hydrospindle.web.sliders import OperatingPoint

type Send = Callable[[str, object], None]
type Panel = dict[str, Any]

_CURVE_POINTS, _MOST_POINTS, _MOST_CASES = 7, 120, 24
_CURVES = (q.STIFFNESS, q.MIN_FILM, q.FLOW, q.POWER)
_AXES = {each.column: each for each in (q.CLOSURE, q.SPEED, q.LOAD_X, q.LOAD_Y, q.AXIAL_LOAD)}
# The drawing is as if the bearing's diameter took so many mm of paper.
_DRAWING_SIZE = 42.0
_live = LivePoint()


def _shown(quantity: q.Quantity, values: pd.Series) -> list[float | None]:
    return [each if math.isfinite(each) else None for each in quantity.shown(values.astype(float))]


def _summary(
    figures: Sequence[glance.Figure],
    rows: pd.DataFrame,
    noun: str,
    conditions: Sequence[q.Quantity] = (),
) -> Panel:
    """Return the worst value of each figure in these rows, and their warnings."""
    tiles = [
        {
            "label": each.quantity.label,
            "unit": each.quantity.unit,
            "text": each.quantity.number(value),
            "value": value,
            "is_temperature": bool(each.quantity.offset),
        }
        for each in figures
        if math.isfinite(value := each.worst(rows))
    ]
    warnings = [
        {
            "title": each.title,
            "meaning": display.typeset(each.meaning),
            "serious": each.serious,
            "where": each.extent if len(rows) > 1 else "",
        }
        for each in point_cautions(rows, conditions, noun)
    ]
    return {"figures": tiles, "warnings": warnings}


def _rows(solver: StudySolver, name: str, points: pd.DataFrame) -> pd.DataFrame:
    sleeve = solver.model(name).sleeve
    return glance.with_figures(
        solver.study.any_bearing(name), points, sleeve.table if sleeve else None
    )


def at_the_point(
    send: Send, store: Store, layers: list[Layer], name: str, moved: dict[str, str]
) -> None:
    """Send the figures and the map at the operating point, and then the drawing."""
    loaded = StudyFile.quietly(layers)
    solver = StudySolver(
        loaded.with_points(name, OperatingPoint(loaded.study, name, moved).block()), store
    )
    model, section = live_model(solver.spec(name), store), solver.study.any_bearing(name)
    points = _live.solve(model, section.all_points[0]).points
    rows = glance.with_figures(section, points, model.sleeve.table if model.sleeve else None)
    with display.using(display.Display.of(loaded.study)):
        pressures = ", ".join(
            map(q.PRESSURE.number, rows.filter(like="recess_pressure_").iloc[0].dropna())
        )
        field = _live.field()
        panel = _summary(glance.OF_A_BEARING, rows, "points")
        panel["map"] = field and pictures.film_map(field, name in loaded.study.thrust_bearings)
        panel["recesses"] = pressures and f"In the recesses: {pressures} {q.PRESSURE.unit}."
        send("point", panel)
        parts = Parts(loaded.study, name, rows)
        caption = (
            f"The {parts.names[0]}, to scale. {parts.heading[-1]} Its holes suit this point's flow."
        )
        send("drawing", {"svg": parts.sketch(_DRAWING_SIZE), "caption": caption})


def around_the_point(
    send: Send,
    store: Store,
    layers: list[Layer],
    name: str | None,
    moved: dict[str, str],
    wanted: list[str],
) -> None:
    """Send these of the slower panels, in this order."""
    loaded = StudyFile.quietly(layers)
    with display.using(display.Display.of(loaded.study)):
        for panel in wanted:
            if panel == "spindle":
                send(panel, _spindle(send, StudySolver(loaded, store)))
            elif name is not None:
                point = OperatingPoint(loaded.study, name, moved)
                send(panel, _BEARING_PANELS[panel](send, store, loaded, name, point))


def _progress(send: Send, text: str, done: float = 0, total: float = 1) -> None:
    send("progress", {"text": text, "fraction": done / total})


def _checks(send: Send, store: Store, loaded: StudyFile, name: str, point: OperatingPoint) -> Panel:
    """Return the point's load capacity, and its figures and warnings just as a run finds them."""
    _progress(send, "Finding the load capacity")
    solver = StudySolver(loaded.with_points(name, point.block()), store)
    folder = f"{loaded.study.folder_of(name)}/{name}"
    rows, capacity = (
        _rows(solver, name, solver.table(f"{folder}/points")),
        solver.table(f"{folder}/capacity"),
    )
    loads = capacity["load"] if "load" in capacity else capacity["load_z"].abs()
    return _summary(glance.OF_A_BEARING, rows.assign(capacity=loads.min(skipna=False)), "points")


def _curves(send: Send, store: Store, loaded: StudyFile, name: str, point: OperatingPoint) -> Panel:
    """Return the main figures against the closure, the speed and the load, through the point."""
    sweeps, found = list(point.sweeps(_CURVE_POINTS)), []
    for number, (column, block) in enumerate(sweeps):
        solver = StudySolver(loaded.with_points(name, block), store)

        def report(_: int, done: int = number) -> None:
            _progress(send, "Solving the curves", done, len(sweeps))

        report(0)
        points = solver.study.any_bearing(name).all_points
        rows = _rows(
            solver, name, solve_points(solver.model(name), points, report, check_mesh=False).points
        )
        found.append(_chart(rows, _AXES[column], _CURVES))
    return {"charts": found}


def _chart(rows: pd.DataFrame, along: q.Quantity, quantities: Sequence[q.Quantity]) -> Panel:
    """Return curves of these rows. A row with a serious warning has that as its remark."""
    remarks = [", ".join(serious_warnings(rows.iloc[[i]])) for i in range(len(rows))]
    curves = [
        {"title": each.axis, "values": _shown(each, rows[each.column])}
        for each in q.with_values(rows, quantities)
    ]
    return {
        "label": along.label,
        "title": along.axis,
        "values": _shown(along, rows[along.column]),
        "remarks": remarks,
        "curves": curves,
    }


def _sleeve(
    send: Send, store: Store, loaded: StudyFile, name: str, point: OperatingPoint
) -> Panel | None:
    _progress(send, "Drawing the sleeve")
    own = loaded.with_points(name, point.block())
    if (spec := bearing_spec(own, name).sleeve) is None:
        return None
    return pictures.sleeve_surface(
        loaded.study.bearings[name], store.seated(spec), spec.closures[-1]
    )


def _all_points(send: Send, store: Store, loaded: StudyFile, name: str, _: OperatingPoint) -> Panel:
    """Return the worst figures over the study's own points, and what cannot be built."""
    solver, section, done = StudySolver(loaded, store), loaded.study.any_bearing(name), 0
    points = sample_evenly(section.all_points, _MOST_POINTS)

    def report(more: int) -> None:
        nonlocal done
        _progress(send, "Solving the study's own points", done := done + more, len(points))

    report(0)
    model = solver.model(name)
    rows = _rows(solver, name, solve_points(model, points, report).points)
    panel = _summary(glance.OF_A_BEARING, rows, "points", q.with_values(rows, [q.SPEED, q.CLOSURE]))
    restrictors = (
        restrictor_table(model.bore.film, model.gap.clearance) if section.supply else pd.DataFrame()
    )
    sleeve = model.sleeve.table if model.sleeve else pd.DataFrame()
    found = obstacles(section, Parts(loaded.study, name, rows).limits, restrictors, sleeve)
    panel["warnings"][:0] = [_fault("Cannot be built or worked", each) for each in found]
    if name in loaded.study.bearings:
        demands = bearing_demands(loaded.study.bearings[name], rows)
        panel["warnings"][:0] = [
            _fault(f"{each.label}: not as wanted", each.text) for each in demands if not each.is_met
        ]
    return panel | {"caption": _extent(rows, len(section.all_points), "points")}


def _fault(title: str, meaning: str) -> Panel:
    return {"title": title, "meaning": meaning, "serious": True, "where": ""}


def _extent(rows: pd.DataFrame, count: int, noun: str) -> str:
    sample = f", which are an even sample of its {count:,}" if count > len(rows) else ""
    return (
        f"Each figure is the worst of the study's {noun}. {len(solved_rows(rows))} of {len(rows)}"
        f" have a solution{sample}."
    )


_BEARING_PANELS = {"checks": _checks, "curves": _curves, "sleeve": _sleeve, "study": _all_points}


def _spindle(send: Send, solver: StudySolver) -> Panel:
    """Return the worst figures over the spindle's cases, and curves at its largest closure."""
    from hydrospindle.analysis.spindle import solve_spindle

    section, tables = solver.study.spindle, []
    assert section is not None
    _progress(send, "Solving the spindle")
    spindle, cases = solver.spindle(), sample_evenly(section.cases, _MOST_CASES)
    for number, case in enumerate(cases, 1):
        tables.append(solve_spindle(spindle, case, cut=section.cut))
        _progress(send, "Solving the spindle", number, len(cases))
    rows = SPINDLE_SUMMARY.select(join_tables(tables)["summary"])
    panel = _summary(glance.OF_A_SPINDLE, rows, "cases", [q.SPEED, q.CLOSURE])
    # Only a run traces the orbits, by which an error motion is judged.
    panel["warnings"][:0] = [
        _fault(f"{each.quantity.label}: not as wanted", each.text)
        for each in requirements_in(section, rows, pd.DataFrame(), pd.DataFrame())
        if each.is_least and not each.is_met
    ]
    along, fixed = (q.SPEED, q.CLOSURE) if rows["speed_rpm"].nunique() > 1 else (q.CLOSURE, q.SPEED)
    own = rows[rows[fixed.column] == rows[fixed.column].max()].sort_values(along.column)
    panel["charts"] = [
        _chart(own, along, (q.LEAST_NOSE_STIFFNESS, q.FIRST_MODE, q.CHATTER_FREE_WIDTH, q.POWER))
    ]
    if len(response := tables[-1].get("response", ())):
        response = response.query("frequency_hz > 0").sort_values("frequency_hz")
        softer = _shown(q.COMPLIANCE, response[["amplitude_xx", "amplitude_yy"]].max(axis=1))
        panel["response"] = {
            "title": f"{q.COMPLIANCE.axis}, at {describe_case(rows.iloc[-1])}",
            "hertz": list(response["frequency_hz"]),
            "values": softer,
        }
    return panel | {"caption": _extent(rows, len(section.cases), "cases")}


def sized(send: Send, store: Store, wanted: Requirement, name: str) -> None:
    """Send `sized`: the text of a study that meets a requirement."""
    from hydrospindle.design.sizing import SizingError, size_bearing

    try:
        send(
            "sized",
            size_bearing(wanted, name, lambda text: send("progress", {"text": text}), store),
        )
    except SizingError as error:
        send("error", str(error))
