"""Bearing files for ROSS, which takes the eight coefficients of x and y against speed."""

import json
from collections.abc import Iterator

import numpy as np
import pandas as pd

from hydrospindle import __version__
from hydrospindle.model.status import WARNING_SEPARATOR, Status
from hydrospindle.postprocess.points import CLOSURE, TILTS
from hydrospindle.postprocess.tables import Column

# What each major version calls the speed. To ROSS 3, `frequency` is that of the whirl.
SPEED_KEYS = {2: "frequency", 3: "speed"}
CASE_COLUMNS = (
    Column("case", "", "the number in its files' names; empty if it has none"),
    CLOSURE,
    *(Column(f"load_{a}", "N", "empty for a held journal") for a in "xy"),
    *(Column(a, "m", "of a held journal") for a in "xy"),
    *TILTS,
    Column("speeds", "", "how many are in its files"),
    Column("unsolved", "", "how many of its speeds have no answer, and are left out"),
)
_GIVEN = [column.name for column in CASE_COLUMNS[1:-2]]
_MOST_FILES = 100


def ross_cases(
    points: pd.DataFrame, held: np.ndarray
) -> tuple[pd.DataFrame, dict[int, pd.DataFrame]]:
    """A row for each load or position, closure and tilt; and the points of those that get files."""
    points = points.assign(solved=points["status"] == Status.OK)
    points.loc[held, ["load_x", "load_y"]], points.loc[~held, ["x", "y"]] = np.nan, np.nan
    points = points.drop_duplicates([*_GIVEN, "speed_rpm"])
    groups = points.groupby(_GIVEN, sort=False, dropna=False)
    cases = groups["solved"].agg(speeds="sum", unsolved="size").reset_index()
    cases["unsolved"] -= cases["speeds"]
    usable = np.flatnonzero(cases["speeds"])
    count = min(len(usable), _MOST_FILES)
    picked = usable[np.linspace(0, len(usable) - 1, count).round().astype(int)]
    cases["case"] = pd.Series(picked + 1, index=picked, dtype=float)
    number = groups.ngroup()
    return cases, {int(n) + 1: points[number == n].sort_values("speed_rpm") for n in picked}


def ross_file(name: str, case: int, rows: pd.DataFrame, version: int) -> str:
    """The TOML text of one case."""
    solved, tag = rows[rows["solved"]], f"{name} case {case}"
    values = {SPEED_KEYS[version]: solved["speed_rpm"] * np.pi / 30}
    values |= {f"{c}{a}{b}": solved[f"{c}_{a}{b}"] for c in "kc" for a in "xy" for b in "xy"}
    lines = [
        f"# For ROSS {version}, from hydrospindle {__version__}. SI units; speeds in rad/s.",
        *(f"# {note}" for note in _notes(rows)),
        f"[{json.dumps(f'BearingElement_{tag}', ensure_ascii=False)}]",
        "n = 0  # the node: set it to the bearing's place on your rotor",
        f"tag = {json.dumps(tag, ensure_ascii=False)}",
        *(f"{key} = {json.dumps(list(column))}" for key, column in values.items()),
    ]
    return "\n".join(lines) + "\n"


def _notes(rows: pd.DataFrame) -> Iterator[str]:
    yield ", ".join(f"{key} = {value:g}" for key, value in rows[_GIVEN].iloc[0].dropna().items())
    if len(unsolved := rows[~rows["solved"]]):
        speeds = ", ".join(f"{speed:g}" for speed in unsolved["speed_rpm"])
        yield f"NO ANSWER at {speeds} rpm. ROSS will fill that in; do not trust it there."
    if words := set(WARNING_SEPARATOR.join(rows["warnings"]).split(WARNING_SEPARATOR)) - {""}:
        yield f"Some speeds have warnings: {', '.join(sorted(words))}"
