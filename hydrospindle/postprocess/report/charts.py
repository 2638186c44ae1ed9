"""Stiffness, load, flow and power against closure, speed and load."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.figures import Picture, embed, series_colours
from hydrospindle.postprocess.report.results import (
    CONDITIONS,
    BearingResults,
    describe_case,
    sample,
)
from hydrospindle.results.points import softest

_MOST_LINES = 6
_MOST_MARKERS = 15
_MOST_VERTICES = 200


def sweep_charts(results: BearingResults) -> list[Picture]:
    """A chart against closure and one against speed, where the study varies them."""
    rows, pictures = results.reference, []
    for along, across in ((q.CLOSURE, q.SPEED), (q.SPEED, q.CLOSURE)):
        if rows.empty or rows.groupby(across.column).size().max() < 2:
            continue
        shown = [q.STIFFNESS, q.CAPACITY, q.FLOW, q.POWER]
        shown = [quantity for quantity in shown if rows[quantity.column].fillna(0).any()]
        shown = [
            each for each in shown if rows.dropna(subset=each.column)[along.column].nunique() > 1
        ]
        figure = Figure(figsize=(11, 3.2))
        panels = figure.subplots(1, len(shown) or 1, squeeze=False)[0]
        for axes, quantity in zip(panels, shown, strict=False):
            plot_lines(axes, rows, along, quantity, across)
        legend(figure, across)
        caption = (
            f"With {describe_case(rows.iloc[0])}. Stiffness and load capacity are those of the"
            f" weakest direction; the capacity keeps {results.capacity_film}. Power is friction"
            " plus pumping."
        )
        pictures.append(embed(figure, f"Against {along.label.lower()}", caption))
    return pictures


def load_chart(results: BearingResults) -> list[Picture]:
    """The capacity in every direction and, where the study varies the load, its effect."""
    if results.solved.empty:
        return []
    top = results.headline.iloc[-1]
    across = q.CLOSURE if results.headline["closure"].nunique() > 1 else q.SPEED
    fixed = [column for column in CONDITIONS if column != across.column]
    rows = results.solved[(results.solved[fixed] == top[fixed]).all(axis=1)]
    curves = results.capacity[(results.capacity[fixed] == top[fixed]).all(axis=1)]
    curves = curves[curves.groupby(across.column)["load"].transform("count") > 0]
    shown = [q.OFFSET, q.MIN_FILM] if rows["case"].nunique() > 1 else []
    if curves.empty and not shown:
        return []

    figure = Figure(figsize=(11, 3.9))
    count, few = len(shown) + (not curves.empty), rows[across.column].nunique() <= _MOST_LINES
    values = _line_values(rows if curves.empty or (shown and few) else curves, across)
    for number, quantity in enumerate(shown, 1):
        axes = figure.add_subplot(1, count, number)
        plot_lines(axes, rows, q.LOAD, quantity, across, values, joined=_one_direction(rows))
    where = q.SPEED(top["speed_rpm"]) if across is q.CLOSURE else f"a {q.GAP(top['gap'])} gap"
    caption = f"At {where}."
    if not curves.empty:
        _polar(figure.add_subplot(1, count, count, projection="polar"), curves, across, values)
        caption += (
            f" The polar plot shows the load that leaves {results.capacity_film}, for each"
            " direction of the load; 0° is +x and 90° is +y."
        )
        if curves["load"].isna().any():
            caption += " A curve is broken where a direction has no answer."
    legend(figure, across)
    return [embed(figure, "Under load", caption)]


def whirl_chart(results: BearingResults) -> list[Picture]:
    """The coefficients against the frequency of whirl, where there is a table of them."""
    compressible = results.oil.bulk_modulus and results.section.supply
    table = results.optional(
        "whirl.csv" if compressible or results.section.whirl_frequencies else None
    )
    if table is None or table.empty:
        return []
    wanted = table["row"].isin(results.headline["row"])
    table = table[wanted] if wanted.any() else table
    table = table.assign(
        stiffness=softest(table, "k"),
        cross_stiffness=(table["k_xy"] - table["k_yx"]) / 2,
        damping=softest(table, "c"),
    )
    frequency = q.Quantity("frequency_hz", "Frequency of whirl", "Hz")
    figure, lines = Figure(figsize=(11, 3.4)), _line_values(table, q.ROW)
    for axes, shown in zip(
        figure.subplots(1, 3), (q.STIFFNESS, q.CROSS_STIFFNESS, q.DAMPING), strict=True
    ):
        axes.set_xscale("log")
        plot_lines(axes, table, frequency, shown, q.ROW, lines)
    points = results.points.set_index("row").loc[list(lines)]
    labels = [f"{q.SPEED(row['speed_rpm'])}, {q.GAP(row['gap'])}" for _, row in points.iterrows()]
    figure.legend(figure.axes[0].lines, labels, loc="outside lower center", ncols=_MOST_LINES)
    rows = ", ".join(f"{row:g}" for row in lines)
    caption = f"Rows {rows}, in the softest direction. The table of points holds the slow limit."
    return [embed(figure, "Against the frequency of whirl", caption)]


def _one_direction(rows: pd.DataFrame) -> bool:
    """Whether the cases lie on one ray, so that a line through them means something."""
    x, y = ("x", "y") if rows["held"].all() else ("load_x", "load_y")
    vectors = rows[x].to_numpy() + 1j * rows[y].to_numpy()
    return bool(
        np.allclose(
            np.angle(vectors * vectors[np.abs(vectors).argmax()].conj())[vectors != 0], 0, atol=1e-6
        )
    )


def _line_values(rows: pd.DataFrame, across: q.Quantity) -> dict[float, str]:
    """The values that get a line, with their colours; those with a capacity are preferred."""
    if "capacity" in rows and rows["capacity"].notna().any():
        rows = (
            rows if rows[across.column].nunique() <= _MOST_LINES else rows.dropna(subset="capacity")
        )
    values = sample(rows[[across.column]].drop_duplicates().sort_values(across.column), _MOST_LINES)
    return dict(zip(values[across.column], series_colours(len(values)), strict=True))


def plot_lines(
    axes: Axes,
    rows: pd.DataFrame,
    along: q.Quantity,
    quantity: q.Quantity,
    across: q.Quantity,
    values: dict[float, str] | None = None,
    joined: bool = True,
) -> None:
    """A quantity along another, with a line for each value of a third."""
    lines = []
    for value, colour in (values or _line_values(rows, across)).items():
        line = rows[rows[across.column] == value].dropna(subset=quantity.column)
        line = sample(line.sort_values(along.column), _MOST_VERTICES)
        style = ("o" if len(line) <= _MOST_MARKERS or not joined else "") + ("-" if joined else "")
        axes.plot(along.of(line), quantity.of(line), style, color=colour, label=across(value))
        lines.append(quantity.of(line).to_numpy())
    axes.set(title=quantity.axis, xlabel=along.axis)
    axes.update_datalim([(along.of(rows).min(), 0)])
    axes.margins(y=0.08)
    axes.autoscale_view()
    if not (rows[quantity.column] < 0).any():
        axes.set_ylim(bottom=0)
    same = (len(line) == len(lines[0]) and np.allclose(line, lines[0], rtol=4e-3) for line in lines)
    if len(lines) > 1 and all(same):
        note = f"the same at every {across.label.lower()}"
        axes.text(0.04, 0.04, note, transform=axes.transAxes, fontsize=9, color="#57606a")


def _polar(axes: Axes, curves: pd.DataFrame, across: q.Quantity, values: dict[float, str]) -> None:
    for value, colour in values.items():
        curve = curves[curves[across.column] == value]
        closed = pd.concat([curve, curve.iloc[:1]])
        angle = np.unwrap(np.radians(closed["direction_deg"].ffill().bfill()))
        axes.plot(angle, closed["load"] * q.CAPACITY.factor, color=colour, label=across(value))
    axes.set_ylim(0, 1.1 * curves["load"].max() * q.CAPACITY.factor)
    axes.set_yticks(MaxNLocator(4).tick_values(*axes.get_ylim())[1:-1])
    # Tick labels would lie under the curves.
    axes.tick_params(labelleft=False)
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    for tick in axes.get_yticks():
        axes.text(np.pi / 8, tick, f"{tick:g}", ha="center", va="center", fontsize=9, bbox=box)
    axes.spines["polar"].set_color("#d0d7de")
    axes.set_title(q.CAPACITY.axis)


def legend(figure: Figure, across: q.Quantity) -> None:
    """Name the lines of the first panel, under the figure."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if handles:
        labels = [f"{across.label} {labels[0]}", *labels[1:]]
        figure.legend(handles, labels, loc="outside lower center", ncols=_MOST_LINES)
