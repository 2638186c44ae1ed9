"""The supply of oil to the recesses: the pump, and a class for each kind of restrictor.

A restrictor passes the flow `coefficient * gap_factor(gap) * unit_flow(drop, ratio)`. Its class
holds all that is particular to its kind. Pressures are gauge, and all values are in SI units.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Literal, Self, get_args

import numpy as np

from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.oil import Oil
from hydrospindle.model.status import Warn

# A law's residual in Pa, its slope by the recess pressure, and its slope by the flow.
type Law = tuple[Floats, Floats | float, Floats | float]
# Values by the name of their study key, or of their column in restrictors.csv.
type Sizes = Mapping[Any, Any]
# Writes the range of a column of restrictors.csv, given a unit and the factor from SI to it.
type SpanWriter = Callable[[str, str, float], str]

# Flow in a tube or a slit is laminar up to this Reynolds number.
LAMINAR_IN_A_TUBE = 2000.0
# Inertia is left out of the model while it takes less than this fraction of a pressure drop.
NEGLIGIBLE_INERTIA = 0.1
# Dirt blocks a finer bore, in m.
FINEST_BORE = 0.3e-3


class Restrictor(ABC):
    """A kind of restrictor is a frozen dataclass of this base, with fields named as study keys.

    Attributes:
        kind: This is the kind's name in a study. As a field, it tells the kinds apart in JSON.
        is_viscous: If true, the coefficient is inversely proportional to the supply's viscosity.
        is_linear: If true, one step of Newton's method finds the recess pressures.
        can_snap: If true, one gap can have several sets of recess pressures that balance.
        senses_at: The flow depends on the film thickness on the mid-plane at this angle from the
            recess's centre, in rad. In a thrust bearing, 0 is its own pad and pi is the other.
            None means that the flow does not depend on the film thickness.
    """

    kind: str
    is_viscous: ClassVar[bool] = False
    is_linear: ClassVar[bool] = False
    can_snap: ClassVar[bool] = False
    senses_at: ClassVar[float | None] = None

    @abstractmethod
    def unit_flow(self, drop: Floats, ratio: Floats) -> Floats:
        """Return the flow per coefficient at a drop in Pa and a recess-to-supply pressure ratio."""

    @abstractmethod
    def law(self, pressure: Floats, unit_flow: Floats, supply_pressure: float) -> Law:
        """Return how far a recess pressure and a flow per coefficient are from the law, and slopes.

        The residual is in Pa. This implicit form stays smooth where `unit_flow` does not: at an
        orifice with no pressure drop, and at a relief valve.
        """

    @abstractmethod
    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the coefficient that follows from the sizes which a study gives, in SI units."""

    @abstractmethod
    def dimensions(self, coefficient: float, nominal: float, pressure: float, oil: Oil) -> Sizes:
        """Return the columns of restrictors.csv for a restrictor with this coefficient.

        `nominal` is the coefficient before the flow factors, and `pressure` the supply's, in Pa.
        """

    @staticmethod
    @abstractmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the report's text on what to make. Its main sentence closes with `ending`."""

    def gap_factor(self, gap: Floats) -> Floats:
        """Return the factor on the coefficient at the film thickness, in m, at `senses_at`."""
        return np.ones_like(gap)

    def opening_factor(self, ratio: Floats) -> Floats:
        """Return the conductance per coefficient of a kind that can snap, at a pressure ratio."""
        raise NotImplementedError

    def at_scaled_supply(self, factor: float) -> Self:
        """Return the same piece of hardware under a supply pressure that is `factor` times this."""
        return self

    def warnings(self, supply: "Supply", oil: Oil, drop: Floats, flow: Floats) -> dict[Warn, Flags]:
        """Flag the points where the law fails, from rows of drops in Pa and total flows in m³/s."""
        return {}

    @staticmethod
    def fault(table: Sizes) -> str | None:
        """Return why the restrictors in a restrictors.csv cannot be made, or None if they can."""
        return None

    @staticmethod
    def is_convenient(table: Sizes, margin: float) -> bool:
        """Return whether a sizing may propose these restrictors, with a safety factor on size."""
        return True


@dataclass(frozen=True)
class Capillary(Restrictor):
    """A laminar tube passes k dp. Its `diameter` is in m, or None if the study gives none."""

    diameter: float | None = None
    kind: Literal["capillary"] = "capillary"
    is_viscous = is_linear = True
    # A laminar tube loses this many dynamic heads on top of Poiseuille's pressure drop.
    _ENTRANCE_HEADS = 2.2

    def unit_flow(self, drop: Floats, ratio: Floats) -> Floats:
        """Return the pressure drop itself, in Pa."""
        return drop

    def law(self, pressure: Floats, unit_flow: Floats, supply_pressure: float) -> Law:
        """Return the residual of the linear law, in Pa, and its slopes."""
        return pressure - supply_pressure + unit_flow, 1.0, 1.0

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the conductance in m³/(s Pa), from a resistance or by Poiseuille's law."""
        if "resistance" in given:
            return float(1 / given["resistance"])
        return float(math.pi * given["diameter"] ** 4 / (128 * oil.viscosity * given["length"]))

    def dimensions(self, coefficient: float, nominal: float, pressure: float, oil: Oil) -> Sizes:
        """Return the resistance, bore and length. No tube longer than 30 m is proposed."""
        bore = self.diameter or self._finest_bore(nominal * pressure, pressure, oil)
        length = math.pi * bore**4 / (128 * oil.viscosity * coefficient)
        if length > 30 and not self.diameter:
            bore = length = math.nan
        return {"resistance": 1 / coefficient, "diameter": bore, "length": length}

    def _finest_bore(self, flow: float, drop: float, oil: Oil) -> float:
        """Return the finest bore, in m, that stays laminar and loses little at its entrance.

        It is a multiple of 0.1 mm, and at least 0.4 mm so that dirt does not block it.
        """
        fastest = math.sqrt(2 * NEGLIGIBLE_INERTIA * drop / (self._ENTRANCE_HEADS * oil.density))
        laminar = 4 * oil.density * flow / (math.pi * oil.viscosity * LAMINAR_IN_A_TUBE)
        bore = max(0.4e-3, math.sqrt(4 * flow / (math.pi * fastest)), laminar)
        return math.ceil(bore / 0.1e-3 - 1e-9) * 0.1e-3

    def warnings(self, supply: "Supply", oil: Oil, drop: Floats, flow: Floats) -> dict[Warn, Flags]:
        """Flag the points where a tube of given bore is turbulent or loses much at its entrance."""
        if not self.diameter or isinstance(supply.size, RatioSizing):
            return {}
        drop = drop.max(axis=1)
        velocity = supply.size * drop / (np.pi * self.diameter**2 / 4)
        turbulent = oil.density * velocity * self.diameter / oil.viscosity > LAMINAR_IN_A_TUBE
        entrance = self._ENTRANCE_HEADS * oil.density * velocity**2 / 2
        return {Warn.CAPILLARY_FLOW: turbulent | (entrance > NEGLIGIBLE_INERTIA * drop)}

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the tubes' resistance, bore and length in words."""
        resistance = span("resistance", "MPa per L/min", 1 / 6e10)
        if np.isnan(table["length"]).any():
            return f"No practical capillary has {resistance} and stays laminar; use an orifice."
        if table["length"].max() > 1:
            ending += " That takes a coil; an orifice would be far smaller."
        bore, length = span("diameter", "mm", 1e3), span("length", "mm", 1e3)
        return f"Capillaries of {resistance}: a bore of {bore}, {length} long{ending}"

    @staticmethod
    def fault(table: Sizes) -> str | None:
        """Return the fault if the table lacks a length, because no practical tube exists."""
        if np.isnan(table["length"]).any():
            return "A laminar capillary for this flow would be too long to make; use an orifice."
        return None

    @staticmethod
    def is_convenient(table: Sizes, margin: float) -> bool:
        """Return whether every tube, lengthened by the factor `margin`, is at most 5 m long."""
        return bool((margin * table["length"] <= 5).all())


@dataclass(frozen=True)
class Orifice(Restrictor):
    """An orifice passes k sqrt(dp). The default discharge coefficient is that of a sharp edge."""

    discharge_coefficient: float = 0.6
    kind: Literal["orifice"] = "orifice"

    def unit_flow(self, drop: Floats, ratio: Floats) -> Floats:
        """Return the signed square root of the pressure drop in Pa."""
        return np.sign(drop) * np.sqrt(np.abs(drop))

    def law(self, pressure: Floats, unit_flow: Floats, supply_pressure: float) -> Law:
        """Return the residual of the square law, in Pa, and its slopes."""
        size = np.abs(unit_flow)
        return pressure - supply_pressure + unit_flow * size, 1.0, 2 * size

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the flow in m³/s per square root of the drop in Pa, from the bore."""
        area = self.discharge_coefficient * math.pi * given["diameter"] ** 2 / 4
        return float(area * math.sqrt(2 / oil.density))

    def dimensions(self, coefficient: float, nominal: float, pressure: float, oil: Oil) -> Sizes:
        """Return the bore, and the discharge coefficient that it assumes."""
        bore = math.sqrt(coefficient / self.coefficient({"diameter": 1.0}, oil))
        return {"diameter": bore, "discharge_coefficient": self.discharge_coefficient}

    def warnings(self, supply: "Supply", oil: Oil, drop: Floats, flow: Floats) -> dict[Warn, Flags]:
        """Flag Reynolds numbers under 100, where viscosity lowers the discharge coefficient."""
        factors = np.array(supply.factors(drop.shape[1]))
        jet = np.sqrt(2 * np.maximum(drop @ factors / factors.sum(), 1.0) / oil.density)
        area = np.abs(flow) / factors.sum() / (self.discharge_coefficient * jet)
        reynolds = oil.density * jet * np.sqrt(4 * area / np.pi) / oil.viscosity
        return {Warn.ORIFICE_FLOW: reynolds < 100}

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the orifices' bore and discharge coefficient in words."""
        bore, coefficient = span("diameter", "mm", 1e3), max(table["discharge_coefficient"])
        return f"Orifices of {bore} bore, at a discharge coefficient of {coefficient:g}{ending}"

    @staticmethod
    def fault(table: Sizes) -> str | None:
        """Return the fault if a bore is so fine that dirt would block it."""
        if (bore := table["diameter"].min()) < FINEST_BORE:
            return f"An orifice of {1e3 * bore:.2g} mm would be blocked by dirt; use a capillary."
        return None

    @staticmethod
    def is_convenient(table: Sizes, margin: float) -> bool:
        """Return whether every bore exceeds the finest usable one by the factor `margin`."""
        return bool(table["diameter"].min() >= FINEST_BORE * margin)


@dataclass(frozen=True)
class ConstantFlow(Restrictor):
    """A pump or a valve passes the flow k, until a relief valve opens at the supply pressure."""

    kind: Literal["constant_flow"] = "constant_flow"

    def unit_flow(self, drop: Floats, ratio: Floats) -> Floats:
        """Return one, whatever the pressure."""
        return np.ones_like(drop)

    def law(self, pressure: Floats, unit_flow: Floats, supply_pressure: float) -> Law:
        """Return the residual of the flow, or of the pressure where the relief valve is open."""
        excess, surplus = pressure - supply_pressure, supply_pressure * (unit_flow - 1)
        relieving = (excess > surplus).astype(np.float64)
        return np.maximum(excess, surplus), relieving, supply_pressure * (1 - relieving)

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the given flow, in m³/s."""
        return float(given["flow"])

    def dimensions(self, coefficient: float, nominal: float, pressure: float, oil: Oil) -> Sizes:
        """Return the flow to set, in m³/s."""
        return {"flow": coefficient}

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the flow to each recess in words."""
        return f"Each recess gets a constant {span('flow', 'L/min', 6e4)}{ending}"


@dataclass(frozen=True)
class Membrane(Restrictor):
    """A membrane over a ring sill passes k dp (1 + gain p / supply pressure)³.

    Attributes:
        gain: This is the membrane's lift at supply pressure, divided by its gap.
        diameter: This is the bore of the sill, in m.
        sill_diameter: This is the outer diameter of the sill, in m.
    """

    gain: float = 2.0
    diameter: float = 2e-3
    sill_diameter: float = 6e-3
    kind: Literal["membrane"] = "membrane"
    is_viscous = can_snap = True
    # A membrane that suction pulls toward its sill keeps this fraction of its gap.
    _LEAST_OPENING = 0.2

    def opening_factor(self, ratio: Floats) -> Floats:
        """Return the cube of the gap over the sill, relative to that with no recess pressure."""
        return self._opening(ratio) ** 3

    def _opening(self, ratio: Floats) -> Floats:
        return np.maximum(1 + self.gain * ratio, self._LEAST_OPENING)

    def unit_flow(self, drop: Floats, ratio: Floats) -> Floats:
        """Return the pressure drop in Pa, times the opening factor."""
        return drop * self.opening_factor(ratio)

    def law(self, pressure: Floats, unit_flow: Floats, supply_pressure: float) -> Law:
        """Return the residual of the flow over the lifted sill, in Pa, and its slopes."""
        excess, opening = pressure - supply_pressure, self._opening(pressure / supply_pressure)
        slope = 3 * self.gain / supply_pressure * opening**2 * (opening > self._LEAST_OPENING)
        return excess * opening**3 + unit_flow, opening**3 + excess * slope, 1.0

    def at_scaled_supply(self, factor: float) -> Self:
        """Return the same membrane, whose gain grows in proportion to the supply pressure."""
        return replace(self, gain=self.gain * factor)

    def coefficient(self, given: Sizes, oil: Oil) -> float:
        """Return the conductance with no recess pressure, in m³/(s Pa)."""
        if "resistance" in given:
            return float(1 / given["resistance"])
        sill = math.log(self.sill_diameter / self.diameter)
        return float(math.pi * given["gap"] ** 3 / (6 * oil.viscosity * sill))

    def dimensions(self, coefficient: float, nominal: float, pressure: float, oil: Oil) -> Sizes:
        """Return the sill, its gap, and a clamped steel disc that has the right compliance."""
        gap = (coefficient / self.coefficient({"gap": 1.0}, oil)) ** (1 / 3)
        compliance = self.gain * gap / pressure
        disc = max(30e-3, 3 * self.sill_diameter)
        # The centre of a clamped disc moves by p a^4 / (64 D), with D = E t^3 / (12 (1 - nu^2)).
        rigidity = (disc / 2) ** 4 / (64 * compliance) if compliance else math.inf
        return {
            "resistance": 1 / coefficient,
            "diameter": self.diameter,
            "sill_diameter": self.sill_diameter,
            "gap": gap,
            "compliance": compliance,
            "membrane_diameter": disc,
            "membrane_thickness": (12 * (1 - 0.3**2) * rigidity / 210e9) ** (1 / 3),
        }

    @staticmethod
    def describe(table: Sizes, span: SpanWriter, ending: str) -> str:
        """Return the sill and the disc in words."""
        columns = "gap", "diameter", "sill_diameter", "membrane_diameter", "membrane_thickness"
        gap, bore, sill, disc, thickness = (span(column, "mm", 1e3) for column in columns)
        return (
            f"Membranes {gap} over a sill of {bore} bore and {sill} outside; a clamped steel disc"
            f" {disc} across and {thickness} thick has the right compliance{ending}"
        )


type AnyRestrictor = Capillary | Orifice | ConstantFlow | Membrane
RESTRICTOR_KINDS: dict[str, type[AnyRestrictor]] = {
    each.kind: each for each in get_args(AnyRestrictor.__value__)
}


@dataclass(frozen=True)
class RatioSizing:
    """Restrictors are sized so that a recess holds a fraction of the supply in a uniform gap.

    Attributes:
        pressure_ratio: This is the recess pressure divided by the supply pressure.
        gap: The ratio holds at this film thickness, in m. None retunes at each closure.
    """

    pressure_ratio: float
    gap: float | None


@dataclass(frozen=True)
class Supply:
    """A pump feeds each recess through a restrictor of its own.

    Attributes:
        pressure: This is the supply pressure, in Pa.
        restrictor: All recesses have this kind of restrictor.
        size: This is the restrictors' coefficient k, or the rule that gives it.
        flow_factors: These multiply k for each recess, and zero closes a feed. The tuple is empty
            if all are alike.
        line_volume: This much oil, in m³, lies between a restrictor and its recess.
    """

    pressure: float
    restrictor: AnyRestrictor
    size: RatioSizing | float
    flow_factors: tuple[float, ...] = ()
    line_volume: float = 0.0

    def factors(self, count: int) -> tuple[float, ...]:
        """Return the flow factor of each of `count` recesses."""
        return self.flow_factors or (1.0,) * count

    def scaled(self, factor: float) -> Self:
        """Return the supply with its pressure multiplied by a factor."""
        restrictor = self.restrictor.at_scaled_supply(factor)
        return replace(self, pressure=self.pressure * factor, restrictor=restrictor)
