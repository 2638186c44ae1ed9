"""The full, laminar film of one sector on a small basis, for many sectors and points at once.

The thickness and its powers are interpolated from a few dozen of the sector's quadrature points.
The equations are assembled once for each of those, and projected on a few dozen solutions, so one
matrix product gives any sector's equations. A random sketch of the full equations' residual
estimates each point's error.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import linalg, sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.feeds import sized_restrictors
from hydrospindle.solvers.film.film import Film, Modes
from hydrospindle.solvers.film.reduced.sectors import MOTIONS, Sectors
from hydrospindle.solvers.film.reduced.states import Gaps, States
from hydrospindle.solvers.film.system import System
from hydrospindle.solvers.restrictors import Restrictors

# The interpolation keeps the shapes that exceed this fraction of the largest, up to so many.
_SHAPE_TOLERANCE, _MOST_SHAPES = 1e-6, 110
# A mode of the bore moves less than the shaft does, and counts by this weight.
BORE_WEIGHT = 0.01
# An error of the pressure passes into the stiffness as it is, and one of its responses as a square.
PRESSURE_WEIGHT = 5.0
# It is fitted to this many sectors' gaps, and checked at this many other points.
_LIKELY_GAPS, _CHECKED_POINTS = 200, 60
_SKETCH_ROWS = 24


class SectorFilm:
    """One sector's equations, on a basis that can be enriched. They hold for a viscosity of 1 Pa s.

    Attributes:
        gaps: The thickness at the points that are interpolated from, and then at a few that check
            the interpolation, for one sector after the other.
        whole_thickness: The thickness at all the film's quadrature points.
        modes: The modes' values at the points that are interpolated from, in rows.
        reference: The typical thickness at the points that are interpolated from, in m.
        shapes: A row for each of those points, with its weight at all the sector's points.
        typical: The typical thickness at all the sector's points, in m.
        basis: The basis vectors, in columns. Each of the first is one in one recess. The rest are
            zero in all recesses, and orthonormal in the energy norm of the typical thickness.
        dragged: A row for each shape, with the Couette flow into each unknown per rad/s.
        load_vectors: The sector's part of the modes' load vectors.
    """

    def __init__(self, bore: Bore, film: Film, modes: Modes, likely: States) -> None:
        """Prepare the equations for states like these, on this film's mesh."""
        self.film, self.sectors, self._clearance = film, Sectors.of(film), bore.gap.clearance
        space, points, unknowns = film.space, self.sectors.points, self.sectors.unknowns[0]
        self.whole_thickness = Gaps(bore, film.phi, film.z)
        some = likely[np.arange(min(len(likely), _LIKELY_GAPS // len(points)))]
        thickness = self.whole_thickness(some)[:, points].reshape(-1, points.shape[1])
        self.typical, own_modes = thickness.mean(axis=0), modes.values[:, points[0]]
        chosen, self.shapes = _interpolation(thickness / self.typical, own_modes / self.typical)
        checked = np.linspace(0, points.shape[1] - 1, _CHECKED_POINTS).astype(int)
        at = points[:, np.append(chosen, checked)].ravel()
        self.gaps = Gaps(bore, film.phi[at], film.z[at])
        self.reference, self._checked_reference = self.typical[chosen], self.typical[checked]
        self._to_checked, self.modes = self.shapes[:, checked], own_modes[:, chosen]
        by_tilt = own_modes[2:MOTIONS].sum(axis=0) / self.typical
        self._by_tilt = by_tilt[chosen], by_tilt[checked]

        area = space.film_area[points[0]]
        self.over_thickness = self.shapes @ (area / self.typical)
        self.mean_weights = self.shapes @ (area * self.typical) / space.film_area.sum()
        self.dragged = (
            space.dragged_inflow[unknowns][:, points[0]] @ (self.shapes * self.typical).T
        ).T
        self.load_vectors = modes.load_vectors[unknowns]
        conductance = self.typical**3 / 12
        self._matrices = [self.matrix(conductance * shape) for shape in self.shapes]
        self._energy = self.matrix(conductance)

        typical = np.zeros(len(film.z))
        typical[points] = conductance
        system = System(space.pattern, space.flow_matrix(typical, typical), symmetric=True)
        # The sketch's random vectors have the inverse of the typical matrix as their covariance.
        root = np.tile(np.sqrt(typical * space.film_area), 2)[:, None]
        noise = np.random.default_rng(0).standard_normal((len(root), _SKETCH_ROWS))
        on_lands, in_recesses = system.condense(space.gradient.T @ (root * noise))
        self._sketch = np.vstack([on_lands, 0 * in_recesses])[unknowns] / np.sqrt(_SKETCH_ROWS)
        self.sketched_dragged = self.dragged @ self._sketch
        self.sketched_loads = self._sketch.T @ self.load_vectors[:, :MOTIONS]

        self.basis: Floats = np.zeros((len(unknowns), 0))
        self.projected = np.zeros((len(chosen), 0, 0))
        self.sketched = np.zeros((len(chosen), _SKETCH_ROWS, 0))
        self._append(system.recess_shapes[unknowns, : self.sectors.recesses])

    @property
    def size(self) -> int:
        """Return the number of basis vectors."""
        return self.basis.shape[1]

    def matrix(self, conductance: Floats) -> sparse.csr_array:
        """Return the sector's flow matrix for a conductance at its points, in m³/(Pa s)."""
        space, whole = self.film.space, np.zeros(len(self.film.z))
        whole[self.sectors.points[0]] = conductance
        places = self._places
        return sparse.csr_array(
            (
                space.flow_matrix(whole, whole)[places.data.astype(int) - 1],
                places.indices,
                places.indptr,
            )
        )

    @cached_property
    def _places(self) -> sparse.csr_array:
        """Return the sector's matrix with the number of each entry in the whole film's, from 1."""
        pattern, unknowns = self.film.space.pattern, self.sectors.unknowns[0]
        return pattern.matrix(np.arange(len(pattern.rows), dtype=float) + 1)[unknowns][:, unknowns]

    def enrich(self, fields: Floats, weights: Floats, tolerance: float) -> None:
        """Add what the basis lacks of these columns of the whole film's unknowns.

        It stops at this fraction of their energy norm, divided by their weights.
        """
        energy, count, sectors = self._energy, self.sectors.recesses, len(self.sectors.unknowns)
        rest = np.hstack(list(fields[self.sectors.unknowns]))
        squares = (rest * (energy @ rest)).sum(axis=0).reshape(sectors, -1).mean(axis=0)
        rest *= np.tile(weights / np.sqrt(np.where(squares > 0, squares, 1)), sectors)
        rest -= self.basis[:, :count] @ rest[-count:]
        for _ in range(2):
            rest -= self.basis[:, count:] @ (self.basis[:, count:].T @ (energy @ rest))
        sizes, directions = np.linalg.eigh(rest.T @ (energy @ rest))
        kept = np.flatnonzero(sizes > sectors * tolerance**2)[::-1]
        self._append(rest @ (directions[:, kept] / np.sqrt(sizes[kept])))

    def solve(self, states: States, size: int | None = None) -> "SectorSolution":
        """Solve every sector at these states, on the first `size` basis vectors or on all."""
        thickness = self.gaps(states).reshape(len(states), len(self.sectors.unknowns), -1)
        conditions = states.speed, self.viscosity(states), self.feeds(states)
        return SectorSolution(self, thickness, *conditions, size or self.size)

    def viscosity(self, states: States) -> Floats:
        """Return each state's viscosity, in Pa s."""
        return np.array(
            [self.film.bearing.oil.viscosity_after(each) for each in states.rise.tolist()]
        )

    def feeds(self, states: States) -> Restrictors:
        """Return the restrictors, on the axes (point, sector, recess) or the last two of those."""
        feeds = sized_restrictors(self.film, self.running_clearance(states))
        assert feeds is not None
        shape = len(self.sectors.unknowns), self.sectors.recesses
        nominal = feeds.nominal.reshape(*feeds.nominal.shape[:-1], *shape)
        return replace(feeds, nominal=nominal, factors=feeds.factors.reshape(shape))

    def running_clearance(self, states: States) -> Floats:
        """Return each state's clearance less its closure, in m."""
        return self._clearance - states.closure

    def interpolation_error(self, thickness: Floats) -> Floats:
        """Return each point's rms relative error of the conductance, or of its slope by a tilt."""
        chosen, checked = np.split(thickness, [len(self.reference)], axis=-1)
        chosen, checked = chosen / self.reference, checked / self._checked_reference
        errors = []
        for at_chosen, at_checked in ((chosen, checked), self._by_tilt):
            exact = checked * checked * at_checked
            miss = (chosen * chosen * at_chosen) @ self._to_checked - exact
            errors.append(np.sqrt((miss**2).sum(axis=(1, 2)) / (exact**2).sum(axis=(1, 2))))
        return np.maximum(*errors)

    def _append(self, vectors: Floats) -> None:
        """Add basis vectors, and project the matrices and the right-hand sides on them."""
        old = self.size
        self.basis = np.hstack([self.basis, vectors])
        tests = np.hstack([self.basis, self._sketch])
        new = np.array([tests.T @ (matrix @ vectors) for matrix in self._matrices])
        # The matrices are symmetric, so their new rows mirror their new columns.
        self.projected = np.dstack(
            [np.hstack([self.projected, new[:, :old].mT]), new[:, : self.size]]
        )
        self.sketched = np.dstack([self.sketched, new[:, self.size :]])
        self.reduced_dragged = self.dragged @ self.basis
        self.reduced_loads = self.basis.T @ self.load_vectors


def _interpolation(ratios: Floats, modes: Floats) -> tuple[Ints, Floats]:
    """Return the points to interpolate from, and their weights at all points, in rows.

    Args:
        ratios: Rows of likely thicknesses, over the typical one.
        modes: Rows of the modes, over the typical thickness.
    """
    random = np.random.default_rng(0)
    weights = np.where(np.arange(len(modes)) < MOTIONS, 1, BORE_WEIGHT)
    modes = modes * (weights / np.sqrt(np.mean(modes**2, axis=1) + 1e-300))[:, None]
    mixed = random.standard_normal((len(ratios), len(modes))) @ modes
    # The flow needs the cube, its slopes the square, sliding the ratio, and friction the inverse.
    fields = np.vstack([ratios**3, 0.3 * ratios**2 * mixed, ratios, mixed, 0.1 / ratios])
    mixes = random.standard_normal((_MOST_SHAPES + 20, len(fields))) @ fields
    sizes, directions = np.linalg.eigh(mixes @ mixes.T)
    kept = np.flatnonzero(sizes > _SHAPE_TOLERANCE**2 * sizes[-1])[-_MOST_SHAPES:]
    shapes = (directions[:, kept] / np.sqrt(sizes[kept])).T @ mixes
    chosen = linalg.qr(shapes, mode="r", pivoting=True)[1][: len(shapes)]
    return chosen, np.linalg.solve(shapes[:, chosen], shapes)


@dataclass(eq=False)
class SectorSolution:
    """Solved sectors, on the axes (point, sector). Their modes are in the axes of sector 1.

    Attributes:
        thickness: The thickness at the places of the model's `gaps`, in m.
        ratio: The thickness at the points that are interpolated from, over the reference.
        amounts: The amount of each basis vector in the pressure, the recesses' pressures first.
        outflow: The matrix from the recesses' pressures to the flow that leaves each.
        flow: The flow through each restrictor, in m³/s.
    """

    model: SectorFilm
    thickness: Floats
    speed: Floats
    viscosity: Floats
    feeds: Restrictors
    size: int

    def __post_init__(self) -> None:
        model, size, n = self.model, self.size, self.model.sectors.recesses
        self.ratio = self.thickness[..., : len(model.reference)] / model.reference
        self.conductance = self.ratio * self.ratio * self.ratio / self.viscosity[:, None, None]
        self._projected = np.ascontiguousarray(model.projected[:, :size, :size])
        self._matrix = matrix = np.tensordot(self.conductance, self._projected, 1)
        self._inverse = np.linalg.inv(matrix[..., n:, n:])
        self._per_recess = -self._inverse @ matrix[..., n:, :n]
        self.outflow = matrix[..., :n, :n] + matrix[..., :n, n:] @ self._per_recess
        self._sliding = self.speed[:, None, None] * (self.ratio @ model.reduced_dragged[:, :size])
        on_lands, dragged_in = self._condense(self._sliding[..., None])
        pressure = self.feeds.balance(self.outflow, -dragged_in[..., 0])
        self.flow = np.matvec(self.outflow, pressure) - dragged_in[..., 0]
        self.amounts = self._expand(on_lands, pressure[..., None])[..., 0]

    @property
    def force(self) -> Floats:
        """Return the force on each mode, in N or N m."""
        return -self.amounts @ self.model.reduced_loads[: self.size]

    def per_displacement(self, count: int | None = None) -> Floats:
        """Return the change of the amounts per displacement of the first modes, in columns."""
        dragged = self.model.reduced_dragged[:, : self.size]
        return self.respond(self._inflow_by_modes(self._projected, dragged, count))

    def _inflow_by_modes(self, matrices: Floats, dragged: Floats, count: int | None) -> Floats:
        """Return the extra inflow per displacement, for the model's equations or their sketch."""
        flows = np.tensordot(self.amounts, matrices, (-1, -1))
        inflow = flows * (3 * self.conductance / self.ratio)[..., None]
        inflow -= self.speed[:, None, None, None] * dragged
        return ((self.model.modes[:count] / self.model.reference) @ inflow).mT

    @cached_property
    def per_velocity(self) -> Floats:
        """Return the change of the amounts per velocity of each mode, in columns."""
        loads = self.model.reduced_loads[: self.size]
        return self.respond(np.broadcast_to(loads, (*self.amounts.shape, loads.shape[1])))

    def coefficients(self, response: Floats) -> Floats:
        """Return the stiffness or the damping of a response, between the modes that it has."""
        return self.model.reduced_loads[: self.size, : response.shape[-1]].T @ response

    def respond(self, inflow: Floats) -> Floats:
        """Return the change of the amounts that each column of small extra inflows causes."""
        on_lands, into_recesses = self._condense(inflow)
        return self._expand(on_lands, self.recess_compliance @ into_recesses)

    @cached_property
    def recess_compliance(self) -> Floats:
        """Return the change of the recesses' pressures per extra inflow into each, in Pa s/m³."""
        count = self.model.sectors.recesses
        pressure = self.amounts[..., :count]
        return self.feeds.respond(self.outflow, pressure, self.flow, np.eye(count))

    @property
    def recess_shapes(self) -> Floats:
        """Return the amounts with each recess alone at a pressure of one, in columns."""
        count = self.model.sectors.recesses
        return self._expand(
            0 * self._per_recess, np.broadcast_to(np.eye(count), self.outflow.shape)
        )

    def add_inflow(self, inflow: Floats) -> None:
        """Change the pressure and the restrictors' flows by those of a small extra inflow."""
        change, count = self.respond(inflow[..., None])[..., 0], self.model.sectors.recesses
        self.flow = (
            self.flow + np.matvec(self._matrix[..., :count, :], change) - inflow[..., :count]
        )
        self.amounts = self.amounts + change

    @property
    def land_friction_power(self) -> Floats:
        """Return each point's friction on the lands, in W, from sliding and from the wedge."""
        sliding = self.model.film.surface.sliding_speed(self.speed)
        over_thickness = (1 / self.ratio @ self.model.over_thickness).sum(axis=1)
        wedge = np.vecdot(self._sliding, self.amounts).sum(axis=1)
        return self.viscosity * sliding**2 * over_thickness + wedge

    @property
    def friction_power(self) -> Floats:
        """Return each point's friction on the lands and in the recesses, in W."""
        film, space = self.model.film, self.model.film.space
        steps = np.average(film.floors.film_depth + 0 * film.z, weights=space.film_area)
        gap = (self.ratio @ self.model.mean_weights).sum(axis=1) - steps
        in_pools = film.floors.friction_power(film.bearing, gap, self.speed, self.viscosity)
        return self.land_friction_power + in_pools

    def error(self, per_displacement: Floats) -> Floats:
        """Return each point's estimated relative error, in the energy norm.

        It is the largest among the weighted pressure and its responses to the shaft's motions.
        """
        model, sketched = self.model, self.model.sketched[..., : self.size]
        responses = (each[..., :MOTIONS] for each in (self.per_velocity, per_displacement))
        fields = np.concatenate([self.amounts[..., None], *responses], axis=-1)
        residual = np.tensordot(self.conductance, sketched, 1) @ fields
        residual[..., 0] -= self.speed[:, None, None] * (self.ratio @ model.sketched_dragged)
        residual[..., 1:-MOTIONS] -= model.sketched_loads
        residual[..., -MOTIONS:] -= self._inflow_by_modes(sketched, model.sketched_dragged, MOTIONS)
        # A film thinner than the typical one turns the same residual into a larger error.
        squares = (residual**2).sum(axis=2) / self.conductance.min(axis=-1, keepdims=True)
        energy = (fields * (self._matrix @ fields)).sum(axis=2)
        # These begin the columns of the pressure, and of each pair of displacements or of tilts.
        kinds = [0, *range(1, fields.shape[-1], 2)]
        squares, energy = (
            np.add.reduceat(each.sum(axis=1), kinds, 1) for each in (squares, energy)
        )
        squares[:, 0] *= PRESSURE_WEIGHT**2
        return np.sqrt(squares / np.abs(energy)).max(axis=1)

    def _condense(self, inflow: Floats) -> tuple[Floats, Floats]:
        """Return the lands' amounts and the flow into each recess, with the recesses at zero."""
        in_recesses, on_lands = np.split(inflow, [self.model.sectors.recesses], axis=-2)
        return self._inverse @ on_lands, in_recesses + self._per_recess.mT @ on_lands

    def _expand(self, on_lands: Floats, in_recesses: Floats) -> Floats:
        return np.concatenate([in_recesses, on_lands + self._per_recess @ in_recesses], axis=-2)
