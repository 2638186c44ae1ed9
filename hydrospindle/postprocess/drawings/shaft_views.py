"""The views of a journal, of a thrust bearing's pad, and of the collar between two pads."""

import math

import numpy as np
import shapely

from hydrospindle.model.fixed_bush import FixedBush
from hydrospindle.postprocess.drawings import numbers as n
from hydrospindle.postprocess.drawings.bush_views import draw_axis, draw_cross, with_mirror_image
from hydrospindle.postprocess.drawings.view import View, circle, polygon
from hydrospindle.study.thrust import ThrustSection


def _draw_step(view: View, start: complex, end: complex) -> None:
    """Draw a piece of shaft from the side, given the axial position and radius of its two ends."""
    view.region(polygon([start, end, end.conjugate(), start.conjugate()]), None)


def _draw_stubs(view: View, end: float, radii: tuple[float, float], length: float) -> None:
    """Indicate the shaft that runs on beyond an axial position on either side. All are in m."""
    for side, radius in zip((-1, 1), radii, strict=True):
        for edge in (-1j * radius, 1j * radius):
            view.line([side * end + edge, side * (end + length) + edge], "hidden")
    draw_axis(view, -end - length, end + length)


def journal_view(bush: FixedBush, tolerance: float) -> View:
    """Return the journal in this bore, with its diameter to this tolerance in m."""
    view, layout, half = (
        View("The journal, with the nose on the right"),
        bush.layout,
        bush.overall_length / 2,
    )
    radius, slope = layout.radius, bush.slope / bush.cosine
    # A cylindrical journal is ground a little longer than its bore.
    end = half + (layout.face_clearance or (0.0 if slope else 0.05 * bush.length))
    rear, front = (complex(side * end, radius + side * end * slope) for side in (-1, 1))
    _draw_step(view, rear, front)
    view.dimension(
        -1j * radius,
        1j * radius,
        f"Ø{n.with_limits(2 * radius, tolerance / bush.cosine)}",
        "left",
        0,
    )
    length, collar = f"{n.size(2 * end)} ground", 0.0
    if slope:
        view.dimension(rear, 1j * radius, n.size(half), "top")
        view.label(
            (3 * front + rear) / 4, f"half-angle {n.angle(math.asin(abs(bush.slope)))}", 8 + 16j
        )
    if layout.face_clearance:
        outer, collar = layout.surface.largest_radius, layout.surface.largest_radius - radius
        for side in (-1, 1):
            _draw_step(view, side * end + 1j * outer, side * (end + collar) + 1j * outer)
        view.dimension(end - 1j * outer, end + 1j * outer, f"Ø{n.size(2 * outer)} or more", "right")
        view.dimension(end + 1j * outer, end + collar + 1j * outer, n.size(collar), "top")
        length = (
            "the bush as made +"
            f" {n.with_limits(2 * layout.face_clearance, 0.2 * layout.face_clearance)}"
        )
    _draw_stubs(view, end + collar, (0.9 * min(rear.imag, front.imag),) * 2, 0.3 * radius)
    view.dimension(rear.conjugate(), front.conjugate(), length, "bottom")
    return view


def pad_views(section: ThrustSection, width: float, hole: float) -> list[View]:
    """Return a thrust pad's face and its section, for its thickness and its feed holes in m."""
    face, cut, recess = (
        View("The face, seen from +z"),
        View("Section through recess 1"),
        section.recess,
    )
    inner, start, end, outer = (each / 2 for each in section.diameters)
    face.region(polygon(circle(0, outer)) - polygon(circle(0, inner)), None)
    middle, half = (start + end) / 2, (recess.angle or math.tau) / 2
    for number in range(recess.count):
        at = recess.first_at + math.tau * number / recess.count
        if recess.is_ring:
            face.region(polygon(circle(0, end)) - polygon(circle(0, start)), "oil")
        else:
            face.region(
                polygon(
                    [*circle(0, end, at - half, at + half), *circle(0, start, at + half, at - half)]
                ),
                "oil",
            )
            face.label(0.88 * inner * np.exp(1j * (at + 0.1)), str(number + 1))
        face.line(circle(middle * np.exp(1j * at), hole / 2))
    draw_cross(face, outer)
    plain = shapely.box(0, inner, width, outer)
    recessed = plain - shapely.box(0, start, recess.depth, end)
    fed = recessed - shapely.box(0, middle - hole / 2, width, middle + hole / 2)
    is_opposite_cut = recess.is_ring or 2 * half * recess.count > math.tau
    cut.region(
        with_mirror_image(
            fed, fed if recess.count % 2 == 0 else recessed if is_opposite_cut else plain
        ),
        "steel",
    )
    for z in (0.0, width):
        cut.line([z - 1j * inner, z + 1j * inner])
    draw_axis(cut, -width, 2 * width)
    for row, radius in enumerate((inner, start, end, outer), 1):
        cut.dimension(-1j * radius, 1j * radius, f"Ø{n.size(2 * radius)}", "left", row)
    cut.dimension(1j * end, recess.depth + 1j * end, n.size(recess.depth), "top")
    cut.dimension(-1j * outer, width - 1j * outer, n.size(width), "bottom")
    cut.label(width + 1j * middle, f"Ø{n.size(hole)} on Ø{n.size(2 * middle)}", 8 + 8j)
    return [face, cut]


def collar_view(section: ThrustSection, width: float, tolerance: float) -> View:
    """Return the collar between its pads, for its width and the clearance's tolerance in m."""
    view, inner, outer = (
        View("The collar between its pads"),
        section.inner_diameter / 2,
        section.outer_diameter / 2,
    )
    half, pad = width / 2, width / 2 + section.clearance
    _draw_step(view, -half + 1j * outer, half + 1j * outer)
    for side in (-1, 1):
        for way in (-1j, 1j):
            corners = side * np.array([pad, pad + width, pad + width, pad])
            view.line(corners + way * np.array([inner, inner, outer, outer]), "hidden")
    _draw_stubs(view, half, (0.95 * inner,) * 2, 1.5 * width)
    view.dimension(-half - 1j * outer, -half + 1j * outer, f"Ø{n.size(2 * outer)} or more", "left")
    view.dimension(-half + 1j * outer, half + 1j * outer, n.size(width), "top")
    spacing = (
        f"pads apart: the collar as made + {n.with_limits(2 * section.clearance, 2 * tolerance)}"
    )
    view.dimension(-pad - 1j * outer, pad - 1j * outer, spacing, "bottom")
    return view
