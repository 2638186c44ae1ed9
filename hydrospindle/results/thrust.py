"""The tables of a thrust bearing."""

from hydrospindle.results.points import HEAT, POWERS
from hydrospindle.results.table import SPEED, STATUS, WARNINGS, Column, Table

THRUST_POINTS = Table(
    "points",
    "A row for each point",
    (
        STATUS,
        WARNINGS,
        SPEED,
        Column("load_z", "N", "load on the shaft along z"),
        Column("z", "m", "the shaft's position, from midway between the pads"),
        Column("min_film", "m", "the thinner of the two gaps"),
        Column("force_z", "N", "the films' force on the shaft"),
        Column("recess_pressure_1", "Pa", "in the pad that pushes the shaft toward +z"),
        Column("recess_pressure_2", "Pa", "in the pad that pushes it toward -z"),
        Column("centred_pressure_ratio", "1", "recess over supply pressure, midway and at rest"),
        Column("flow", "m^3/s", "total flow through the restrictors"),
        Column("k_zz", "N/m", "stiffness, -dF_z/dz"),
        Column("c_zz", "N s/m", "damping, -dF_z/d(dz/dt)"),
        *POWERS,
        *HEAT,
    ),
)
THRUST_CAPACITY = Table("capacity", "Load capacity", (STATUS, SPEED, *THRUST_POINTS.columns[3:6]))
