"""What each job is told: only that which its result depends on."""

import math
import platform
from collections.abc import Iterator, Sequence

from hydrospindle import __version__
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.bearing import Point, is_reducible
from hydrospindle.pipeline.code import LIBRARIES, version_of
from hydrospindle.pipeline.own_files import own_sleeve_path
from hydrospindle.pipeline.shared import Job, Settings
from hydrospindle.pipeline.sleeve_jobs import sleeve_jobs
from hydrospindle.study.load import StudyFile
from hydrospindle.study.points import values_of
from hydrospindle.study.study import Study
from hydrospindle.study.supply import SHARP_ORIFICE, SupplySection
from hydrospindle.study.thrust import ThrustSection

# A job takes seconds to start, and as long again to train a reduced model.
_BATCH, _REDUCED_BATCH = 64, 20_000
_MOST_BATCHES = 200
_CAPACITY_STEPS = 6
# Orders up to this one are resolved by the usual film mesh.
_RESOLVED_ORDER = 15
_USUAL_WHIRL = [math.tau * 10 ** (step / 6) for step in range(21)]


def study_jobs(loaded: StudyFile) -> Iterator[Job]:
    """The jobs that belong to the study as a whole."""
    versions = {"hydrospindle": __version__, "python": platform.python_version()}
    versions |= {name: version_of(name) for name in ("snakemake", *LIBRARIES.values())}
    yield Job("record_study", {"text": loaded.text})
    yield Job("write_report", {"versions": versions})


def bearing_jobs(loaded: StudyFile, name: str) -> Iterator[Job]:
    """Those of one bearing. The batches of `solve_film` are `solve_film-1` and so on."""
    study, section = loaded.study, loaded.study.bearings[name]
    bearing, clearance = section.bearing(study.lubricant.oil), section.radial_clearance
    bore, journal = section.bore_errors.errors, section.journal_errors.errors
    orders = [harmonic.order for harmonic in bore.harmonics + journal.harmonics]
    accuracy, points = ACCURACIES[study.accuracy], section.all_points
    sizes = {"highest_order": max([_RESOLVED_ORDER, *orders]), "refinement": accuracy.film}
    mesh = Job("mesh_film", {"layout": bearing.layout, **sizes}).file("film.vtu")
    film = {"bearing": bearing, "mesh": mesh}
    jobs, clamping = sleeve_jobs(section, bearing, accuracy.sleeve, own_sleeve_path(loaded, name))
    yield from jobs
    growth = section.thermal_growth and section.thermal_growth.growth(bearing.oil)
    terms = {"bore_errors": bore, "journal_errors": journal, "growth": growth, **clamping}
    place = {"layout": bearing.layout, "first_pad_at": bearing.first_pad_at}
    yield Job("fit_gap", {"clearance": clearance, **place, **terms})

    # The rules pass the wall's file. Going without it must change the settings too.
    coupled = {} if section.is_coupled else {"wall": None}
    reducible = is_reducible(bearing, journal) and not section.is_coupled
    count = min(math.ceil(len(points) / (_REDUCED_BATCH if reducible else _BATCH)), _MOST_BATCHES)
    for number in range(count):
        batch = points[number * len(points) // count : (number + 1) * len(points) // count]
        yield Job(f"solve_film-{number + 1}", {**film, **coupled, "points": batch})
    extras = {
        "recesses": bearing.layout.recess_count,
        "sleeve": section.sleeve is not None,
        "lobed_journal": bool(journal.harmonics),
        "heat_balance": bearing.oil.heating is not None,
        "thermal_growth": growth is not None,
    }
    strength = section.sleeve.material.yield_strength if section.sleeve else None
    yield Job("tabulate_points", {"extras": extras, "yield_strength": strength})
    remeshed = {"bearing": bearing, **sizes, **coupled}
    yield Job("find_capacity", {**remeshed, "points": capacity_points(points)})
    yield Job("estimate_error", remeshed)
    yield Job("write_fields", film | coupled)
    if section.whirl_frequencies or (bearing.oil.bulk_modulus and bearing.supply):
        given = section.whirl_frequencies
        frequencies = values_of(given) if given else _USUAL_WHIRL
        yield Job("sweep_whirl", {**film, **coupled, "frequencies": frequencies})
    if section.has_lumped_model:
        yield Job("compare_lumped", {"bearing": bearing})
    if section.supply is not None:
        retuned = {"clearance": clearance, "retuned_at": section.closures * section.supply.retune}
        yield Job("size_restrictors", {**film, "given": _given(section.supply), **retuned})


def thrust_jobs(section: ThrustSection, study: Study) -> Iterator[Job]:
    """Those of one thrust bearing."""
    bearing, given = section.bearing(study.lubricant.oil), _given(section.supply)
    yield Job("solve_thrust", {"bearing": bearing, "points": section.all_points, "given": given})


def _given(supply: SupplySection) -> Settings:
    return {
        "discharge_coefficient": supply.discharge_coefficient or SHARP_ORIFICE,
        "diameter": supply.diameter,
        "sill_diameter": supply.sill_diameter,
    }


def capacity_points(points: Sequence[Point]) -> list[Point]:
    """Each speed, closure and tilt once; of a long sweep, an even sample with its ends."""
    cases = list(dict.fromkeys(Point(p.speed, p.closure, tilt=p.tilt) for p in points))
    most = _CAPACITY_STEPS**2
    if len(cases) <= most:
        return cases
    speeds = _spread(sorted({case.speed for case in cases}), _CAPACITY_STEPS)
    closures = _spread(sorted({case.closure for case in cases}), _CAPACITY_STEPS)
    tilt = min((case.tilt for case in cases), key=lambda pair: math.hypot(*pair))
    grid = [c for c in cases if c.speed in speeds and c.closure in closures and c.tilt == tilt]
    return grid or _spread(cases, most)


def _spread[T](values: list[T], count: int) -> list[T]:
    if len(values) <= count:
        return values
    return [values[round(i * (len(values) - 1) / (count - 1))] for i in range(count)]
