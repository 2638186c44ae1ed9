"""Hand the sleeve to CAD."""

from typing import TYPE_CHECKING

from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.pipeline.step import Files, step

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan the STEP file of each generated sleeve."""
    for bearing in study.bearings.values():
        if isinstance(design := bearing.section.design, SleeveGeometry):
            bearing.add(export_sleeve(design, bearing.section.first_pad_at))


@step("Writing the sleeve's STEP file")
def export_sleeve(files: Files, geometry: SleeveGeometry, first_pad_at: float) -> None:
    """Write sleeve.step."""
    from hydrospindle.meshing.step import export_step

    files.output("model").write_text(export_step(geometry, first_pad_at), encoding="ascii")
