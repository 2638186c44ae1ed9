"""The rows of restrictors.csv: each restrictor's size, and dimensions that give it."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply
from hydrospindle.results.table import Column
from hydrospindle.solvers.limits import ENTRANCE_HEADS, LAMINAR_IN_A_TUBE
from hydrospindle.solvers.restrictors import Restrictors

_COLUMNS = (
    Column("closure", "m", "the closure that it is retuned for"),
    Column("recess", "", "the recess that it feeds"),
    Column("restrictor", "", "its kind"),
    Column(
        "resistance", "Pa s/m^3", "pressure drop per flow; a membrane's with no recess pressure"
    ),
    Column("diameter", "m", "bore"),
    Column("length", "m", "length of a capillary of this bore; empty if none is practical"),
    Column("discharge_coefficient", "1", "taken for the orifice"),
    Column("flow", "m^3/s", "constant flow"),
    Column("sill_diameter", "m", "outer diameter of the sill under a membrane"),
    Column("gap", "m", "between membrane and sill, with no recess pressure"),
    Column("compliance", "m/Pa", "the membrane's lift per recess pressure"),
    Column("membrane_diameter", "m", "of a clamped steel disc that has this compliance"),
    Column("membrane_thickness", "m", "of that disc"),
)
# A capillary is no finer than this, which dirt would block, and its bore is a whole step.
_FINEST_BORE, _BORE_STEP = 0.4e-3, 0.1e-3
_LONGEST = 30.0
_ENTRANCE_SHARE = 0.1
_SILL = (2e-3, 6e-3)
_DISC, _STEEL_MODULUS, _STEEL_RATIO = 30e-3, 210e9, 0.3


@dataclass(frozen=True)
class Given:
    """The dimensions that the study fixes; the rest are chosen."""

    discharge_coefficient: float
    diameter: float | None = None
    sill_diameter: float | None = None


def restrictor_table(
    sets: dict[float | None, Restrictors], oil: Oil, given: Given
) -> tuple[pd.DataFrame, list[Column]]:
    """A row for each fed recess, and for each closure if they are retuned; and the columns."""
    rows = [
        ({} if closure is None else {"closure": closure})
        | {"recess": recess, "restrictor": each.supply.restrictor}
        | _dimensions(each.supply, float(each.nominal[0]), factor, oil, given)
        for closure, each in sets.items()
        for recess, factor in enumerate(each.factors, 1)
        if factor
    ]
    return pd.DataFrame(rows), [column for column in _COLUMNS if column.name in rows[0]]


def _dimensions(
    supply: Supply, nominal: float, factor: float, oil: Oil, given: Given
) -> dict[str, float]:
    coefficient = nominal * factor
    if supply.restrictor == "constant_flow":
        return {"flow": coefficient}
    if supply.restrictor == "orifice":
        area = coefficient * math.sqrt(oil.density / 2) / given.discharge_coefficient
        bore = math.sqrt(4 * area / math.pi)
        return {"diameter": bore, "discharge_coefficient": given.discharge_coefficient}
    if supply.restrictor == "capillary":
        bore = given.diameter or _capillary_bore(nominal, supply.pressure, oil)
        length = math.pi * bore**4 / (128 * oil.viscosity * coefficient)
        if length > _LONGEST and not given.diameter:
            bore = length = math.nan
        return {"resistance": 1 / coefficient, "diameter": bore, "length": length}

    bore, sill = given.diameter or _SILL[0], given.sill_diameter or _SILL[1]
    gap = (6 * oil.viscosity * math.log(sill / bore) * coefficient / math.pi) ** (1 / 3)
    compliance, disc = supply.gain * gap / supply.pressure, max(_DISC, 3 * sill)
    # The centre of a clamped disc moves by p a^4 / (64 D).
    rigidity = (disc / 2) ** 4 / (64 * compliance) if compliance else np.inf
    return {
        "resistance": 1 / coefficient,
        "diameter": bore,
        "sill_diameter": sill,
        "gap": gap,
        "compliance": compliance,
        "membrane_diameter": disc,
        "membrane_thickness": (12 * (1 - _STEEL_RATIO**2) * rigidity / _STEEL_MODULUS) ** (1 / 3),
    }


def _capillary_bore(coefficient: float, drop: float, oil: Oil) -> float:
    """The finest bore that stays laminar and loses little at its entrance, at the largest drop."""
    flow = coefficient * drop
    fastest = math.sqrt(2 * _ENTRANCE_SHARE * drop / (ENTRANCE_HEADS * oil.density))
    laminar = 4 * oil.density * flow / (math.pi * oil.viscosity * LAMINAR_IN_A_TUBE)
    bore = max(_FINEST_BORE, math.sqrt(4 * flow / (math.pi * fastest)), laminar)
    return math.ceil(bore / _BORE_STEP - 1e-9) * _BORE_STEP
