"""A solved point as a row of points.csv."""

import math

from hydrospindle.model.bearing import Point
from hydrospindle.postprocess.points import AXES, WARNING_SEPARATOR
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.operating import Solution

type Row = dict[str, float | str | None]


def conditions(point: Point) -> Row:
    """The speed, closure and tilt of a point."""
    return {
        "speed_rpm": point.speed * 60 / math.tau,
        "closure": point.closure,
        "tilt_x": point.tilt[0],
        "tilt_y": point.tilt[1],
    }


def point_row(point: Point, journal: Journal, solution: Solution) -> Row:
    """What the point gives and, if it was solved, what was found."""
    row = conditions(point)
    row |= {"status": solution.status, "warnings": WARNING_SEPARATOR.join(solution.warnings)}
    state, position = solution.state, solution.position
    if state is not None and position is not None:
        restrictor, flow = state.film.restrictor, float(state.recess_flow.sum())
        on_lands = state.land_friction_power
        row |= zip(("force_x", "force_y", "moment_tx", "moment_ty"), state.force, strict=True)
        row |= {f"recess_pressure_{i}": p for i, p in enumerate(state.recess_pressure, 1)}
        names = [a + b for a in AXES for b in AXES]
        for letter, matrix in (("k", state.stiffness), ("c", state.damping)):
            row |= zip((f"{letter}_{name}" for name in names), matrix.ravel(), strict=True)
        row |= {
            "load_x": -state.force[0],
            "load_y": -state.force[1],
            "x": position[0],
            "y": position[1],
            "min_film": journal.min_film(position),
            "centred_pressure_ratio": journal.centred_ratio,
            "max_pressure": max(state.unknowns.max(), 0.0),
            "flow": flow,
            "land_friction_power": on_lands,
            "friction_power": on_lands + state.recess_friction_power,
            "pumping_power": flow * restrictor.supply_pressure if restrictor else 0.0,
        }
    if point.load is not None:
        row |= zip(("load_x", "load_y"), point.load, strict=True)
    if point.position is not None:
        row |= zip(("x", "y"), point.position, strict=True)
    return row
