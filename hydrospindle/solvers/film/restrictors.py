"""The laws of the restrictors, and the flow balance of the recesses."""

from dataclasses import dataclass

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.supply import RatioSizing, RestrictorKind, Supply

_ITERATIONS = 100
_TOLERANCE = 1e-11


class NotConvergedError(ArithmeticError):
    """An iteration ended without an answer."""


@dataclass(frozen=True)
class Restrictor:
    """What feeds each recess. `Supply.size` says what the coefficient is."""

    kind: RestrictorKind
    supply_pressure: float
    coefficient: float

    def law(self, pressure: Floats, flow: Floats) -> tuple[Floats, Floats, Floats]:
        """How far a recess's pressure and flow are from the law, and the slopes by each.

        The implicit form stays smooth where flow as a function of pressure does not: at an
        orifice with no pressure drop, and at a relief valve.
        """
        excess, ones = pressure - self.supply_pressure, np.ones_like(pressure)
        if self.kind == "capillary":
            return excess + self.coefficient * flow, ones, self.coefficient * ones
        if self.kind == "orifice":
            slope = self.coefficient * np.abs(flow)
            return excess + slope * flow, ones, 2 * slope
        scale = self.supply_pressure / self.coefficient
        surplus = scale * (flow - self.coefficient)
        relieving = excess > surplus
        return np.maximum(excess, surplus), ones * relieving, scale * ones * ~relieving

    def balance(self, conductance: Floats, dragged_out: Floats) -> Floats:
        """The recess pressures p at which the restrictors pass conductance @ p + dragged_out."""

        def law(pressure: Floats) -> tuple[Floats, Floats, Floats]:
            return self.law(pressure, conductance @ pressure + dragged_out)

        pressure = np.full(len(dragged_out), self.supply_pressure / 2)
        for _ in range(_ITERATIONS):
            residual, by_pressure, by_flow = law(pressure)
            step = np.linalg.solve(np.diag(by_pressure) + by_flow[:, None] * conductance, residual)
            pressure = pressure - step
            if np.abs(step).max() <= _TOLERANCE * max(self.supply_pressure, np.abs(pressure).max()):
                return pressure
        raise NotConvergedError("the flow balance of the recesses")


def size_restrictor(supply: Supply, unit_conductance: float) -> Restrictor:
    """Turn a pressure ratio into a restrictor.

    Args:
        supply: The pump and the wanted size.
        unit_conductance: One recess's outflow per pressure and per gap cubed, with every recess
            at one pressure around a centred journal at rest.
    """
    if not isinstance(supply.size, RatioSizing):
        return Restrictor(supply.restrictor, supply.pressure, supply.size)
    recess_pressure = supply.size.pressure_ratio * supply.pressure
    flow = unit_conductance * supply.size.gap**3 * recess_pressure
    drop = supply.pressure - recess_pressure
    coefficient = {"capillary": drop / flow, "orifice": drop / flow**2, "constant_flow": flow}
    return Restrictor(supply.restrictor, supply.pressure, coefficient[supply.restrictor])
