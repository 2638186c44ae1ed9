"""The look of every figure, and how one gets into the page."""

import base64
import io
from dataclasses import dataclass
from typing import Any

import matplotlib as mpl
from matplotlib.figure import Figure

INK = "#22272e"
BLUE, ORANGE, RED = "#1f5fa8", "#d9822b", "#c0362c"
# Light to dark, since the lines of a chart stand for rising values.
SERIES = ("#e0a030", "#4fae7c", "#2a8fb5", "#3758b0", "#35204f")
STYLE: dict[Any, object] = {
    "font.size": 10,
    "font.family": "sans-serif",
    "font.sans-serif": ["Helvetica", "Arial", "Liberation Sans", "DejaVu Sans"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#8b949e",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 10.5,
    "axes.titleweight": "bold",
    "axes.formatter.useoffset": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e6e9ed",
    "xtick.color": "#57606a",
    "ytick.color": "#57606a",
    "legend.frameon": False,
    "lines.linewidth": 1.8,
    "lines.markersize": 4,
    "figure.constrained_layout.use": True,
    "svg.fonttype": "none",
    "svg.hashsalt": "hydrospindle",
}


@dataclass(frozen=True)
class Picture:
    """An image as a data address, so that the page needs no other file."""

    address: str
    title: str
    caption: str


def embed(figure: Figure, title: str, caption: str) -> Picture:
    """A figure as SVG; parts that are marked as rasterized go in as bitmaps."""
    buffer = io.BytesIO()
    figure.savefig(buffer, format="svg", dpi=170, metadata=dict.fromkeys(("Date", "Creator")))
    data = base64.b64encode(buffer.getvalue()).decode()
    return Picture(f"data:image/svg+xml;base64,{data}", title, caption)


def series_colours(count: int) -> list[str]:
    """Colours for this many lines, in rising order."""
    if count == 1:
        return [BLUE]
    scale = mpl.colors.LinearSegmentedColormap.from_list("series", SERIES)
    return [mpl.colors.to_hex(scale(i / (count - 1))) for i in range(count)]
