"""Hand the coefficients to ROSS."""

from pathlib import Path

import numpy as np

from hydrospindle.model.packing import unpack_rows
from hydrospindle.postprocess.ross import CASE_COLUMNS, SPEED_KEYS, ross_cases, ross_file
from hydrospindle.postprocess.tables import read_table, write_table


def run(name: str, held: str, table: Path, folder: Path) -> None:
    """Write a file for each case and each major version of ROSS, and the list of cases."""
    cases, exported = ross_cases(read_table(table), np.array(unpack_rows(held), dtype=bool))
    folder.mkdir()
    write_table(cases, CASE_COLUMNS, folder / "cases.csv")
    for case, rows in exported.items():
        for version in SPEED_KEYS:
            path = folder / f"case-{case}.ross{version}.toml"
            path.write_text(ross_file(name, case, rows, version), encoding="utf-8")
