"""A reduced model of the full film: the same equations on a small basis, for many points at once.

dolfinx assembles one matrix for each triple product of the gap's shapes, once. Projected on a
few dozen solutions, they give any point's equations by one matrix product. What those leave
unbalanced in the full equations, seen through a random sketch, estimates each point's error.
"""

from dataclasses import dataclass
from itertools import combinations_with_replacement, permutations

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.point_results import PointArrays
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.restrictors import Restrictors, solve_small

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
        modes = np.hstack([film.motions.values, film.sample_modes])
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


_SKETCH_ROWS = 24


@dataclass(frozen=True)
class ReducedStates:
    """Solved points, a row each.

    Attributes:
        amounts: Of each basis vector, in the pressure and then in its four squeeze responses.
    """

    amounts: Floats
    force: Floats
    stiffness: Floats
    damping: Floats
    flow: Floats
    energy: Floats


class ReducedFilm:
    """The laminar, uncavitated film of a fed bearing.

    Attributes:
        basis: In columns. The first are one in one recess; the rest are zero in all recesses,
            and orthonormal in the energy of the mean gap.
    """

    def __init__(self, film: Film, gaps: PolynomialGap) -> None:
        self.film, self.gaps = film, gaps
        space, pattern = film.space, film.space.pattern
        self._recesses = film.bearing.layout.recess_count
        cubes = gaps.shapes[gaps.triples].prod(axis=1) / (12 * film.bearing.oil.viscosity)
        entries = [space.flow_matrix(cube, cube) for cube in cubes]
        self._matrices = [pattern.matrix(each) for each in entries]
        self._dragged = space.d_ds_t @ (gaps.shapes * space.land_area).T

        mean = System(pattern, entries[0], symmetric=True)
        # Random vectors whose covariance is the inverse of the mean matrix.
        root = np.tile(np.sqrt(np.abs(cubes[0]) * space.land_area), 2)[:, None]
        noise = np.random.default_rng(0).standard_normal((len(root), _SKETCH_ROWS))
        on_lands, _ = mean.condense(space.gradient_t @ (root * noise))
        self._sketch = np.pad(on_lands, ((0, self._recesses), (0, 0))) / np.sqrt(_SKETCH_ROWS)
        self._sketch_loads = self._sketch.T @ np.hstack([self._dragged, film.motions.load_vectors])

        self.basis: Floats = np.zeros((pattern.size, 0))
        self._projected = np.zeros((len(cubes), 0, 0))
        self._sketched = np.zeros((len(cubes), _SKETCH_ROWS, 0))
        self._append(mean.expand(np.zeros((pattern.lands, 1)), np.eye(self._recesses)))

    @property
    def size(self) -> int:
        """The number of basis vectors."""
        return self.basis.shape[1]

    def enrich(self, snapshots: Floats, tolerance: float) -> None:
        """Add what the basis lacks of these columns, down to this share of their energy norm."""
        energy, count = self._matrices[0], self._recesses
        norms = np.sqrt(np.einsum("ij,ij->j", snapshots, energy @ snapshots))
        rest = snapshots / np.where(norms > 0, norms, 1)
        rest -= self.basis[:, :count] @ rest[-count:]
        for _ in range(2):
            rest -= self.basis[:, count:] @ (self.basis[:, count:].T @ (energy @ rest))
        sizes, directions = np.linalg.eigh(rest.T @ (energy @ rest))
        kept = np.flatnonzero(sizes > tolerance**2)[::-1]
        self._append(rest @ (directions[:, kept] / np.sqrt(sizes[kept])))

    def solve(
        self, weights: Floats, speed: Floats, restrictors: Restrictors, size: int
    ) -> ReducedStates:
        """Solve rows of gap weights, on the first so many basis vectors."""
        n, count = self._recesses, len(weights)
        tensors = np.ascontiguousarray(self._projected[:, :size, :size])
        matrix = (self.gaps.products(weights) @ tensors.reshape(len(tensors), -1)).reshape(
            -1, size, size
        )
        half_speed = speed[:, None] * self.film.bearing.layout.radius / 2
        dragged, pushed = self._dragged_basis[:size], self._pushed_basis[:size]
        inflows = np.concatenate(
            [
                (half_speed * weights @ dragged.T)[..., None],
                np.broadcast_to(pushed, (count, size, 4)),
            ],
            axis=2,
        )

        right = np.concatenate([-matrix[:, n:, :n], inflows[:, n:]], axis=2)
        on_lands = solve_small(matrix[:, n:, n:], right)
        from_lands = matrix[:, :n, n:] @ on_lands
        outflow, into = (
            matrix[:, :n, :n] + from_lands[..., :n],
            inflows[:, :n] - from_lands[..., n:],
        )
        pressure = restrictors.balance(outflow, -into[..., 0])
        flow = np.matvec(outflow, pressure) - into[..., 0]
        dp_dqdot = restrictors.respond(outflow, pressure, flow, into[..., 1:])
        in_recesses = np.concatenate([pressure[..., None], dp_dqdot], axis=2)
        amounts = np.concatenate(
            [in_recesses, on_lands[..., n:] + on_lands[..., :n] @ in_recesses], axis=1
        )

        # The equations are symmetric, so the squeeze responses are also the forces' adjoints.
        state, adjoint = amounts[..., 0], amounts[..., 1:]
        applied = (state @ tensors.reshape(-1, size).T).reshape(count, -1, size)
        moved = (
            half_speed[..., None] * dragged[:, -4:].T - self.gaps.product_slopes(weights) @ applied
        )
        damping = pushed.T @ adjoint
        energy = np.column_stack(
            [np.vecdot(state, np.matvec(matrix, state)), np.diagonal(damping, 0, 1, 2)]
        )
        return ReducedStates(
            amounts, -state @ pushed, (moved @ adjoint).mT, damping, flow.sum(axis=1), energy
        )

    def residuals(self, weights: Floats, speed: Floats, states: ReducedStates) -> Floats:
        """Each row's largest residual, in the mean gap's energy norm and relative to its own."""
        sketched = self.gaps.products(weights) @ self._sketched.reshape(len(self._sketched), -1)
        residual = sketched.reshape(len(weights), _SKETCH_ROWS, -1) @ states.amounts
        half_speed = speed[:, None] * self.film.bearing.layout.radius / 2
        residual[..., 0] -= half_speed * weights @ self._sketch_loads[:, :-4].T
        residual[..., 1:] -= self._sketch_loads[:, -4:]
        return np.sqrt((residual**2).sum(axis=1) / np.abs(states.energy)).max(axis=1)

    def wedge_power(self, weights: Floats, speed: Floats, state: Floats) -> Floats:
        """The friction that the pressure's slope adds on the lands."""
        half_speed = speed * self.film.bearing.layout.radius / 2
        return half_speed * np.vecdot(weights @ self._dragged_basis.T, state)

    def _append(self, vectors: Floats) -> None:
        old = self.size
        self.basis = np.hstack([self.basis, vectors])
        tests = np.hstack([self.basis, self._sketch])
        new = np.array([tests.T @ (matrix @ vectors) for matrix in self._matrices])
        grown = np.zeros((len(new), self.size, self.size))
        grown[:, :old, :old] = self._projected
        grown[:, :, old:] = new[:, : self.size]
        grown[:, old:, :old] = new[:, :old].mT
        self._projected = grown
        self._sketched = np.concatenate([self._sketched, new[:, self.size :]], axis=2)
        self._dragged_basis = self.basis.T @ self._dragged
        self._pushed_basis = self.basis.T @ self.film.motions.load_vectors
