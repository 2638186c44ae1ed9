"""A reduced model of the full film: the same equations on a small basis, for many points at once.

The gaps of all points are combinations of a few fixed shapes. One matrix is assembled for each
triple product of those shapes. Projected on a few dozen solutions, these matrices give any point's
equations by one matrix product. A random sketch of the full equations' residual estimates each
point's error.
"""

from itertools import combinations_with_replacement, permutations
from typing import NamedTuple

import numpy as np

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.point_results import PointArrays
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.restrictors import Restrictors, solve_small

# A sleeve's shapes are kept until the rest is under this fraction of the smallest clearance.
_SHAPE_TOLERANCE = 1e-4
_SKETCH_ROWS = 24


class PolynomialGap:
    """The gaps of many points, each written as h = weights @ shapes.

    The first shape is the mean gap with its steps, the next ones follow the closure, and the last
    ones are dh/dq. The flow matrix is linear in h³, and so is a fixed combination of the weights'
    triple products.

    Attributes:
        shapes: The shapes at the quadrature points, in rows.
        sample_shapes: The shapes at the film's sample points.
        weights: The weights of each point, with its journal at (0, 0) but tilted.
        q: The indices of the weights that are the shaft's coordinates.
        xy: The indices of the weights that are its x and y.
        triples: The indices of each triple product that the points or their derivatives need.
    """

    def __init__(self, film: Film, gap: GapFunction, points: PointArrays) -> None:
        phi, z = np.hstack([(film.phi, film.z), film.sample_points])
        closures, closure_of_point = np.unique(points.closure, return_inverse=True)
        if gap.sleeve is None:
            mean = gap.centred(phi, z, float(closures.mean()))
            count = int(len(closures) > 1)
            shapes, amounts = -np.ones((1, len(z))), (closures - closures.mean())[:, None]
        else:
            on_land = np.append(film.space.on_land, np.ones(len(z) - len(film.z)))
            gaps = np.array([gap.centred(phi, z, closure) for closure in closures])
            mean = gaps.mean(axis=0)
            rest = (gaps - mean) * on_land
            left, sizes, shapes = np.linalg.svd(rest, full_matrices=False)
            amounts, count = left * sizes, 0
            while np.abs(rest).max() > _SHAPE_TOLERANCE * (gap.clearance - closures[-1]):
                rest -= np.outer(amounts[:, count], shapes[count])
                count += 1
        depth = np.append(
            film.floors.film_depth + 0 * film.z,
            film.bearing.layout.step_depth(film.sample_points[1]),
        )
        shapes = np.vstack([mean + depth, shapes[:count], film.surface.dh_dq(phi, z)])
        self.shapes, self.sample_shapes = np.hsplit(shapes, [len(film.z)])
        q = film.surface.coordinates(np.zeros_like(points.given), points.tilt)
        self.weights = np.column_stack([np.ones(len(q)), amounts[closure_of_point, :count], q])
        self.q, self.xy = slice(1 + count, None), slice(1 + count, 3 + count)

        # A coordinate that is zero at every point is only needed to first order.
        always_zero = ~self.weights.any(axis=0)
        always_zero[: self.xy.stop] = False
        triples = np.array(list(combinations_with_replacement(range(len(shapes)), 3)))
        self.triples: Ints = triples[always_zero[triples].sum(axis=1) <= 1]
        self._repeats = np.array([len(set(permutations(triple))) for triple in self.triples])

    def products(self, weights: Floats) -> Floats:
        """Return the factor of each triple product of shapes in h³, for rows of weights."""
        return self._repeats * weights[:, self.triples].prod(axis=2)

    def product_slopes(self, weights: Floats) -> Floats:
        """Return the derivatives of those factors by each coordinate, on a new middle axis."""
        factors = weights[:, self.triples]
        others = factors[..., [1, 2, 0]] * factors[..., [2, 0, 1]]
        is_q = self.triples == np.arange(len(self.shapes))[self.q, None, None]
        return np.einsum("bms,qms->bqm", others, is_q * self._repeats[:, None].astype(float))


class ReducedStates(NamedTuple):
    """Points that the reduced model has solved, with a row for each, in SI units.

    Attributes:
        amounts: The amount of each basis vector in the pressure, and then in each dp/dqdot.
        energy: The square of the energy norm of each of those fields.
    """

    amounts: Floats
    force: Floats
    stiffness: Floats
    damping: Floats
    flow: Floats
    energy: Floats


class ReducedFilm:
    """The laminar film of a fed bearing without a cavity, on a basis that can be enriched.

    Attributes:
        basis: The basis vectors, in columns. Each of the first is one in one recess. The rest are
            zero in all recesses, and orthonormal in the energy norm of the mean gap.
    """

    def __init__(self, film: Film, gaps: PolynomialGap) -> None:
        self.film, self.gaps = film, gaps
        space, pattern = film.space, film.space.pattern
        self._recesses = film.bearing.layout.recess_count
        cubes = gaps.shapes[gaps.triples].prod(axis=1) / (12 * film.bearing.oil.viscosity)
        entries = [space.flow_matrix(cube, cube) for cube in cubes]
        self._matrices = [pattern.matrix(each) for each in entries]
        self._dragged = space.dragged_inflow @ gaps.shapes.T

        mean = System(pattern, entries[0], symmetric=True)
        # The sketch's random vectors have the inverse of the mean matrix as their covariance.
        root = np.tile(np.sqrt(np.abs(cubes[0]) * space.film_area), 2)[:, None]
        noise = np.random.default_rng(0).standard_normal((len(root), _SKETCH_ROWS))
        on_lands, _ = mean.condense(space.gradient.T @ (root * noise))
        self._sketch = np.pad(on_lands, ((0, self._recesses), (0, 0))) / np.sqrt(_SKETCH_ROWS)

        self.basis: Floats = np.zeros((pattern.size, 0))
        self._projected = np.zeros((len(cubes), 0, 0))
        self._sketched = np.zeros((len(cubes), _SKETCH_ROWS, 0))
        self._append(mean.recess_shapes)

    @property
    def size(self) -> int:
        """Return the number of basis vectors."""
        return self.basis.shape[1]

    def enrich(self, snapshots: Floats, tolerance: float) -> None:
        """Add what the basis lacks of these columns, down to this fraction of their energy norm."""
        energy, count = self._matrices[0], self._recesses
        norms = np.sqrt(np.einsum("ij,ij->j", snapshots, energy @ snapshots))
        rest = snapshots / np.where(norms > 0, norms, 1)
        rest -= self.basis[:, :count] @ rest[-count:]
        for _ in range(2):
            rest -= self.basis[:, count:] @ (self.basis[:, count:].T @ (energy @ rest))
        sizes, directions = np.linalg.eigh(rest.T @ (energy @ rest))
        kept = np.flatnonzero(sizes > tolerance**2)[::-1]
        self._append(rest @ (directions[:, kept] / np.sqrt(sizes[kept])))

    def solve(self, weights: Floats, speed: Floats, feeds: Restrictors, size: int) -> ReducedStates:
        """Solve rows of gap weights and speeds in rad/s, on the first `size` basis vectors."""
        n, count = self._recesses, len(weights)
        tensors = np.ascontiguousarray(self._projected[:, :size, :size])
        matrix = np.tensordot(self.gaps.products(weights), tensors, axes=1)
        dragged, loads = self._reduced_dragged[:size], self._reduced_loads[:size]
        # The first column of the inflows is that of sliding, and the others are of squeezing.
        sliding = speed[:, None] * weights @ dragged.T
        inflows = np.dstack([sliding, np.broadcast_to(loads, (count, *loads.shape))])

        on_lands = solve_small(matrix[:, n:, n:], np.dstack([-matrix[:, n:, :n], inflows[:, n:]]))
        from_lands = matrix[:, :n, n:] @ on_lands
        outflow = matrix[:, :n, :n] + from_lands[..., :n]
        into_recesses = inflows[:, :n] - from_lands[..., n:]
        pressure = feeds.balance(outflow, -into_recesses[..., 0])
        flow = np.matvec(outflow, pressure) - into_recesses[..., 0]
        dp_dqdot = feeds.respond(outflow, pressure, flow, into_recesses[..., 1:])
        in_recesses = np.dstack([pressure, dp_dqdot])
        amounts = np.hstack([in_recesses, on_lands[..., n:] + on_lands[..., :n] @ in_recesses])

        # The equations are symmetric, so the squeeze responses are also the forces' adjoints.
        state, adjoint = amounts[..., 0], amounts[..., 1:]
        outflow_per_triple = (state @ tensors.reshape(-1, size).T).reshape(count, -1, size)
        inflow_by_q = speed[:, None, None] * dragged[:, self.gaps.q].T
        inflow_by_q -= self.gaps.product_slopes(weights) @ outflow_per_triple
        stiffness, damping = (inflow_by_q @ adjoint).mT, loads.T @ adjoint
        pressure_energy = np.vecdot(state, np.matvec(matrix, state))
        energy = np.column_stack([pressure_energy, np.diagonal(damping, 0, 1, 2)])
        return ReducedStates(amounts, -state @ loads, stiffness, damping, flow.sum(axis=1), energy)

    def residuals(self, weights: Floats, speed: Floats, states: ReducedStates) -> Floats:
        """Return each row's largest residual, relative to its field and in the energy norm."""
        residual = np.tensordot(self.gaps.products(weights), self._sketched, 1) @ states.amounts
        residual[..., 0] -= speed[:, None] * weights @ (self._dragged.T @ self._sketch)
        residual[..., 1:] -= self._sketch.T @ self.film.motions.load_vectors
        return np.sqrt((residual**2).sum(axis=1) / np.abs(states.energy)).max(axis=1)

    def wedge_power(self, weights: Floats, speed: Floats, state: Floats) -> Floats:
        """Return the friction power that the pressure gradient adds on the lands, in W."""
        return speed * np.vecdot(weights @ self._reduced_dragged.T, state)

    def _append(self, vectors: Floats) -> None:
        """Add basis vectors, and project the matrices and the right-hand sides on them."""
        old = self.size
        self.basis = np.hstack([self.basis, vectors])
        tests = np.hstack([self.basis, self._sketch])
        new = np.array([tests.T @ (matrix @ vectors) for matrix in self._matrices])
        # The matrices are symmetric, so their new rows mirror their new columns.
        self._projected = np.dstack(
            [np.hstack([self._projected, new[:, :old].mT]), new[:, : self.size]]
        )
        self._sketched = np.dstack([self._sketched, new[:, self.size :]])
        self._reduced_dragged = self.basis.T @ self._dragged
        self._reduced_loads = self.basis.T @ self.film.motions.load_vectors
