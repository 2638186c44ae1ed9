"""What the loops act on, from the solved spindle. The sensors sit at one journal."""

from collections.abc import Iterable
from dataclasses import replace

import control
import numpy as np
import pandas as pd

from hydrospindle.analysis.spindle import Spindle, SpindleSolution
from hydrospindle.model.arrays import Floats
from hydrospindle.model.spindle import Case, Place, Support
from hydrospindle.model.status import Status, status_of
from hydrospindle.results.control import CLOSURES
from hydrospindle.solvers.rotor.statics import Seated, solve_static

_NUDGE = 1e-3


def shaft_plant(solved: SpindleSolution, support: Support) -> control.StateSpace:
    """From the force on the journal (x, y) and the whole cutting force, to their movements.

    The outputs are the journal's x and y in its bore, then the nose's movement along the cut.
    """
    dynamics, nose = solved.dynamics, solved.spindle.shaft.rotor.length
    cut = np.array(solved.spindle.loading.cutting[:2])
    inputs = np.vstack([dynamics.rates(support)[:2], cut @ dynamics.rates(nose)[:2]])
    along = cut / np.hypot(*cut) @ dynamics.places(nose)[:2]
    outputs = np.vstack([dynamics.places(support)[:2], along])
    return control.ss(dynamics.matrix, inputs.T, outputs, 0)


def valve_push(seated: Seated) -> Floats:
    """Minus the film's force, per command along x and along y.

    A command adds its flow, times the cosine of their angle, to the recesses on its own side.
    The two sides of an axis are averaged.
    """
    solution, bearing = seated.solution, seated.journal.film.bearing
    feeds, layout = solution.running.restrictors, bearing.layout
    assert feeds is not None
    feeds = feeds.in_gap(solution.states[0].gap)
    flows, forces = feeds.flow(solution.recess_pressure), []
    unit = replace(feeds, factors=np.ones(len(flows))).flow(solution.recess_pressure)
    for recess in np.eye(len(flows)):
        nudged = replace(
            solution.running, restrictors=replace(feeds, factors=feeds.factors + _NUDGE * recess)
        )
        forces.append(
            seated.journal.solve(solution.position, nudged, solution).force[:2] - solution.force[:2]
        )
    angles = bearing.first_pad_at + layout.pitch * np.arange(len(flows))
    per_flow = np.array(forces).T / (_NUDGE * unit)
    return -per_flow @ np.column_stack([np.cos(angles), np.sin(angles)]) / 2


def recess_lag(seated: Seated, frequency: float) -> float:
    """The time in which soft oil or a sleeve lets a recess's pressure follow its flow."""
    solution, s = seated.solution, 1j * frequency
    if not solution.has_memory:
        return 0.0
    k, c, z = (
        np.trace(m[:2, :2])
        for m in (solution.stiffness, solution.damping, solution.impedance(frequency))
    )
    return max(float(((k + s * c - z) / (s * (z - k))).real), 0.0)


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

    seated = solved.static.seated[support.name]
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
