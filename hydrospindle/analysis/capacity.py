"""The rows of capacity.csv."""

import math

from hydrospindle.model.bearing import Point
from hydrospindle.model.status import WARNING_SEPARATOR
from hydrospindle.results.points import (
    CLOSURE,
    SPEED,
    STATUS,
    TILTS,
    WARNINGS,
)
from hydrospindle.results.table import Column
from hydrospindle.solvers.film.capacity import Capacity

CAPACITY_COLUMNS = (
    STATUS,
    WARNINGS,
    SPEED,
    CLOSURE,
    *TILTS,
    Column("min_film", "m", "the thinnest film that this load leaves"),
    Column("direction_deg", "deg", "direction of the load, from +x toward +y"),
    Column("load", "N", "size of the load"),
)


def capacity_rows(point: Point, capacity: Capacity) -> list[dict[str, object]]:
    """Return a row for each direction, or a single one that says why there is no capacity.

    A direction that could not be solved has its status, and neither a direction nor a load.
    """
    shared: dict[str, object] = {
        "speed_rpm": point.speed * 30 / math.pi,
        "closure": point.closure,
        "tilt_x": point.tilt[0],
        "tilt_y": point.tilt[1],
        "status": capacity.status,
        "warnings": WARNING_SEPARATOR.join(capacity.warnings),
        "min_film": capacity.film,
    }
    if capacity.loads is None:
        return [shared]
    return [
        shared
        | {
            "status": status,
            "direction_deg": round(math.degrees(math.atan2(y, x)), 6) % 360,
            "load": math.hypot(x, y),
        }
        for (x, y), status in zip(capacity.loads, capacity.statuses, strict=True)
    ]
