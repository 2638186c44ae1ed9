"""The jobs of a sleeve."""

from dataclasses import replace
from pathlib import Path

from hydrospindle.meshing.companions import files_read_with
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.designs import Bush, Design, OwnSleeve, Segments
from hydrospindle.model.oil import Oil
from hydrospindle.model.sleeve import SleeveGeometry, magnification
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.shared import Job, Settings
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.sleeve import SleeveSection


def sleeve_jobs(
    section: BearingSection, bearing: Bearing, refinement: float, source: Path | None
) -> tuple[list[Job], Settings]:
    """Return the sleeve's jobs, adjustment first, and the extra settings for `fit_gap`.

    `source` is the file of the user's own sleeve.
    """
    sleeve, design, supply = section.sleeve, section.design, bearing.supply
    if sleeve is None or design is None or supply is None:
        return [], {}
    layout, material, mesh = bearing.layout, sleeve.material.elastic, None
    if isinstance(design, OwnSleeve):
        # What a file holds matters, and not its name.
        design = replace(design, file=Path(design.file).suffix.lower())
    if not isinstance(design, Segments):
        # The user's model may be a whole ring.
        size = refinement**3 * (5 if source else 1)
        shape = {"design": design, "refinement": refinement}
        sources = [source, *files_read_with(source)] if source else []
        mesh = Job("mesh_sleeve", shape, Effort(300 * size, 20 * size), sources).file("mesh.npz")

    def effort(megabytes: float, seconds: float) -> Effort:
        return Effort(megabytes, seconds, mesh.path if mesh else None)

    body = design if isinstance(design, Segments | Bush) else layout
    elastic = {"body": body, "material": material, "refinement": refinement, "mesh": mesh}
    solved = Job("solve_sleeve", elastic, effort(2200, 10 * layout.pads))
    free = seated = solved.file("condensed.npz")
    if sleeve.housing:
        given = {"housing": sleeve.housing.housing, "refinement": refinement, "condensed": free}
        seated = Job("solve_housing", given, effort(1500, 6 * layout.pads)).file("housed.npz")

    # At rest, restrictors sized by a ratio give the same pressures with any oil.
    oil = Oil(0.01 if isinstance(supply.size, RatioSizing) else bearing.oil.viscosity, 1000.0)
    even = Supply(supply.pressure, supply.restrictor, supply.size, supply.gain)
    mounted = {
        "bearing": Bearing(layout, oil, even),
        "clearance": section.radial_clearance,
        "material": material,
        "friction": 0.0 if isinstance(design, Bush) else sleeve.friction,
        "spacing_error": sleeve.spacing_error,
        "condensed": seated,
        "fields": solved.file("fields.npy"),
        "mesh": mesh,
    }
    adjusting = effort(800, 5 + len(section.closures))
    jobs = [
        Job("adjust_sleeve", {"mounted": mounted, "closures": section.closures}, adjusting),
        Job("tabulate_sleeve", {"drive": _drive(sleeve, design)}),
    ]
    if mesh is not None:
        cycle = {"cycle": section.fatigue_cycle, "strength": sleeve.material.strength}
        place = {"pads": layout.pads, "first_pad_at": bearing.first_pad_at}
        view = {"magnification": magnification(layout, section.closures[-1])}
        jobs += [
            Job("judge_fatigue", {"mounted": mounted, **cycle}, effort(800, 7)),
            Job("assemble_ring", {"mesh": mesh, **place}, effort(400, 5)),
            Job("render_sleeve", view, effort(1000, 15)),
        ]
    if isinstance(design, SleeveGeometry):
        jobs.append(
            Job("export_sleeve", {"geometry": design, "first_pad_at": bearing.first_pad_at})
        )
    chuck = sleeve.clamping and sleeve.clamping.chuck(layout, bearing.first_pad_at)
    return jobs, {"clamping": (chuck, free)} if chuck else {}


def _drive(sleeve: SleeveSection, design: Design) -> Settings:
    diameter = None
    if isinstance(design, Bush):
        diameter = design.plunger_diameter
    elif isinstance(design, Segments):
        diameter = sleeve.geometry(design.layout, 0.0).outer_diameter
    return {
        "nut": sleeve.nut,
        "thread_diameter": diameter,
        "friction": sleeve.friction,
        "yield_strength": sleeve.material.yield_strength,
        "youngs_modulus": sleeve.material.youngs_modulus,
        "bush": design if isinstance(design, Bush) else None,
        "allowed_pressure": sleeve.bush.allowed_pressure,
    }
