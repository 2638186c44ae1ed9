"""The laws of the restrictors, and the flow balance of the recesses.

Arrays end in an axis over the recesses. Any axes before it are separate bearings or points.
"""

from dataclasses import dataclass, replace

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.supply import RatioSizing, Supply
from hydrospindle.solvers.work import SMALL_STEP, spend

_ITERATIONS = 2000
_TOLERANCE = 1e-11
# A membrane that suction pulls toward its sill keeps this much of its gap.
_LEAST_OPENING = 0.2
# Newton's method gets this many steps to find the balance near the expected pressures.
_STEPS_NEAR_EXPECTED = 20


@dataclass(frozen=True)
class Restrictors:
    """What feeds the recesses.

    Attributes:
        nominal: The coefficient of `Supply.size`, on an axis of length one.
        factors: What multiplies it for each recess.
        expected: Membranes can balance at several sets of recess pressures in one gap. The set
            near these pressures is then taken.
    """

    supply: Supply
    nominal: Floats
    factors: Floats
    expected: Floats | None = None

    @classmethod
    def sized(cls, supply: Supply, count: int, unit_outflow: float, gap: Floats) -> "Restrictors":
        """Size the restrictors.

        Args:
            supply: The pump and the wanted size.
            count: The number of recesses.
            unit_outflow: One recess's outflow per pressure and per gap cubed, with all of them
                at one pressure around a centred journal at rest.
            gap: The running clearance, for restrictors that are retuned to it.
        """
        factors = np.array(supply.factors(count))
        size, ones = supply.size, np.ones((*np.shape(gap), 1))
        if not isinstance(size, RatioSizing):
            return cls(supply, size * ones, factors)
        pressure = size.pressure_ratio * supply.pressure * ones
        flow = unit_outflow * pressure * (size.gap or np.asarray(gap)[..., None]) ** 3
        return cls(supply, flow / _unit_flow(supply, pressure), factors)

    def expecting(self, pressure: Floats) -> "Restrictors":
        """Return the same restrictors, which now seek their balance near these recess pressures."""
        return replace(self, expected=pressure) if self.supply.restrictor == "membrane" else self

    def held_open(self, pressure: Floats) -> "Restrictors":
        """Return the capillaries that membranes are, if held as open as at these pressures."""
        supply = replace(self.supply, restrictor="capillary")
        return Restrictors(
            supply, self.nominal, self.factors * _opening(self.supply, pressure) ** 3
        )

    def flow(self, pressure: Floats, ripple: float = 0.0) -> Floats:
        """The flow into recesses at these pressures, below the supply's plus this share of it."""
        return self.nominal * self.factors * _unit_flow(self.supply, pressure, ripple)

    def law(
        self, pressure: Floats, flow: Floats, empty: Flags | bool = False
    ) -> tuple[Floats, Floats, Floats]:
        """How far pressures and flows are from the law, in Pa, and the slopes by each.

        The implicit form stays smooth where flow as a function of pressure does not: at an
        orifice with no pressure drop, and at a relief valve. An empty recess has its pressure
        fixed, and a closed one its flow.
        """
        supply, closed = self.supply, self.factors == 0
        coefficient = self.nominal * np.where(closed, 1, self.factors)
        excess, passed, ones = pressure - supply.pressure, flow / coefficient, np.ones_like(flow)
        if supply.restrictor == "capillary":
            law = excess + passed, ones, ones / coefficient
        elif supply.restrictor == "orifice":
            law = excess + passed * np.abs(passed), ones, 2 * np.abs(passed) / coefficient
        elif supply.restrictor == "membrane":
            opening = _opening(supply, pressure)
            opens = 3 * supply.gain / supply.pressure * opening**2 * (opening > _LEAST_OPENING)
            law = excess * opening**3 + passed, opening**3 + excess * opens, ones / coefficient
        else:
            surplus = supply.pressure * (passed - 1)
            relieving = excess > surplus
            by_flow = supply.pressure / coefficient * ~relieving
            law = np.maximum(excess, surplus), ones * relieving, by_flow
        fixed = closed | empty
        if not fixed.any():
            return law
        scale = supply.pressure / (self.nominal * _unit_flow(supply, 0 * ones))
        return (
            np.where(fixed, scale * (flow - self.flow(pressure)), law[0]),
            np.where(fixed, 0.0, law[1]),
            np.where(fixed, scale, law[2]),
        )

    def balance(
        self, outflow: Floats, dragged_out: Floats, floor: float = 0.0, empty: Flags | bool = False
    ) -> Floats:
        """The unknowns y at which the restrictors pass outflow @ y + dragged_out.

        A recess's pressure is floor + y, or floor alone if it is empty. Where no balance is
        found, y is NaN.
        """
        top, full = self.supply.pressure, np.logical_not(empty)
        unknowns = np.full(dragged_out.shape, top / 2) * full
        direct_steps = 0
        if self.expected is not None:
            unknowns, direct_steps = (self.expected - floor) * full, _STEPS_NEAR_EXPECTED
        for count in range(_ITERATIONS):
            spend(SMALL_STEP)
            flow = np.matvec(outflow, unknowns) + dragged_out
            residual, by_pressure, by_flow = self.law(floor + unknowns * full, flow, empty)
            size = np.maximum(top, np.abs(unknowns * full).max(axis=-1, keepdims=True))
            unsettled = (np.abs(residual) > _TOLERANCE * size * (1 + np.abs(by_pressure))).any(-1)
            if not unsettled.any():
                return unknowns
            if self.supply.restrictor == "membrane" and count >= direct_steps:
                # A membrane's flow can rise faster than the lands', which would mislead Newton's
                # method. Without that slope the iteration creeps, but toward a stable answer.
                far = (np.abs(residual) > 1e-3 * size).any(-1, keepdims=True) | (
                    count > 100 and count % 100 < 90
                )
                by_pressure = np.where(far, np.maximum(by_pressure, 0), by_pressure)
            step = solve_small(jacobian(outflow, by_pressure, by_flow), residual[..., None])[..., 0]
            if self.supply.restrictor == "membrane":
                step = np.clip(step, -0.3 * size, 0.3 * size)
            unknowns = unknowns - step
            if self.supply.restrictor == "capillary":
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
        """The change of the unknowns that each column of small extra inflows brings about."""
        _, by_pressure, by_flow = self.law(pressure, flow, empty)
        return solve_small(jacobian(outflow, by_pressure, by_flow), by_flow[..., None] * inflow)


def jacobian(outflow: Floats, by_pressure: Floats, by_flow: Floats) -> Floats:
    """The slope of the laws by the recesses' unknowns."""
    return by_flow[..., None] * outflow + by_pressure[..., None] * np.eye(outflow.shape[-1])


def solve_small(matrix: Floats, right: Floats) -> Floats:
    """Solve small dense systems; if one is singular, the answer is NaN."""
    try:
        return np.linalg.solve(matrix, right)
    except np.linalg.LinAlgError:
        return right * np.nan


def _opening(supply: Supply, pressure: Floats) -> Floats:
    return np.maximum(1 + supply.gain * pressure / supply.pressure, _LEAST_OPENING)


def _unit_flow(supply: Supply, pressure: Floats, ripple: float = 0.0) -> Floats:
    drop = supply.pressure * (1 + ripple) - pressure
    if supply.restrictor == "capillary":
        return drop
    if supply.restrictor == "orifice":
        return np.sign(drop) * np.sqrt(np.abs(drop))
    if supply.restrictor == "constant_flow":
        return np.ones_like(drop)
    return drop * _opening(supply, pressure) ** 3
