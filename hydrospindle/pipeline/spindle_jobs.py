"""The jobs of a spindle."""

import math
from collections.abc import Iterator
from itertools import batched

from hydrospindle.analysis.inputs import record_files
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.spindle import Case
from hydrospindle.pipeline.effort import Effort, film_effort, table_effort
from hydrospindle.pipeline.measured_jobs import sleeve_files
from hydrospindle.pipeline.settings import highest_orders, spread
from hydrospindle.pipeline.shared import Job, ResultFile, Settings
from hydrospindle.study.load import StudyFile
from hydrospindle.study.points import values_of
from hydrospindle.study.spindle import SpindleSection
from hydrospindle.study.study import Study

# Cases in a batch: with a film, and on springs alone.
_WITH_FILMS, _ON_SPRINGS = 12, 200
_DETAILED = 3


def mounted(study: Study, section: SpindleSection) -> tuple[Settings, Effort]:
    """The shaft with its bearings, and the effort of one point of all their films."""
    bores, thrusts, efforts, fine = {}, {}, [], ACCURACIES[study.accuracy].film
    for name, support in zip(section.names, section.supports, strict=True):
        if thrust := study.thrust_bearings.get(support.bearing or ""):
            thrusts[name] = thrust.bearing(study.lubricant.oil)
        elif given := study.bearings.get(support.bearing or ""):
            bearing, (order, lobes) = given.bearing(study.lubricant.oil), highest_orders(given)
            sizes = {"layout": bearing.layout, "highest_order": order, "refinement": fine}
            folder = f"{study.name}/bearings/{support.bearing}"
            bores[name] = {
                "bearing": bearing,
                "mesh": Job("mesh_film", sizes).file("film.vtu"),
                "gap": ResultFile(f"{folder}/gap.json"),
                "wall": ResultFile(f"{folder}/work/wall.npz") if given.is_coupled else None,
                "sleeve": sleeve_files(study, given),
            }
            efforts.append(film_effort(bearing, order, fine, lobes, 1))
    parts = {"rotor": section.rotor, "loading": section.loading, "bores": bores, "thrusts": thrusts}
    return parts, Effort(sum(e.megabytes for e in efforts), 0.02 + sum(e.seconds for e in efforts))


def detailed_cases(cases: list[Case]) -> set[Case]:
    """A few speeds at a few closures, with the ends of both."""
    speeds, closures = (spread(sorted(set(each)), _DETAILED) for each in zip(*cases, strict=True))
    return {case for case in cases if case.speed in speeds and case.closure in closures}


def spindle_jobs(loaded: StudyFile, section: SpindleSection, details: bool = True) -> Iterator[Job]:
    """All of them. Without details, no case gets shapes, spans and lobes."""
    (spindle, point), cases, how = (
        mounted(loaded.study, section),
        section.cases,
        section.tool.machining,
    )
    frequencies = None if section.frequencies is None else values_of(section.frequencies)
    detailed, size = detailed_cases(cases), _WITH_FILMS if spindle["bores"] else _ON_SPRINGS
    for number, some in enumerate(batched(cases, size), 1):
        settings = {
            "cases": [(case, details and case in detailed) for case in some],
            "frequencies": frequencies,
        }
        effort = Effort(point.megabytes, 10 * point.seconds * len(some))
        yield Job("solve_spindle", {"spindle": spindle, **settings}, effort, number=number)
    yield Job("tabulate_spindle", {"count": len(cases)}, table_effort(100 * len(cases)))

    if orbit := section.orbit:
        orbits = section.orbit_cases
        for number, case in enumerate(orbits, 1):
            traced = {"spindle": spindle, "case": case, "record": orbit.record, "how": how}
            # It may need the full film at every step.
            effort = Effort(500 + point.megabytes, 30 * point.seconds * (orbit.revolutions + 10))
            yield Job("trace_orbit", traced, effort, number=number)
        rows = 200 * orbit.revolutions * len(orbits)
        yield Job("tabulate_orbits", {"count": len(orbits)}, table_effort(rows))

    for key, path in record_files(loaded).items():
        record, effort = getattr(section, key), table_effort(path.stat().st_size // 10)
        if key == "probes":
            yield Job("analyse_probes", {"options": record.options, "how": how}, effort, [path])
        else:
            band = {"options": record.options, "lowest": record.lowest / math.tau}
            yield Job("analyse_vibration", band, effort, [path])
