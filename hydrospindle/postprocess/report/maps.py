"""Pressure and gap over the unrolled bore."""

import math
from collections.abc import Callable
from itertools import pairwise

import meshio
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, Patch, Rectangle
from matplotlib.ticker import MaxNLocator, MultipleLocator
from matplotlib.tri import Triangulation

from hydrospindle.model.arrays import Floats
from hydrospindle.postprocess.report.figures import INK, Picture, embed
from hydrospindle.postprocess.report.results import BearingResults, describe_point
from hydrospindle.results.film_files import field_name

_EIGHTHS = [[a, b, 8] for a, b in pairwise([0, 4, 1, 5, 2, 6, 3, 7, 0])]


def film_maps(results: BearingResults) -> list[Picture]:
    """The maps of the point with the thinnest film."""
    index = results.solved["min_film"].idxmin() if len(results.solved) else -1
    path = results.folder / "fields" / field_name(index + 1)
    if not path.exists():
        return []
    row = results.solved.loc[index]
    field = meshio.read(path)
    phi, z = field.point_data["phi_deg"].astype(float), field.points[:, 2] * 1e3
    triangles = field.cells_dict["quad9"][:, _EIGHTHS]
    lands = triangles[field.cell_data["recess"][0] == 0]

    figure = Figure(figsize=(11, 5.8))
    above, below = figure.subplots(2, 1, sharex=True)
    pressure, gap = field.point_data["pressure"] * 1e-6, field.point_data["gap"] * 1e6
    if pressure.min() > -1e-3 * pressure.max():
        pressure = np.maximum(pressure, 0)
    _fill(
        above, Triangulation(phi, z, triangles.reshape(-1, 3)), pressure, "Pressure, MPa", "YlGnBu"
    )
    _fill(below, Triangulation(phi, z, lands.reshape(-1, 3)), gap, "Gap on the lands, µm", "magma")
    ruptured = row["cavitated"] > 0.002
    if ruptured:
        mesh = Triangulation(phi, z, triangles.reshape(-1, 3))
        cavity = above.tricontourf(mesh, field.point_data["cavity"], [0.5, 2], colors="#f2b8b0")
        cavity.set_rasterized(True)
    _mark_recesses(above, below, results, row)
    below.set_xlabel("Angle from +x toward +y, degrees")
    below.xaxis.set_major_locator(MultipleLocator(30))
    below.xaxis.set_major_formatter(lambda angle, _: f"{angle % 360:g}")

    caption = f"The point with the thinnest film, row {index + 1}: {describe_point(row)}."
    if row["speed_rpm"]:
        caption += (
            f" The journal's surface moves to the {'right' if row['speed_rpm'] > 0 else 'left'}."
        )
    if results.section.layout.groove_angle:
        caption += " The white strips are the grooves."
    if ruptured:
        caption += (
            f" Pink marks where the film has ruptured: {100 * row['cavitated']:.2g} % of the lands."
        )
    return [embed(figure, "Pressure and gap", caption)]


def _fill(axes: Axes, mesh: Triangulation, values: Floats, title: str, colours: str) -> None:
    shown = values[mesh.triangles]
    low, high = float(shown.min()), float(shown.max())
    if high - low <= 1e-4 * abs(high):
        low, high = low - 0.05 * abs(low), high + (0.05 * abs(high) or 1.0)
    levels = MaxNLocator(48).tick_values(low, high)
    image = axes.tricontourf(mesh, values.clip(levels[0], levels[-1]), levels=levels, cmap=colours)
    image.set_rasterized(True)
    axes.figure.colorbar(image, ax=axes, pad=0.012, aspect=14, ticks=MaxNLocator(6))
    axes.set(title=title, ylabel="z, mm")
    axes.margins(0)
    axes.grid(visible=False)


def _mark_recesses(above: Axes, below: Axes, results: BearingResults, row: pd.Series) -> None:
    layout = results.section.layout
    width, height = math.degrees(layout.recess_angle), layout.recess_length * 1e3
    for number in range(1, layout.recess_count + 1):
        centre = math.degrees(results.section.first_pad_at + (number - 1) * layout.pitch)
        shape: Callable[..., Patch] = Rectangle
        anchor = (centre - width / 2, -height / 2)
        if layout.recess_shape == "elliptical":
            shape, anchor = Ellipse, (centre, 0)
        above.add_patch(shape(anchor, width, height, fill=False, edgecolor="white", lw=0.8))
        below.add_patch(shape(anchor, width, height, facecolor="#eef1f4", edgecolor="none"))
        label = {"ha": "center", "va": "center", "color": INK}
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.9, "boxstyle": "round"}
        above.text(centre, 0, f"{row[f'recess_pressure_{number}'] * 1e-6:.2f}", label, bbox=box)
        below.text(centre, 0, f"recess {number}" if width > 25 else str(number), label)
