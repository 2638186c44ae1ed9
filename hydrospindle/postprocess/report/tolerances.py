"""The tolerance study: distributions, yield, what to tighten, and the smallest safe clearance."""

import math
from dataclasses import replace

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrospindle.model.status import WARNING_SEPARATOR, Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.chapter import Chapter, Titled
from hydrospindle.postprocess.report.figures import BLUE, INK, Picture, embed
from hydrospindle.postprocess.report.results import BearingResults, describe_point
from hydrospindle.postprocess.report.tables import Table
from hydrospindle.results.table import read_table
from hydrospindle.results.tolerances import FAULTS

_SHOWN = (q.STIFFNESS, q.MIN_FILM, q.FLOW, q.POWER)
_STATISTICS = {
    "nominal": "Nominal",
    "mean": "Mean",
    "standard_deviation": "Deviation",
    "least": "Least",
}
_STATISTICS |= {"p01": "1 %", "median": "Median", "p99": "99 %", "greatest": "Greatest"}


def tolerance_chapter(results: BearingResults) -> list[Chapter]:
    """If the bearing has tolerances."""
    given = results.section.tolerances
    if given is None or (samples := results.optional("tolerance_samples.csv")) is None:
        return []
    summary = read_table(results.folder / "tolerance_summary.csv").set_index("quantity")
    shares = read_table(results.folder / "yield.csv").set_index("criterion")
    indices = read_table(results.folder / "sensitivity.csv")
    shown = [each for each in _SHOWN if samples[each.column].fillna(0).any()]
    chapter = Chapter("Tolerances", [("Yield", _yield(results, samples, shares))])
    if warned := _warnings(samples):
        chapter.findings.append(("Sample warnings", warned))
    if shown:
        spans = (
            f"{e.label.lower()} {e.change(*summary.loc[e.column, ['p01', 'p99']])}" for e in shown
        )
        chapter.findings.append(
            ("Scatter", f"98 % of those with an answer have: {', '.join(spans)}.")
        )
        chapter.blocks += [
            _histograms(samples, summary, shares, shown),
            _table(summary, shares, shown),
        ]
    if len(indices):
        chapter.findings.append(("Tighten", _tighten(indices, shares)))
        chapter.blocks.append(_indices(indices))
    elif given.sensitivity_samples and len(given.spreads.names) > 1:
        text = "There are no Sobol indices: too few bearings have an answer, or nothing varies."
        chapter.findings.append(("Tighten", text))
    if (safe := results.optional("safe_clearance.csv")) is not None:
        text = _safe(safe.iloc[0], results.section.radial_clearance)
        if unsolved := safe.iloc[0].get("unsolved"):
            text += f" {unsolved:,.0f} bearings had no answer, and count as not keeping their film."
        chapter.findings.append(("Safe clearance", text))
    return [chapter]


def _percent(share: float) -> str:
    """Only all is 100 %."""
    return f"{math.floor(1000 * share + 1e-9) / 10:g}\N{NO-BREAK SPACE}%"


def _yield(results: BearingResults, samples: pd.DataFrame, shares: pd.DataFrame) -> str:
    point, found = results.section.tolerance_point, shares.loc["all"]
    x, y = point.position or point.load or (0.0, 0.0)
    row = {
        "speed_rpm": point.speed * 30 / math.pi,
        "held": point.position is not None,
        "x": x,
        "y": y,
    }
    row |= {
        "load_x": x,
        "load_y": y,
        "load": math.hypot(x, y),
        "tilt_x": point.tilt[0],
        "tilt_y": point.tilt[1],
    }
    where = describe_point(
        pd.Series(row | {"gap": results.section.radial_clearance - point.closure})
    )
    if shares["limit"].notna().any():
        verdict = "are good and meet every limit"
    else:
        verdict = "are good; no limit is stated"
    text = (
        f"Of {len(samples):,} real bearings at {where}, {_percent(found['share'])}"
        f" {verdict}"
        f" ({_percent(found['share_low'])} to {_percent(found['share_high'])}, at 95 % confidence)."
    )
    for status, count in samples["status"].value_counts().drop(Status.OK, errors="ignore").items():
        text += f" {count:,} count as bad for the status {status}."
    for fault in shares.index.intersection(FAULTS):
        count = shares.loc["solved", "good"] - shares.loc[fault, "good"]
        text += f" {count:,.0f} count as bad for the warning {fault}."
    return text


def _warnings(samples: pd.DataFrame) -> str:
    """Say which other warnings the samples have; the text is empty if they have none."""
    words = samples.get("warnings", pd.Series(dtype=str)).str.get_dummies(WARNING_SEPARATOR)
    counts = words.sum().drop(list(FAULTS), errors="ignore")
    if counts.empty:
        return ""
    listed = ", ".join(f"{word} ({count:,})" for word, count in counts.items())
    return f"These do not count against the yield, but bear on its figures: {listed}."


def _tighten(indices: pd.DataFrame, shares: pd.DataFrame) -> str:
    left_out = indices["left_out"].max() if "left_out" in indices else 0.0
    limited = shares["share"].reindex(indices["quantity"].unique()).dropna()
    name = limited.idxmin() if len(limited) else indices["quantity"].iloc[0]
    label = next(each.label.lower() for each in _SHOWN if each.column == name)
    first, second = indices[indices["quantity"] == name].nlargest(2, "total").itertuples()
    start = f"The limit on {label} costs most. " * bool(
        len(limited) and limited.min() < shares.loc["solved", "share"]
    )
    text = f"{start}{_label(first.tolerance)} has a hand in {min(100 * first.total, 100):.0f} %"
    text += f" (± {100 * first.total_error:.0f}) of the variance of {label},"
    text += f" and {_label(second.tolerance).lower()} in {min(100 * second.total, 100):.0f} %."
    close = first.total - second.total < math.hypot(first.total_error, second.total_error)
    if close:
        text += " The samples cannot tell which of the two matters more."
    if left_out:
        text += f" {_percent(left_out)} of the samples for this had no answer, and are left out."
    return text


def _label(tolerance: str) -> str:
    return (
        "Restrictor mismatch"
        if tolerance == "restrictors"
        else tolerance.replace("_", " ").capitalize()
    )


def _safe(row: pd.Series, stated: float) -> str:
    keeps = f"{_percent(row['share'])} of them keep a film of {q.GAP(row['min_film'])}"
    if math.isnan(row["clearance"]):
        return f"At no gap up to three times this one do {keeps}."
    # Rounded up, which is the safe side.
    clearance, gap = (q.GAP(math.ceil(row[key] * 1e7 - 1e-6) / 1e7) for key in ("clearance", "gap"))
    running = f", which runs at {gap}" * (gap != clearance)
    if row["clearance"] > stated:
        grows = f"The clearance must grow from {q.GAP(stated)} to {clearance}{running}"
        return f"{grows}, so that {keeps}."
    return (
        f"At that point, {keeps} down to a clearance of {clearance}{running}. Other points and"
        " limits may ask for more."
    )


def _histograms(
    samples: pd.DataFrame, summary: pd.DataFrame, shares: pd.DataFrame, shown: list[q.Quantity]
) -> Picture:
    figure = Figure(figsize=(11, 3.0))
    for axes, each in zip(figure.subplots(1, len(shown), squeeze=False)[0], shown, strict=True):
        values = each.of(samples).dropna()
        least = 1e-4 * values.abs().max()
        bins = np.linspace(values.min() - least, values.max() + least, 31)
        good = samples["good"][values.index] == 1
        axes.hist(
            [values[good], values[~good]],
            bins,
            stacked=True,
            color=[BLUE, "#e0a030"],
            label=["Good", "Not good"],
        )
        axes.axvline(
            summary.loc[each.column, "nominal"] * each.factor, color=INK, lw=1, label="Nominal"
        )
        axes.axvline(
            shares["limit"].get(each.column, np.nan) * each.factor,
            color="#c0362c",
            ls="--",
            label="Limit",
        )
        axes.set(title=each.axis, yticks=[])
        axes.xaxis.set_major_locator(MaxNLocator(4))
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return embed(
        figure, "Distributions", "Each bearing is solved with its own errors, by the film solver."
    )


def _table(summary: pd.DataFrame, shares: pd.DataFrame, shown: list[q.Quantity]) -> Titled:
    headings = [q.Quantity("", label, "") for label in (*_STATISTICS.values(), "Limit", "Yield")]
    rows = []
    for each in shown:
        cells = [each.number(summary.loc[each.column, key]) for key in _STATISTICS]
        limit = shares.loc[each.column] if each.column in shares.index else None
        judged = (
            ["", ""]
            if limit is None
            else [replace(each, given=True).number(limit["limit"]), _percent(limit["share"])]
        )
        rows.append((*cells, *judged))
    note = "The mesh is coarser than that of the points, so the nominal values can differ slightly."
    return Titled("In figures", Table(headings, rows, [], [each.axis for each in shown]), note)


def _indices(indices: pd.DataFrame) -> Picture:
    shown = [each for each in _SHOWN if each.column in set(indices["quantity"])]
    figure = Figure(figsize=(11, 1.4 + 0.3 * indices["tolerance"].nunique()))
    for axes, each in zip(
        figure.subplots(1, len(shown), sharey=True, squeeze=False)[0], shown, strict=True
    ):
        rows = indices[indices["quantity"] == each.column].iloc[::-1]
        names = list(map(_label, rows["tolerance"]))
        axes.barh(
            names,
            100 * rows["total"],
            0.6,
            xerr=100 * rows["total_error"],
            color=BLUE,
            error_kw={"lw": 1},
        )
        axes.set(title=each.label, xlabel="Share of the variance, %", xlim=(0, 115))
    caption = "Total Sobol indices, with 95 % intervals: what would go if that spread were zero."
    return embed(figure, "Which tolerance matters", caption)
