"""The sleeve: its drawing, its deformed shape, and what that leaves of the bore."""

import math

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import imread

from hydrospindle.model.sleeve import SleeveGeometry, magnification
from hydrospindle.postprocess.colours import STRESS_COLOURS
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.figures import INK, Picture, embed, series_colours
from hydrospindle.postprocess.report.results import BearingResults, sample

_STEEL = "#cfd6de"


def stress_picture(results: BearingResults) -> list[Picture]:
    """The deformed sleeve with its scale, if it has been rendered."""
    if results.sleeve is None or not (results.folder / "sleeve.png").exists():
        return []
    tightest = results.sleeve.iloc[-1]
    figure = Figure(figsize=(11, 4.6))
    axes = figure.subplots()
    axes.imshow(imread(results.folder / "sleeve.png"), interpolation="none")
    axes.set_axis_off()
    colours = mpl.colors.LinearSegmentedColormap.from_list("stress", STRESS_COLOURS)
    scale = mpl.cm.ScalarMappable(
        mpl.colors.Normalize(0, tightest["sleeve_stress"] * 1e-6), colours
    )
    figure.colorbar(scale, ax=axes, label="von Mises stress, MPa", shrink=0.8, pad=0.01)
    caption = (
        f"At a closure of {q.CLOSURE(tightest['closure'])}, with the deformation magnified"
        f" {magnification(results.section.layout, results.section.closures[-1]):g} times. On the"
        " right the nose is seen end on, and the blue line is its free shape."
    )
    return [embed(figure, "Deformation and stress", caption)]


def bore_shape(results: BearingResults) -> list[Picture]:
    """The lands' movement across and along a pad."""
    gap = results.gap
    assert gap.sleeve is not None and results.sleeve is not None
    layout, terms = gap.layout, [gap.sleeve[i] for i in sample(results.sleeve, 6).index]
    figure = Figure(figsize=(11, 3.4))
    around, along = figure.subplots(1, 2, sharey=True)
    line, edge = np.linspace(-1, 1, 121), np.ones(121)
    for term, colour in zip(terms, series_colours(len(terms)), strict=True):
        angle = line * math.degrees(layout.pad_angle) / 2
        around.plot(
            angle, -1e6 * term.shapes[0](line, edge), color=colour, label=q.CLOSURE(term.closure)
        )
        around.plot(angle, -1e6 * term.shapes[0](line, -edge), "--", color=colour, linewidth=1.2)
        along.plot(line * layout.length * 500, -1e6 * term.shapes[0](edge, line), color=colour)
    around.set(
        title="Inward movement across a pad, µm", xlabel="Angle from the pad's centre, degrees"
    )
    along.set(title="Inward movement along a pad's edge, µm", xlabel="z toward the nose, mm")
    handles, labels = around.get_legend_handles_labels()
    figure.legend(
        handles, [f"Closure {labels[0]}", *labels[1:]], loc="outside lower center", ncols=6
    )
    caption = (
        "On the left, solid lines are the nose end of the bore and dashed lines its rear end: the"
        " distance between them is the taper, and their bow is the lobing."
    ) + " This is pad 1; the others differ." * (len(terms[0].shapes) > 1)
    return [embed(figure, "The shape of the bore", caption)]


def drawing(results: BearingResults) -> list[Picture]:
    """Two sections of a generated sleeve."""
    if not isinstance(sleeve := results.section.design, SleeveGeometry):
        return []
    figure = Figure(figsize=(11, 2.9))
    lengthwise, fold = figure.subplots(1, 2, width_ratios=[2.6, 1])
    _draw_pad(lengthwise, sleeve)
    _draw_fold(fold, sleeve)
    for axes in (lengthwise, fold):
        axes.set_aspect("equal", adjustable="datalim")
    return [embed(figure, "The sleeve as modelled", "The nut draws the sleeve to the left.")]


def _draw_pad(axes: Axes, sleeve: SleeveGeometry) -> None:
    layout, outer, neck = sleeve.layout, sleeve.outer_diameter / 2, sleeve.neck_bore / 2
    nose, end, bore = layout.length / 2, layout.recess_length / 2, layout.radius
    floor, bands = bore + sleeve.recess_depth, []
    for band in (sleeve.rear_band, sleeve.front_band):
        cone = [(z, band.radius_at(z, sleeve.cone_angle)) for z in (band.start, band.end)]
        bands += [(band.start, outer), *cone, (band.end, outer)]
    outline = [(sleeve.tail_start, neck), (sleeve.tail_start, outer), *bands, (nose, outer)]
    outline += [(nose, bore), (end, bore), (end, floor), (-end, floor), (-end, bore)]
    outline += [(-nose, bore), (-nose, neck)]
    axes.fill(*(1e3 * np.array(outline).T), facecolor=_STEEL, edgecolor=INK)
    axes.plot([1e3 * sleeve.neck_start] * 2, [1e3 * neck, 1e3 * outer], ":", color=INK, lw=1)
    stations = [sleeve.tail_start, sleeve.neck_start, -nose, nose]
    for i, name in enumerate(("threaded tail", "slotted neck", "pad")):
        middle = 500 * (stations[i] + stations[i + 1])
        axes.text(middle, 500 * (floor + outer), name, ha="center", va="center")
    axes.set(title="Section through a pad, mm", xlabel="z", ylabel="Radius")


def _draw_fold(axes: Axes, sleeve: SleeveGeometry) -> None:
    layout, outer, half = sleeve.layout, sleeve.outer_diameter / 2, sleeve.slot_width / 2
    bore, floor, side = layout.radius, layout.radius + sleeve.recess_depth, 2 * half + sleeve.web
    edge = min(2 * sleeve.fold_half_width / outer, layout.pitch / 2)
    recess = min((layout.pitch - layout.recess_angle) / 2, edge)

    def arc(radius: float, start: float, stop: float) -> list[complex]:
        return list(1j * radius * np.exp(-1j * np.linspace(start, stop, 24)))

    def slot_end(start: float, stop: float, x: float, y: float) -> list[complex]:
        points = np.array(arc(half, start, stop))
        return list(complex(x, y) + points.real + 1j * sleeve.slot_end_ratio * points.imag)

    # The right half, from the top of the fold round to the tip of the middle slot.
    outline = arc(outer, 0, math.asin((side - half) / outer))
    outline += slot_end(1.5 * math.pi, 0.5 * math.pi, side, sleeve.side_slot_centre)
    outline += arc(outer, math.asin((side + half) / outer), edge)
    outline += arc(floor, edge, recess) + arc(bore, recess, math.asin(half / bore))
    outline += slot_end(0.5 * math.pi, 0, 0, sleeve.middle_slot_top - sleeve.slot_end_depth)
    whole = 1e3 * np.concatenate([outline, -np.conj(outline[::-1])])
    axes.fill(whole.real, whole.imag, facecolor=_STEEL, edgecolor=INK)
    axes.set(title="Section through a fold, mm", xlabel="From the groove's centre")
