"""The notes of a drawing: its limits, its recesses, holes and drains, and its restrictors."""

import math
from collections.abc import Iterator

import pandas as pd

from hydrospindle.design.rules import size_grade
from hydrospindle.model.fixed_bush import FixedBush
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.postprocess.display import typeset
from hydrospindle.postprocess.drawings import numbers as n
from hydrospindle.postprocess.drawings.limits import Limit, Limits
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.sleeve import SleeveSection
from hydrospindle.study.thrust import ThrustSection

_RESTRICTOR_SIZES = (
    q.MILLIMETRES.like("diameter", "bore"),
    q.MILLIMETRES.like("length", "length"),
    q.MILLIMETRES.like("sill_diameter", "sill"),
    q.CLEARANCE.like("gap", "gap"),
    q.MILLIMETRES.like("membrane_diameter", "membrane"),
    q.MILLIMETRES.like("membrane_thickness", "its thickness"),
    q.Quantity("flow", "flow", "L/min", 6e4, given=True),
    q.Quantity("resistance", "resistance", "MPa per L/min", 1 / 6e10, error=0.0),
    q.Quantity("land_ratio", "edge over land width", "", error=0.0),
    q.FLOW.precise.like("test_flow", "test flow"),
)


def _limit(feature: str, limit: Limit) -> str:
    return f"{feature} within {n.allowed(limit.value)} ({limit.source})."


def _pairing(section: BearingSection, limits: Limits) -> Iterator[str]:
    """Yield the clearance, and the way to get it from parts that are made to coarser limits."""
    per_radial, (tolerance, source) = 2 / math.cos(section.taper_angle or 0.0), limits.clearance
    clearance = n.with_limits(per_radial * section.radial_clearance, per_radial * tolerance)
    yield f"Diametral clearance {clearance} ({source}). The limits of size hold for mean diameters."
    if closure := section.supply and section.supply.sized_at_closure:
        running = n.fine(per_radial * (section.radial_clearance - closure))
        yield (
            f"That is before adjustment. The restrictors suit a clearance of {running}, at a"
            f" closure of {q.CLOSURE(closure)}."
        )
    if section.taper_angle:
        travel = q.rounded(1 / (per_radial * abs(math.sin(section.taper_angle))))
        yield (
            "The diameters hold at z = 0. Set the clearance on assembly: the journal moves"
            f" axially by {travel} times the change of diametral clearance."
        )
    else:
        yield typeset(
            f"The bore may instead be off by {size_grade(section.diameter)}, if the journal is"
            " then fitted to it as made."
        )


def bore_limits(section: BearingSection, limits: Limits) -> Iterator[str]:
    """Yield the limits of a bush's or a sleeve's bore."""
    yield from _pairing(section, limits)
    yield _limit("Roundness of the bore", limits.bore_form)
    yield _limit("Taper of the bore, on the radius,", limits.taper)
    yield _limit("Alignment with the journal, over the bore's length,", limits.alignment)
    if section.thrust_faces:
        yield _limit("Both faces flat and square to the bore", limits.bore_form)
    yield f"Lands {n.finish(0.32e-6)}. Deburr their edges, but do not chamfer them."


def journal_limits(section: BearingSection, limits: Limits) -> Iterator[str]:
    """Yield the limits of a journal."""
    yield from _pairing(section, limits)
    yield _limit(
        "Roundness, straightness, and run-out against the other journal", limits.journal_form
    )
    if section.taper_angle:
        yield _limit(
            "The cone must match its bore. On the radius and over its length, keep that",
            limits.taper,
        )
    if section.thrust_faces:
        yield _limit("Run-out of both collars' faces", limits.journal_form)
        yield "One collar must come off to fit the bush. Its joint is not drawn."
    yield from filter(None, (f"Finish {n.finish(0.32e-6)}.", limits.unmet))


def thrust_limits(section: ThrustSection, limits: Limits, is_collar: bool) -> Iterator[str]:
    """Yield the limits of a thrust bearing's pad or of its collar."""
    tolerance, source = limits.clearance
    yield f"Clearance at each pad {n.with_limits(section.clearance, tolerance)} ({source})."
    if is_collar:
        yield _limit("Flatness and run-out of both faces", limits.journal_form)
        yield (
            "The shaft beside it must pass freely through the pads'"
            f" Ø{n.size(section.inner_diameter)}."
        )
    else:
        yield _limit("Face flat, and square to the axis when mounted,", limits.bore_form)
    yield from filter(
        None, (f"Finish {n.finish(0.32e-6)}. Deburr, but do not chamfer.", limits.unmet)
    )


def numbered(first: int, count: int) -> str:
    """Return the numbers of so many recesses in a row, as in "1 to 4"."""
    return f"{first} to {first + count - 1}" if count > 1 else str(first)


def oil_ways(section: BearingSection, bush: FixedBush, flow: float) -> Iterator[str]:
    """Yield the recesses with their holes, the grooves and the drains, for a flow in m³/s."""
    first = 1
    for group in section.groups.values():
        recess, hole = bush.recesses[first - 1], bush.feed_diameters[first - 1]
        noun = "Feed groove" if section.feed_pressure else "Recess"
        shape = "a ring" if recess.is_ring else f"{group.outline}, {n.angle(recess.angle)} wide"
        spacing = f", then every {n.angle(math.tau / group.count)}" if group.count > 1 else ""
        floor = " at most, dished" if recess.is_dished else ""
        yield (
            f"{noun} {numbered(first, group.count)}: {shape},"
            f" {n.size(recess.length * bush.cosine)} long and {n.size(recess.depth)} deep{floor}."
            f" Feed hole Ø{n.size(hole)} at z = {n.size(group.at)}"
            f" and {n.direction(group.first_at)}{spacing}."
        )
        if group.corners:
            corners = ", ".join(
                f"({n.angle(each.angle)}, {n.size(each.z)})" for each in group.corners
            )
            yield f"Its corners, from the feed hole: {corners}."
        first += group.count
    if bush.groove_angles:
        angles = q.listed(sorted(map(n.direction, bush.groove_angles), key=lambda a: float(a[:-1])))
        depth = "" if section.sleeve else f" and {n.size(bush.groove_depth)} deep"
        purpose = "drain the oil" if section.recesses else "must be kept full of oil"
        yield f"Grooves {n.size(bush.groove_width)} wide{depth}, at {angles}. They {purpose}."
    for groove, (_, _, hole) in zip(
        section.ring_grooves, bush.holes()[len(bush.recesses) :], strict=True
    ):
        yield (
            f"Ring groove {n.size(groove.width)} wide and {n.size(bush.groove_depth)} deep at z ="
            f" {n.size(groove.at)}, with a drain hole Ø{n.size(hole)} at 270°."
        )
    for step in section.steps:
        yield (
            f"Step {n.size(step.width)} wide at z = {n.size(step.at)},"
            f" {n.with_limits(step.depth, 0.1 * step.depth)} deep."
        )
    yield drains(flow, bush.drain_diameter, "Both ends")


def drains(flow: float, diameter: float, what: str) -> str:
    """Return the note on the drains in the housing, for a flow in m³/s and their bore in m."""
    if not flow:
        return f"{what} must drain freely."
    return (
        f"{what} must drain freely, each through Ø{n.size(diameter)} or more. The largest"
        f" flow of all that was solved is {q.FLOW(flow)}."
    )


def restrictor_list(table: pd.DataFrame, limits: Limits, oil_and_supply: str) -> Iterator[str]:
    """Yield a line for each set of equal restrictors in restrictors.csv, and how to check them."""
    if table.empty or (kind := table["restrictor"].iloc[0]) == "none":
        return
    if "closure" in table:
        table = table[table["closure"] == table["closure"].max()]
        yield (
            f"They are retuned at each closure. These are for {q.CLOSURE(table['closure'].max())}."
        )
    sizes, alike = q.with_values(table, _RESTRICTOR_SIZES), dict[str, list[str]]()
    for _, row in table.iterrows():
        text = ", ".join(f"{each.label} {each(row[each.column])}" for each in sizes)
        alike.setdefault(text, []).append(f"{row['recess']:g}")
    for text, recesses in alike.items():
        yield (
            f"{len(recesses)} off, for recess {', '.join(recesses)}: {kind.replace('_', ' ')},"
            f" {text}."
        )
    if kind == "self_compensating":
        yield (
            "The feeding lands and their crossed passages are NOT drawn. Design them to these"
            " values."
        )
    tolerance, source = limits.restrictors
    against = ", against half that pressure at its outlet" if "test_flow" in table else ""
    yield f"Flow-test each to ±{100 * tolerance:g} % ({source}), with {oil_and_supply}{against}."


def sleeve_notes(section: SleeveSection, geometry: SleeveGeometry) -> Iterator[str]:
    """Yield what a slotted sleeve needs beyond its bore."""
    ellipse = f"half ellipse {n.size(geometry.slot_end_depth)} deep"
    end = "full radius" if geometry.slot_end_ratio == 1 else ellipse
    steel = q.STRESS.precise(section.material.yield_strength)
    yield f"Spring steel of 43 to 48 HRC, with a yield strength of {steel} or more."
    yield (
        f"Thread Ø{n.size(geometry.outer_diameter)}, with a pitch of"
        f" {n.size(section.thread_pitch)} and flanks at 60°. Fit the nut to it."
    )
    first = "rear" if section.spacing_error > 0 else "front"
    seating = (
        f"the {first} one touches it {n.fine(abs(section.spacing_error))} of draw before the other"
        if section.spacing_error
        else "both touch it at the same draw"
    )
    yield (
        f"The cones' diameters are those of their small ends. Run-out within {n.allowed(10e-6)}."
        f" Lap them into their seat together: the results hold if {seating}."
    )
    yield typeset(
        f"{geometry.layout.pads} folds, equally spaced within 5 arcmin. Each slot ends in a"
        f" {end}, {n.finish(0.63e-6)}. Over each fold, the cones are cut away down to"
        f" Ø{n.size(geometry.outer_diameter)}."
    )
    for name, slot in (("A middle", geometry.middle_slot), ("A side", geometry.side_slot)):
        straight = geometry.layout.length / 2 - geometry.neck_start - slot.run_out
        yield (
            f"{name} slot has its full depth for {n.size(straight)} from the nose, and then runs"
            f" out on R{n.size(slot.run_out)}."
        )
    yield (
        "The limits hold for the free sleeve, before it is drawn in. The stress was solved without"
        " the feed holes."
    )
