"""The tables of a thrust bearing."""

from hydrospindle.results.points import HEAT, POINTS, POWERS
from hydrospindle.results.table import FLOW, SPEED, STATUS, WARNINGS, Column, Table

_EQUILIBRIUM = (
    Column("load_z", "N", "axial load on the shaft, along +z"),
    Column("z", "m", "axial position of the shaft, from midway between the pads"),
    Column("min_film", "m", "film thickness at the pad where it is smaller"),
)
THRUST_POINTS = Table.of(
    POINTS.name,
    POINTS.meaning,
    STATUS,
    WARNINGS,
    SPEED,
    *_EQUILIBRIUM,
    Column("force_z", "N", "axial force of both films on the shaft"),
    Column("recess_pressure_1", "Pa", "recess pressure in the pad that pushes the shaft toward +z"),
    Column("recess_pressure_2", "Pa", "recess pressure in the pad that pushes the shaft toward -z"),
    Column("centred_pressure_ratio", "1", "recess over supply pressure, shaft midway and at rest"),
    FLOW,
    Column("k_zz", "N/m", "axial stiffness, -dF_z/dz"),
    Column("c_zz", "N s/m", "axial damping, -dF_z/d(dz/dt)"),
    *POWERS,
    *HEAT,
)
THRUST_CAPACITY = Table.of("capacity", "Axial load capacity", STATUS, SPEED, *_EQUILIBRIUM)
