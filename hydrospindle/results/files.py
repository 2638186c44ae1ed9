"""The names of all results, and what each holds."""

from hydrospindle.results import control, form, points, search, sleeve, spindle, thrust, tolerances
from hydrospindle.results.table import Table

# No study's name ends in .html.
COMPARISON = "comparison.html"
REPORT = "report.html"
PROVENANCE = "provenance.json"
STUDY_COPY = "study.as-run.yaml"
INPUTS = "inputs.as-run"

TABLES = [
    table
    for module in (thrust, points, sleeve, form, tolerances, spindle, control, search)
    for table in vars(module).values()
    if isinstance(table, Table)
]
MEANINGS = {table.file: table.meaning for table in TABLES} | {
    REPORT: "Conclusions, warnings and charts",
    "results.xlsx": "Every table, as a workbook",
    PROVENANCE: "Versions and checksums",
    STUDY_COPY: "The study as it was run",
    "gap.json": "The gap function",
    "fields": "Pressure and film thickness, for ParaView",
    "ross": "Bearing files for ROSS",
    "sleeve.step": "The sleeve, for CAD",
    "sleeve.vtu": "The sleeve's displacement and stress, for ParaView",
    "sleeve.png": "The deformed sleeve",
    "chosen.yaml": "The chosen design, as a study",
}


def is_result_name(name: str) -> bool:
    """Return whether a file or a folder of this name is one that a run writes."""
    return name.replace(".columns.csv", ".csv").removeprefix(spindle.MEASURED) in MEANINGS
