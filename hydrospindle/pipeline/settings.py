"""What each job is told: only that which its result depends on."""

import math
import platform
from collections.abc import Iterator, Sequence

from hydrospindle import __version__
from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.bearing import Bearing, Point, is_reducible
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.pipeline.code import LIBRARIES, version_of
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.load import StudyFile
from hydrospindle.study.points import values_of
from hydrospindle.study.study import Study
from hydrospindle.study.supply import SHARP_ORIFICE, SupplySection
from hydrospindle.study.thrust import ThrustSection

type Settings = dict[str, object]
type Jobs = Iterator[tuple[str, Settings]]

# A job takes seconds to start, and as long again to train a reduced model.
_BATCH, _REDUCED_BATCH = 64, 20_000
_MOST_BATCHES = 200
_CAPACITY_STEPS = 6
# Orders up to this one are resolved by the usual film mesh.
_RESOLVED_ORDER = 15
_USUAL_WHIRL = [math.tau * 10 ** (step / 6) for step in range(21)]


def study_jobs(loaded: StudyFile) -> Jobs:
    """The rule and the settings of each job that belongs to the study as a whole."""
    versions = {"hydrospindle": __version__, "python": platform.python_version()}
    versions |= {name: version_of(name) for name in ("snakemake", *LIBRARIES.values())}
    yield "record_study", {"text": loaded.text}
    yield "write_report", {"versions": versions}


def bearing_jobs(section: BearingSection, study: Study) -> Jobs:
    """The same for one bearing. The batches of `solve_film` are `solve_film-1` and so on."""
    bearing, clearance = section.bearing(study.lubricant.oil), section.radial_clearance
    bore, journal = section.bore_errors.errors, section.journal_errors.errors
    orders = [harmonic.order for harmonic in bore.harmonics + journal.harmonics]
    accuracy, points = ACCURACIES[study.accuracy], section.all_points
    mesh = {"highest_order": max([_RESOLVED_ORDER, *orders]), "refinement": accuracy.film}
    yield "mesh_film", {"layout": bearing.layout, **mesh}
    yield from _sleeve_jobs(section, bearing, accuracy.sleeve)
    errors = {"bore_errors": bore, "journal_errors": journal}
    place = {"layout": bearing.layout, "first_pad_at": bearing.first_pad_at}
    yield "fit_gap", {"clearance": clearance, **place, **errors}

    size = _REDUCED_BATCH if is_reducible(bearing, journal) else _BATCH
    count = min(math.ceil(len(points) / size), _MOST_BATCHES)
    for number in range(count):
        batch = points[number * len(points) // count : (number + 1) * len(points) // count]
        yield f"solve_film-{number + 1}", {"bearing": bearing, "points": batch}
    extras = {
        "recesses": bearing.layout.recess_count,
        "sleeve": section.sleeve is not None,
        "lobed_journal": bool(journal.harmonics),
        "heat_balance": bearing.oil.heating is not None,
    }
    strength = section.sleeve.material.yield_strength if section.sleeve else None
    yield "tabulate_points", {"extras": extras, "clearance": clearance, "yield_strength": strength}
    yield "find_capacity", {"bearing": bearing, "points": capacity_points(points), **mesh}
    yield "estimate_error", {"bearing": bearing, **mesh}
    yield "write_fields", {"bearing": bearing}
    if section.whirl_frequencies or (bearing.oil.bulk_modulus and bearing.supply):
        given = section.whirl_frequencies
        frequencies = values_of(given) if given else _USUAL_WHIRL
        yield "sweep_whirl", {"bearing": bearing, "frequencies": frequencies}
    if section.has_lumped_model:
        yield "compare_lumped", {"bearing": bearing}
    if section.supply is not None:
        retuned = {"clearance": clearance, "retuned_at": section.closures * section.supply.retune}
        yield "size_restrictors", {"bearing": bearing, "given": _given(section.supply), **retuned}


def thrust_jobs(section: ThrustSection, study: Study) -> Jobs:
    """The same for one thrust bearing."""
    bearing, given = section.bearing(study.lubricant.oil), _given(section.supply)
    yield "solve_thrust", {"bearing": bearing, "points": section.all_points, "given": given}


def _given(supply: SupplySection) -> Settings:
    return {
        "discharge_coefficient": supply.discharge_coefficient or SHARP_ORIFICE,
        "diameter": supply.diameter,
        "sill_diameter": supply.sill_diameter,
    }


def _sleeve_jobs(section: BearingSection, bearing: Bearing, refinement: float) -> Jobs:
    sleeve, geometry, supply = section.sleeve, section.sleeve_geometry, bearing.supply
    if sleeve is None or geometry is None or supply is None:
        return
    # At rest, restrictors sized by a ratio give the same pressures with any oil.
    oil = Oil(0.01 if isinstance(supply.size, RatioSizing) else bearing.oil.viscosity, 1000.0)
    even = Supply(supply.pressure, supply.restrictor, supply.size, supply.gain)
    yield "mesh_sleeve", {"geometry": geometry, "refinement": refinement}
    yield (
        "solve_sleeve",
        {
            "bearing": Bearing(bearing.layout, oil, even),
            "clearance": section.radial_clearance,
            "material": sleeve.material.elastic,
            "cone_angle": sleeve.cone_angle,
            "spacing_error": sleeve.spacing_error,
            "closures": section.closures,
        },
    )
    yield "tabulate_sleeve", {"thread_pitch": sleeve.thread_pitch}
    yield "assemble_ring", {"pads": bearing.layout.pads, "first_pad_at": bearing.first_pad_at}
    yield "render_sleeve", {"magnification": geometry.magnification(section.closures[-1])}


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
