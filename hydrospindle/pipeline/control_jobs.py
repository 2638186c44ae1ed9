"""The jobs of a study's control."""

from collections.abc import Iterator

from hydrospindle.model.spindle import Case
from hydrospindle.pipeline.effort import Effort, table_effort
from hydrospindle.pipeline.shared import Job, ResultFile
from hydrospindle.pipeline.spindle_jobs import mounted
from hydrospindle.study.control import ControlSection
from hydrospindle.study.points import values_of
from hydrospindle.study.study import Study


def control_jobs(study: Study, section: ControlSection) -> Iterator[Job]:
    """Those of the loops and the schedule that it asks for."""
    name, shaft = section.driven(study.bearings, study.spindle), study.spindle
    bearing, folder = study.bearings[name], f"{study.name}/bearings/{name}"
    sleeve = ResultFile(f"{folder}/sleeve.csv") if bearing.sleeve else None
    if section.schedule:
        tables = {"points": ResultFile(f"{folder}/points.csv"), "sleeve": sleeve}
        effort = table_effort(20 * len(bearing.all_points))
        yield Job("find_schedule", {**tables, "limits": section.schedule.limits}, effort)
    if shaft is None or not (section.valves or section.relay or section.stepper):
        return
    pairs = zip(shaft.supports, shaft.rotor.supports, strict=True)
    support = max((own for given, own in pairs if given.bearing == name), key=lambda own: own.at)
    (spindle, point), closures = mounted(study, shaft), values_of(shaft.closure or 0.0)
    speed = max(values_of(shaft.speed), key=abs) if section.speed is None else section.speed
    plant, effort = (
        {"spindle": spindle, "support": support},
        Effort(point.megabytes, 30 * point.seconds),
    )
    if valves := section.valves:
        case = Case(speed, closures[0] if valves.closure is None else valves.closure)
        yield Job("simulate_valves", {**plant, "case": case, "drive": valves.valves}, effort)
    if section.relay or section.stepper:
        cases = [Case(speed, closure) for closure in sorted(set(closures))]
        effort = Effort(effort.megabytes, effort.seconds * len(cases))
        yield Job("map_orbit", {**plant, "cases": cases, "sleeve": sleeve}, effort)
    mapped = {
        "closures": ResultFile(f"{study.name}/control/closures.csv"),
        "allowed": section.allowed_orbit,
    }
    if section.relay:
        yield Job("simulate_relay", {**mapped, "drive": section.relay.relay})
    if section.stepper:
        yield Job("simulate_stepper", {**mapped, "drive": section.stepper.stepper, "speed": speed})
