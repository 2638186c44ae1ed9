"""Hand the sleeve to CAD, and the drawings to the shop."""

from typing import TYPE_CHECKING

from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.step import Files, step

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan

# The drawings take their flows, restrictors, torques and limits from the results of these steps.
_DRAWN_FROM = (
    "record_study",
    "tabulate_points",
    "size_restrictors",
    "tabulate_sleeve",
    "solve_thrust",
    "judge_samples",
    "tabulate_spindle",
    "tabulate_orbits",
    "size_hydraulic_unit",
)


def plan(study: "StudyPlan") -> None:
    """Plan the STEP file of each generated sleeve, and the drawings of all bearings."""
    for bearing in study.bearings.values():
        section = bearing.section
        if isinstance(design := section.design, SleeveGeometry):
            bearing.add(export_sleeve(design, section.first_pad_at, section.radial_clearance))
    if count := len(study.bearings) + len(study.thrusts):
        needs = [job for job in study.jobs if job.step in _DRAWN_FROM]
        study.own.add(draw_parts(), needs, Effort(400 + study.point_count / 100, 10 * count))


@step("Writing the sleeve's STEP file")
def export_sleeve(
    files: Files, geometry: SleeveGeometry, first_pad_at: float, clearance: float
) -> None:
    """Write sleeve.step."""
    from hydrospindle.meshing.step import export_step

    text = export_step(geometry, first_pad_at, clearance)
    files.output("model").write_text(text, encoding="ascii")


@step("Drawing the parts")
def draw_parts(files: Files) -> None:
    """Write each part's drawing as PDF and DXF, and each fixed bush as STEP."""
    from hydrospindle.postprocess import display
    from hydrospindle.postprocess.drawings.files import write_dxf, write_pdf
    from hydrospindle.postprocess.drawings.parts import Parts
    from hydrospindle.study.load import parse_study

    copy, out = files.input("study"), files.output("drawings")
    study = parse_study(copy.read_text(encoding="utf-8"), copy)
    out.mkdir(exist_ok=True)
    with display.using(shown := display.Display.of(study)):
        for name in (*study.bearings, *study.thrust_bearings):
            parts = Parts.of_results(study, name, copy.parent)
            for sheet in parts.sheets():
                (marks, scale), stem = sheet.marks(parts.heading), f"{name}-{sheet.part}"
                write_pdf(marks, stem, out / f"{stem}.pdf")
                write_dxf(marks, scale, shown.in_inches, out / f"{stem}.dxf")
            if parts.names[0] == "bush":
                from hydrospindle.meshing.fixed_bush import export_bush

                (out / f"{name}-bush.step").write_text(export_bush(parts.bush), encoding="utf-8")
