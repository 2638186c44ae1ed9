"""Write bearing files for ROSS, which takes the coefficients of x and y, and those of z alone.

ROSS 2 has one axis, `frequency`, which its analyses read at the speed. ROSS 3 reads a table over
`speed` and `frequency` at both, and its analyses take the two as equal unless told otherwise.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas as pd
import tomli_w

from hydrospindle.analysis.speed_tables import CASE_COLUMNS, Coefficients
from hydrospindle.model.status import WARNING_SEPARATOR
from hydrospindle.results.points import ROSS_CASES
from hydrospindle.version import __version__

VERSIONS = (2, 3)


def write_ross_files(
    name: str,
    cases: pd.DataFrame,
    tables: Mapping[int, tuple[pd.DataFrame, Coefficients]],
    folder: Path,
) -> None:
    """Make a folder with the list of cases, and a file for each case and major version of ROSS."""
    folder.mkdir()
    ROSS_CASES.write(cases, folder / ROSS_CASES.file)
    for case, (rows, coefficients) in tables.items():
        for version in VERSIONS:
            text = ross_file(name, case, rows, coefficients, version)
            (folder / f"case-{case}.ross{version}.toml").write_text(text, encoding="utf-8")


def ross_file(
    name: str, case: int, rows: pd.DataFrame, coefficients: Coefficients, version: int
) -> str:
    """Return the TOML text of one case, for one major version of ROSS."""
    speeds, frequencies, values, columns, _ = coefficients
    axes = {"frequency" if version == 2 else "speed": speeds}
    if frequencies is None:
        meaning = "The coefficients do not depend on the frequency of whirl, so they hold at any."
    elif version == 2:
        values = values[np.arange(len(speeds)), np.searchsorted(frequencies, speeds)]
        meaning = (
            "The coefficients are synchronous: those for a whirl at the frequency of the speed."
            " They are right for an unbalance response, but not for a mode at another frequency."
        )
    else:
        axes["frequency"] = frequencies
        meaning = (
            "The coefficients have a row for each speed and a column for each frequency of whirl,"
            f" up to {frequencies[-1] / (2 * np.pi):g} Hz. ROSS takes the synchronous ones unless"
            " it is given another frequency."
        )
    tag = f"{name} case {case}"
    arrays = axes | {key.replace("_", ""): values[..., i] for i, key in enumerate(columns)}
    element = {"n": 0, "tag": tag} | {key: array.tolist() for key, array in arrays.items()}
    notes = [
        f"For ROSS {version}, from hydrospindle {__version__}. SI units; speeds in rad/s.",
        meaning,
        *_notes(rows, coefficients),
        "n is the node: set it to the bearing's place on your rotor.",
    ]
    heading = "".join(f"# {note}\n" for note in notes)
    return heading + tomli_w.dumps({f"BearingElement_{tag}": element})


def _notes(rows: pd.DataFrame, coefficients: Coefficients) -> Iterator[str]:
    rpm = coefficients.speeds * 30 / np.pi
    extent = f"from {rpm[0]:g} to {rpm[-1]:g} rpm" if len(rpm) > 1 else f"at {rpm[0]:g} rpm"
    yield f"Valid only {extent}. ROSS extrapolates to other speeds; do not trust it there."
    if len(rpm) + len(coefficients.unsolved) < len(rows):
        yield f"These {len(rpm)} speeds are an even sample of the study's {len(rows)}."
    yield ", ".join(
        f"{key} = {value:g}" for key, value in rows.filter(CASE_COLUMNS).iloc[0].dropna().items()
    )
    if coefficients.unsolved:
        speeds = ", ".join(f"{speed:g}" for speed in coefficients.unsolved)
        yield f"NO ANSWER at {speeds} rpm. ROSS will fill that in; do not trust it there."
    if words := set(WARNING_SEPARATOR.join(rows["warnings"]).split(WARNING_SEPARATOR)) - {""}:
        yield f"Some speeds have warnings: {', '.join(sorted(words))}"
