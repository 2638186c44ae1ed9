"""The gaps of many points as combinations of a few fixed shapes."""

from itertools import combinations_with_replacement, permutations

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.conditions import PointArrays
from hydrospindle.solvers.film.film import Film

# A sleeve's shapes are kept until the rest is under this share of the smallest gap.
_SHAPE_TOLERANCE = 1e-4


class PolynomialGap:
    """h = weights @ shapes. The first shape is the mean gap; the last four are the journal's.

    The flow matrix is linear in h^3, and so a fixed combination of the weights' triple products.

    Attributes:
        shapes: At the quadrature points.
        probe_shapes: At the film's probes.
        weights: Of each point, with the journal at (0, 0) but tilted.
        triples: The triple products that the points, or derivatives at them, need.
    """

    def __init__(self, film: Film, gap: GapFunction, conditions: PointArrays) -> None:
        phi, z = (
            np.concatenate(pair)
            for pair in zip((film.phi, film.z), film.sample_points, strict=True)
        )
        closures, which = np.unique(conditions.closure, return_inverse=True)
        if gap.sleeve is None:
            mean = gap.centred(phi, z, float(closures.mean()))
            varying = int(len(closures) > 1)
            shapes, amounts = (
                -np.ones((varying, len(z))),
                (closures - closures.mean())[:, None][:, :varying],
            )
        else:
            on_land = np.concatenate(
                [film.space.on_land, np.ones(len(film.sample_points[0]), dtype=bool)]
            )
            gaps = np.array([gap.centred(phi, z, closure) for closure in closures])
            mean = gaps.mean(axis=0)
            rest = (gaps - mean) * on_land
            left, sizes, right = np.linalg.svd(rest, full_matrices=False)
            count = 0
            while np.abs(rest).max() > _SHAPE_TOLERANCE * (gap.clearance - closures[-1]):
                rest -= sizes[count] * np.outer(left[:, count], right[count])
                count += 1
            shapes, amounts = right[:count], (left * sizes)[:, :count]
        modes = np.hstack([film.modes, film.probe_modes])
        self.shapes, self.probe_shapes = np.hsplit(np.vstack([mean, shapes, -modes]), [len(film.z)])
        count = len(which)
        self.weights = np.hstack(
            [np.ones((count, 1)), amounts[which], np.zeros((count, 2)), conditions.tilt]
        )

        size = len(self.shapes)
        idle = {size - 2 + axis for axis in (0, 1) if not conditions.tilt[:, axis].any()}
        triples = [
            triple
            for triple in combinations_with_replacement(range(size), 3)
            if sum(index in idle for index in triple) <= 1
        ]
        self.triples: Ints = np.array(triples)
        self._repeats = np.array([len(set(permutations(triple))) for triple in triples])

    def products(self, weights: Floats) -> Floats:
        """For rows of weights, how much of each triple product h^3 holds."""
        return self._repeats * weights[:, self.triples].prod(axis=2)

    def product_slopes(self, weights: Floats) -> Floats:
        """The slopes of those by each of q, on a new middle axis."""
        factors = weights[:, self.triples]
        others = factors[..., [1, 2, 0]] * factors[..., [2, 0, 1]]
        is_q = self.triples == np.arange(len(self.shapes) - 4, len(self.shapes))[:, None, None]
        return np.einsum("bms,qms->bqm", others, is_q * self._repeats[:, None].astype(float))
