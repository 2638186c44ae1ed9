"""The shaft: its drawing, deflection and stiffness."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from hydrospindle.model.spindle import Rotor
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import spindle_results as s
from hydrospindle.postprocess.report.charts import legend, plot_lines
from hydrospindle.postprocess.report.figures import BLUE, INK, ORANGE, RED, Picture, embed


def shaft_drawing(results: s.SpindleResults) -> list[Picture]:
    """The shaft to scale, over its deflected shape."""
    rotor, solved = results.section.rotor, len(results.solved) > 0
    half = max(each.diameter for each in rotor.steps) / 2
    half = max([1.6 * half, *(disc.size[0] / 2 for disc in rotor.discs if disc.size)])
    tall = float(np.clip(9.5 * 2.9 * half / rotor.length, 1.6, 4.5))
    figure = Figure(figsize=(11, tall + 2.3 * solved + 0.4))
    panels = figure.subplots(
        1 + solved, sharex=True, squeeze=False, height_ratios=[tall, 2.1][: 1 + solved]
    )[:, 0]
    _draw(panels[0], rotor, 1e3 * half)
    loading = results.section.loading
    for at, force in (*loading.forces, *[(rotor.length, loading.cutting)] * any(loading.cutting)):
        top = 1e3 * half
        panels[0].annotate(
            "",
            (1e3 * at, top),
            (1e3 * at, 1.45 * top),
            arrowprops={"arrowstyle": "<-" if force[1] > 0 else "->", "color": RED},
        )
    caption = "Bearings are blue, springs are triangles, and an arrow marks the place of a load."
    if solved:
        rows = results.at("deflection")
        for axis, colour in zip("xy", (BLUE, ORANGE), strict=True):
            panels[1].plot(1e3 * rows["z"], 1e6 * rows[axis], color=colour, label=axis)
        for support in rotor.radial:
            panels[1].axvline(1e3 * support.at, color="#8b949e", lw=0.8, ls=":")
        panels[1].set_title("Static deflection, µm")
        panels[1].legend(ncols=2)
        caption += f" The deflection is that at {s.describe(results.headline)}."
    panels[-1].set_xlabel("From the rear end, mm")
    return [embed(figure, "The shaft", caption)]


def _draw(axes: Axes, rotor: Rotor, half: float) -> None:
    def box(start: float, length: float, inner: float, outer: float, colour: str) -> None:
        for low, high in ((inner, outer), (-outer, -inner)) if inner else ((-outer, outer),):
            corner, size = (1e3 * start, 500 * low), (1e3 * length, 500 * (high - low))
            axes.add_patch(Rectangle(corner, *size, facecolor=colour, edgecolor=INK, lw=0.7))

    ends = np.cumsum([step.length for step in rotor.steps])

    def diameter(at: float) -> float:
        return rotor.steps[min(int(np.searchsorted(ends, at)), len(ends) - 1)].diameter

    for disc in rotor.discs:
        outer, width = disc.size or (1.5 * diameter(disc.at), rotor.length / 60)
        box(disc.at - width / 2, width, diameter(disc.at), outer, "#aab4bf")
    for step, end in zip(rotor.steps, ends, strict=True):
        box(end - step.length, step.length, step.bore, step.diameter, "#dfe4ea")
    last = (-np.inf, 0)
    for support in sorted(rotor.supports, key=lambda each: each.at):
        inner, z = diameter(support.at), 1e3 * support.at
        if length := support.length or (not any(support.springs)) * rotor.length / 70:
            box(
                support.at - length / 2,
                length,
                inner,
                (1.3 if support.length else 1.5) * inner,
                BLUE,
            )
        else:
            axes.plot(z, -500 * inner, marker=6, color=BLUE, ms=11)
        # Neighbours' names take turns between two lines.
        last = support.at, (1 - last[1]) * (support.at - last[0] < rotor.length / 10)
        axes.annotate(
            support.name,
            (z, -half),
            (0, -3 - 11 * last[1]),
            textcoords="offset points",
            ha="center",
            va="top",
        )
    if rotor.joint:
        at = rotor.joint[0]
        axes.plot([1e3 * at] * 2, np.array([-600, 600]) * diameter(at), color=ORANGE, lw=3)
        axes.text(1e3 * at, 1.03 * half, "joint", ha="center", va="bottom")
    axes.axhline(0, color=INK, lw=0.5, ls="-.")
    axes.set(
        ylim=(-1.45 * half, 1.45 * half), yticks=[], xlim=(-40 * rotor.length, 1040 * rotor.length)
    )
    axes.spines["left"].set_visible(False)
    axes.grid(False)


def stiffness_charts(results: s.SpindleResults) -> list[Picture]:
    """Where the nose's compliance arises, what the span does, and how it changes."""
    rows, top, parts, spans = (
        results.solved,
        results.headline,
        results.at("compliance"),
        results.at("span"),
    )
    by_closure = rows["closure"].nunique() > 1
    along, across = (q.CLOSURE, q.SPEED) if by_closure else (q.SPEED, q.CLOSURE)
    figure = Figure(figsize=(11, 3.3))
    panels = list(figure.subplots(1, 1 + (len(rows) > 1) + (len(spans) > 0), squeeze=False)[0])
    if len(rows) > 1:
        plot_lines(panels.pop(0), rows, along, s.NOSE, across)
        if by_closure:
            legend(figure, across)
    shares = (parts["x"] + parts["y"])[::-1]
    bars = panels[0].barh(parts["source"][::-1], 100 * shares / shares.sum(), 0.6, color=BLUE)
    panels[0].bar_label(bars, fmt="%.0f", padding=3)
    panels[0].set_title("Share of the compliance, %")
    panels[0].margins(x=0.15)
    if len(spans):
        panels[1].plot(s.SPAN.of(spans), s.NOSE.of(spans), color=BLUE)
        panels[1].axvline(1e3 * top["span"], color=INK, lw=1, label="As built")
        panels[1].plot(
            1e3 * top["best_span"],
            1e-6 * top["stiffness_at_best_span"],
            "o",
            color=ORANGE,
            ms=7,
            label="Best",
        )
        panels[1].set(
            title=s.NOSE.axis, xlabel=s.SPAN.axis, ylim=(0, 1.1e-6 * top["stiffness_at_best_span"])
        )
        panels[1].legend(loc="lower right")
    caption = (
        f"Shares and spans are those at {s.describe(top)}, for the mean of x and y. Another span"
        " stretches all between the outer supports, and keeps their coefficients."
    )
    return [embed(figure, "Stiffness at the nose", caption)]
