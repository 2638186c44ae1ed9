"""Orbits and records: error motion, the machined part, and vibration."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from hydrospindle.metrology.error_motion import centred, sensitive_motion
from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import spindle_results as s
from hydrospindle.postprocess.report.cautions import Caution
from hydrospindle.postprocess.report.chapter import Chapter, Titled
from hydrospindle.postprocess.report.figures import BLUE, INK, ORANGE, Picture, embed
from hydrospindle.postprocess.report.results import sample
from hydrospindle.postprocess.report.tables import Table, table

_ROUNDNESS = q.micrometres("part_roundness", "Part's roundness")
_RUN_OUT = q.micrometres("run_out", "Run-out")
_MOST_TURNS, _MOST_POINTS, _ORDERS = 20, 4000, 12


def orbit_chapter(results: s.SpindleResults) -> list[Chapter]:
    """If there is a predicted or a measured orbit."""
    predicted, measured = results.table("error_motion"), results.table("measured_error_motion")
    if predicted.empty and measured.empty:
        return []
    chapter, solved = Chapter("Error motion"), predicted[predicted["status"] == Status.OK]
    way = "rotating" if results.section.tool.rotating else "fixed"
    parts = [
        q.micrometres(f"{way}_{k}", k.title()) for k in ("synchronous", "asynchronous", "total")
    ]
    shown: dict[str, tuple[pd.Series, list[pd.DataFrame]]] = {}
    names = ("orbit", "part", "orbit_spectrum")
    if len(solved):
        rows = solved.sort_values(s.CASE, key=abs)
        off = (rows["speed_rpm"] - measured["speed_rpm"].mean()).abs().fillna(0)
        case = rows[off == off.min()].iloc[-1]
        shown["Predicted"] = case, [results.at(name, case) for name in names]
    if len(measured):
        shown["Measured"] = measured.iloc[0], [results.table(f"measured_{n}") for n in names]
    for name, (row, _) in shown.items():
        where = s.describe(row if name == "Predicted" else pd.Series({**row, "closure": 0}))
        synchronous, asynchronous = (each(row[each.column]) for each in parts[:2])
        text = (
            f"At {where}, the error motion is {synchronous} synchronous and {asynchronous}"
            f" asynchronous, and the run-out {_RUN_OUT(row['run_out'])}. "
        )
        text += (
            f"That leaves the part out of round by {_ROUNDNESS(row['part_roundness'])}."
            if pd.notna(row["part_roundness"])
            else "The record is shorter than one turn of the work, so it gives no roundness."
        )
        if (tool := results.section.tool).work_speed:
            text += (
                " The wheel is taken as dressed on this spindle, so its run-out leaves no mark."
                if tool.dressed
                else " That includes the run-out of a wheel that is not dressed on this spindle."
            )
        if name == "Predicted" and (lost := len(predicted) - len(solved)):
            text += f" But {lost} of the {len(predicted)} orbits found no answer; see the warnings."
        chapter.findings.append(("Accuracy" if name == "Predicted" else name, text))
    if len(unrested := solved[solved["rest_x"].isna()] if len(solved) else solved):
        meaning = (
            "No equilibrium was found with the spindle at rest, so the statistics of the radius,"
            " which counts from there, are empty. The error motion and the part do not need it."
        )
        statuses = ", ".join(sorted(set(unrested["rest_status"])))
        where = f"{len(unrested)} of {len(predicted)} orbits, with the status {statuses} at rest"
        chapter.cautions.append(Caution("No position at rest", meaning, where, False))
    if shown:
        chapter.blocks.append(_picture(shown, way, results.section.tool.direction))

    rows = pd.concat([each for each in (sample(predicted, 24), measured) if len(each)])
    kinds = ["Predicted"] * (len(rows) - len(measured)) + ["Measured"] * len(measured)
    radius = [("mean_radius", "Mean radius"), ("radius_deviation", "Its deviation")]
    radius += [("ellipse_major", "Ellipse, major"), ("ellipse_minor", "Minor")]
    vector = [q.micrometres(f"mean_{a}", f"Mean {a}") for a in "xyz"]
    vector += [
        q.Quantity(f"mean_tilt_{a}", f"Tilt {a}", "µrad", 1e6, resolution=5e-4) for a in "xy"
    ]
    for title, columns, note in (
        (
            "Error motion and roundness",
            [*parts, _RUN_OUT, _ROUNDNESS, q.MIN_FILM],
            (
                f"By ISO 230-7, for a {way} sensitive direction. The roundness is the"
                " spindle's share alone: the machine's frame, the tool and the cut add theirs."
            ),
        ),
        (
            "Orbit statistics and characteristic vector",
            [*(q.micrometres(*each) for each in radius), *vector],
            (
                "The radius counts from the nose's position at rest, or from the probes' zero. The"
                " ellipse has half-axes of three standard deviations."
            ),
        ),
    ):
        found = table(rows, [q.SPEED, *[q.CLOSURE] * int(rows["closure"].any()), *columns])
        chapter.blocks.append(
            Titled(title, Table(found.columns, found.rows, found.notes, kinds), note)
        )
    return [chapter]


def _picture(
    shown: dict[str, tuple[pd.Series, list[pd.DataFrame]]], way: str, direction: float
) -> Picture:
    figure = Figure(figsize=(11, 3.5))
    path, motion, part, orders = figure.subplots(1, 4)
    sizes = [max(row[f"{way}_total"] for row, _ in shown.values()), 0.0]
    sizes[1] = np.nan_to_num([row["part_roundness"] for row, _ in shown.values()]).max()
    for number, (name, (row, (orbit, contour, spectrum))) in enumerate(shown.items()):
        colour, turns = BLUE if name == "Predicted" else ORANGE, int(orbit["turns"].max()) + 1
        record = (orbit["x"] + 1j * orbit["y"]).to_numpy().reshape(turns, -1)
        last = max(min(_MOST_TURNS, _MOST_POINTS // record.shape[1]), 1)
        moved = 1e6 * (record - record.mean())[-last:].ravel()
        path.plot(moved.real, moved.imag, color=colour, lw=0.6, label=name)
        error = centred(
            sensitive_motion(record, row["speed_rpm"], None if way == "rotating" else direction)
        )
        _ring(motion, error[-last:], sizes[0], colour, 0.4)
        _ring(motion, error.mean(axis=0, keepdims=True), sizes[0], colour, 1.8)
        _ring(part, contour["deviation"].to_numpy()[None], sizes[1], colour, 1.8)
        some, width = spectrum[spectrum["order"].between(2, _ORDERS)], 0.8 / len(shown)
        orders.bar(
            some["order"] + width * (number + 0.5) - 0.4, 1e6 * some[way], width, color=colour
        )
    path.set(title="Orbit about its mean, µm", xlabel="x", ylabel="y")
    path.set_aspect("equal", "datalim")
    for axes, title, size in zip((motion, part), ("Error motion", "The part"), sizes, strict=True):
        angle = np.linspace(0, 2 * np.pi, 90)
        for radius in (2, 3):
            axes.plot(
                radius * np.cos(angle), radius * np.sin(angle), color="#c4cbd3", lw=0.7, zorder=0
            )
        axes.text(0, 0, f"rings\n{_RUN_OUT(size)}\napart", ha="center", va="center", fontsize=9)
        axes.set(title=title, xlim=(-3.6, 3.6), ylim=(-3.6, 3.6))
        axes.set_aspect("equal", anchor="N")
        axes.axis("off")
    orders.set(title="Synchronous orders, µm", xlabel="Per turn")
    orders.xaxis.set_major_locator(MaxNLocator(6, integer=True))
    if len(shown) > 1:
        figure.legend(loc="outside lower center", ncols=2)
    cases = "; ".join(
        f"{name.lower()} at {q.SPEED(row['speed_rpm'])}" for name, (row, _) in shown.items()
    )
    caption = (
        f"{cases[0].upper()}{cases[1:]}. The heavy line of the error motion is its mean over all"
        " turns, which is the synchronous part."
    ) + (
        " In a measured record, asynchronous motion leaves a trace in that mean, which falls with"
        " the number of turns."
    ) * ("Measured" in shown)
    return embed(figure, "Orbit, error motion and part", caption)


def _ring(axes: Axes, turns: np.ndarray, size: float, colour: str, width: float) -> None:
    # Rounding errors are not drawn as form.
    radius = 2.5 + turns.ravel() / max(size, 1e-12)
    points = radius * np.exp(2j * np.pi * np.arange(turns.size) / turns.shape[1])
    points = np.append(points, points[:1])
    axes.plot(points.real, points.imag, color=colour, lw=width, alpha=min(0.3 + width / 2, 1))


def vibration_chapter(results: s.SpindleResults) -> list[Chapter]:
    """If there is an accelerometer's record."""
    bands, spectrum = results.table("vibration"), results.table("vibration_spectrum")
    if bands.empty:
        return []
    shown = [
        q.Quantity(name, name.title(), unit, factor)
        for name, unit, factor in (
            ("acceleration", "m/s²", 1),
            ("velocity", "mm/s", 1e3),
            ("displacement", "µm", 1e6),
        )
    ]
    figure, words, cells = Figure(figsize=(11, 2.9)), [], []
    for axes, each, row in zip(figure.subplots(1, 3), shown, bands.itertuples(), strict=True):
        inside = spectrum[spectrum["frequency_hz"] <= row.to_hz]
        axes.plot(inside["frequency_hz"], each.of(inside), color=INK, lw=0.8)
        axes.set(title=each.axis, xlabel=s.FREQUENCY.axis, ylim=(0, None))
        words.append(each(row.rms))
        band, line = s.FREQUENCY.change(row.from_hz, row.to_hz), s.FREQUENCY(row.line_hz)
        cells.append((band, *map(each.number, (row.rms, row.peak, row.line)), line))
    heads = [q.Quantity("", label, "") for label in ("Band", "Rms", "Peak", "Largest line", "At")]
    values = Table(heads, cells, [], [each.axis for each in shown])
    finding = f"The accelerometer gives {words[0]}, {words[1]} and {words[2]} rms."
    picture = embed(figure, "Measured vibration", "Amplitudes, with Hann's window.")
    return [Chapter("Vibration", [("Vibration", finding)], [picture, Titled("Rms values", values)])]
