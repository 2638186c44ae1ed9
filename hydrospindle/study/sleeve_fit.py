"""Refuse a sleeve that cannot be made, naming the dimension to change."""

import math

from hydrospindle.model.designs import Bush, Design, OwnSleeve
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import deg, mm
from hydrospindle.study.sleeve import SleeveSection

# The largest ratio of the slotted length to the finest feature. The memory that a sleeve needs
# grows in proportion to this ratio, which is 30 for the default sleeve.
_MOST_SLENDER = 200


def check_fit(section: SleeveSection, design: Design, recess_depth: float) -> None:
    """Raise BadKeyError, with a key of the bearing, unless the sleeve can be made and meshed."""
    if isinstance(design, OwnSleeve):
        if design.is_step and "unit" in section.model_fields_set:
            raise BadKeyError("sleeve.unit", "is for meshes; a STEP file states its own")
        return
    if isinstance(design, Bush):
        _check_bush(design, recess_depth)
        return
    sleeve = section.geometry(design.layout, recess_depth)
    if isinstance(design, SleeveGeometry):
        _check_slots(design)
    else:
        _check_segments("sleeve.outer_diameter", sleeve.outer_diameter, design.layout, recess_depth)
        _check_bands(sleeve)
    if section.housing:
        largest = 2 * sleeve.front_band.radius_at(sleeve.front_band.end, sleeve.cone_angle)
        if not 1.02 * largest <= section.housing.outer_diameter <= 10 * largest:
            cause = f"must be between 1.02 and 10 times the seat's largest diameter, {mm(largest)}"
            raise BadKeyError("sleeve.housing.outer_diameter", cause)


def _check_segments(key: str, diameter: float, layout: PadLayout, recess_depth: float) -> None:
    least = 1.05 * (layout.diameter + 2 * recess_depth)
    if diameter < least:
        advice = f"make it at least {mm(least * 1.001)}"
        raise BadKeyError(key, f"leaves the segments no steel behind a recess: {advice}")


def _check_bush(bush: Bush, recess_depth: float) -> None:
    _check_segments("sleeve.bush.bore", bush.bore, bush.layout, recess_depth)
    least = max(bush.layout.length + 2 * bush.cavity_height, bush.bore / 2)
    limits = {
        "wall": (0.003 * bush.bore, 0.1 * bush.bore),
        "cavity_height": (0.02 * bush.bore, 0.5 * bush.bore),
        "thin_length": (least, max(4 * bush.bore, 1.5 * least)),
        "plunger_diameter": (0.01 * bush.bore, bush.bore),
    }
    for key, (low, high) in limits.items():
        if not low <= getattr(bush, key) <= high:
            cause = f"is {mm(getattr(bush, key))}; it must be between {mm(low)} and {mm(high)}"
            raise BadKeyError(f"sleeve.bush.{key}", cause)


def _check_slots(sleeve: SleeveGeometry) -> None:
    _check_wall(sleeve)
    _check_folds(sleeve)
    _check_bands(sleeve)
    key, excess = mesh_excess(sleeve)
    if excess > 1:
        cause = f"is too fine to mesh on a sleeve this long, by a factor of {excess:.2f}"
        raise BadKeyError(key, cause)


def mesh_excess(sleeve: SleeveGeometry) -> tuple[str, float]:
    """Return the key of the finest feature, and the normal mesh's size over the largest allowed."""
    features = {
        "grooves.angle": sleeve.slot_width,
        "sleeve.web": 2 * sleeve.web,
        "sleeve.rear_band": (sleeve.rear_band.end - sleeve.rear_band.start) / 2,
        "sleeve.front_band": (sleeve.front_band.end - sleeve.front_band.start) / 2,
    }
    key = min(features, key=features.__getitem__)
    return key, (sleeve.layout.length + sleeve.neck_length) / features[key] / _MOST_SLENDER


def _check_wall(sleeve: SleeveGeometry) -> None:
    layout = sleeve.layout
    if sleeve.neck_bore < 1.002 * layout.diameter:
        least = mm(1.002 * layout.diameter)
        raise BadKeyError("sleeve.neck_bore", f"must clear the journal: make it at least {least}")
    # The slots must pass each other, or the fold is no spring, and have room for their ends.
    needed = 2 * max(
        sleeve.side_slot_bottom + 1.01 * sleeve.web,
        sleeve.side_slot_bottom + 1.2 * sleeve.slot_end_depth,
        sleeve.neck_bore / 2 + sleeve.web + 1.2 * sleeve.slot_end_depth,
    )
    if sleeve.outer_diameter < needed:
        raise BadKeyError(
            "sleeve.outer_diameter",
            f"{mm(sleeve.outer_diameter)} leaves no room for the folds over a recess"
            f" {mm(sleeve.recess_depth)} deep, with a web of {mm(sleeve.web)} and slots"
            f" {mm(sleeve.slot_width)} wide; make it at least {mm(needed * 1.0001)}, or reduce"
            " recesses.depth, sleeve.web, sleeve.neck_bore or grooves.angle",
        )
    run_out = sleeve.outer_diameter / 2 - layout.radius + sleeve.slot_width
    if sleeve.neck_length + layout.length / 2 < run_out:
        least = mm(run_out - layout.length / 2)
        raise BadKeyError("sleeve.neck_length", f"the slots need at least {least} to run out")


def _check_folds(sleeve: SleeveGeometry) -> None:
    layout = sleeve.layout
    reach = min(1.0, (sleeve.fold_half_width + sleeve.web) / sleeve.side_slot_bottom)
    if 2 * math.asin(reach) >= layout.pitch:
        raise BadKeyError(
            "recesses.count",
            f"{layout.pads} folds do not fit: each, with a web on either side, takes"
            f" {deg(2 * math.asin(reach))} of a {deg(layout.pitch)} pitch; use fewer pads, or"
            " reduce grooves.angle or sleeve.web",
        )


def _check_bands(sleeve: SleeveGeometry) -> None:
    rear, front, nose = sleeve.rear_band, sleeve.front_band, sleeve.layout.length / 2
    for name, band in (("sleeve.rear_band", rear), ("sleeve.front_band", front)):
        if not sleeve.neck_start < band.start < band.end <= nose:
            raise BadKeyError(
                name,
                f"runs from {mm(band.start)} to {mm(band.end)}; it must run toward the nose, within"
                f" the slotted length, {mm(sleeve.neck_start)} to {mm(nose)}",
            )
        if band.small_diameter < 1.002 * sleeve.outer_diameter:
            least = mm(1.002 * sleeve.outer_diameter)
            cause = f"must stand clear of the outer diameter: make it at least {least}"
            raise BadKeyError(f"{name}.small_diameter", cause)
    if front.start <= rear.end:
        cause = f"starts at {mm(front.start)}, before the rear band has ended at {mm(rear.end)}"
        raise BadKeyError("sleeve.front_band", cause)
    passage = 2 * rear.radius_at(rear.end, sleeve.cone_angle)
    if front.small_diameter < passage * (1 - 1e-9):
        cause = f"the rear band cannot pass the front cone: make it at least {mm(passage * 1.0001)}"
        raise BadKeyError("sleeve.front_band.small_diameter", cause)
