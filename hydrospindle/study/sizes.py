"""A bearing's given and derived sizes, in engineering units, for `check` and the report."""

import math

from hydrospindle.model.oil import ZERO_CELSIUS
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.form import FormErrorSection
from hydrospindle.study.growth import PARTS, GrowthSection
from hydrospindle.study.lubricant import LubricantSection
from hydrospindle.study.points import as_list, pairs_of, values_of
from hydrospindle.study.section import Rows, deg, mm, um
from hydrospindle.study.sleeve_sizes import sleeve_sizes
from hydrospindle.study.spindle import SpindleSection
from hydrospindle.study.study import Study
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.thrust import ThrustSection
from hydrospindle.study.tolerances import ToleranceSection


def study_sizes(study: Study) -> dict[str, Rows]:
    """Those of each of its parts, by a title."""
    parts = {}
    for name, section in study.bearings.items():
        parts[f"Bearing {name}"] = bearing_sizes(section)
        parts[f"Sleeve of {name}"] = sleeve_sizes(section)
    for name, thrust in study.thrust_bearings.items():
        parts[f"Thrust bearing {name}"] = thrust_sizes(thrust)
    if parts:
        rows = lubricant_sizes(study.lubricant)
        parts["Lubricant and accuracy"] = [*rows, ("accuracy", study.accuracy)]
    if study.spindle:
        parts["Spindle"] = _spindle(study.spindle, study)
    if search := study.search:
        parts["Search"] = [
            ("variables", ", ".join(search.variables)),
            ("objectives", ", ".join(search.objectives)),
            ("designs", f"{search.designs:,}, at {search.accuracy} accuracy"),
        ]
    return {title: rows for title, rows in parts.items() if rows}


def _spindle(section: SpindleSection, study: Study) -> Rows:
    rotor = section.rotor
    volume = sum(math.pi * (s.diameter**2 - s.bore**2) / 4 * s.length for s in rotor.steps)
    mass = rotor.density * volume + sum(disc.mass for disc in rotor.discs)
    rows = [("length", mm(rotor.length)), ("mass, with its discs", f"{mass:.4g} kg")]
    for name, support in zip(section.names, section.supports, strict=True):
        bearing, shaft = study.bearings.get(support.bearing or ""), section.diameter_at(support.at)
        odd = bearing and abs(bearing.diameter / shaft - 1) > 0.01
        note = f"; the shaft's diameter there, {mm(shaft)}, is not the bearing's" if odd else ""
        rows.append((f"place of {name}", mm(support.at) + note))
    rows.append(("cases and orbits", f"{len(section.cases):,} and {len(section.orbit_cases)}"))
    return rows + _ranges([case.speed for case in section.cases], [])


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
    loads = [math.hypot(*pair) for block in blocks if block.load for pair in pairs_of(block.load)]
    rupture = section.cavitation_pressure / 1e3
    return [
        *rows,
        *(_supply(section.supply, clearance) if section.supply else []),
        ("bore errors", _terms(section.bore_errors)),
        ("journal errors", _terms(section.journal_errors)),
        *(_growth(section.thermal_growth) if section.thermal_growth else []),
        ("cavitation", section.cavitation + (f", at {rupture:g} kPa" if rupture else "")),
        ("turbulence", "modelled" if section.turbulence else "not modelled"),
        ("points", f"{sum(block.count for block in blocks):,}"),
        *_ranges([speed for block in blocks for speed in values_of(block.speed)], loads),
        *([("tolerances", _spreads(section.tolerances))] if section.tolerances else []),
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
    rows = [
        ("supply", f"{supply.pressure / 1e6:.4g} MPa"),
        ("restrictors", supply.describe_restrictors(clearance)),
    ]
    for key in ("flow_factors", "shut_off"):
        if values := getattr(supply, key):
            rows.append((key.replace("_", " "), ", ".join(f"{value:g}" for value in values)))
    if supply.line_volume:
        rows.append(("line volume", f"{supply.line_volume * 1e6:.4g} mL"))
    return rows


def _growth(growth: GrowthSection) -> Rows:
    rows = [("measured at", f"{growth.reference - ZERO_CELSIUS:.4g} degC")]
    for name, part in zip(PARTS, growth.parts(), strict=True):
        if getattr(growth, name) or (name == "housing" and growth.housing_expansion is not None):
            warmth = part.temperature and f"{part.temperature - ZERO_CELSIUS:.4g} degC"
            expansion = f"{part.expansion * 1e6:.4g} um/(m K)"
            rows.append((f"{name} grows", f"at {warmth or 'film temperature'}, by {expansion}"))
    return rows


def _spreads(section: ToleranceSection) -> str:
    spreads = section.spreads
    count = spreads.bearings(section.samples, section.sensitivity_samples)
    return (
        f"{', '.join(spreads.names)}; {section.distribution}; {count:,} bearings to solve".replace(
            "_", " "
        )
    )


def _terms(errors: FormErrorSection) -> str:
    counts = {"harmonic": len(errors.harmonics), "axial term": len(errors.axial_polynomial)}
    counts["measured file"] = len(errors.files)
    return ", ".join(f"{n} {word}{'s' * (n > 1)}" for word, n in counts.items() if n) or "none"


def _ranges(speeds: list[float], loads: list[float]) -> Rows:
    def span(values: list[float], factor: float) -> str:
        return " to ".join(dict.fromkeys(f"{end(values) * factor:g}" for end in (min, max)))

    rows = [("speeds", f"{span(speeds, 60 / math.tau)} rpm")]
    return [*rows, ("loads", f"{span(loads, 1)} N")] if loads else rows
