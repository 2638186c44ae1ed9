"""What each job is told: only that which its result depends on."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from hydrospindle.analysis.inputs import own_sleeve_path
from hydrospindle.model.accuracy import ACCURACIES, RESOLVED_ORDER
from hydrospindle.model.bearing import Point, is_reducible
from hydrospindle.model.packing import key_of, pack_keys, pack_rows
from hydrospindle.model.supply import SHARP_ORIFICE
from hydrospindle.pipeline.batches import Sweep, split
from hydrospindle.pipeline.digests import text_digest
from hydrospindle.pipeline.effort import Effort, film_effort, table_effort
from hydrospindle.pipeline.measured_jobs import measured_forms, tolerance_jobs
from hydrospindle.pipeline.shared import Job, Settings
from hydrospindle.pipeline.sleeve_jobs import sleeve_jobs
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.load import StudyFile
from hydrospindle.study.points import values_of
from hydrospindle.study.study import Study
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.thrust import ThrustSection

_SAMPLE = 64
_USUAL_WHIRL = [math.tau * 10 ** (step / 6) for step in range(21)]


def bearing_jobs(loaded: StudyFile, name: str, folder: Path, slots: int) -> Iterator[Job]:
    """Those of one bearing, whose results go into this folder. `slots` jobs can run at once."""
    study, section = loaded.study, loaded.study.bearings[name]
    bearing = replace(section.bearing(study.lubricant.oil), accuracy=study.accuracy)
    clearance = section.radial_clearance
    bore, journal = section.bore_errors.errors, section.journal_errors.errors
    order, lobes = highest_orders(section)
    accuracy, points = ACCURACIES[study.accuracy], section.all_points

    def effort(count: int, finer: float = 1.0) -> Effort:
        return film_effort(bearing, order, finer * accuracy.film, lobes, count)

    sizes = {"highest_order": order, "refinement": accuracy.film}
    mesh = Job("mesh_film", {"layout": bearing.layout, **sizes}).file("film.vtu")
    film = {"bearing": bearing, "mesh": mesh}
    jobs, clamping = sleeve_jobs(section, bearing, accuracy.sleeve, own_sleeve_path(loaded, name))
    growth = section.thermal_growth and section.thermal_growth.growth(bearing.oil)
    terms = {"bore_errors": bore, "journal_errors": journal, "growth": growth, **clamping}
    place = {"layout": bearing.layout, "first_pad_at": bearing.first_pad_at}
    measured = measured_forms(loaded, name)
    fit = Job("fit_gap", {"clearance": clearance, **place, **terms, "measured": measured})
    yield from (*jobs, fit)

    # The rules pass the wall's file. Going without it must change the settings too.
    coupled = {} if section.is_coupled else {"wall": None}
    # The sleeve at one closure does not depend on the others.
    adjusted = [Job(j.rule, {**j.settings, "closures": []}) for j in jobs[:1]]
    basis = [job.digest for job in (*adjusted, fit, Job("solve_film", film | coupled))]
    reducible = is_reducible(bearing, journal) and not (section.is_coupled or lobes)
    closures = set(section.closures) if jobs else None
    sweep = Sweep(film | coupled, text_digest(" ".join(basis)), reducible, closures, effort)
    batches, rows = split(sweep, points, folder / "work", slots)
    yield from batches

    joined = {"solved": [job.digest for job in batches], "rows": pack_rows(rows)}
    extras = {
        "recesses": bearing.layout.recess_count,
        "sleeve": section.sleeve is not None,
        "lobed_journal": bool(lobes),
        "heat_balance": bearing.oil.heating is not None,
        "thermal_growth": growth is not None,
    }
    strength = section.sleeve.material.yield_strength if section.sleeve else None
    table = table_effort(len(points))
    yield Job("tabulate_points", {"extras": extras, "yield_strength": strength, **joined}, table)
    if section.is_coupled:
        yield Job("tabulate_coupling", joined, table)
    held = [point.position is not None for point in points]
    exported = {"name": name, "held": pack_rows(held), **film, **coupled}
    yield Job("export_ross", exported, effort(4 * min(len(points), 3200)))

    remeshed, cases = (
        {"bearing": bearing, **sizes, **coupled},
        capacity_points(points, 3 if lobes else 6),
    )
    sampled = min(len(points), _SAMPLE)
    yield Job("find_capacity", {**remeshed, "points": cases}, effort(40 * len(cases), 0.6))
    yield Job("estimate_error", remeshed, effort(3, 1.6))
    yield Job("write_fields", film | coupled, effort(sampled))
    if section.whirl_frequencies or (bearing.oil.bulk_modulus and bearing.supply):
        given = section.whirl_frequencies
        frequencies = values_of(given) if given else _USUAL_WHIRL
        whirled = effort(sampled * len(frequencies))
        yield Job("sweep_whirl", {**film, **coupled, "frequencies": frequencies}, whirled)
    if measured:
        some = spread(list(range(len(points))), _SAMPLE)
        ideal = {
            "stated": (bore, journal),
            "rows": some,
            "points": pack_keys(key_of(points[i]) for i in some),
        }
        yield Job("tabulate_form", {"measured": measured})
        yield Job("compare_ideal", film | coupled | ideal, effort(sampled))
    yield from tolerance_jobs(study, section, bearing, (order, lobes), coupled)
    if section.has_lumped_model:
        yield Job("compare_lumped", {"bearing": bearing})
    if section.supply is not None:
        retuned = {"clearance": clearance, "retuned_at": section.closures * section.supply.retune}
        given_sizes = {"given": _given(section.supply), **retuned}
        yield Job("size_restrictors", film | given_sizes, effort(1))


def highest_orders(section: BearingSection) -> tuple[int, int]:
    """Of all form errors, as the mesh must resolve it, and of the journal's."""
    bore, journal = section.bore_errors.errors, section.journal_errors.errors
    highest = {part: orders for part, (_, orders) in section.measured.items()}
    lobes = max([highest.get("journal", 0), *(each.order for each in journal.harmonics)])
    order = max([RESOLVED_ORDER, lobes, *highest.values(), *(h.order for h in bore.harmonics)])
    return order, lobes


def thrust_jobs(section: ThrustSection, study: Study) -> Iterator[Job]:
    """Those of one thrust bearing."""
    bearing = replace(section.bearing(study.lubricant.oil), accuracy=study.accuracy)
    given = _given(section.supply)
    settings = {"bearing": bearing, "points": (points := section.all_points), "given": given}
    yield Job("solve_thrust", settings, Effort(seconds=0.05 * len(points)))


def _given(supply: SupplySection) -> Settings:
    return {
        "discharge_coefficient": supply.discharge_coefficient or SHARP_ORIFICE,
        "diameter": supply.diameter,
        "sill_diameter": supply.sill_diameter,
    }


def capacity_points(points: Sequence[Point], steps: int) -> list[Point]:
    """Each speed, closure and tilt once; of a long sweep, an even sample with its ends."""
    cases = list(dict.fromkeys(Point(p.speed, p.closure, tilt=p.tilt) for p in points))
    most = steps**2
    if len(cases) <= most:
        return cases
    speeds = spread(sorted({case.speed for case in cases}), steps)
    closures = spread(sorted({case.closure for case in cases}), steps)
    tilt = min((case.tilt for case in cases), key=lambda pair: math.hypot(*pair))
    grid = [c for c in cases if c.speed in speeds and c.closure in closures and c.tilt == tilt]
    return grid or spread(cases, most)


def spread[T](values: list[T], count: int) -> list[T]:
    """At most so many, with the first and the last."""
    if len(values) <= count:
        return values
    return [values[round(i * (len(values) - 1) / (count - 1))] for i in range(count)]
