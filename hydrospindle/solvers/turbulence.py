"""Flow and shear in a film, laminar or turbulent.

The turbulent factors are the usual power-law fits to Ng and Pan's linearised theory;
docs/method.md gives their source and range. They come in smoothly over the transition.
"""

import numpy as np

from hydrospindle.model.arrays import Floats

LAMINAR_REYNOLDS = 1000.0
_TURBULENT_REYNOLDS = 2000.0


def _turbulent_share(reynolds: Floats) -> Floats:
    share = np.clip((reynolds - LAMINAR_REYNOLDS) / (_TURBULENT_REYNOLDS - LAMINAR_REYNOLDS), 0, 1)
    return share**2 * (3 - 2 * share)


def flow_resistances(reynolds: Floats) -> tuple[Floats, Floats]:
    """What takes the place of 12 in h^3 / (12 mu): along the motion, and across it."""
    share = _turbulent_share(reynolds)
    return 12 + share * 0.0136 * reynolds**0.9, 12 + share * 0.0043 * reynolds**0.96


def couette_shear(reynolds: Floats) -> Floats:
    """The shear of plain sliding, over mu U / h."""
    return 1 + _turbulent_share(reynolds) * 0.0012 * reynolds**0.94


def recess_shear(reynolds: Floats) -> Floats:
    """The same in a closed recess, whose return flow adds to it: 4 while it is laminar."""
    return couette_shear(reynolds) + flow_resistances(reynolds)[0] / 4
