"""One page that sets studies side by side, bearing by bearing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import grave_warnings
from hydrospindle.postprocess.report.differences import differences
from hydrospindle.postprocess.report.figures import STYLE, Picture, embed
from hydrospindle.postprocess.report.results import BearingResults, describe_case, sample
from hydrospindle.postprocess.report.templates import fill
from hydrospindle.postprocess.report.thrust import AXIAL_LOAD, thrust_points
from hydrospindle.results.files import STUDY_COPY
from hydrospindle.results.provenance import Provenance, read_provenance
from hydrospindle.study.load import StudyFile

_COLOURS = ("#22272e", "#1f5fa8", "#d9822b", "#2f8f5b", "#c0362c", "#8250df", "#0f9fb0", "#8c6d31")
_SHOWN = (q.STIFFNESS, q.DAMPING, q.CAPACITY, q.MIN_FILM, q.FLOW, q.POWER)
_OF_A_SLEEVE = (q.STRESS, q.NUT_TORQUE)
_MOST_CHANGES = 8


@dataclass(frozen=True)
class _Entry:
    """One study's bearing.

    Attributes:
        solved: Its solved points, each once, by what the study gave for them.
        headline: Those that its own report leads with.
    """

    record: Provenance
    loaded: StudyFile
    solved: pd.DataFrame
    headline: pd.DataFrame
    warnings: list[str]


def render_comparison(root: Path, names: Sequence[str], refused: Sequence[str] = ()) -> str:
    """The page for these studies' folders, with the messages of any that were refused."""
    records, faults = [], list(refused)
    groups: dict[tuple[str, str], list[_Entry]] = {}
    for name in names:
        try:
            records.append(record := read_provenance(root / name))
        except ValueError as error:
            faults.append(f"{name}: {error}")
            continue
        faults += [f"{name}: {each.rule} failed. {each.cause}" for each in record.failed]
        for key, entry in _entries(record, root / name).items():
            groups.setdefault(key, []).append(entry)
    with mpl.rc_context(STYLE):
        parts = [_part(kind, name, entries) for (kind, name), entries in groups.items()]
    return fill("comparison.html", records=records, faults=faults, parts=parts)


def _entries(record: Provenance, folder: Path) -> dict[tuple[str, str], _Entry]:
    loaded, entries = StudyFile.read(folder / STUDY_COPY), {}
    study = loaded.study
    for kind, sections in (
        ("bearings", study.bearings),
        ("thrust_bearings", study.thrust_bearings),
    ):
        for name, section in sections.items():
            if f"{kind}/{name}/points.csv" not in record.results:
                continue
            if name in study.bearings:
                aim, oil = ACCURACIES[study.accuracy].aim, study.lubricant.oil
                results = BearingResults(study.bearings[name], oil, aim, folder / kind / name)
                points, headline = results.points, results.headline
                if results.sleeve is not None:
                    torque = results.sleeve["closure"], results.sleeve["nut_torque"]
                    points = points.assign(nut_torque=np.interp(points["closure"], *torque))
            else:
                points = thrust_points(folder / kind / name)
                headline = points[points["status"] == "ok"].sort_values("min_film").iloc[:1]
            given = pd.Series(section.all_points)
            solved = points.set_index(given)[(points["status"] == "ok").to_numpy()]
            solved = solved[~solved.index.duplicated()]
            unsolved = int((points["status"] != "ok").sum())
            warnings = [f"{unsolved:,} of {len(points):,} points have no answer"] * bool(unsolved)
            warnings += grave_warnings(points)
            leading = solved.loc[given[headline.index]]
            entries[kind, name] = _Entry(record, loaded, solved, leading, warnings)
    return entries


def _part(kind: str, name: str, entries: list[_Entry]) -> dict[str, object]:
    by_name = {entry.record.name: entry for entry in entries}
    extended = [entry.record.extends for entry in entries]
    # First comes the study that the others build on.
    entries = sorted(
        entries, key=lambda e: (e.record.extends in by_name, -extended.count(e.record.name))
    )
    first, journal = entries[0], kind == "bearings"
    placed = [q.SPEED, q.GAP, q.LOAD] if journal else [q.SPEED, AXIAL_LOAD]
    shown = [c for c in (*_SHOWN, *_OF_A_SLEEVE) if any(c.column in e.solved for e in entries)]
    rows = []
    for entry in entries:
        base = by_name.get(entry.record.extends or "", first)
        point, other = _common_point(entry, base)
        changes = differences(base.loaded, entry.loaded, kind, name)
        if len(changes) > _MOST_CHANGES:
            changes[_MOST_CHANGES - 1 :] = [f"and {len(changes) - _MOST_CHANGES + 1} more"]
        rows.append(
            {
                "name": entry.record.name,
                "base": base.record.name if base is not entry else None,
                "changes": changes,
                "cells": [] if point is None else _cells(point, other, placed, shown),
                "warnings": entry.warnings,
            }
        )
    figures = _chart({e.record.name: e.solved for e in entries}, first.headline) if journal else []
    title = "Bearing" if journal else "Thrust bearing"
    return {
        "title": title,
        "name": name,
        "columns": placed + shown,
        "rows": rows,
        "figures": figures,
    }


def _common_point(entry: _Entry, base: _Entry) -> tuple[pd.Series | None, pd.Series | None]:
    """Its row and the base's at one point that both have solved; failing that, its own alone."""
    if base is not entry:
        for preferred in (base.headline, entry.headline, base.solved):
            both = preferred.index.isin(entry.solved.index) & preferred.index.isin(
                base.solved.index
            )
            if both.any():
                given = preferred.index[both][-1:]
                return entry.solved.loc[given].iloc[0], base.solved.loc[given].iloc[0]
    return (entry.headline.iloc[-1] if len(entry.headline) else None), None


def _cells(
    point: pd.Series, other: pd.Series | None, placed: list[q.Quantity], shown: list[q.Quantity]
) -> list[tuple[str, str]]:
    cells = [(each.number(point[each.column]), "") for each in placed]
    for each in shown:
        value, change = point.get(each.column, np.nan), ""
        if other is not None and other.get(each.column, 0) > 0 and pd.notna(value):
            percent = round(100 * (value / other[each.column] - 1), 1) + 0.0
            change = f"{percent:+g} %".replace("-", "\N{MINUS SIGN}") if percent else "same"
        cells.append((each.number(value), change))
    return cells


def _chart(solved: Mapping[str, pd.DataFrame], headline: pd.DataFrame) -> list[Picture]:
    if len(solved) < 2 or len(headline) < 2:
        return []
    along, fixed = (
        (q.CLOSURE, q.SPEED) if headline["closure"].nunique() > 1 else (q.SPEED, q.CLOSURE)
    )
    row, case = headline.iloc[-1], headline.index[-1]
    figure, lines = Figure(figsize=(11, 3.6)), dict[str, Line2D]()
    panels = dict(
        zip((q.STIFFNESS, q.CAPACITY, q.FLOW, q.POWER), figure.subplots(1, 4), strict=True)
    )
    for name, rows in solved.items():
        alike = [
            (p.load, p.position, p.tilt) == (case.load, case.position, case.tilt)
            for p in rows.index
        ]
        line = rows[(rows[fixed.column] == row[fixed.column]) & pd.Series(alike, rows.index, bool)]
        if len(line) and len(lines) < len(_COLOURS):
            colour = _COLOURS[len(lines)]
            for quantity, axes in panels.items():
                known = sample(line.dropna(subset=quantity.column).sort_values(along.column), 100)
                style = "o-" if len(known) <= 15 else "-"
                (lines[name],) = axes.plot(along.of(known), quantity.of(known), style, color=colour)
    for quantity, axes in panels.items():
        axes.set(title=quantity.axis, xlabel=along.axis)
        axes.update_datalim([(along.of(headline).min(), 0)])
        axes.autoscale_view()
        axes.set_ylim(bottom=axes.dataLim.y0)
    figure.legend(list(lines.values()), list(lines), loc="outside lower center", ncols=4)
    caption = (
        f"At a {fixed.label.lower()} of {fixed(row[fixed.column])}, with {describe_case(row)}."
    )
    if left := len(solved) - len(lines):
        caption += f" Not drawn, for want of such points or of room: {left} of the studies."
    return [embed(figure, f"Against {along.label.lower()}", caption)] if len(lines) > 1 else []
