"""A bearing's given and derived sizes, in engineering units, for `check` and the report."""

import math

from hydrospindle.model.designs import Bush, OwnSleeve
from hydrospindle.model.oil import ZERO_CELSIUS
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.growth import PARTS, GrowthSection
from hydrospindle.study.lubricant import LubricantSection
from hydrospindle.study.measurements import FormErrorSection
from hydrospindle.study.points import as_list, pairs_of, values_of
from hydrospindle.study.section import Rows, Section, deg, mm, um
from hydrospindle.study.sleeve import MaterialSection, SleeveSection
from hydrospindle.study.spindle import SpindleSection
from hydrospindle.study.study import StudyDefinition
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.thrust import ThrustSection
from hydrospindle.study.tolerances import ToleranceSection


def study_sizes(study: StudyDefinition) -> dict[str, Rows]:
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


def _spindle(section: SpindleSection, study: StudyDefinition) -> Rows:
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


def sleeve_sizes(bearing: BearingSection) -> Rows:
    """What each row is, and its value, marked if the study did not give it."""
    section, design = bearing.sleeve, bearing.design
    if section is None or design is None or bearing.recesses is None:
        return []
    rows = [("design", section.description)]
    if isinstance(design, OwnSleeve):
        rows += [("file", design.file)] + [_row(section, "unit", section.unit)] * (
            not design.is_step
        )
    elif isinstance(design, Bush):
        rows += _bush(section, design)
    else:
        rows += _dimensions(section, section.geometry(bearing.layout, bearing.recesses.depth))
    values = {
        "spacing_error": um(section.spacing_error),
        "thread_pitch": mm(section.thread_pitch),
        "friction": f"{section.friction:g}",
        "nut_friction": f"{section.nut_friction:g}",
    }
    rows += [_row(section, key, value) for key, value in values.items() if key in section.keys]
    if housing := section.housing:
        rows.append(
            ("housing", f"{mm(housing.outer_diameter)}, {housing.youngs_modulus / 1e9:g} GPa")
        )
    elif "housing" in section.keys:
        rows.append(("seat", "rigid"))
    if "material" in section.keys:
        rows += _material(section.material)
        rows.append(("fatigue cycle", " to ".join(map(um, bearing.fatigue_cycle))))
    if chuck := section.clamping:
        jaws = f"{chuck.jaws} jaws of {chuck.force:g} N and {deg(chuck.jaw_angle)}"
        rows.append(("clamping", f"{jaws} on the {chuck.grips}, one at {deg(chuck.first_at)}"))
    return [*rows, ("under load", "gives way" if section.coupled else "keeps its shape")]


def _row(owner: Section, key: str, value: str, label: str = "") -> tuple[str, str]:
    mark = "" if key in owner.model_fields_set else " (assumed)"
    return label or key.replace("_", " "), value + mark


def _dimensions(section: SleeveSection, sleeve: SleeveGeometry) -> Rows:
    lengths = ("outer_diameter", "neck_bore", "neck_length", "tail_length", "web")
    rows = [_row(section, key, mm(getattr(sleeve, key))) for key in lengths if key in section.keys]
    if section.kind == "slotted":
        rows.append(("slot width", f"{mm(sleeve.slot_width)} (from the grooves)"))
        rows.append(
            _row(section, "slot_end", f"{section.slot_end}, {mm(sleeve.slot_end_depth)} deep")
        )
    rows.append(_row(section, "cone_angle", deg(sleeve.cone_angle)))
    for name in ("rear", "front"):
        owner, band = (getattr(each, f"{name}_band") for each in (section, sleeve))
        rows += [
            _row(owner, "start", mm(band.start), f"{name} band, from z"),
            _row(owner, "to", mm(band.end), f"{name} band, to z"),
            _row(owner, "small_diameter", mm(band.small_diameter), f"{name} band, small diameter"),
        ]
    return rows


def _bush(section: SleeveSection, bush: Bush) -> Rows:
    given, material = section.bush, section.material
    lengths = ("bore", "wall", "thin_length", "cavity_height", "plunger_diameter")
    # The monograph's (7.1).
    reach = (
        material.yield_strength * bush.bore / (2 * material.youngs_modulus * given.safety_factor)
    )
    return [
        *(_row(given, key, mm(getattr(bush, key))) for key in lengths),
        _row(given, "filler_modulus", f"{bush.filler_modulus / 1e9:g} GPa"),
        _row(given, "allowed_pressure", f"{given.allowed_pressure / 1e6:g} MPa"),
        _row(given, "safety_factor", f"{given.safety_factor:g}"),
        ("largest closure, by rule", um(reach)),
    ]


def _material(material: MaterialSection) -> Rows:
    modulus = f"{material.youngs_modulus / 1e9:g} GPa"
    return [
        _row(material, "youngs_modulus", modulus, "Young's modulus"),
        _row(material, "poisson_ratio", f"{material.poisson_ratio:g}"),
        *(_row(material, key, f"{v / 1e6:.4g} MPa") for key, v in vars(material.strength).items()),
    ]
