"""Hand the sleeve to CAD, and the tables to a spreadsheet."""

from typing import TYPE_CHECKING

from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.step import Files, step
from hydrospindle.version import __version__

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan the STEP file of each generated sleeve, and the study's workbook."""
    rows = study.point_count
    call = write_workbook(study.study.name, study.study.title or "")
    study.own.add(call, study.jobs, Effort(300 + rows / 150, 20 + rows / 5000))
    for bearing in study.bearings.values():
        if isinstance(design := bearing.section.design, SleeveGeometry):
            bearing.add(export_sleeve(design, bearing.section.first_pad_at))


@step("Writing the sleeve's STEP file")
def export_sleeve(files: Files, geometry: SleeveGeometry, first_pad_at: float) -> None:
    """Write sleeve.step."""
    from hydrospindle.meshing.step import export_step

    files.output("model").write_text(export_step(geometry, first_pad_at), encoding="ascii")


@step("Writing the workbook")
def write_workbook(files: Files, name: str, title: str) -> None:
    """Write results.xlsx from all the study's tables."""
    from hydrospindle.postprocess import workbook
    from hydrospindle.results.provenance import FORMAT

    about = {
        "Study": name,
        "Title": title,
        "Made by": f"hydrospindle {__version__}",
        "Format": str(FORMAT),
        "Units": "SI, as on the sheet Columns",
    }
    tables = {
        path.relative_to(files.root / name).as_posix(): path
        for path in files.inputs("tables")
        if not path.name.endswith(".columns.csv")
    }
    workbook.write_workbook(about, tables, files.output("workbook"))
