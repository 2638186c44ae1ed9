"""Fatigue under a repeated adjustment, by the stress-life method of Shigley's chapter 6."""

from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.designs import Strength
from hydrospindle.model.stress import von_mises

# The S-N line is straight in logarithms, from this share of the tensile strength at a thousand
# cycles to the endurance limit at a million.
_AT_A_THOUSAND = 0.8


class Fatigue(NamedTuple):
    """The fatigue of the worst node, with its stresses in Pa.

    Attributes:
        safety_factor: By which both stresses could grow before its life is finite.
        life: In cycles; infinite if that factor is one or more, and zero if it breaks at once.
    """

    node: int
    amplitude: float
    mean: float
    safety_factor: float
    life: float


def fatigue(first: Floats, second: Floats, strength: Strength) -> Fatigue:
    """Judge a cycle between two fields of stress by Goodman's line.

    Amplitude and mean are von Mises values, so a compressive mean counts as if it were tensile.
    """
    amplitude, mean = von_mises(second - first) / 2, von_mises(second + first) / 2
    used = amplitude / strength.endurance_limit + mean / strength.tensile_strength
    left = np.maximum(1 - mean / strength.tensile_strength, 1e-12)
    node = int((used if used.max() <= 1 else amplitude / left).argmax())
    life, top = np.inf, _AT_A_THOUSAND * strength.tensile_strength
    if used.max() > 1:
        reversed_stress = amplitude[node] / left[node]
        life = 0.0
        if reversed_stress < strength.tensile_strength and mean.max() < strength.tensile_strength:
            line = np.log([strength.endurance_limit, top, strength.tensile_strength])
            life = 10 ** np.interp(np.log(reversed_stress), line, [6, 3, 0])
    factor = 1 / used.max() if used.max() else np.inf
    return Fatigue(node, float(amplitude[node]), float(mean[node]), float(factor), float(life))
