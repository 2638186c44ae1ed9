"""Write marks on paper as PDF, as DXF or as SVG. Only the first two import a library to do so."""

import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, tostring

import numpy as np

from hydrospindle.model.arrays import Complex
from hydrospindle.postprocess.drawings.sheet import PAPER
from hydrospindle.postprocess.drawings.view import (
    ARROW,
    FONT,
    Area,
    Dimension,
    Line,
    Mark,
    Text,
    bounds,
    moved,
    strokes,
)

# Each pen has its width, and the lengths of its dashes and gaps, in mm.
_PENS = {
    "outline": (0.4, ()),
    "thin": (0.18, ()),
    "centre": (0.18, (8, 1.5, 1, 1.5)),
    "hidden": (0.25, (2.5, 1.2)),
}
_FILLS = {"steel": "#e3e7ec", "oil": "#d6e8f7", "ink": "#000000"}
_POINTS_PER_MM = 72 / 25.4
# DXF gives the height of a capital letter, which is this fraction of the font's size.
_CAPITAL = 0.72


def write_pdf(marks: Sequence[Mark], title: str, path: Path) -> None:
    """Write an A3 page, whose text can be searched."""
    import matplotlib as mpl
    from matplotlib.figure import Figure
    from matplotlib.lines import Line2D
    from matplotlib.patches import PathPatch
    from matplotlib.path import Path as Outline
    from matplotlib.transforms import Affine2D

    figure = Figure(figsize=(PAPER.real / 25.4, PAPER.imag / 25.4))
    paper = Affine2D().scale(1 / 25.4) + figure.dpi_scale_trans
    style: dict[Any, Any] = {
        "pdf.fonttype": 42,
        "lines.scale_dashes": False,
        "hatch.linewidth": 0.4,
    }
    with mpl.rc_context(style), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # A name in another script shows as boxes.
        for mark in strokes(marks):
            if isinstance(mark, Line):
                width, dashes = (np.multiply(each, _POINTS_PER_MM) for each in _PENS[mark.pen])
                line = Line2D(mark.points.real, mark.points.imag, lw=width, c="k", transform=paper)
                line.set_dashes(list(dashes) or (None, None))
                figure.add_artist(line)
            elif isinstance(mark, Area):
                outline = Outline.make_compound_path(
                    *(Outline(_pairs(each)) for each in mark.rings)
                )
                colour, hatch = ("w", "///") if mark.fill == "steel" else (_FILLS[mark.fill], None)
                figure.add_artist(
                    PathPatch(outline, fc=colour, ec="k", lw=0, hatch=hatch, transform=paper)
                )
            else:
                font = {
                    "size": mark.size * _POINTS_PER_MM,
                    "weight": "bold" if mark.is_bold else "normal",
                }
                place = {
                    "ha": mark.align,
                    "rotation": 90 * mark.is_upright,
                    "rotation_mode": "anchor",
                }
                figure.text(
                    mark.at.real,
                    mark.at.imag,
                    mark.text,
                    font | place,
                    transform=paper,
                    parse_math=False,
                )
        figure.savefig(path, format="pdf", metadata={"Title": title, "CreationDate": None})


def write_dxf(marks: Sequence[Mark], scale: float, in_inches: bool, path: Path) -> None:
    """Write a drawing for CAD, in which the part has its true size and the frame is scaled."""
    import ezdxf
    from ezdxf.enums import TextEntityAlignment

    factor = 1 / scale / (25.4 if in_inches else 1)
    # Without dates and random numbers, the same study gives the same file.
    ezdxf.options.write_fixed_meta_data_for_testing = True  # type: ignore[attr-defined]
    document = ezdxf.new("R2010", units=ezdxf.units.IN if in_inches else ezdxf.units.MM)  # type: ignore[attr-defined]
    document.styles.get("Standard").dxf.font = "arial.ttf"
    for pen, (width, dashes) in _PENS.items():
        layer = document.layers.add(pen, lineweight=round(100 * width))
        if dashes:
            pattern = factor * np.array([sum(dashes), *(dashes * (-1.0) ** np.arange(len(dashes)))])
            layer.dxf.linetype = document.linetypes.add(pen, pattern.tolist()).dxf.name
    for name in ("hatching", "text", "dimensions"):
        document.layers.add(name, lineweight=18)
    sizes = {"dimtxt": _CAPITAL * FONT, "dimasz": ARROW, "dimgap": 1, "dimexe": 1.5, "dimexo": 0}
    style = {name: factor * size for name, size in sizes.items()} | {"dimtad": 1}
    document.dimstyles.add("part", dxfattribs=style)
    space = document.modelspace()
    for mark in (moved(each, 0, factor) for each in marks):
        if isinstance(mark, Line):
            space.add_lwpolyline(_pairs(mark.points), dxfattribs={"layer": mark.pen})
        elif isinstance(mark, Area) and mark.fill != "oil":
            hatch = space.add_hatch(dxfattribs={"layer": "hatching"})
            if mark.fill == "steel":
                hatch.set_pattern_fill("ANSI31", scale=0.7 * factor * (25.4 if in_inches else 1))
            for ring in mark.rings:
                hatch.paths.add_polyline_path(_pairs(ring))
        elif isinstance(mark, Text):
            text = space.add_text(
                _plain(mark.text),
                height=_CAPITAL * mark.size,
                rotation=90 * mark.is_upright,
                dxfattribs={"layer": "text"},
            )
            text.set_placement(
                (mark.at.real, mark.at.imag), align=TextEntityAlignment[mark.align.upper()]
            )
        elif isinstance(mark, Dimension):
            base, first, second = _pairs(np.array([mark.through, mark.first, mark.second]))
            given: dict[str, Any] = {
                "text": mark.text,
                "angle": 90 * mark.is_upright,
                "dimstyle": "part",
                "override": {"dimlfac": 1 / mark.zoom},
            }
            space.add_linear_dim(
                base, first, second, **given, dxfattribs={"layer": "dimensions"}
            ).render()
    document.set_modelspace_vport(
        factor * PAPER.imag, (factor * PAPER.real / 2, factor * PAPER.imag / 2)
    )
    document.saveas(path)


def _plain(text: str) -> str:
    """Return a text without CAD's control codes, which start with %% or a caret."""
    return text.replace("%%", "% %").replace("^", "^ ").replace("\\", "/")


def svg_text(marks: Sequence[Mark]) -> str:
    """Return a picture that just holds the marks."""
    low, high = bounds(marks)
    box = (
        f"{low.real - 2:.1f} {-high.imag - 2:.1f} {(high - low).real + 4:.1f}"
        f" {(high - low).imag + 4:.1f}"
    )
    root = Element(
        "svg", {"xmlns": "http://www.w3.org/2000/svg", "viewBox": box, "font-family": "sans-serif"}
    )
    for mark in strokes(marks):
        if isinstance(mark, Line):
            width, dashes = _PENS[mark.pen]
            pen = {
                "stroke-width": str(width),
                "stroke-dasharray": " ".join(map(str, dashes)) or "none",
            }
            SubElement(root, "path", pen, d=_path(mark.points), fill="none", stroke="#22272e")
        elif isinstance(mark, Area):
            SubElement(root, "path", d="".join(map(_path, mark.rings)), fill=_FILLS[mark.fill])
        else:
            place = (
                f"translate({mark.at.real:.2f} {-mark.at.imag:.2f}) rotate({-90 * mark.is_upright})"
            )
            font = {
                "font-size": f"{mark.size:.2f}",
                "font-weight": "bold" if mark.is_bold else "normal",
            }
            font["text-anchor"] = {"left": "start", "center": "middle", "right": "end"}[mark.align]
            SubElement(root, "text", font, transform=place).text = mark.text
    return tostring(root, encoding="unicode")


def _pairs(points: Complex) -> list[tuple[float, float]]:
    return list(zip(points.real.tolist(), points.imag.tolist(), strict=True))


def _path(points: Complex) -> str:
    return "M" + " ".join(f"{x:.2f},{-y:.2f}" for x, y in _pairs(points))
