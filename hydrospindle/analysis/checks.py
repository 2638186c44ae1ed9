"""Solve rows of points.csv again, at the position and temperature that were found."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from hydrospindle.model.arrays import Floats
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.points import AXES, ROW
from hydrospindle.results.table import Column
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.lumped import LumpedBearing
from hydrospindle.solvers.film.mesh_error import (
    ERROR_KINDS,
    RICHARDSON,
    changes,
    figures,
    figures_of,
)
from hydrospindle.solvers.film.turn import Turn
from hydrospindle.solvers.work import WorkLimitError, limited_work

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


def resolve_rows(bore: Bore, rows: pd.DataFrame) -> Iterator[tuple[pd.Series, Turn | None]]:
    """Yield each row with its film on the bore's mesh, or with None if that cannot be solved."""
    for _, row in rows.iterrows():
        journal = journal_of(bore, row)
        running = journal.running(row["speed_rpm"] * np.pi / 30, row["rise"])
        if running.restrictors is not None:
            pressures = row.filter(like="recess_pressure_").to_numpy(dtype=np.float64)
            running = replace(running, restrictors=running.restrictors.expecting(pressures))
        try:
            with limited_work(journal.allowed_work):
                turn = journal.solve(journal_place(row)[:2], running)
        except (NoAnswerError, WorkLimitError) as error:
            print(f"row {row['row']:g} could not be solved again: {error!r}")
            turn = None
        yield row, turn


def whirl_rows(
    row: pd.Series, turn: Turn | None, frequencies: list[float]
) -> list[dict[str, float]]:
    """Return the row's coefficients at each angular frequency; without a film they are left out."""
    rows = []
    for frequency in frequencies:
        values = {"row": row["row"], "frequency_hz": frequency / (2 * np.pi)}
        if turn is not None:
            impedance = turn.impedance(frequency).ravel()
            for letter, part in (("k", impedance.real), ("c", impedance.imag / frequency)):
                values |= zip((f"{letter}_{a}{b}" for a in AXES for b in AXES), part, strict=True)
        rows.append(values)
    return rows


def error_row(row: pd.Series, finer: Turn | None) -> dict[str, float]:
    """Estimate the row's errors from its film on the finer mesh; without one they are left out."""
    errors = {"row": row["row"]}
    if finer is None:
        return errors
    k, c = (
        np.array([[row[f"{letter}_{a}{b}"] for b in AXES] for a in AXES], dtype=float)
        for letter in "kc"
    )
    force = row[["force_x", "force_y"]].to_numpy(dtype=float)
    own = figures(force, k, c, row["flow"], row["friction_power"])
    changed = changes(own, figures_of(finer), row["min_film"])
    return errors | {kind: RICHARDSON * x for kind, x in zip(ERROR_KINDS, changed, strict=True)}


def lumped_row(row: pd.Series, lumped: LumpedBearing) -> dict[str, float]:
    """The handbook's answer at the row's position."""
    at = journal_place(row), row["speed_rpm"] * np.pi / 30, row["viscosity"]
    force, flow = lumped.solve(*at)
    values = [row["row"], *force, *lumped.stiffness(*at).ravel(), flow]
    return dict(zip((column.name for column in LUMPED_COLUMNS), values, strict=True))
