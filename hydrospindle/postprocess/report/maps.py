"""Pressure and gap over the unrolled bore."""

import math

import meshio
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator, MultipleLocator
from matplotlib.tri import Triangulation

from hydrospindle.model.arrays import Floats
from hydrospindle.postprocess.film_field import field_name
from hydrospindle.postprocess.report.figures import INK, Picture, embed
from hydrospindle.postprocess.report.results import BearingResults, describe_point

_QUARTERS = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]]


def film_maps(results: BearingResults) -> list[Picture]:
    """The maps of the point with the thinnest film."""
    if results.solved.empty:
        return []
    index = results.solved["min_film"].idxmin()
    row = results.solved.loc[index]
    field = meshio.read(results.folder / "fields" / field_name(index))
    phi, z = field.point_data["phi_deg"].astype(float), field.points[:, 2] * 1e3
    triangles = field.cells_dict["triangle6"][:, _QUARTERS]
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
    return [embed(figure, "Pressure and gap", caption)]


def _fill(axes: Axes, mesh: Triangulation, values: Floats, title: str, colours: str) -> None:
    shown = values[mesh.triangles]
    low, high = float(shown.min()), float(shown.max())
    if high - low <= 1e-4 * abs(high):
        low, high = low - 0.05 * abs(low), high + (0.05 * abs(high) or 1.0)
    levels = MaxNLocator(48).tick_values(low, high)
    image = axes.tricontourf(mesh, values, levels=levels, cmap=colours)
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
        corner = (centre - width / 2, -height / 2)
        above.add_patch(Rectangle(corner, width, height, fill=False, edgecolor="white", lw=0.8))
        below.add_patch(Rectangle(corner, width, height, facecolor="#eef1f4", edgecolor="none"))
        label = {"ha": "center", "va": "center", "color": INK}
        box = {"facecolor": "white", "edgecolor": "none", "alpha": 0.9, "boxstyle": "round"}
        above.text(centre, 0, f"{row[f'recess_pressure_{number}'] * 1e-6:.2f}", label, bbox=box)
        below.text(centre, 0, f"recess {number}" if width > 25 else str(number), label)
