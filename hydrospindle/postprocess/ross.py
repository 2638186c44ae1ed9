"""Bearing files for ROSS, which takes the eight coefficients of x and y.

ROSS 2 has one axis, `frequency`, which its analyses read at the speed. ROSS 3 reads a table over
`speed` and `frequency` at both, and its analyses take the two as equal unless told otherwise.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd
import tomli_w

from hydrospindle import __version__
from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import WARNING_SEPARATOR, Status, status_of
from hydrospindle.results.points import CLOSURE, TILTS
from hydrospindle.results.table import Column
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.operating import solve_point

VERSIONS = (2, 3)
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
_NAMES = [f"{letter}_{a}{b}" for letter in "kc" for a in "xy" for b in "xy"]
_MOST_FILES = 100
# A film that stores oil is solved again at each exported speed, so a long sweep is sampled.
_MOST_SPEEDS = 32
# In rad/s: zero, and five to a decade from 1 Hz to 10 kHz.
_FREQUENCIES = np.append(0, 2 * np.pi * np.logspace(0, 4, 21))


class Coefficients(NamedTuple):
    """The coefficients of one case.

    Attributes:
        speeds: In rad/s, rising.
        frequencies: Those of the whirl in rad/s, rising, with every speed among them; None if the
            coefficients do not depend on the frequency.
        values: For each speed, and then for each frequency if there are any, kxx to cyy in SI.
        unsolved: The speeds without an answer, in rpm.
    """

    speeds: Floats
    frequencies: Floats | None
    values: Floats
    unsolved: list[float]


def ross_cases(
    points: pd.DataFrame, held: np.ndarray
) -> tuple[pd.DataFrame, dict[int, pd.DataFrame]]:
    """Return a row for each load or position, closure and tilt, and the exported cases' points."""
    points = points.assign(
        solved=points["status"] == Status.OK, journal_x=points["x"], journal_y=points["y"]
    )
    points.loc[held, ["load_x", "load_y"]], points.loc[~held, ["x", "y"]] = np.nan, np.nan
    points = points.drop_duplicates([*_GIVEN, "speed_rpm"])
    groups = points.groupby(_GIVEN, sort=False, dropna=False)
    cases = groups["solved"].agg(speeds="sum", unsolved="size").reset_index()
    cases["unsolved"] -= cases["speeds"]
    picked = np.flatnonzero(cases["speeds"])
    picked = picked[_even_sample(len(picked), _MOST_FILES)]
    cases["case"] = pd.Series(picked + 1, index=picked, dtype=float)
    number = groups.ngroup()
    return cases, {int(n) + 1: points[number == n].sort_values("speed_rpm") for n in picked}


def _even_sample(count: int, most: int) -> list[int]:
    return list(np.linspace(0, count - 1, min(count, most)).round().astype(int))


def tabulated_coefficients(rows: pd.DataFrame) -> Coefficients:
    """Return a case's coefficients as points.csv has them, which is for slow motion."""
    solved = rows[rows["solved"]]
    speeds = solved["speed_rpm"].to_numpy() * np.pi / 30
    unsolved = list(rows["speed_rpm"][~rows["solved"]])
    return Coefficients(speeds, None, solved[_NAMES].to_numpy(), unsolved)


def whirl_coefficients(rows: pd.DataFrame, bore: Bore) -> Coefficients:
    """Solve a case's films again, and return their coefficients against the frequency of whirl."""
    solved, unsolved = rows[rows["solved"]], list(rows["speed_rpm"][~rows["solved"]])
    solved = solved.iloc[_even_sample(len(solved), _MOST_SPEEDS)]
    speeds = solved["speed_rpm"].to_numpy() * np.pi / 30
    frequencies = np.union1d(_FREQUENCIES, np.abs(speeds))
    if speeds.min() < 0:
        # ROSS looks a negative speed up at the same negative frequency.
        frequencies = np.union1d(frequencies, -frequencies[1:])
    sizes, of_frequency = np.unique(np.abs(frequencies), return_inverse=True)
    found = {}
    for speed, (_, row) in zip(speeds, solved.iterrows(), strict=True):
        try:
            found[speed] = _against_frequency(bore, row, sizes)[of_frequency]
        except Exception as error:
            print(f"{row['speed_rpm']:g} rpm is left out: {status_of(error)}")
            unsolved.append(row["speed_rpm"])
    return Coefficients(
        np.array(list(found)), frequencies, np.array(list(found.values())), sorted(unsolved)
    )


def _against_frequency(bore: Bore, row: pd.Series, frequencies: Floats) -> Floats:
    """Return kxx to cyy of one point, in a row for each angular frequency."""
    tilt, position = (row["tilt_x"], row["tilt_y"]), (row["journal_x"], row["journal_y"])
    point = Point(row["speed_rpm"] * np.pi / 30, row["closure"], position=position, tilt=tilt)
    turn = solve_point(bore.journal(point.closure, tilt), point)
    pairs = []
    for frequency in frequencies:
        if frequency and turn.has_memory:
            impedance = turn.impedance(frequency)
            pairs.append((impedance.real, impedance.imag / frequency))
        else:
            pairs.append((turn.stiffness, turn.damping))
    return np.array(pairs)[..., :2, :2].reshape(-1, 8)


def ross_file(
    name: str, case: int, rows: pd.DataFrame, coefficients: Coefficients, version: int
) -> str:
    """Return the TOML text of one case, for one major version of ROSS."""
    speeds, frequencies, values, _ = coefficients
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
    arrays = axes | {key.replace("_", ""): values[..., i] for i, key in enumerate(_NAMES)}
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
    yield ", ".join(f"{key} = {value:g}" for key, value in rows[_GIVEN].iloc[0].dropna().items())
    if coefficients.unsolved:
        speeds = ", ".join(f"{speed:g}" for speed in coefficients.unsolved)
        yield f"NO ANSWER at {speeds} rpm. ROSS will fill that in; do not trust it there."
    if words := set(WARNING_SEPARATOR.join(rows["warnings"]).split(WARNING_SEPARATOR)) - {""}:
        yield f"Some speeds have warnings: {', '.join(sorted(words))}"
