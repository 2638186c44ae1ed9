"""The load that a bearing carries at a stated minimum film thickness, in every direction."""

import math
from collections.abc import Iterable

import pandas as pd

from hydrospindle.analysis.bearing import BearingModel, build_film
from hydrospindle.model.bearing import Point
from hydrospindle.model.status import join_warnings
from hydrospindle.results.points import CAPACITY
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.capacity import Capacity, find_capacity

# Forces converge much faster than coefficients, so a coarser mesh is accurate enough.
_COARSER = 0.6


def load_capacity(model: BearingModel, points: Iterable[Point]) -> pd.DataFrame:
    """Return capacity.csv, for the speed, the closure and the tilt of each of these points."""
    film = build_film(model.spec.refined(_COARSER))
    bore = Bore(film, model.gap, model.compliance, means_only=True)
    rows = []
    for point in points:
        capacity = find_capacity(bore.journal(point.closure, point.tilt), point.speed)
        of_sleeve = model.sleeve.at(point.closure)["warnings"] if model.sleeve else ()
        rows += _capacity_rows(point, capacity, join_warnings([*capacity.warnings, *of_sleeve]))
    return CAPACITY.select(pd.DataFrame(rows))


def _capacity_rows(point: Point, capacity: Capacity, warnings: str) -> list[dict[str, object]]:
    """Return a row for each direction, or a single one that says why there is no capacity.

    A direction that could not be solved has its status, and neither a direction nor a load.
    """
    shared: dict[str, object] = {
        "speed_rpm": point.speed * 30 / math.pi,
        "closure": point.closure,
        "tilt_x": point.tilt[0],
        "tilt_y": point.tilt[1],
        "status": capacity.status,
        "warnings": warnings,
        "min_film": capacity.min_film,
    }
    if capacity.loads is None:
        return [shared]
    directions = [round(math.degrees(math.atan2(y, x)), 6) % 360 for x, y in capacity.loads]
    return [
        shared | {"status": status, "direction_deg": direction, "load": math.hypot(*load)}
        for status, direction, load in zip(
            capacity.statuses, directions, capacity.loads, strict=True
        )
    ]
