"""The views of a slotted sleeve, of rigid segments, and of a hydroplastic bush."""

import math

import numpy as np
import shapely
from shapely import affinity

from hydrospindle.model.arrays import Complex
from hydrospindle.model.designs import Bush
from hydrospindle.model.fixed_bush import FixedBush
from hydrospindle.model.sleeve import SleeveGeometry, Slot
from hydrospindle.postprocess.drawings import numbers as n
from hydrospindle.postprocess.drawings.bush_views import (
    draw_axis,
    draw_cross,
    number_recesses,
    radial_slot,
    with_mirror_image,
)
from hydrospindle.postprocess.drawings.view import View, circle, polygon


def _pad(bore: FixedBush, outer: float) -> shapely.Geometry:
    """Return the axial section of a pad out to a radius in m, with its recess."""
    recess, half = bore.recesses[0], bore.length / 2
    return shapely.box(-half, bore.place(0)[1], half, outer) - bore.hollow(
        *recess.z_range, recess.depth
    )


def _draw_through_pads(
    view: View,
    steel: shapely.Geometry,
    bore: FixedBush,
    tolerance: float,
    below: shapely.Geometry | None = None,
) -> None:
    """Draw a pad's section with its feed hole and bore. Under the axis is `below`, or the same."""
    hole, half, radius = bore.feed_diameters[0], bore.length / 2, bore.place(0)[1]
    steel -= shapely.box(-hole / 2, 0, hole / 2, 2 * steel.bounds[3])
    view.region(with_mirror_image(steel, below or steel), "steel")
    for end in (-half, half):
        view.line([end - 1j * radius, end + 1j * radius])
    draw_axis(view, steel.bounds[0], steel.bounds[2])
    view.dimension(
        half - 1j * radius, half + 1j * radius, f"Ø{n.with_limits(2 * radius, tolerance)}", "right"
    )
    view.dimension(-half - 1j * radius, half - 1j * radius, n.size(bore.length), "bottom")
    view.label(1j * radius + 1j * bore.recesses[0].depth, f"Ø{n.size(hole)}", 6 - 10j)


def sleeve_section(
    sleeve: SleeveGeometry, bore: FixedBush, tolerance: float, has_tail: bool
) -> View:
    """Return the axial section of a slotted sleeve or, without the tail, of rigid segments."""
    view = View("Axial section: a pad on top, a fold below" if has_tail else "Axial section")
    outer, half = sleeve.outer_diameter / 2, bore.length / 2
    parts = [_pad(bore, outer)]
    for row, band in enumerate((sleeve.front_band, sleeve.rear_band)):
        small, large = (
            complex(z, band.radius_at(z, sleeve.cone_angle)) for z in (band.start, band.end)
        )
        parts.append(
            polygon(
                [complex(band.start, 0.99 * outer), small, large, complex(band.end, 0.99 * outer)]
            )
        )
        if has_tail:
            behind = [complex(band.start, outer), small, large, complex(band.end, outer)]
            view.line(np.conjugate(behind))
        view.dimension(small, large, n.size(band.end - band.start), "top")
        view.dimension(small, half + 1j * outer, n.size(half - band.start), "top", 2 + row)
        view.dimension(
            small.conjugate(), small, f"Ø{n.size(band.small_diameter)}", "right", 3 - row
        )
    front = sleeve.front_band
    middle = (front.start + front.end) / 2
    view.label(
        complex(middle, -front.radius_at(middle, sleeve.cone_angle)),
        f"half-angles {n.angle(sleeve.cone_angle)}",
        12 - 9j,
    )
    start, neck = sleeve.tail_start if has_tail else -half, sleeve.neck_bore / 2
    view.dimension(
        start - 1j * outer, start + 1j * outer, f"Ø{n.size(2 * outer)}", "left", 1 + has_tail
    )
    if has_tail:
        parts.append(shapely.box(start, neck, -half, outer))
    fold = _draw_fold(view, sleeve, bore) if has_tail else None
    _draw_through_pads(view, shapely.union_all(parts), bore, tolerance, fold)
    if has_tail:
        view.line([start - 1j * neck, start + 1j * neck])
        _draw_thread(view, sleeve)
        view.dimension(start - 1j * neck, start + 1j * neck, f"Ø{n.size(2 * neck)}", "left")
        view.dimension(start - 1j * outer, half - 1j * outer, n.size(half - start), "bottom", 2)
    return view


def _slot_floor(sleeve: SleeveGeometry, slot: Slot) -> Complex:
    """Return a slot's floor in an axial section, from the height of its mouth to the nose."""
    arc = circle(0, slot.run_out, np.pi, math.copysign(np.pi / 2, slot.mouth - slot.tip) + np.pi)
    centre = complex(sleeve.neck_start + slot.run_out, slot.mouth)
    return np.append(centre + arc, complex(sleeve.layout.length / 2, slot.tip))


def _draw_fold(view: View, sleeve: SleeveGeometry, bore: FixedBush) -> shapely.Geometry:
    """Draw what lies behind a fold's middle slot, under the axis. Return the steel that is cut."""
    half, outer, neck = bore.length / 2, sleeve.outer_diameter / 2, sleeve.neck_bore / 2
    wall = shapely.box(sleeve.tail_start, neck, half, outer)
    middle, side = (_slot_floor(sleeve, each) for each in (sleeve.middle_slot, sleeve.side_slot))
    view.region(
        affinity.scale(
            wall | shapely.box(-half, bore.place(0)[1], half, outer), 1, -1, origin=(0, 0)
        ),
        None,
    )
    view.line(side[side.imag <= outer].conjugate(), "hidden")
    for floor, slot, offset in (
        (middle, sleeve.middle_slot, 6 + 12j),
        (side, sleeve.side_slot, 3 - 9j),
    ):
        view.label(floor[len(floor) // 3].conjugate(), f"R{n.size(slot.run_out)}", offset)
    return wall - polygon([*middle, complex(half, 0), complex(sleeve.neck_start, 0)])


def _draw_thread(view: View, sleeve: SleeveGeometry) -> None:
    """Mark the thread on the tail with a thin line for its root, which is not to scale."""
    start, end, outer = sleeve.tail_start, sleeve.neck_start, sleeve.outer_diameter / 2
    root = outer - 0.15 * (outer - sleeve.neck_bore / 2)
    for side in (-1j, 1j):
        view.line([start + side * root, end + side * root, end + side * outer], "thin")
    view.dimension(start + 1j * outer, end + 1j * outer, n.size(end - start), "top")
    view.label(start + 1j * outer, "thread", -4 + 5j)


def _fold(sleeve: SleeveGeometry) -> shapely.Geometry:
    """Return the three slots of a fold that lies toward +x."""
    half, aside, slots = sleeve.slot_width / 2, sleeve.slot_width + sleeve.web, []
    for y, slot in (
        (0.0, sleeve.middle_slot),
        (-aside, sleeve.side_slot),
        (aside, sleeve.side_slot),
    ):
        arc = circle(0, 1, -np.pi / 2, np.pi / 2)
        end = slot.centre + (slot.tip - slot.centre) * arc.real + 1j * (y + half * arc.imag)
        slots.append(polygon([complex(slot.mouth, y - half), *end, complex(slot.mouth, y + half)]))
    return shapely.union_all(slots)


def _ring(sleeve: SleeveGeometry, bore: FixedBush, first_pad_at: float) -> shapely.Geometry:
    """Return the steel in the mid-plane, with the middle of pad 1 in this direction."""
    layout, radius = sleeve.layout, bore.place(0)[1]
    cuts, half = [polygon(circle(0, radius))], layout.recess_angle / 2
    for pad in first_pad_at + layout.pitch * np.arange(layout.pads):
        cuts.append(polygon([0, *circle(0, radius + sleeve.recess_depth, pad - half, pad + half)]))
        cuts.append(radial_slot(pad, bore.feed_diameters[0], 0, sleeve.outer_diameter))
        cuts.append(
            affinity.rotate(_fold(sleeve), pad + layout.pitch / 2, (0, 0), use_radians=True)
        )
    return polygon(circle(0, sleeve.outer_diameter / 2)) - shapely.union_all(cuts)


def sleeve_ring(sleeve: SleeveGeometry, bore: FixedBush) -> View:
    """Return the cross-section in the mid-plane, as seen from the nose."""
    view = View("Cross-section at z = 0, from the nose")
    view.region(_ring(sleeve, bore, bore.first_pad_at), "steel")
    number_recesses(view, bore, 0.0)
    draw_cross(view, sleeve.outer_diameter / 2)
    return view


def fold_detail(sleeve: SleeveGeometry, bore: FixedBush) -> View:
    """Return one fold, enlarged, with the slots' widths and the distances of their tips."""
    view, half, outer = View("A fold", zoom=3), sleeve.slot_width / 2, sleeve.outer_diameter / 2
    reach, radius = 1.35 * sleeve.fold_half_width, bore.place(0)[1]
    steel = _ring(sleeve, bore, (math.pi - sleeve.layout.pitch) / 2)
    view.region(steel & shapely.box(-reach, 0.5 * radius, reach, 2 * outer), "steel")
    side, tip = 2 * half + sleeve.web, sleeve.side_slot.tip
    view.dimension(-half + 1j * radius, half + 1j * radius, n.size(2 * half), "bottom")
    view.dimension(
        half + 1j * sleeve.side_slot_centre,
        side - half + 1j * sleeve.side_slot_centre,
        n.size(sleeve.web),
        "bottom",
        2,
    )
    rim = 1j * math.sqrt(outer**2 - (side + half) ** 2)
    view.dimension(rim - side - half, rim - side + half, n.size(2 * half), "top")
    view.dimension(rim - side - half, rim + side + half, n.size(2 * (side + half)), "top", 2)
    view.dimension(1j * sleeve.middle_slot_top, 1j * outer, n.size(sleeve.web), "left")
    view.dimension(side + 1j * tip, 1j * outer, n.size(outer - tip), "right")
    return view


def hydroplastic_section(bush: Bush, bore: FixedBush, tolerance: float) -> View:
    """Return the axial section of the thin tube between its collars, around the segments."""
    view, inner, half = (
        View("Axial section through the segments"),
        bush.bore / 2,
        bush.thin_length / 2,
    )
    thin, collar = inner + bush.wall, inner + bush.wall + bush.cavity_height
    end = half + bush.cavity_height
    tube = shapely.box(-end, inner, end, collar) - shapely.box(-half, thin, half, 2 * collar)
    view.region(with_mirror_image(tube, tube), "steel")
    _draw_through_pads(view, _pad(bore, inner), bore, tolerance)
    for row, radius in enumerate((inner, thin, collar), 1):
        view.dimension(
            -half - 1j * radius, -half + 1j * radius, f"Ø{n.fine(2 * radius)}", "left", row
        )
    view.dimension(-half + 1j * collar, half + 1j * collar, n.size(2 * half), "top")
    return view
