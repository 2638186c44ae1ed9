"""Solve points again, at the position and temperature that were found, to check or extend them.

Each function takes rows of `SolvedPoints`, which hold a point's solved state unrounded.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.points import solve_points
from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Point
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.status import NoAnswerError, Warn
from hydrospindle.results.points import AXES, ERROR_KINDS, ERRORS, LUMPED, WHIRL, ideal_table
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.lumped import LumpedBearing
from hydrospindle.solvers.film.mesh_error import (
    MESH_RATIO,
    RICHARDSON,
    figures,
    quantities_of,
    relative_changes,
)
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.work import WorkLimitError, limited_work


def worst_case_rows(model: BearingModel, rows: pd.DataFrame) -> pd.DataFrame:
    """Return the solved rows whose mesh error is likely to be largest, and an ordinary one."""
    rows = rows[~rows["warnings"].astype(str).str.contains(Warn.INCIPIENT_CAVITY)]
    if rows.empty:
        return rows
    eccentric = rows["min_film"] / (model.gap.clearance - rows["closure"])
    picks = {eccentric.idxmin(), rows["cavitated"].idxmax(), rows.index[len(rows) // 2]}
    coarse = rows.index[rows["warnings"].str.contains(Warn.COARSE_MESH)]
    if picks.isdisjoint(coarse):
        picks.update(coarse[:1])
    return rows.loc[sorted(picks)]


def estimate_error(model: BearingModel, rows: pd.DataFrame) -> pd.DataFrame:
    """Return errors.csv for these solved rows, from their films on a finer mesh."""
    finer = resolve_rows(model.refined(MESH_RATIO).bore, rows)
    return ERRORS.select(pd.DataFrame([error_row(row, solution) for row, solution in finer]))


def whirl_coefficients(
    model: BearingModel, rows: pd.DataFrame, frequencies: list[float]
) -> pd.DataFrame:
    """Return whirl.csv for these solved rows, at these angular frequencies in rad/s."""
    found = (
        whirl_rows(row, solution, frequencies) for row, solution in resolve_rows(model.bore, rows)
    )
    return WHIRL.select(pd.DataFrame([each for of_row in found for each in of_row]))


def solve_lumped(model: BearingModel, rows: pd.DataFrame) -> pd.DataFrame:
    """Return lumped.csv for these solved rows. One without an answer there stays empty."""
    found = []
    for _, row in rows.iterrows():
        narrower = row["thermal_closure"] - model.gap.thermal_closure
        lumped = LumpedBearing(model.spec.bearing, model.gap, row["closure"], narrower)
        try:
            found.append(lumped_row(row, lumped))
        except NoAnswerError as error:
            print(f"row {row['row']:g} has no answer in the lumped model: {error}")
            found.append({"row": row["row"]})
    return LUMPED.select(pd.DataFrame(found))


def solve_ideal(
    model: BearingModel, bore: FormErrors, journal: FormErrors, points: Mapping[int, Point]
) -> pd.DataFrame:
    """Return ideal.csv: these points, by their rows, in the bearing with only these form errors."""
    ideal = replace(model, gap=replace(model.gap, bore_errors=bore, journal_errors=journal))
    rows = solve_points(ideal, list(points.values())).rows
    return ideal_table(model.spec).select(rows.assign(row=list(points)))


def journal_place(row: pd.Series) -> Floats:
    """The row's q = (x, y, tilt_x, tilt_y)."""
    return row[["x", "y", "tilt_x", "tilt_y"]].to_numpy(dtype=np.float64)


def journal_of(bore: Bore, row: pd.Series) -> Journal:
    """The journal at the row's closure, tilt and temperature."""
    return bore.journal(row["closure"], (row["tilt_x"], row["tilt_y"])).warmed(row["rise"])


def resolve_rows(bore: Bore, rows: pd.DataFrame) -> Iterator[tuple[pd.Series, FilmSolution | None]]:
    """Yield each row with its film on the bore's mesh, or with None if that cannot be solved."""
    for _, row in rows.iterrows():
        journal = journal_of(bore, row)
        running = journal.conditions(row["speed_rpm"] * np.pi / 30, row["rise"])
        if running.restrictors is not None:
            pressures = row.filter(like="recess_pressure_").to_numpy(dtype=np.float64)
            running = replace(running, restrictors=running.restrictors.expecting(pressures))
        try:
            with limited_work(journal.allowed_work):
                solution = journal.solve(journal_place(row)[:2], running)
        except (NoAnswerError, WorkLimitError) as error:
            print(f"row {row['row']:g} could not be solved again: {error!r}")
            solution = None
        yield row, solution


def whirl_rows(
    row: pd.Series, solution: FilmSolution | None, frequencies: list[float]
) -> list[dict[str, float]]:
    """Return the row's coefficients at each angular frequency; without a film they are left out."""
    rows = []
    for frequency in frequencies:
        values = {"row": row["row"], "frequency_hz": frequency / (2 * np.pi)}
        if solution is not None:
            impedance = solution.impedance(frequency).ravel()
            for letter, part in (("k", impedance.real), ("c", impedance.imag / frequency)):
                values |= zip((f"{letter}_{a}{b}" for a in AXES for b in AXES), part, strict=True)
        rows.append(values)
    return rows


def error_row(row: pd.Series, finer: FilmSolution | None) -> dict[str, float]:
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
    changed = relative_changes(own, quantities_of(finer), row["min_film"])
    return errors | {kind: RICHARDSON * x for kind, x in zip(ERROR_KINDS, changed, strict=True)}


def lumped_row(row: pd.Series, lumped: LumpedBearing) -> dict[str, float]:
    """The handbook's answer at the row's position."""
    at = journal_place(row), row["speed_rpm"] * np.pi / 30, row["viscosity"]
    force, flow = lumped.solve(*at)
    values = [row["row"], *force, *lumped.stiffness(*at).ravel(), flow]
    return dict(zip((column.name for column in LUMPED.columns), values, strict=True))
