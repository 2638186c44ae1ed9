"""The `lubricant` and `supply` sections."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.supply import Oil, RatioSizing, RestrictorKind, Supply
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import ANY_SPELLING, Section
from hydrospindle.study.units import between, tidy

SHARP_ORIFICE = 0.6
_WAYS_TO_SIZE = {
    "capillary": (("pressure_ratio",), ("resistance",), ("diameter", "length")),
    "orifice": (("pressure_ratio",), ("diameter",)),
    "constant_flow": (("pressure_ratio",), ("flow",)),
}
_Bore = Annotated[units.Length, between("10 um", "10 m", units.LENGTH)]


class LubricantSection(Section):
    """The liquid, at its working temperature."""

    viscosity: units.Viscosity
    """Dynamic (mPa*s) or kinematic (cSt)."""
    density: Annotated[units.Density, between("300 kg/m^3", "20000 kg/m^3", units.DENSITY)]

    @model_validator(mode="after")
    def _is_a_liquid(self) -> Self:
        if not 5e-5 <= self.oil.viscosity <= 50:
            cause = "must be between 0.05 mPa*s and 50 Pa*s; check the value and its unit"
            raise BadKeyError("viscosity", cause)
        return self

    @property
    def oil(self) -> Oil:
        """The oil, with its dynamic viscosity."""
        value, unit = self.viscosity
        return Oil(value if unit == "Pa*s" else tidy(value * self.density), self.density)


class SupplySection(Section):
    """The pump, and the restrictor in front of each recess. Give its size in one way."""

    pressure: Annotated[units.Pressure, between("1 kPa", "200 MPa", units.PRESSURE)]
    """The supply pressure, gauge. With constant flow it is the relief pressure."""
    restrictor: Annotated[RestrictorKind, ANY_SPELLING]
    pressure_ratio: Annotated[float, Field(gt=0, lt=1)] | None = None
    """Recess over supply pressure, centred and at rest in a perfect, rigid bore."""
    sized_at_closure: units.Length | None = None
    """The closure at which pressure_ratio holds; 0 if left out."""
    resistance: (
        Annotated[units.Resistance, between("1e3 Pa*s/m^3", "1e20 Pa*s/m^3", units.RESISTANCE)]
        | None
    ) = None
    """A capillary's pressure drop per flow."""
    diameter: _Bore | None = None
    """The bore of a capillary or an orifice."""
    length: _Bore | None = None
    """A capillary's length."""
    discharge_coefficient: Annotated[float, Field(ge=0.05, le=1)] | None = None
    """An orifice's; 0.6 if left out."""
    flow: Annotated[units.Flow, between("1e-6 L/min", "1e4 L/min", units.FLOW)] | None = None
    """The constant flow to each recess."""

    @model_validator(mode="after")
    def _sized_one_way(self) -> Self:
        ways = _WAYS_TO_SIZE[self.restrictor]
        sizes = ("pressure_ratio", "resistance", "diameter", "length", "flow")
        given = tuple(key for key in sizes if key in self.model_fields_set)
        if given not in ways:
            choices = ", or ".join(" and ".join(way) for way in ways)
            found = f"found {' and '.join(given)}" if given else "none is given"
            cause = f"a {self.restrictor} restrictor is sized by {choices}; {found}"
            raise BadKeyError(given[-1] if given else "pressure_ratio", cause)
        if self.sized_at_closure is not None and self.pressure_ratio is None:
            raise BadKeyError("sized_at_closure", "only goes with pressure_ratio")
        if self.discharge_coefficient is not None and self.restrictor != "orifice":
            raise BadKeyError("discharge_coefficient", "only goes with an orifice")
        return self

    def supply(self, oil: Oil, clearance: float) -> Supply:
        """The supply, with real dimensions turned into the restrictor's coefficient."""
        return Supply(self.pressure, self.restrictor, self._size(oil, clearance))

    def _size(self, oil: Oil, clearance: float) -> RatioSizing | float:
        if self.pressure_ratio is not None:
            return RatioSizing(self.pressure_ratio, tidy(clearance - (self.sized_at_closure or 0)))
        if self.diameter is None:
            return self.resistance or self.flow or 0.0
        if self.length is not None:
            return 128 * oil.viscosity * self.length / (math.pi * self.diameter**4)
        opening = (self.discharge_coefficient or SHARP_ORIFICE) * math.pi * self.diameter**2 / 4
        return oil.density / (2 * opening**2)
