"""The rows of restrictors.csv: each restrictor's size, and dimensions that give it."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply
from hydrospindle.results.points import RESTRICTORS
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.limits import ENTRANCE_HEADS, LAMINAR_IN_A_TUBE
from hydrospindle.solvers.restrictors import Restrictors
from hydrospindle.solvers.thrust import Thrust

# A capillary is no finer than this, which dirt would block, and its bore is a whole step.
_FINEST_BORE, _BORE_STEP = 0.4e-3, 0.1e-3
_LONGEST = 30.0
_ENTRANCE_SHARE = 0.1
_SILL = (2e-3, 6e-3)
_DISC, _STEEL_MODULUS, _STEEL_RATIO = 30e-3, 210e9, 0.3


def journal_restrictors(
    film: Film, clearance: float, retuned_at: Sequence[float] = ()
) -> pd.DataFrame:
    """Return restrictors.csv: one set, or one for each closure, in m, that they are tuned to."""
    sets = {closure: film.restrictors(clearance - closure) for closure in retuned_at or [0.0]}
    rows = [
        {"closure": closure} | row if retuned_at else row
        for closure, restrictors in sets.items()
        if restrictors
        for row in _rows(restrictors, film.bearing.oil)
    ]
    return RESTRICTORS.select(pd.DataFrame(rows))


def thrust_restrictors(thrust: Thrust) -> pd.DataFrame:
    """Return a thrust bearing's restrictors.csv."""
    return RESTRICTORS.select(pd.DataFrame(_rows(thrust.restrictors, thrust.bearing.oil)))


def _rows(restrictors: Restrictors, oil: Oil) -> list[dict[str, object]]:
    """Return a row for each recess that is fed."""
    supply, nominal = restrictors.supply, float(restrictors.nominal[0])
    return [
        {
            "recess": recess,
            "restrictor": supply.restrictor,
            **_dimensions(supply, nominal, factor, oil),
        }
        for recess, factor in enumerate(restrictors.factors, 1)
        if factor
    ]


def _dimensions(supply: Supply, nominal: float, factor: float, oil: Oil) -> dict[str, float]:
    coefficient = nominal * factor
    if supply.restrictor == "constant_flow":
        return {"flow": coefficient}
    if supply.restrictor == "orifice":
        area = coefficient * math.sqrt(oil.density / 2) / supply.discharge_coefficient
        bore = math.sqrt(4 * area / math.pi)
        return {"diameter": bore, "discharge_coefficient": supply.discharge_coefficient}
    if supply.restrictor == "capillary":
        bore = supply.bore or _capillary_bore(nominal, supply.pressure, oil)
        length = math.pi * bore**4 / (128 * oil.viscosity * coefficient)
        if length > _LONGEST and not supply.bore:
            bore = length = math.nan
        return {"resistance": 1 / coefficient, "diameter": bore, "length": length}

    bore, sill = supply.bore or _SILL[0], supply.sill_diameter or _SILL[1]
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
