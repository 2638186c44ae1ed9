"""A bearing's given and derived sizes, in engineering units, for `check` and the report."""

import math

from hydrospindle.model.oil import ZERO_CELSIUS
from hydrospindle.model.sleeve import Band
from hydrospindle.study.bearing import BearingSection, FormErrorSection
from hydrospindle.study.lubricant import LubricantSection
from hydrospindle.study.points import as_list, values_of
from hydrospindle.study.section import Section, deg, mm, um
from hydrospindle.study.sleeve import BandSection
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.thrust import ThrustSection

type Rows = list[tuple[str, str]]


def lubricant_sizes(section: LubricantSection) -> Rows:
    """What each row is, and its value."""
    oil = section.oil
    supplied = (
        "" if section.temperature is None else f" at {section.temperature - ZERO_CELSIUS:.4g} degC"
    )
    assumed = {
        key: "" if getattr(section, key) else " (assumed)" for key in ("density", "specific_heat")
    }
    return [
        *([("grade", section.grade)] if section.grade else []),
        ("viscosity", f"{oil.viscosity * 1e3:.4g} mPa s{supplied}"),
        ("density", f"{oil.density:.4g} kg/m3{assumed['density']}"),
        ("specific heat", f"{oil.specific_heat:.4g} J/(kg K){assumed['specific_heat']}"),
        (
            "bulk modulus",
            f"{oil.bulk_modulus / 1e6:g} MPa" if oil.bulk_modulus else "incompressible",
        ),
        ("heat balance", "on" if oil.heating else "off"),
    ]


def bearing_sizes(section: BearingSection) -> Rows:
    """The same for a journal bearing."""
    layout, clearance = section.layout, section.radial_clearance
    gaps = dict.fromkeys(um(clearance - section.closures[i]) for i in (0, -1))
    rows = [
        ("diameter and length", f"{mm(layout.diameter)} and {mm(layout.length)}"),
        ("radial clearance", um(clearance)),
        ("running clearance", " to ".join(gaps)),
    ]
    if recesses := section.recesses:
        size = f"{deg(recesses.angle)} by {mm(recesses.length)}, {mm(recesses.depth)} deep"
        between = layout.side_land * (2 if layout.groove_angle is None else 1)
        rows += [
            (
                "recesses",
                f"{recesses.count}, {recesses.shape}; the first at {deg(recesses.first_at)}",
            ),
            ("each recess", size),
            ("end land", mm(layout.end_land)),
            ("land between recesses" if section.grooves is None else "side land", mm(between)),
        ]
    if grooves := section.grooves:
        width = mm(grooves.angle * layout.radius)
        rows.append(("grooves", f"{layout.pads} of {deg(grooves.angle)} ({width})"))
    blocks = as_list(section.points)
    loads = [math.hypot(v.x or 0, v.y or 0) for b in blocks if b.load for v in as_list(b.load)]
    return [
        *rows,
        *(_supply(section.supply, clearance) if section.supply else []),
        ("bore errors", _terms(section.bore_errors)),
        ("journal errors", _terms(section.journal_errors)),
        ("cavitation", section.cavitation),
        ("turbulence", "modelled" if section.turbulence else "not modelled"),
        ("points", f"{sum(block.count for block in blocks):,}"),
        *_ranges([speed for block in blocks for speed in values_of(block.speed)], loads),
    ]


def thrust_sizes(section: ThrustSection) -> Rows:
    """The same for a thrust bearing."""
    inner, start, end, outer = section.diameters
    points = section.all_points
    return [
        ("pad diameters", f"{mm(inner)} to {mm(outer)}"),
        ("recess diameters", f"{mm(start)} to {mm(end)}, {mm(section.recess.depth)} deep"),
        ("inner and outer land", f"{mm((start - inner) / 2)} and {mm((outer - end) / 2)}"),
        ("gap at each pad", um(section.clearance)),
        *_supply(section.supply, section.clearance),
        ("turbulence", "modelled" if section.turbulence else "not modelled"),
        ("points", f"{len(points):,}"),
        *_ranges([p.speed for p in points], [p.load for p in points if p.load is not None]),
    ]


def _supply(supply: SupplySection, clearance: float) -> Rows:
    lengths = ("diameter", "length", "sill_diameter", "gap")
    sizes = [
        f"{key.replace('_', ' ')} {mm(getattr(supply, key))}"
        for key in lengths
        if getattr(supply, key)
    ]
    if supply.pressure_ratio:
        where = f"a {um(clearance - (supply.sized_at_closure or 0))} gap"
        sizes = [
            f"a ratio of {supply.pressure_ratio:g} at {'every closure' if supply.retune else where}"
        ]
    sizes += [f"{supply.resistance / 6e10:.4g} MPa per L/min"] if supply.resistance else []
    sizes += [f"{supply.flow * 6e4:.4g} L/min each"] if supply.flow else []
    rows = [
        ("supply", f"{supply.pressure / 1e6:.4g} MPa"),
        ("restrictors", f"{supply.restrictor.replace('_', ' ')}: {', '.join(sizes)}"),
    ]
    for key in ("flow_factors", "shut_off"):
        if values := getattr(supply, key):
            rows.append((key.replace("_", " "), ", ".join(f"{value:g}" for value in values)))
    return rows


def _terms(errors: FormErrorSection) -> str:
    terms = f"{len(errors.harmonics)} harmonics, {len(errors.axial_polynomial)} axial terms"
    return terms if errors.harmonics or errors.axial_polynomial else "none"


def _ranges(speeds: list[float], loads: list[float]) -> Rows:
    def span(values: list[float], factor: float) -> str:
        return " to ".join(dict.fromkeys(f"{end(values) * factor:g}" for end in (min, max)))

    rows = [("speeds", f"{span(speeds, 60 / math.tau)} rpm")]
    return [*rows, ("loads", f"{span(loads, 1)} N")] if loads else rows


def sleeve_sizes(bearing: BearingSection) -> Rows:
    """The same for the sleeve, marking what the study did not give."""
    section, sleeve = bearing.sleeve, bearing.sleeve_geometry
    if section is None or sleeve is None:
        return []

    def row(owner: Section, key: str, value: str) -> tuple[str, str]:
        return key.replace(
            "_", " "
        ), value if key in owner.model_fields_set else f"{value} (assumed)"

    def band_rows(name: str, owner: BandSection, band: Band) -> Rows:
        return [
            (f"{name}, from z", row(owner, "start", mm(band.start))[1]),
            (f"{name}, to z", row(owner, "to", mm(band.end))[1]),
            (f"{name}, small diameter", row(owner, "small_diameter", mm(band.small_diameter))[1]),
        ]

    material = section.material
    lengths = ("outer_diameter", "neck_bore", "neck_length", "tail_length", "web")
    return [
        *(row(section, key, mm(getattr(sleeve, key))) for key in lengths),
        ("slot width", f"{mm(sleeve.slot_width)} (from the grooves)"),
        row(section, "cone_angle", deg(sleeve.cone_angle)),
        *band_rows("rear band", section.rear_band, sleeve.rear_band),
        *band_rows("front band", section.front_band, sleeve.front_band),
        row(section, "spacing_error", um(section.spacing_error)),
        row(section, "thread_pitch", mm(section.thread_pitch)),
        (
            "Young's modulus",
            row(material, "youngs_modulus", f"{material.youngs_modulus / 1e9:g} GPa")[1],
        ),
        row(material, "poisson_ratio", f"{material.poisson_ratio:g}"),
        row(material, "yield_strength", f"{material.yield_strength / 1e6:g} MPa"),
    ]
