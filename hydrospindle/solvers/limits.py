"""Where the model stops being right, for journal and thrust bearings alike."""

from collections.abc import Mapping

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.oil import Oil
from hydrospindle.model.status import WARNING_SEPARATOR, Warn
from hydrospindle.model.supply import Supply

LAMINAR_IN_A_TUBE = 2000.0
# The dynamic heads that a laminar capillary loses on top of Poiseuille's pressure drop.
ENTRANCE_HEADS = 2.2
_GOOD_RATIO = (0.2, 0.8)
_ENTRANCE_SHARE = 0.1
# An oil loses about a third of its viscosity over this many kelvin.
_HOT = 10.0


def supply_warnings(
    supply: Supply, oil: Oil, recess_pressure: Floats, centred_ratio: Floats
) -> dict[Warn, Flags]:
    """Those of the restrictors, for rows of recess pressures."""
    ratio = centred_ratio.round(6)
    raised = {
        Warn.PRESSURE_RATIO: (ratio < _GOOD_RATIO[0]) | (ratio > _GOOD_RATIO[1]),
        Warn.AT_SUPPLY_PRESSURE: recess_pressure.max(axis=1) >= supply.pressure * (1 - 1e-9),
    }
    if supply.bore is not None and isinstance(supply.size, float):
        drop = np.abs(supply.pressure - recess_pressure).max(axis=1)
        velocity = supply.size * drop / (np.pi * supply.bore**2 / 4)
        turbulent = oil.density * velocity * supply.bore / oil.viscosity > LAMINAR_IN_A_TUBE
        entrance = ENTRANCE_HEADS * oil.density * velocity**2 / 2
        raised[Warn.CAPILLARY_FLOW] = turbulent | (entrance > _ENTRANCE_SHARE * drop)
    return raised


def is_hot(oil: Oil, temperature_rise: Floats) -> Flags:
    """Whether heating that the study leaves out would thin the oil much."""
    return (temperature_rise > _HOT) & (oil.heating is None)


def spell_out(raised: Mapping[Warn, Flags], solved: Flags) -> list[str]:
    """The `warnings` text of each row."""
    words = [warning for warning in Warn if warning in raised]
    codes = sum((raised[word] & solved) * 2**bit for bit, word in enumerate(words))
    texts = {
        code: WARNING_SEPARATOR.join(word for bit, word in enumerate(words) if code >> bit & 1)
        for code in np.unique(codes).tolist()
    }
    return [texts[code] for code in np.asarray(codes).tolist()]
