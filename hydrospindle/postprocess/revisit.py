"""Solve rows of points.csv again, at the position and temperature that were found."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError
from hydrospindle.postprocess.points import AXES, ROW
from hydrospindle.postprocess.tables import Column
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.lumped import LumpedBearing
from hydrospindle.solvers.film.turn import Turn

ERROR_KINDS = (
    "force",
    "stiffness",
    "damping",
    "tilt_stiffness",
    "tilt_damping",
    "flow",
    "friction",
)
ERROR_COLUMNS = (
    ROW,
    *(
        Column(
            kind, "1", f"estimated error of the {kind.replace('_', ' ')}, over its largest value"
        )
        for kind in ERROR_KINDS
    ),
)
LUMPED_COLUMNS = (
    ROW,
    *(Column(f"force_{a}", "N", "at the same position of the journal") for a in "xy"),
    *(Column(f"k_{a}{b}", "N/m", "stiffness") for a in "xy" for b in "xy"),
    Column("flow", "m^3/s", "total flow through the restrictors"),
)


def journal_place(row: pd.Series) -> Floats:
    """The row's q = (x, y, tilt_x, tilt_y)."""
    return row[["x", "y", "tilt_x", "tilt_y"]].to_numpy(dtype=np.float64)


def journal_of(bore: Bore, row: pd.Series) -> Journal:
    """The journal at the row's closure, tilt and temperature."""
    return bore.journal(row["closure"], (row["tilt_x"], row["tilt_y"])).warmed(row["rise"])


def revisit(bore: Bore, rows: pd.DataFrame) -> Iterator[tuple[pd.Series, Turn]]:
    """Each row with its film, on any mesh. One that cannot be solved on this mesh is left out."""
    for _, row in rows.iterrows():
        journal, q = journal_of(bore, row), journal_place(row)
        running = journal.running(row["speed_rpm"] * np.pi / 30, row["rise"])
        try:
            yield row, journal.solve(q[:2], running)
        except NoAnswerError as error:
            print(f"row {row['row']:g} is left out: {error}")


def whirl_rows(row: pd.Series, turn: Turn, frequencies: list[float]) -> list[dict[str, float]]:
    """The row's coefficients at each angular frequency."""
    rows = []
    for frequency in frequencies:
        impedance = turn.impedance(frequency).ravel()
        values = {"row": row["row"], "frequency_hz": frequency / (2 * np.pi)}
        for letter, part in (("k", impedance.real), ("c", impedance.imag / frequency)):
            values |= zip((f"{letter}_{a}{b}" for a in AXES for b in AXES), part, strict=True)
        rows.append(values)
    return rows


def error_row(row: pd.Series, finer: Turn, ratio: float) -> dict[str, float]:
    """The row's error, by Richardson's rule, from a film whose elements are `ratio` times smaller.

    The rule takes order 3/2, the slowest seen; a smooth film converges faster.
    """
    k, c = (
        np.array([[row[f"{letter}_{a}{b}"] for b in AXES] for a in AXES], dtype=float)
        for letter in "kc"
    )
    plain, tilt = np.s_[:2, :2], np.s_[2:, 2:]
    # An unloaded journal has no force to compare with, so take that of a small displacement.
    least_force = np.abs(k[plain]).max() * row["min_film"] / 20
    pairs: tuple[tuple[ArrayLike, ArrayLike, float], ...] = (
        (row[["force_x", "force_y"]].to_numpy(dtype=float), finer.force[:2], least_force),
        (k[plain], finer.stiffness[plain], 0.0),
        (c[plain], finer.damping[plain], 0.0),
        (k[tilt], finer.stiffness[tilt], 0.0),
        (c[tilt], finer.damping[tilt], 0.0),
        (row["flow"], finer.flow, 0.0),
        (row["friction_power"], finer.friction_power, 0.0),
    )
    errors = {"row": row["row"]}
    for kind, (coarse, fine, least) in zip(ERROR_KINDS, pairs, strict=True):
        change = np.abs(np.subtract(coarse, fine)).max() / max(np.abs(fine).max(), least, 1e-30)
        errors[kind] = change / (1 - ratio**-1.5)
    return errors


def lumped_row(row: pd.Series, lumped: LumpedBearing) -> dict[str, float]:
    """The handbook's answer at the row's position."""
    at = journal_place(row), row["speed_rpm"] * np.pi / 30, row["viscosity"]
    force, flow = lumped.solve(*at)
    values = [row["row"], *force, *lumped.stiffness(*at).ravel(), flow]
    return dict(zip((column.name for column in LUMPED_COLUMNS), values, strict=True))
