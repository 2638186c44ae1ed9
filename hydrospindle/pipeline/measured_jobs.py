"""The jobs of a bearing's measured parts, and of its tolerances."""

from collections.abc import Iterator
from itertools import pairwise

from hydrospindle.analysis.inputs import measured_files
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.bearing import Bearing
from hydrospindle.pipeline.effort import film_effort, table_effort
from hydrospindle.pipeline.shared import Job, ResultFile, Settings, SharedFile
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.load import StudyFile
from hydrospindle.study.study import Study

_BATCH, _MOST_BATCHES = 512, 500
# The scatter is far larger than the error of a mesh this much coarser.
_COARSER = 0.65
# Of the running gap: the film that is safe, if the study states none.
_SAFE_FILM = 0.1


def measured_forms(loaded: StudyFile, name: str) -> dict[str, SharedFile]:
    """The analysed form of each measured part."""
    section, forms = loaded.study.bearings[name], {}
    for part, (_, orders) in section.measured.items():
        _, paths, files = zip(*measured_files(loaded, name, part), strict=True)
        settings = {"files": files, "orders": orders, "length": section.length}
        rows = sum(path.stat().st_size for path in paths) // 10
        forms[part] = Job("analyse_form", settings, table_effort(rows), paths).file("form.json")
    return forms


def sleeve_files(study: Study, section: BearingSection) -> Settings | None:
    """Return the settings for a job's `SleeveFiles`, or None if this bearing has no sleeve."""
    if section.sleeve is None:
        return None
    name = next(name for name, each in study.bearings.items() if each is section)
    return {
        "table": ResultFile(f"{study.name}/bearings/{name}/sleeve.csv"),
        "yield_strength": section.sleeve.material.yield_strength,
    }


def tolerance_jobs(
    study: Study, section: BearingSection, bearing: Bearing, orders: tuple[int, int], wall: Settings
) -> Iterator[Job]:
    """`orders` are the highest of the nominal bearing's errors: of all, and of the journal's."""
    if (given := section.tolerances) is None:
        return
    spreads, point, recesses = given.spreads, section.tolerance_point, bearing.layout.recess_count
    lobes = max([orders[1], *(order for order, _ in spreads.journal)])
    order = max([orders[0], lobes, *(order for order, _ in spreads.bore)])
    refinement = _COARSER * max(ACCURACIES[study.accuracy].film, 1)
    sizes = {"highest_order": order, "refinement": refinement}
    scattered = {
        "bearing": bearing,
        "mesh": Job("mesh_film", {"layout": bearing.layout, **sizes}).file("film.vtu"),
        "point": point,
        "spreads": spreads,
        "warming": study.lubricant.warming,
        "sleeve": sleeve_files(study, section),
    }
    total = spreads.bearings(given.samples, given.sensitivity_samples)
    drawn = {"spreads": spreads, "recesses": recesses}
    counts = {"samples": given.samples, "sensitivity_samples": given.sensitivity_samples}
    yield Job("draw_samples", {**drawn, **counts, "seed": given.seed}, table_effort(total))

    # An even number, for the two cores of a small machine. Row -1 is the nominal bearing.
    count = min(2 * -(-total // (2 * _BATCH)), _MOST_BATCHES)
    ends = [-1, *(total * number // count for number in range(1, count + 1))]
    for number, part in enumerate(pairwise(ends), 1):
        effort = film_effort(bearing, order, refinement, lobes, part[1] - part[0])
        settings = {"scattered": scattered, "part": part, "count": given.samples, **wall}
        yield Job("solve_samples", settings, effort, number=number)
    limits = given.judged_by(section.allowed_film)
    yield Job(
        "judge_samples", {**drawn, "count": given.samples, "limits": limits}, table_effort(total)
    )
    film = limits.min_film or _SAFE_FILM * (section.radial_clearance - point.closure)
    safe = {"clearance": section.radial_clearance, "film": film, "share": given.safe_share}
    effort = film_effort(bearing, order, refinement, lobes, 500 + given.samples)
    yield Job(
        "find_safe_clearance",
        {"scattered": scattered, "count": given.samples, **safe, **wall},
        effort,
    )
