"""The rows of capacity.csv."""

import math

from hydrospindle.model.bearing import Point
from hydrospindle.postprocess.point_row import Row, conditions
from hydrospindle.postprocess.points import (
    CLOSURE,
    SPEED,
    STATUS,
    TILTS,
    WARNING_SEPARATOR,
    WARNINGS,
)
from hydrospindle.postprocess.tables import Column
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


def capacity_rows(point: Point, capacity: Capacity) -> list[Row]:
    """A row for each direction, or a single one that says why there is no capacity."""
    shared = conditions(point)
    shared |= {
        "status": capacity.status,
        "warnings": WARNING_SEPARATOR.join(capacity.warnings),
        "min_film": capacity.film,
    }
    if capacity.loads is None:
        return [shared]
    return [
        shared | {"direction_deg": math.degrees(math.atan2(y, x)) % 360, "load": math.hypot(x, y)}
        for x, y in capacity.loads
    ]
