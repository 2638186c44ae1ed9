"""Solve a bearing's points. A point's status, warnings and quantities are all put together here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
import pandas as pd

from hydrospindle.analysis.bearing import BearingModel
from hydrospindle.analysis.gap import SleeveResults
from hydrospindle.model.arrays import Floats
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.model.sampling import SAMPLE_SIZE
from hydrospindle.model.specs import FilmSpec
from hydrospindle.model.status import NoAnswerError, Status, Warn, join_warnings
from hydrospindle.model.supply import SupplyState
from hydrospindle.model.surface import AXIAL
from hydrospindle.results.points import points_table
from hydrospindle.results.table import SUPPLY_COLUMNS
from hydrospindle.results.thrust import thrust_points_table
from hydrospindle.solvers.film import sweep
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.point_results import THERMAL, PointArrays, PointResults
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.warnings import warnings_of


@dataclass(frozen=True)
class SolvedPoints:
    """The results of some points of one bearing.

    Attributes:
        rows: A row for each point, unrounded. It has the columns of points.csv, stability.csv and
            coupling.csv, and what is needed to solve the point again: `rise`, `held`,
            `held_axially` and, in an elastic sleeve, `shift_N` and `relaxation_N`. A thermal
            model adds `wall_N`.
    """

    film: FilmSpec
    rows: pd.DataFrame

    @classmethod
    def of(cls, film: FilmSpec, rows: pd.DataFrame, sleeve: SleeveResults | None) -> Self:
        """Number the film's rows from 1, and add a sleeve's columns and warnings to them."""
        rows = rows.drop(columns="row", errors="ignore").reset_index(drop=True)
        rows = pd.concat([rows, pd.Series(rows.index + 1, name="row")], axis=1)
        rows = with_design_supply(rows, film.bearing)
        return cls(film, _with_sleeve(rows, sleeve) if sleeve else rows)

    @property
    def points(self) -> pd.DataFrame:
        """Return the rows of points.csv."""
        is_thrust = not self.film.bearing.layout.surface.radial_gain
        return (thrust_points_table if is_thrust else points_table)(self.film).select(self.rows)

    @property
    def solved(self) -> pd.DataFrame:
        """Return the rows that have an answer."""
        return self.rows[self.rows["status"] == Status.OK]

    def sample(self) -> pd.DataFrame:
        """Return every solved row or, of a long table, an even sample and the extreme rows."""
        solved = self.solved
        if len(solved) <= SAMPLE_SIZE:
            return solved
        farthest = np.hypot(solved["x"], solved["y"]).idxmax()
        extremes = [solved["min_film"].idxmin(), solved["cavitated"].idxmax(), farthest]
        extremes += list(solved.filter(["max_film_temperature"]).idxmax())
        even = solved.index[
            np.linspace(0, len(solved) - 1, SAMPLE_SIZE - len(extremes)).astype(int)
        ]
        return solved.loc[sorted({*even, *extremes})]


def solve_points(
    model: BearingModel,
    points: Sequence[Point],
    progress: Callable[[int], None] = lambda done: None,
    part: slice = slice(None),
    reduce: bool = True,
    check_mesh: bool = True,
) -> SolvedPoints:
    """Solve a bearing at these points. A point without an answer gets a status that says why.

    Args:
        model: The bearing.
        points: The speed, closure, load or position, and tilt of each point.
        progress: A function that is called with the number of newly finished points.
        part: The points to solve and return. A reduced model is trained on all of them.
        reduce: Whether a long sweep may use the reduced model.
        check_mesh: Whether a film that cavitates or is very thin is solved again on a finer mesh.
    """
    by_supply: dict[SupplyState, list[int]] = {}
    for row, point in enumerate(points):
        by_supply.setdefault(point.supply, []).append(row)
    found, ends = [], part.indices(len(points))[:2]
    for state, rows in by_supply.items():
        if (own := slice(*np.searchsorted(rows, ends))).start == own.stop:
            continue
        bore, alike = model.under(state).bore, [points[row] for row in rows]
        results = sweep.solve_points(bore, alike, progress, reduce, own, check_mesh)
        table = _film_rows(model, bore, PointArrays.of(alike), results).set_axis(rows).iloc[own]
        found.append(table.assign(**supply_columns(state)))
    joined = found[0] if len(found) == 1 else pd.concat(found).sort_index()
    return SolvedPoints.of(model.spec, joined, model.sleeve)


def supply_columns(state: SupplyState) -> dict[str, float]:
    """Return a row's columns for the values that differ from the design's."""
    return {name: value for name, value in zip(SUPPLY_COLUMNS, state, strict=True) if value}


def with_design_supply(rows: pd.DataFrame, bearing: Bearing) -> pd.DataFrame:
    """Fill a column of the supply with the design's value, or drop it if no row has its own."""
    for name, value in supply_columns(bearing.supply_state).items():
        if name in rows:
            is_used = rows[name].notna().any()
            rows = rows.fillna({name: value}) if is_used else rows.drop(columns=name)
    return rows


def describe_solution(
    model: BearingModel,
    point: Point,
    journal: Journal,
    solution: FilmSolution,
    check_mesh: bool = True,
) -> pd.Series:
    """Return the row of a film that its caller has solved, as `solve_points` would give it.

    Args:
        model: The bearing.
        point: The operating point.
        journal: The journal in its bore, which may have its own oil, supply and gap function.
        solution: The solved film.
        check_mesh: Whether a film that cavitates or is very thin is solved again on a finer mesh.

    Raises:
        NoAnswerError: If the film's coefficients cannot be found.
    """
    rows = solution_rows(model, point, journal, solution, check_mesh)
    return (_with_sleeve(rows, model.sleeve) if model.sleeve else rows).iloc[0]


def solution_rows(
    model: BearingModel,
    point: Point,
    journal: Journal,
    solution: FilmSolution,
    check_mesh: bool,
    find_whirl: bool = True,
) -> pd.DataFrame:
    """Return a solved film's row of points.csv as a table, without the sleeve's adjustment."""
    results = PointResults(1, journal.film.bearing.layout, journal.compliance is not None)
    results.record(0, journal, solution, model.bore.mesh_check if check_mesh else None, find_whirl)
    if (status := Status(results.status[0])) != Status.OK:
        raise NoAnswerError(status)
    return _film_rows(model, journal, PointArrays.of([point]), results)


def _with_sleeve(points: pd.DataFrame, sleeve: SleeveResults) -> pd.DataFrame:
    """Add the draw, the stress and the warnings of the adjustment to the film's rows."""
    adjusted = sleeve.at(points["closure"])
    draw = adjusted["draw"].to_numpy()
    stress = np.asarray(points.get("sleeve_stress", adjusted.get("sleeve_stress", draw * np.nan)))
    yields = np.where(stress > sleeve.yield_strength, Warn.SLEEVE_YIELDS.value, "")
    words = list(zip(points["warnings"], adjusted["warnings"], yields.tolist(), strict=True))
    in_order = {texts: join_warnings(texts) for texts in set(words)}
    own = {"warnings": [in_order[texts] for texts in words], "draw": draw, "sleeve_stress": stress}
    return pd.concat(
        [points.drop(columns=list(own), errors="ignore"), pd.DataFrame(own, points.index)], axis=1
    )


def _film_rows(
    model: BearingModel, solved_in: Bore | Journal, points: PointArrays, found: PointResults
) -> pd.DataFrame:
    """Return a row for each point, with its inputs and, if it was solved, its results."""
    film, bearing = solved_in.film, solved_in.film.bearing
    lowest = found.lowest_pressure
    if bearing.cavitation != "none":
        lowest = np.maximum(lowest, bearing.cavitation_pressure)
    # At rest, the whirl ratio is zero if the rotor is stable, and is otherwise not defined.
    at_rest = np.where(found.whirl_frequency > 0, np.nan, 1)
    held_axially = np.isnan(points.axial_load)
    columns = {
        "status": found.status.astype(str),
        "warnings": warnings_of(film, solved_in.gap, found, points.speed, points.closure),
        "speed_rpm": points.speed * 30 / np.pi,
        "closure": points.closure,
        "min_film": found.min_film,
        "centred_pressure_ratio": found.centred_ratio,
        "max_pressure": found.max_pressure,
        "min_pressure": lowest,
        "cavitated": found.cavitated,
        "flow": found.flow,
        "land_friction_power": found.land_friction_power,
        "friction_power": found.friction_power,
        "pumping_power": found.flow * (bearing.supply.pressure if bearing.supply else 0.0),
        "temperature_rise": found.temperature_rise,
        "viscosity": found.viscosity,
        "rise": found.rise,
        "held": points.held,
        "held_axially": held_axially,
        "z": np.where(held_axially, points.axial, np.where(found.solved, found.axial, np.nan)),
        "thermal_closure": found.thermal_closure,
        "reduced": found.reduced.astype(float),
        "whirl_frequency_hz": found.whirl_frequency / (2 * np.pi),
        "whirl_ratio": found.whirl_frequency / np.where(points.speed, abs(points.speed), at_rest),
        "critical_mass": found.critical_mass,
    }
    if bearing.is_plain:
        columns["end_leakage"] = found.end_leakage

    def add(names: Sequence[str], *arrays: Floats) -> None:
        columns.update(zip(names, np.hstack(arrays).reshape(-1, len(names)).T, strict=True))

    forces = [motion.force for motion in film.surface.motions]
    coefficients, held = film.surface.coefficient_columns(), points.held[:, None]
    add(["load_x", "load_y"], np.where(held, -found.force[:, :2], points.given))
    add(["x", "y", "tilt_x", "tilt_y"], np.where(held, points.given, found.position), points.tilt)
    add([*forces, *(f"{name}_range" for name in forces)], found.force, found.force_range)
    add(coefficients, found.stiffness, found.damping)
    columns |= {f"recess_pressure_{i}": p for i, p in enumerate(found.recess_pressure.T, start=1)}
    if bearing.inertia:
        add(film.surface.coefficient_columns("m"), found.mass)
    if film.surface.moves_axially:
        columns["load_z"] = np.where(held_axially, -found.force[:, AXIAL], points.axial_load)
    if slope := film.surface.cone_slope:
        columns["draw"] = points.closure / abs(slope)
    if model.compliance is not None:
        columns |= {"give": found.deflection, "sleeve_stress": found.sleeve_stress}
        columns |= {"least_band_force": found.least_band_force, "nut_force": found.nut_force}
        add([f"rigid_{name}" for name in coefficients], found.rigid_stiffness, found.rigid_damping)
    if bearing.is_thermal:
        add(THERMAL, found.thermal)
    walls = np.full((len(lowest), max(map(len, found.walls.values()), default=0)), np.nan)
    for row, values in found.walls.items():
        walls[row] = values
    state = {"shift": found.shift, "relaxation": found.relaxation, "wall": walls}
    kept = (
        pd.DataFrame(values, columns=[f"{name}_{i}" for i in range(values.shape[1])])
        for name, values in state.items()
        if values.size
    )
    # One block of numbers is much quicker to make and to copy than a column for each.
    others = {name: columns.pop(name) for name in ("status", "warnings", "held", "held_axially")}
    numbers = pd.DataFrame(np.array(list(columns.values())).T, columns=list(columns))
    return pd.concat([pd.DataFrame(others), numbers, *kept], axis=1)
