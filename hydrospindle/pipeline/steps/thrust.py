"""Solve a thrust bearing."""

from typing import TYPE_CHECKING

from hydrospindle.model.bearing import Point, PointValues
from hydrospindle.model.specs import BearingSpec
from hydrospindle.pipeline.effort import film_effort
from hydrospindle.pipeline.step import Files, Progress, step

if TYPE_CHECKING:
    from hydrospindle.pipeline.planning import StudyPlan


def plan(study: "StudyPlan") -> None:
    """Plan one job for each thrust bearing."""
    from hydrospindle.study.specs import thrust_spec

    for name, part in study.thrusts.items():
        points, spec = study.study.thrust_bearings[name].all_points, thrust_spec(study.study, name)
        call = solve_thrust(name, spec, [point.values for point in points])
        part.add(call, effort=film_effort(spec.film, len(points) + 40))


@step("Solving the thrust bearing")
def solve_thrust(files: Files, name: str, spec: BearingSpec, points: list[PointValues]) -> None:
    """Write its points.csv, capacity.csv, restrictors.csv, errors.csv and fields."""
    from hydrospindle.analysis.bearing import BearingModel
    from hydrospindle.analysis.capacity import thrust_capacity
    from hydrospindle.analysis.checks import estimate_error, worst_case_rows
    from hydrospindle.analysis.fields import film_fields
    from hydrospindle.analysis.gap import fit_gap
    from hydrospindle.analysis.points import solve_points
    from hydrospindle.analysis.restrictors import restrictor_table
    from hydrospindle.results.film_files import write_film_fields
    from hydrospindle.results.points import ERRORS, RESTRICTORS
    from hydrospindle.results.thrust import THRUST_CAPACITY, thrust_points_table

    model, given = BearingModel(spec.film, fit_gap(spec.gap, {})), [Point(*each) for each in points]
    results = solve_points(model, given, Progress(name, len(given)))
    files.write(thrust_points_table(spec.film), results.rows)
    files.write(THRUST_CAPACITY, thrust_capacity(model, given))
    files.write(RESTRICTORS, restrictor_table(model.bore.film, spec.gap.clearance))
    files.write(ERRORS, estimate_error(model, worst_case_rows(model, results.sample())))
    write_film_fields(film_fields(model, results.sample()), files.output("fields"))
