"""The distance between the outer supports that makes the nose stiffest."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.optimize import minimize_scalar

from hydrospindle.model.arrays import Floats
from hydrospindle.model.spindle import Rotor
from hydrospindle.solvers.rotor.shaft import Shaft
from hydrospindle.solvers.rotor.statics import nose_compliances

_SHORTEST, _LONGEST = 0.15, 3.0


class Spans:
    """The rotor with all between its outer supports stretched, and their coefficients held."""

    def __init__(self, rotor: Rotor, stiffnesses: list[Floats]) -> None:
        self._rotor, self._stiffnesses = rotor, stiffnesses
        supports = sorted(
            (s for s in rotor.radial if s.length or s.springs.stiffness), key=lambda s: s.at
        )
        self._rear, self.span = supports[0].at, supports[-1].at - supports[0].at
        # Bearings must not overlap.
        apart = (
            (a.length + b.length) / 2 / (b.at - a.at) for a, b in pairwise(supports) if b.at > a.at
        )
        self.range = min(max([_SHORTEST, *apart]), 1) * self.span, _LONGEST * self.span

    def stiffness(self, span: float) -> float:
        """At the nose, from the mean compliance of x and y."""
        rotor = self._rotor

        def moved(z: float) -> float:
            return z + (span / self.span - 1) * min(max(z - self._rear, 0), self.span)

        ends = pairwise(np.cumsum([0, *(step.length for step in rotor.steps)]))
        steps = (
            s._replace(length=moved(b) - moved(a))
            for s, (a, b) in zip(rotor.steps, ends, strict=True)
        )
        supports = tuple(support._replace(at=moved(support.at)) for support in rotor.supports)
        joint = rotor.joint and (moved(rotor.joint[0]), rotor.joint[1])
        stretched = replace(rotor, steps=tuple(steps), supports=supports, discs=(), joint=joint)
        parts = nose_compliances(Shaft(stretched, elements=1), self._stiffnesses)
        return 2 / float(np.sum(list(parts.values())))

    def best(self) -> tuple[float, float]:
        """The best span in the range, and the stiffness there; NaN with a single support."""
        if not self.span:
            return np.nan, np.nan
        options = {"xatol": 1e-4 * self.span}
        found = minimize_scalar(
            lambda span: -self.stiffness(span), bounds=self.range, options=options
        )
        return found.x, -found.fun
