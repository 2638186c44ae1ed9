"""Solve a thrust bearing."""

from typing import TYPE_CHECKING

from hydrospindle.model.thrust import ThrustBearing, ThrustPoint
from hydrospindle.pipeline.effort import Effort
from hydrospindle.pipeline.step import Files, step

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan one job for each thrust bearing."""
    from hydrospindle.study.specs import thrust_spec

    for name, part in study.thrusts.items():
        points = study.study.thrust_bearings[name].all_points
        call = solve_thrust(thrust_spec(study.study, name), points)
        part.add(call, effort=Effort(seconds=0.05 * len(points)))


@step("Solving the thrust bearing")
def solve_thrust(files: Files, bearing: ThrustBearing, points: list[ThrustPoint]) -> None:
    """Write its points.csv, capacity.csv and restrictors.csv."""
    from hydrospindle.analysis.restrictors import thrust_restrictors
    from hydrospindle.analysis.thrust import solve_thrust_points, thrust_capacity
    from hydrospindle.results.points import RESTRICTORS
    from hydrospindle.results.thrust import THRUST_CAPACITY, THRUST_POINTS
    from hydrospindle.solvers.thrust import Thrust

    thrust = Thrust(bearing)
    files.write(THRUST_POINTS, solve_thrust_points(thrust, points))
    files.write(THRUST_CAPACITY, thrust_capacity(thrust, points))
    files.write(RESTRICTORS, thrust_restrictors(thrust))
