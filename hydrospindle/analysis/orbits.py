"""An orbit, simulated or measured, as rows of the spindle's tables."""

from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from hydrospindle.analysis.spindle import Spindle, SpindleSolution, labelled
from hydrospindle.metrology.error_motion import motion_tables
from hydrospindle.model.spindle import Case, Machining, OrbitSpec, Place, Support
from hydrospindle.model.status import NoAnswerError, Status, Warn, status_of
from hydrospindle.results.control import CLOSURES
from hydrospindle.results.table import Tables
from hydrospindle.solvers.rotor.orbit import Simulation
from hydrospindle.solvers.rotor.statics import solve_static

# If lags change a bearing's impedance at the speed by more than this, the orbit says so.
_MEMORY = 0.1


def trace_orbit(
    spindle: Spindle,
    case: Case,
    record: OrbitSpec,
    how: Machining,
    progress: Callable[[int], Callable[[int], None]] = lambda steps: lambda done: None,
) -> Tables:
    """Simulate one case. `progress` is given the number of steps, and then told of each."""
    try:
        tables = _traced(SpindleSolution(spindle, case), record, how, progress)
    except Exception as error:
        tables = {
            "error_motion": pd.DataFrame([{"status": status_of(error).value, "warnings": ""}])
        }
    return labelled(tables, case)


def _traced(
    solved: SpindleSolution,
    record: OrbitSpec,
    how: Machining,
    progress: Callable[[int], Callable[[int], None]],
) -> Tables:
    spindle, speed = solved.spindle, solved.case.speed
    gaps = {name: bore.gap for name, bore in spindle.bores.items()}
    simulation = Simulation(solved.static, solved.dynamics, gaps, spindle.loading, record)
    orbit = simulation.run(progress=progress(simulation.steps))
    if orbit.touched:
        raise NoAnswerError(Status.CONTACT)
    if not simulation.settles:
        solved.words.add(Warn.UNSETTLED)
    for seated in solved.static.bearings.values():
        solution = seated.solution
        slow = (solution.stiffness + 1j * abs(speed) * solution.damping)[:2, :2]
        if (
            np.abs(solution.impedance(abs(speed))[:2, :2] - slow).max()
            > _MEMORY * np.abs(slow).max()
        ):
            solved.words.add(Warn.FILM_MEMORY)
    try:
        idle = replace(spindle.loading, cutting=(0.0, 0.0, 0.0))
        at_rest = solve_static(spindle.shaft, idle, spindle.bores, solved.case._replace(speed=0.0))
        rest = complex(*at_rest.at(spindle.shaft.rotor.length)[:2])
        rest_status = Status.OK
    except NoAnswerError as error:
        # The error motion and the part do not depend on it, so the orbit is still worth giving.
        rest = complex(np.nan, np.nan)
        rest_status = error.status
    x, y, tilt_x, tilt_y = orbit.nose.T
    tables = motion_tables((x + 1j * y).reshape(-1, orbit.per_turn), speed, rest, how)
    tables["orbit"] = tables["orbit"].assign(tilt_x=tilt_x, tilt_y=tilt_y)
    tables["error_motion"] = tables["error_motion"].assign(
        warnings=solved.warnings,
        rest_status=rest_status.value,
        mean_z=solved.axial()[1],
        mean_tilt_x=tilt_x.mean(),
        mean_tilt_y=tilt_y.mean(),
        tilt_x_deviation=tilt_x.std(),
        tilt_y_deviation=tilt_y.std(),
        min_film=orbit.min_film if gaps else np.nan,
        film_error=np.nan if orbit.error is None else orbit.error,
    )
    return tables


def map_orbit(spindle: Spindle, cases: Iterable[Case], support: Support) -> pd.DataFrame:
    """Return closures.csv: the orbit under the cut in each case, with the nut's angle."""
    sleeve, rows = spindle.models[support.name].sleeve, []
    assert sleeve is not None
    for case in cases:
        nut, speed = sleeve.at(case.closure).iloc[0], case.speed * 30 / np.pi
        rows.append({**nut, "speed_rpm": speed, **orbit_row(spindle, case, support)})
    return CLOSURES.select(pd.DataFrame(rows))


def orbit_row(spindle: Spindle, case: Case, support: Support) -> dict[str, object]:
    """The radius of the journal's and the nose's orbit under the cut, and the film's lag."""
    try:
        solved, idle = (
            SpindleSolution(spindle, case),
            replace(spindle.loading, cutting=(0.0, 0.0, 0.0)),
        )
        free = solve_static(spindle.shaft, idle, spindle.bores, case)
    except Exception as error:
        return {"status": status_of(error).value, "warnings": ""}

    def radius(at: Place) -> float:
        x, y = solved.dynamics.unbalance_response(spindle.loading, at)[:2]
        whirl = (abs(x + 1j * y) + abs(x - 1j * y)) / 2
        return float(np.hypot(*(solved.static.at(at) - free.at(at))[:2]) + whirl)

    seated = solved.static.bearings[support.name]
    return {
        "status": Status.OK.value,
        "warnings": solved.warnings,
        "orbit": radius(support),
        "nose_orbit": radius(spindle.shaft.rotor.length),
        "min_film": seated.min_film,
        "lag": abs(
            np.trace(seated.solution.damping[:2, :2]) / np.trace(seated.solution.stiffness[:2, :2])
        ),
    }
