"""A bearing's given and derived sizes, in engineering units, for `check` and the report."""

from hydrospindle.model.sleeve import Band
from hydrospindle.model.supply import Oil, RatioSizing
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.points import as_list
from hydrospindle.study.section import Section, deg, mm, um
from hydrospindle.study.sleeve import BandSection

type Rows = list[tuple[str, str]]


def bearing_sizes(section: BearingSection, oil: Oil) -> Rows:
    """What each row is, and its value."""
    layout, clearance = section.layout, section.radial_clearance
    gaps = dict.fromkeys(um(clearance - section.closures[i]) for i in (0, -1))
    rows = [
        ("diameter and length", f"{mm(layout.diameter)} and {mm(layout.length)}"),
        ("radial clearance", um(clearance)),
        ("running clearance", " to ".join(gaps)),
        ("oil", f"{oil.viscosity * 1e3:.4g} mPa s, {oil.density:.4g} kg/m3"),
    ]
    if recesses := section.recesses:
        size = f"{deg(recesses.angle)} by {mm(recesses.length)}, {mm(recesses.depth)} deep"
        between = layout.side_land * (2 if layout.groove_angle is None else 1)
        rows += [
            ("recesses", f"{recesses.count} of {size}; the first at {deg(recesses.first_at)}"),
            ("end land", mm(layout.end_land)),
            ("land between recesses" if section.grooves is None else "side land", mm(between)),
        ]
    if grooves := section.grooves:
        width = mm(grooves.angle * layout.radius)
        rows.append(("grooves", f"{layout.pads} of {deg(grooves.angle)} ({width})"))
    if supply := section.bearing(oil).supply:
        text = f"{supply.pressure / 1e6:.4g} MPa, {supply.restrictor.replace('_', ' ')} restrictors"
        if isinstance(supply.size, RatioSizing):
            text += f" for a ratio of {supply.size.pressure_ratio:g} at a {um(supply.size.gap)} gap"
        rows.append(("supply", text))
    errors = section.bore_errors
    terms = f"{len(errors.harmonics)} harmonics, {len(errors.axial_polynomial)} axial terms"
    return [
        *rows,
        ("bore errors", terms if errors.harmonics or errors.axial_polynomial else "none"),
        ("cavitation", section.cavitation),
        ("points", f"{sum(block.count for block in as_list(section.points)):,}"),
    ]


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
