"""What each job is told: only that which its result depends on."""

import math
import platform
from collections.abc import Iterator, Sequence
from dataclasses import replace

from hydrospindle import __version__
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.model.supply import Oil, RatioSizing
from hydrospindle.pipeline.code import LIBRARIES, version_of
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.load import StudyFile
from hydrospindle.study.supply import SHARP_ORIFICE

type Settings = dict[str, object]

_SMALLEST_BATCH = 64
_MOST_BATCHES = 200
_CAPACITY_STEPS = 6
# Orders up to this one are resolved by the usual film mesh.
_RESOLVED_ORDER = 15


def study_jobs(loaded: StudyFile) -> Iterator[tuple[str, Settings]]:
    """The rule and the settings of each job that belongs to the study as a whole."""
    versions = {"hydrospindle": __version__, "python": platform.python_version()}
    versions |= {name: version_of(name) for name in ("snakemake", *LIBRARIES.values())}
    yield "record_study", {"text": loaded.text}
    yield "write_report", {"versions": versions}


def bearing_jobs(section: BearingSection, oil: Oil) -> Iterator[tuple[str, Settings]]:
    """The same for one bearing. The batches of `solve_film` are `solve_film-1` and so on."""
    bearing, clearance = section.bearing(oil), section.radial_clearance
    orders = [harmonic.order for harmonic in section.form_errors.harmonics]
    yield (
        "mesh_film",
        {
            "layout": bearing.layout,
            "highest_order": max([_RESOLVED_ORDER, *orders]),
            "refinement": section.refinement,
        },
    )
    yield from _sleeve_jobs(section, bearing)
    yield (
        "fit_gap",
        {
            "layout": bearing.layout,
            "clearance": clearance,
            "first_pad_at": bearing.first_pad_at,
            "bore_errors": section.form_errors,
        },
    )
    if section.supply is not None:
        yield (
            "size_restrictors",
            {
                "bearing": bearing,
                "diameter": section.supply.diameter,
                "discharge_coefficient": section.supply.discharge_coefficient or SHARP_ORIFICE,
            },
        )
    points = section.all_points
    size = max(_SMALLEST_BATCH, math.ceil(len(points) / _MOST_BATCHES))
    for number, first in enumerate(range(0, len(points), size), 1):
        yield f"solve_film-{number}", {"bearing": bearing, "points": points[first : first + size]}
    yield (
        "tabulate_points",
        {
            "recess_count": bearing.layout.recess_count,
            "clearance": clearance,
            "yield_strength": section.sleeve.material.yield_strength if section.sleeve else None,
        },
    )
    yield "find_capacity", {"bearing": bearing, "points": capacity_points(points)}
    yield "write_fields", {"bearing": bearing}


def _sleeve_jobs(section: BearingSection, bearing: Bearing) -> Iterator[tuple[str, Settings]]:
    sleeve, geometry, supply = section.sleeve, section.sleeve_geometry, bearing.supply
    if sleeve is None or geometry is None or supply is None:
        return
    # At rest, restrictors sized by a ratio give the same pressures with any oil.
    oil = Oil(0.01, 1000.0) if isinstance(supply.size, RatioSizing) else bearing.oil
    yield "mesh_sleeve", {"geometry": geometry, "refinement": section.refinement}
    yield (
        "solve_sleeve",
        {
            "bearing": Bearing(bearing.layout, replace(oil, density=1000.0), supply),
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
