"""Hand the tables to a spreadsheet."""

from pathlib import Path

from hydrospindle import __version__
from hydrospindle.postprocess.workbook import write_workbook
from hydrospindle.results.provenance import FORMAT


def run(name: str, title: str, tables: list[str], study: Path, workbook: Path) -> None:
    """Write results.xlsx from these tables, which lie beside the study's copy."""
    about = {"Study": name, "Title": title, "Made by": f"hydrospindle {__version__}"}
    about |= {"Format": str(FORMAT), "Units": "SI, as on the sheet Columns"}
    write_workbook(about, {table: study.parent / table for table in tables}, workbook)
