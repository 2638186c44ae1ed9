"""The rows of restrictors.csv: each restrictor's size, and dimensions that give it."""

import math

import pandas as pd

from hydrospindle.model.bearing import Bearing
from hydrospindle.postprocess.tables import Column
from hydrospindle.solvers.film.restrictors import Restrictor

RESTRICTOR_COLUMNS = (
    Column("recess", "", "the recess that it feeds"),
    Column("restrictor", "", "its kind"),
    Column("resistance", "Pa s/m^3", "pressure drop per flow"),
    Column("diameter", "m", "bore"),
    Column("length", "m", "length of a capillary of this bore"),
    Column("discharge_coefficient", "1", "taken for the orifice"),
    Column("flow", "m^3/s", "constant flow"),
)
# A capillary this slender is long enough for its entrance loss to be small.
_BORES_LONG = 200


def restrictor_table(
    restrictor: Restrictor, bearing: Bearing, diameter: float | None, discharge_coefficient: float
) -> pd.DataFrame:
    """A row for each recess. A capillary keeps its bore, where that is given."""
    coefficient, oil = restrictor.coefficient, bearing.oil
    size = {"flow": coefficient}
    if restrictor.kind == "capillary":
        length_per_bore4 = math.pi * coefficient / (128 * oil.viscosity)
        bore = diameter or (_BORES_LONG / length_per_bore4) ** (1 / 3)
        size = {"resistance": coefficient, "diameter": bore, "length": length_per_bore4 * bore**4}
    elif restrictor.kind == "orifice":
        area = math.sqrt(oil.density / (2 * coefficient)) / discharge_coefficient
        bore = math.sqrt(4 * area / math.pi)
        size = {"diameter": bore, "discharge_coefficient": discharge_coefficient}
    recesses = range(1, bearing.layout.recess_count + 1)
    return pd.DataFrame({"recess": recesses, "restrictor": restrictor.kind, **size})
