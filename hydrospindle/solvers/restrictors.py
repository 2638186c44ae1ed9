"""The flow balance of the recesses, for any kind of restrictor.

The last axis of an array runs over the recesses. Any axes before it are separate bearings or
points. Pressures are in Pa, and flows in m³/s.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.supply import Capillary, RatioSizing, Supply
from hydrospindle.solvers.work import SMALL_STEP, spend

_ITERATIONS = 2000
_TOLERANCE = 1e-11
# Newton's method gets this many steps to find the balance near the expected pressures.
_STEPS_NEAR_EXPECTED = 20
# The film thickness that a restrictor senses is fitted to this many points around its place.
_FITTED_POINTS = 60


@dataclass(frozen=True)
class Restrictors:
    """The sized restrictors of one bearing find the pressures in its recesses.

    Attributes:
        supply: This gives the pump's pressure and the kind of restrictor.
        nominal: This is the coefficient that `Supply.size` gives, on an axis of length one.
        factors: These multiply the nominal coefficient for each recess.
        expected: Restrictors that can snap take the balance nearest to these recess pressures.
        sensor: This matrix takes a film's thickness at its points to that which each restrictor
            senses. It is None if their flow does not depend on the film thickness.
        sensed: Each restrictor senses this film thickness, in m, once `in_gap` has set it.
    """

    supply: Supply
    nominal: Floats
    factors: Floats
    expected: Floats | None = None
    sensor: Floats | None = None
    sensed: Floats | None = None

    @classmethod
    def sized(cls, supply: Supply, count: int, unit_outflow: float, gap: Floats) -> Self:
        """Return the restrictors of a supply, with their coefficient worked out.

        Args:
            supply: This gives the pump and the wanted size.
            count: The bearing has this many recesses.
            unit_outflow: This is one recess's outflow per pressure and per gap cubed, in 1/(Pa s),
                with all of them at one pressure around a centred journal at rest.
            gap: Restrictors that are retuned are sized for this running clearance, in m.
        """
        factors = np.array(supply.factors(count))
        size, ones = supply.size, np.ones((*np.shape(gap), 1))
        if not isinstance(size, RatioSizing):
            return cls(supply, size * ones, factors)
        ratio, gap = size.pressure_ratio * ones, np.asarray(size.gap or np.asarray(gap)[..., None])
        pressure, restrictor = ratio * supply.pressure, supply.restrictor
        passed = restrictor.unit_flow(supply.pressure - pressure, ratio) * restrictor.gap_factor(
            gap
        )
        return cls(supply, unit_outflow * pressure * gap**3 / passed, factors)

    def placed(self, bearing: Bearing, phi: Floats, z: Floats) -> Self:
        """Return the restrictors with a sensor for a journal's film, if their kind needs one.

        The film's points lie at `phi`, in rad, and `z`, in m. The sensor is a local fit, which is
        exact for any rigid motion of the journal in a round bore.
        """
        senses_at, count = self.supply.restrictor.senses_at, len(self.factors)
        if senses_at is None:
            return self
        sensor = np.zeros((count, len(phi)))
        z = z / bearing.layout.radius
        for recess, weights in enumerate(sensor):
            turn = np.exp(
                1j * (phi - bearing.first_pad_at - senses_at - 2 * np.pi * recess / count)
            )
            nearest = np.argsort(np.hypot(np.angle(turn), z))[:_FITTED_POINTS]
            around = np.array([np.ones_like(phi), turn.imag, 1 - turn.real])[:, nearest]
            weights[nearest] = np.linalg.pinv(np.vstack([around, around * z[nearest]]).T)[0]
        return replace(self, sensor=sensor)

    def in_gap(self, gap: Floats) -> Self:
        """Return the restrictors as they act in a film of this thickness at its points, in m."""
        return self if self.sensor is None else replace(self, sensed=self.sensor @ gap)

    def inflow_by_modes(self, gap: Floats, flow: Floats, modes: Floats) -> Floats | float:
        """Return the extra flow through each restrictor, at fixed pressure, per unit of each mode.

        Each row of `modes` says how a mode closes the gap at the film's points.
        """
        if self.sensor is None:
            return 0.0
        sensed, factor = self.sensor @ gap, self.supply.restrictor.gap_factor
        slope = (factor(1.00001 * sensed) - factor(0.99999 * sensed)) / (2e-5 * sensed)
        return -(flow * slope / factor(sensed))[:, None] * (self.sensor @ modes.T)

    def expecting(self, pressure: Floats) -> Self:
        """Return the same restrictors, which now seek their balance near these recess pressures."""
        return replace(self, expected=pressure) if self.supply.restrictor.can_snap else self

    def held_open(self, pressure: Floats) -> "Restrictors":
        """Return capillaries that are as open as these restrictors are at these pressures."""
        opening = self.supply.restrictor.opening_factor(pressure / self.supply.pressure)
        supply = replace(self.supply, restrictor=Capillary())
        if self.sensor is not None:
            raise NotImplementedError("a restrictor that senses the gap cannot be held open")
        return Restrictors(supply, self.nominal, self.factors * opening)

    @cached_property
    def _coefficient(self) -> Floats:
        """Return the nominal coefficient in the present gap."""
        if self.supply.restrictor.senses_at is None:
            return self.nominal
        if self.sensed is None:
            raise NotImplementedError("this model does not give the restrictors their gap")
        return self.nominal * self.supply.restrictor.gap_factor(self.sensed)

    def flow(self, pressure: Floats, ripple: float = 0.0) -> Floats:
        """Return the flow into recesses at these pressures, with the supply higher by `ripple`."""
        supplied = self.supply.pressure
        drop, ratio = supplied * (1 + ripple) - pressure, pressure / supplied
        return self._coefficient * self.factors * self.supply.restrictor.unit_flow(drop, ratio)

    def _law(
        self, pressure: Floats, flow: Floats, empty: Flags | bool
    ) -> tuple[Floats, Floats, Floats]:
        """Return the residual of the restrictors' law, in Pa, and its slopes by pressure and flow.

        An empty recess has its pressure fixed, and a closed one its flow.
        """
        restrictor, supplied = self.supply.restrictor, self.supply.pressure
        closed, ones = self.factors == 0, np.ones_like(flow)
        coefficient = self._coefficient * np.where(closed, 1, self.factors)
        residual, by_pressure, by_flow = restrictor.law(pressure, flow / coefficient, supplied)
        fixed = closed | empty
        if not fixed.any():
            return residual, by_pressure * ones, by_flow * ones / coefficient
        scale = supplied / (self._coefficient * restrictor.unit_flow(supplied * ones, 0 * ones))
        return (
            np.where(fixed, scale * (flow - self.flow(pressure)), residual),
            np.where(fixed, 0.0, by_pressure * ones),
            np.where(fixed, scale, by_flow / coefficient),
        )

    def balance(
        self, outflow: Floats, dragged_out: Floats, floor: float = 0.0, empty: Flags | bool = False
    ) -> Floats:
        """Return the unknowns y at which the restrictors pass outflow @ y + dragged_out.

        A recess's pressure is floor + y, or floor alone if it is empty. Where no balance is
        found, y is NaN.
        """
        top, full = self.supply.pressure, np.logical_not(empty)
        unknowns = np.full(dragged_out.shape, top / 2) * full
        restrictor = self.supply.restrictor
        direct_steps = 0
        if self.expected is not None:
            unknowns, direct_steps = (self.expected - floor) * full, _STEPS_NEAR_EXPECTED
        for count in range(_ITERATIONS):
            spend(SMALL_STEP)
            flow = np.matvec(outflow, unknowns) + dragged_out
            residual, by_pressure, by_flow = self._law(floor + unknowns * full, flow, empty)
            size = np.maximum(top, np.abs(unknowns * full).max(axis=-1, keepdims=True))
            unsettled = (np.abs(residual) > _TOLERANCE * size * (1 + np.abs(by_pressure))).any(-1)
            if not unsettled.any():
                return unknowns
            if restrictor.can_snap and count >= direct_steps:
                # Such a flow can rise faster than the lands', which would mislead Newton's
                # method. Without that slope the iteration creeps, but toward a stable answer.
                far = (np.abs(residual) > 1e-3 * size).any(-1, keepdims=True) | (
                    count > 100 and count % 100 < 90
                )
                by_pressure = np.where(far, np.maximum(by_pressure, 0), by_pressure)
            step = solve_small(_jacobian(outflow, by_pressure, by_flow), residual[..., None])[
                ..., 0
            ]
            if restrictor.can_snap:
                step = np.clip(step, -0.3 * size, 0.3 * size)
            unknowns = unknowns - step
            if restrictor.is_linear:
                return unknowns
        return np.where(unsettled[..., None], np.nan, unknowns)

    def respond(
        self,
        outflow: Floats,
        pressure: Floats,
        flow: Floats,
        inflow: Floats,
        empty: Flags | bool = False,
    ) -> Floats:
        """Return the change of the unknowns that each column of small extra inflows causes."""
        _, by_pressure, by_flow = self._law(pressure, flow, empty)
        return solve_small(_jacobian(outflow, by_pressure, by_flow), by_flow[..., None] * inflow)


def _jacobian(outflow: Floats, by_pressure: Floats, by_flow: Floats) -> Floats:
    """Return the slope of the laws by the recesses' unknowns."""
    return by_flow[..., None] * outflow + by_pressure[..., None] * np.eye(outflow.shape[-1])


def solve_small(matrix: Floats, right: Floats) -> Floats:
    """Solve small dense systems; if one is singular, the answer is NaN."""
    try:
        return np.linalg.solve(matrix, right)
    except np.linalg.LinAlgError:
        return right * np.nan
