"""The spindle's modes and responses."""

import numpy as np
from matplotlib.figure import Figure

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import spindle_results as s
from hydrospindle.postprocess.report.charts import plot_lines
from hydrospindle.postprocess.report.figures import BLUE, INK, ORANGE, RED, Picture, embed

_SHOWN = 6
_MARKS = {
    "forward": ("^", BLUE),
    "backward": ("v", ORANGE),
    "bending": ("o", "#57606a"),
    "film": (".", "#8b949e"),
    "axial": ("s", "#2f8f5b"),
    "torsion": ("x", "#8250df"),
}


def campbell(results: s.SpindleResults) -> list[Picture]:
    """Frequencies, damping and the unbalance response: against speed, and against closure."""
    pictures, top, modes = [], results.headline, results.table("modes")
    # Film roots are drawn, but do not take the place of a mode.
    rank = (modes["kind"] != "film").groupby([modes[key] for key in s.CASE]).cumsum()
    for along, fixed in ((q.SPEED, q.CLOSURE), (q.CLOSURE, q.SPEED)):
        rows = modes[(modes[fixed.column] == top[fixed.column]) & (rank <= _SHOWN + 2)]
        if rows[along.column].nunique() < 2:
            continue
        shaken = results.solved["unbalance"].gt(0).any()
        figure = Figure(figsize=(11, 3.9))
        panels = figure.subplots(1, 2 + shaken)
        marks = rows["whirl"].where(
            (rows["whirl"] != "none") & (rows["kind"] != "film"), rows["kind"]
        )
        for name, (marker, colour) in _MARKS.items():
            if len(own := rows[marks == name]):
                size = 5 if rows[along.column].nunique() < 20 else 2.5
                for axes, values in zip(
                    panels, (own["frequency_hz"], 100 * own["damping_ratio"]), strict=False
                ):
                    axes.plot(
                        along.of(own),
                        values,
                        marker,
                        color=colour,
                        ms=size,
                        label=name.capitalize(),
                    )
        if along is q.SPEED:
            speeds = np.sort(rows["speed_rpm"].unique())
            panels[0].plot(speeds, np.abs(speeds) / 60, color=RED, lw=1, label="Once a turn")
        panels[0].set(title=s.FREQUENCY.axis, xlabel=along.axis, ylim=(0, None))
        panels[1].set(title="Damping ratio, %", xlabel=along.axis)
        panels[1].axhline(0, color=INK, lw=0.8)
        if shaken:
            plot_lines(
                panels[2], results.solved, along, s.UNBALANCE, fixed, {top[fixed.column]: BLUE}
            )
        figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=7)
        title = "Campbell diagram" if along is q.SPEED else "Modes against closure"
        caption = (
            f"At a {fixed.label.lower()} of {fixed(top[fixed.column])}. The films are solved anew"
            " for each case, so no coefficient is interpolated or extrapolated."
        )
        pictures.append(embed(figure, title, caption))
    return pictures


def mode_shapes(results: s.SpindleResults) -> list[Picture]:
    """Draw the first modes of the headline case, without the film roots."""
    modes = results.at("modes").query("kind != 'film'").head(_SHOWN)
    shapes = results.at("mode_shapes")
    if shapes.empty or modes.empty:
        return []
    figure = Figure(figsize=(11, 1.9 * -(-len(modes) // 3)))
    for number, mode in enumerate(modes.itertuples(), 1):
        axes, own = (
            figure.add_subplot(-(-len(modes) // 3), 3, number),
            shapes[shapes["mode"] == mode.mode],
        )
        larger = max("xy", key=lambda axis: own[f"{axis}_real"].abs().max())
        axes.plot(1e3 * own["z"], own[f"{larger}_real"], color=BLUE)
        axes.plot(1e3 * own["z"], own[f"{larger}_imag"], color=BLUE, lw=0.8, ls="--")
        places = [1e3 * support.at for support in results.section.rotor.radial]
        axes.plot(places, np.zeros(len(places)), "^", color=INK)
        kind = mode.kind if mode.whirl == "none" else mode.whirl
        title = f"{s.FREQUENCY(mode.frequency_hz)}, {kind}, {s.LEAST_DAMPING(mode.damping_ratio)}"
        axes.set(title=title, ylim=(-1.15, 1.15), yticks=[0], yticklabels=[])
    caption = (
        f"At {s.describe(results.headline)}, along the shaft in mm, with each mode's damping ratio."
        " The dashed line is the shape a quarter of a period later, or earlier."
    )
    return [embed(figure, "Mode shapes", caption)]


def nose_response(results: s.SpindleResults) -> list[Picture]:
    """Amplitude, phase and Nyquist plot of the headline."""
    rows = results.at("response").sort_values("frequency_hz")
    if len(rows) < 3:
        return []
    figure = Figure(figsize=(11, 3.7))
    amplitude, phase, nyquist = figure.subplots(1, 3)
    for axis, colour, style in (("x", BLUE, "-"), ("y", ORANGE, "--")):
        size = 1e6 * rows[f"amplitude_{axis * 2}"]
        angle = np.unwrap(np.radians(rows[f"phase_{axis * 2}_deg"]))
        amplitude.semilogy(rows["frequency_hz"], size, style, color=colour, label=f"Along {axis}")
        phase.plot(rows["frequency_hz"], np.degrees(angle), style, color=colour)
        nyquist.plot(size * np.cos(angle), size * np.sin(angle), style, color=colour)
    amplitude.set(title="Compliance, µm/N", xlabel=s.FREQUENCY.axis)
    phase.set(title="Phase, °", xlabel=s.FREQUENCY.axis)
    nyquist.set(title="Nyquist plot: imaginary part, µm/N", xlabel="Real part, µm/N")
    nyquist.set_aspect("equal", "datalim")
    figure.legend(loc="outside lower center", ncols=2)
    caption = f"Of the nose to a force on it, at {s.describe(results.headline)}."
    return [embed(figure, "Frequency response", caption)]


def lobe_chart(results: s.SpindleResults) -> list[Picture]:
    """How much of each order of a journal's lobes moves the nose."""
    rows = results.at("lobes")
    if rows.empty:
        return []
    figure, groups = Figure(figsize=(11, 2.9)), rows.groupby("support", sort=False)
    axes, width, direction = figure.subplots(), 0.8 / len(groups), results.section.tool.direction
    axis = "x" if abs(np.cos(direction)) > 0.5**0.5 else "y"
    for number, (name, own) in enumerate(groups):
        colour = (BLUE, ORANGE, "#2f8f5b", "#8250df")[number % 4]
        axes.bar(
            own["order"] + width * (number + 0.5) - 0.4,
            100 * own[axis],
            width,
            color=colour,
            label=name,
        )
    axes.set(
        title=f"The nose's amplitude along {axis}, % of the lobes'", xlabel="Lobes on the journal"
    )
    axes.set_xticks(rows["order"].unique())
    axes.legend(axes.containers, [name for name, _ in groups])
    caption = (
        f"At {s.describe(results.headline)}. With n equal recesses around a centred journal, only"
        " the orders next to a multiple of n act. Load and bore errors let others through. Order 1"
        " is an offset of the journal, which shows as run-out."
    )
    return [embed(figure, "What reaches the error motion", caption)]
