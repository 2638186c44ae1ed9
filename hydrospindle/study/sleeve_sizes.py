"""A sleeve's given and derived sizes, for `check` and the report."""

from hydrospindle.model.designs import Bush, OwnSleeve
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.section import Rows, Section, deg, mm, um
from hydrospindle.study.sleeve import SleeveSection
from hydrospindle.study.sleeve_parts import MaterialSection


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
