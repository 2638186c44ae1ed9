"""Solve a thrust bearing."""

from pathlib import Path

from hydrospindle.analysis.restrictors import Given, restrictor_table
from hydrospindle.analysis.thrust import (
    CAPACITY_COLUMNS,
    THRUST_COLUMNS,
    thrust_capacity,
    thrust_table,
)
from hydrospindle.model.thrust import ThrustBearing, ThrustPoint
from hydrospindle.results.table import write_table
from hydrospindle.solvers.thrust import Thrust


def run(
    bearing: ThrustBearing,
    points: list[ThrustPoint],
    given: Given,
    table: Path,
    capacity: Path,
    restrictors: Path,
) -> None:
    """Write its points.csv, capacity.csv and restrictors.csv."""
    thrust = Thrust(bearing)
    write_table(thrust_table(thrust, points), THRUST_COLUMNS, table)
    write_table(thrust_capacity(thrust, points), CAPACITY_COLUMNS, capacity)
    write_table(*restrictor_table({None: thrust.restrictors}, bearing.oil, given), restrictors)
