"""The search's part of the page: the pick, the front and the limits."""

import math
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import Caution, notes, point_cautions
from hydrospindle.postprocess.report.chapter import Chapter, Explorer, Titled
from hydrospindle.postprocess.report.figures import BLUE, RED, Picture, embed
from hydrospindle.postprocess.report.results import sample
from hydrospindle.postprocess.report.tables import Table
from hydrospindle.results.table import read_table
from hydrospindle.study.search import SearchSection

_MOST_DRAWN = 1500


@dataclass
class _Found:
    """The tables, and how each variable and result that holds numbers is shown."""

    section: SearchSection
    designs: pd.DataFrame
    chosen: pd.DataFrame
    limits: pd.DataFrame
    shown: dict[str, q.Quantity]

    @property
    def front(self) -> pd.DataFrame:
        return self.designs[self.designs["pareto"]]

    def text(self, name: str, value: float | str) -> str:
        return self.shown[name](float(value)) if name in self.shown else str(value)


def search_chapter(section: SearchSection, folder: Path) -> Chapter:
    """From the tables in this folder."""
    designs, chosen, limits = (
        read_table(folder / f"{n}.csv") for n in ("designs", "chosen", "limits")
    )
    units = pd.read_csv(
        folder / "designs.columns.csv", index_col=0, keep_default_na=False, dtype=str
    )["unit"]
    shown = {
        name: replace(
            q.for_column(name, units[name], designs[name]), given=name in section.variables
        )
        for name in (*section.variables, *section.results)
        if designs[name].dtype == float
    }
    found, chapter = _Found(section, designs, chosen, limits, shown), Chapter("Search")
    chapter.findings.append(("Designs", _counts(designs)))
    if chosen.empty:
        meaning = "So none was picked. The rest of this page is the study as it is written."
        chapter.cautions.append(
            Caution("No design has an answer", meaning, "Check the bounds", True)
        )
        return chapter
    chapter.findings.append(_pick(found))
    if len(limits):
        chapter.findings.append(("Limits", _binding(found)))
    if edges := _at_bounds(found):
        chapter.findings.append(("Bounds", f"It lies at a bound of {', '.join(edges)}."))
    chapter.findings.append(("Ranking", _ranking(read_table(folder / "ranking.csv"), section)))
    chapter.cautions += _cautions(found)
    chapter.blocks += [_explorer(found), *_trade_offs(found), _pick_table(found)]
    chapter.blocks += [_limit_table(found)] if len(limits) else []
    return chapter


def _counts(designs: pd.DataFrame) -> str:
    text = (
        f"Of {len(designs):,} tried, {designs['feasible'].sum():,} keep every limit, and"
        f" {designs['pareto'].sum():,} of those are on the front, where none beats them in"
        " everything."
    )
    if not designs["feasible"].any():
        text = f"Of {len(designs):,} tried, none keeps every limit."
    for status, rows in designs[designs["status"] != Status.OK].groupby("status"):
        text += f" {len(rows):,} have the status {status}, such as: {rows['reason'].iloc[0]}."
    return text


def _pick(found: _Found) -> tuple[str, str]:
    row = found.chosen.iloc[0]
    variables, results = (
        ", ".join(f"{name.replace('_', ' ')} {found.text(name, row[name])}" for name in names)
        for names in (found.section.variables, found.section.objectives)
    )
    text = f"Design {row['design']:g}: {variables}. At full accuracy it has {results}."
    return "Chosen" if row[
        "feasible"
    ] else "Nearest", f"{text} It is written out as search/chosen.yaml."


def _limit(found: _Found, row: pd.Series) -> str:
    value = replace(found.shown[row["result"]], given=True)(row["limit"])
    return f"{row['result'].replace('_', ' ')} of {row['side'].replace('_', ' ')} {value}"


def _binding(found: _Found) -> str:
    limits = found.limits
    if len(broken := limits[limits["margin"] < 0]):
        misses = (
            f"{_limit(found, r)}, by {-100 * r['margin']:.3g} %" for _, r in broken.iterrows()
        )
        return f"It misses: {'; '.join(misses)}."
    nearest, costliest = (
        limits.loc[i]
        for i in (limits["margin"].fillna(np.inf).idxmin(), limits["broken_alone"].idxmax())
    )
    binds = "binds" if nearest["margin"] < 0.05 else "is the nearest, but none binds"
    text = (
        f"For this design, the {_limit(found, nearest)} {binds}: {100 * nearest['margin']:.0f} %"
        " is to spare."
    )
    if count := costliest["broken_alone"]:
        text += (
            f" The {_limit(found, costliest)} costs most: it alone rules out {count:,.0f} designs."
        )
    return text


def _at_bounds(found: _Found) -> list[str]:
    names = []
    for name, variable in found.section.variables.items():
        values, own = found.designs[name], found.chosen[name].iloc[0]
        if not variable.values:
            values, own = (np.log(values), math.log(own)) if variable.logarithmic else (values, own)
            if min(own - values.min(), values.max() - own) <= 0.02 * np.ptp(values):
                names.append(name.replace("_", " "))
    return names


def _ranking(rows: pd.DataFrame, section: SearchSection) -> str:
    if not section.rankings:
        return "None is given, so the objectives weigh alike."
    rows = rows.sort_values("mean_rank")
    weights = (f"{r.objective.replace('_', ' ')} {100 * r.weight:.0f} %" for r in rows.itertuples())
    text, first = f"The weights are: {', '.join(weights)}.", rows.iloc[0]
    if pd.notna(first["concordance"]):
        verdict = (
            "more than chance" if first["p_value"] < 0.05 else "no more than chance could give"
        )
        text += (
            f" The {len(section.rankings)} rankings have a concordance of"
            f" {first['concordance']:.2f},"
            f" which is {verdict} (p = {first['p_value']:.2g})."
        )
    return text


def _cautions(found: _Found) -> list[Caution]:
    cautions = []
    if not found.chosen["feasible"].all():
        meaning = "Widen a bound or relax a limit; the page shows the design that comes nearest."
        where = (
            "The front's best break a limit at full accuracy"
            if len(found.front)
            else "None of those tried keeps every limit"
        )
        cautions.append(Caution("No feasible design", meaning, where, True))
    of_front = {
        each.title: each.where.split(" points")[0] for each in point_cautions(found.front, ())
    }
    for each in point_cautions(found.chosen, ()):
        also = f", and {of_front[each.title]} on the front" if each.title in of_front else ""
        cautions.append(replace(each, where=f"The chosen design{also}"))
    own = {each.title for each in cautions}
    for each in point_cautions(found.front, ()):
        if each.grave and each.title not in own:
            where = f"{of_front[each.title]} designs on the front, which the pick passes over"
            cautions.append(replace(each, where=where, grave=False))
    return cautions


def _explorer(found: _Found) -> Explorer:
    rows, names = found.designs[found.designs["status"] == Status.OK], list(found.shown)
    rows = rows.assign(
        kind=np.select([rows["chosen"], rows["pareto"], rows["feasible"]], [3, 2, 1], 0)
    )
    rows = pd.concat(sample(group, _MOST_DRAWN) for _, group in rows.groupby("kind"))
    designs = [
        {
            "kind": row["kind"],
            "number": int(row["design"]),
            "warnings": notes(row),
            "values": [
                float(f"{row[name] * each.factor:.5g}") if math.isfinite(row[name]) else None
                for name, each in found.shown.items()
            ],
        }
        for _, row in rows.iterrows()
    ]
    columns = [
        {
            "label": each.axis,
            "limits": list(found.limits["limit"][found.limits["result"] == name] * each.factor),
        }
        for name, each in found.shown.items()
    ]
    # With one objective, a variable goes across.
    goals = found.section.objectives
    first = [goals[len(goals) // 2] if len(goals) > 1 else names[0], goals[0], goals[-1]]
    caption = (
        "Point at a design to read it. The front is in colour and the pick has a red ring. Dark"
        " grey"
        " is feasible, light grey breaks a limit, and a dashed line is a limit."
    )
    data = {"columns": columns, "designs": designs, "start": list(map(names.index, first))}
    return Explorer("Explore the trade-offs", dict(data), caption)


def _trade_offs(found: _Found) -> list[Picture]:
    first, *others = (found.shown[name] for name in found.section.objectives)
    front, others = found.front, others[:5]
    if front.empty or not others:
        return []
    figure = Figure(figsize=(11, 3.3))
    for axes, other in zip(
        figure.subplots(1, len(others), sharey=True, squeeze=False)[0], others, strict=True
    ):
        axes.plot(
            other.of(front),
            first.of(front),
            ".",
            color=BLUE,
            ms=3 if len(front) > 60 else 7,
            rasterized=True,
        )
        axes.plot(
            other.of(found.chosen), first.of(found.chosen), "o", mfc="none", mec=RED, ms=10, mew=2
        )
        axes.set(xlabel=other.axis, xscale=_scale(other.of(front)), yscale=_scale(first.of(front)))
    figure.axes[0].set_title(first.axis)
    return [
        embed(figure, "The front", "The first objective against the others. The ring is the pick.")
    ]


def _scale(values: pd.Series) -> str:
    return "log" if 0 < 30 * values.min() < values.max() else "linear"


def _pick_table(found: _Found) -> Titled:
    drafted, front = found.designs[found.designs["chosen"]].iloc[0], found.front
    names, rows = [*found.section.variables, *found.section.results], list[tuple[str, ...]]()
    for name in names:
        span = found.shown[name].span(front) if name in found.shown and len(front) else ""
        span = span or ", ".join(sorted(set(map(str, front[name]))))
        searched = found.text(name, drafted[name]) * (name in found.section.results)
        rows.append((found.text(name, found.chosen[name].iloc[0]), searched, span))
    heads = [
        q.Quantity("", label, "") for label in ("At full accuracy", "In the search", "On the front")
    ]
    note = "A result is the worst among the design's points. All designs are in search/designs.csv."
    return Titled("The pick", Table(heads, rows, [], [n.replace("_", " ") for n in names]), note)


def _limit_table(found: _Found) -> Titled:
    labels = (
        "Designs that break it",
        "It alone",
        "Of the front within 5 %",
        "The pick's margin, %",
    )
    rows = [
        (
            *(f"{row[key]:,.0f}" for key in ("broken_by", "broken_alone", "front_against")),
            q.rounded(100 * row["margin"]),
        )
        for _, row in found.limits.iterrows()
    ]
    names = [_limit(found, row) for _, row in found.limits.iterrows()]
    return Titled(
        "Which limit binds", Table([q.Quantity("", label, "") for label in labels], rows, [], names)
    )
