"""Hand the coefficients to ROSS."""

from functools import cache
from pathlib import Path

import numpy as np

from hydrospindle.jobs.open_film import open_bore
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.packing import unpack_rows
from hydrospindle.postprocess import ross
from hydrospindle.results.table import read_table, write_table


def run(
    name: str,
    held: str,
    bearing: Bearing,
    mesh: Path,
    gap: Path,
    wall: Path | None,
    table: Path,
    folder: Path,
) -> None:
    """Write a file for each case and each major version of ROSS, and the list of cases."""
    cases, exported = ross.ross_cases(read_table(table), np.array(unpack_rows(held), dtype=bool))
    bore = cache(lambda: open_bore(bearing, mesh, gap, wall))
    folder.mkdir()
    for case, rows in exported.items():
        # Only a film that can store oil depends on the frequency, and needs solving again.
        has_cavity = bearing.cavitation == "mass_conserving" and rows["cavitated"].gt(0).any()
        if wall or (bearing.oil.bulk_modulus and bearing.supply) or has_cavity:
            found = ross.whirl_coefficients(rows, bore())
        else:
            found = ross.tabulated_coefficients(rows)
        cases.loc[case - 1, ["speeds", "unsolved"]] = len(found.speeds), len(found.unsolved)
        if not len(found.speeds):
            cases.loc[case - 1, "case"] = np.nan
            continue
        for version in ross.VERSIONS:
            text = ross.ross_file(name, case, rows, found, version)
            (folder / f"case-{case}.ross{version}.toml").write_text(text, encoding="utf-8")
    write_table(cases, ross.CASE_COLUMNS, folder / "cases.csv")
