"""Flow and shear in a film, laminar or turbulent.

The turbulent factors are the usual power-law fits to Ng and Pan's linearised theory;
docs/method.md gives their source and range. They come in smoothly over the transition.
"""

import numpy as np

from hydrospindle.model.arrays import Floats

LAMINAR_REYNOLDS = 1000.0
_TURBULENT_REYNOLDS = 2000.0


def _turbulent_fraction(reynolds: Floats) -> Floats:
    """Return a smooth step from 0 in laminar flow to 1 in fully turbulent flow."""
    fraction = np.clip(
        (reynolds - LAMINAR_REYNOLDS) / (_TURBULENT_REYNOLDS - LAMINAR_REYNOLDS), 0, 1
    )
    return fraction**2 * (3 - 2 * fraction)


def flow_resistances(reynolds: Floats) -> tuple[Floats, Floats]:
    """Return the factors that replace 12 in h³ / (12 mu), along the motion and across it."""
    fraction = _turbulent_fraction(reynolds)
    return 12 + fraction * 0.0136 * reynolds**0.9, 12 + fraction * 0.0043 * reynolds**0.96


def couette_shear(reynolds: Floats) -> Floats:
    """Return the shear stress of plain sliding, as a multiple of mu U / h."""
    return 1 + _turbulent_fraction(reynolds) * 0.0012 * reynolds**0.94


def recess_shear(reynolds: Floats) -> Floats:
    """Return that multiple in a closed recess, whose return flow makes it 4 when laminar."""
    return couette_shear(reynolds) + flow_resistances(reynolds)[0] / 4
