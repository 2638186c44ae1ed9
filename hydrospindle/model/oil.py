"""The lubricant, and how its viscosity follows its temperature. Temperatures are in kelvin."""

import math
from dataclasses import dataclass
from typing import Any, Literal

ZERO_CELSIUS = 273.15
_CENTISTOKES = 1e-6

type ViscosityPoint = tuple[float, float]


@dataclass(frozen=True)
class Heating:
    """What a heat balance needs.

    Attributes:
        law: Water, or two points (temperature, kinematic viscosity) of an oil.
    """

    supply_temperature: float
    law: Literal["water"] | tuple[ViscosityPoint, ViscosityPoint]

    def viscosity(self, rise: float, density: float) -> float:
        """The dynamic viscosity, so much above the supply's temperature."""
        temperature = self.supply_temperature + rise
        if self.law == "water":
            return water_viscosity(temperature)
        return density * oil_viscosity(self.law, temperature)

    @property
    def hottest(self) -> float:
        """The film temperature beyond which a point counts as overheated."""
        return ZERO_CELSIUS + (100 if self.law == "water" else 150)


@dataclass(frozen=True)
class Oil:
    """A Newtonian liquid.

    Attributes:
        viscosity: Dynamic, as supplied.
        bulk_modulus: None if it is incompressible.
        heating: None if the film stays at the supply's temperature.
    """

    viscosity: float
    density: float
    specific_heat: float = 1900.0
    bulk_modulus: float | None = None
    heating: Heating | None = None

    def temperature_rise(self, power: Any, flow: Any) -> Any:  # noqa: ANN401
        """How much hotter the oil leaves, if it carries all this power away; floats or arrays."""
        return power / (self.density * self.specific_heat * (abs(flow) + 1e-30))

    def viscosity_after(self, rise: float) -> float:
        """The dynamic viscosity in a film so much warmer than the supply."""
        if self.heating is None or not rise:
            return self.viscosity
        return self.heating.viscosity(rise, self.density)


def water_viscosity(temperature: float) -> float:
    """Dynamic viscosity, by the usual Vogel fit."""
    return 2.414e-5 * 10 ** (247.8 / (temperature - 140))


def oil_viscosity(points: tuple[ViscosityPoint, ViscosityPoint], temperature: float) -> float:
    """Kinematic viscosity by ASTM D341: log log Z is linear in log T."""
    (first, first_value), (second, second_value) = points
    share = math.log(temperature / first) / math.log(second / first)
    line = (1 - share) * _log_log_z(first_value) + share * _log_log_z(second_value)
    z = math.exp(math.exp(min(line, 4.0)))
    value = z - 0.7
    for _ in range(60 if value < 5 else 0):
        value = z - 0.7 - _thin_oil_term(value)
    return value * _CENTISTOKES


def _thin_oil_term(centistokes: float) -> float:
    return math.exp(-1.47 - 1.84 * centistokes - 0.51 * centistokes**2)


def _log_log_z(viscosity: float) -> float:
    centistokes = viscosity / _CENTISTOKES
    return math.log(math.log(centistokes + 0.7 + _thin_oil_term(centistokes)))
