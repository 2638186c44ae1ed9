"""The `supply` section."""

import math
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import SHARP_ORIFICE, RatioSizing, RestrictorKind, Supply
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import ANY_SPELLING, Section
from hydrospindle.study.units import between, tidy

_WAYS_TO_SIZE = {
    "capillary": (("pressure_ratio",), ("resistance",), ("diameter", "length")),
    "orifice": (("pressure_ratio",), ("diameter",)),
    "constant_flow": (("pressure_ratio",), ("flow",)),
    "membrane": (("pressure_ratio",), ("resistance",), ("diameter", "sill_diameter", "gap")),
}
_ONLY_WITH = {"discharge_coefficient": "orifice", "gain": "membrane", "compliance": "membrane"}
_USUAL_GAIN = 2.0
# From this gain on, a recess can hold more than one pressure at the same gap.
_CRITICAL_GAIN = 3.0
_Bore = Annotated[units.Length, between("10 um", "10 m", units.LENGTH)]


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
    """Pressure drop per flow: a capillary's, or a membrane's with no recess pressure."""
    diameter: _Bore | None = None
    """The bore of a capillary or an orifice, or of a membrane's sill."""
    length: _Bore | None = None
    """A capillary's length."""
    discharge_coefficient: Annotated[float, Field(ge=0.05, le=1)] | None = None
    """An orifice's; 0.6 if left out."""
    flow: Annotated[units.Flow, between("1e-6 L/min", "1e4 L/min", units.FLOW)] | None = None
    """The constant flow to each recess."""
    sill_diameter: _Bore | None = None
    """The outer diameter of the sill under a membrane."""
    gap: Annotated[units.Length, between("1 um", "2 mm", units.LENGTH)] | None = None
    """Between a membrane and its sill, with no recess pressure."""
    compliance: Annotated[units.Compliance, Field(ge=0)] | None = None
    """How far a membrane lifts per recess pressure; in place of gain, with its dimensions."""
    gain: Annotated[float, Field(ge=0, lt=_CRITICAL_GAIN)] | None = None
    """A membrane's lift at supply pressure, over its gap; 2 if left out."""
    retune: bool = False
    """Size the restrictors for pressure_ratio anew at each closure."""
    flow_factors: list[Annotated[float, Field(ge=0, le=10)]] = Field([])
    """For each recess, its restrictor's flow over the nominal one; 0 is a blocked one."""
    shut_off: list[Annotated[int, Field(ge=1)]] = Field([])
    """The numbers of the recesses whose feed is closed."""
    line_volume: Annotated[units.Volume, between("0 L", "10 L", units.VOLUME)] = 0.0
    """The oil between a restrictor and its recess, which counts with a bulk_modulus."""

    @model_validator(mode="after")
    def _sized_one_way(self) -> Self:
        ways = _WAYS_TO_SIZE[self.restrictor]
        sizes = (
            "pressure_ratio",
            "resistance",
            "diameter",
            "length",
            "sill_diameter",
            "gap",
            "flow",
        )
        given = tuple(key for key in sizes if key in self.model_fields_set)
        if given not in ways:
            choices = ", or ".join(" and ".join(way) for way in ways)
            found = f"found {' and '.join(given)}" if given else "none is given"
            cause = f"`restrictor: {self.restrictor}` is sized by {choices}; {found}"
            raise BadKeyError(given[-1] if given else "pressure_ratio", cause)
        for key in ("sized_at_closure", "retune"):
            if key in self.model_fields_set and self.pressure_ratio is None:
                raise BadKeyError(key, "only goes with pressure_ratio")
        if self.retune and self.sized_at_closure is not None:
            raise BadKeyError("retune", "sizes them at every closure; remove sized_at_closure")
        for key, kind in _ONLY_WITH.items():
            if key in self.model_fields_set and self.restrictor != kind:
                raise BadKeyError(key, f"only goes with `restrictor: {kind}`")
        self._check_membrane()
        return self

    def _check_membrane(self) -> None:
        if self.sill_diameter is not None and self.sill_diameter <= (self.diameter or 0):
            raise BadKeyError("sill_diameter", "must be larger than diameter, the sill's bore")
        if self.compliance is not None and (self.gap is None or self.gain is not None):
            raise BadKeyError("compliance", "goes with a membrane's gap, and in place of gain")
        if self.membrane_gain >= _CRITICAL_GAIN:
            raise BadKeyError(
                "compliance",
                f"lifts the membrane by {self.membrane_gain:.3g} gaps at supply pressure; from"
                f" {_CRITICAL_GAIN:g} on, the recess pressure can jump between two values",
            )

    def check_recesses(self, count: int) -> None:
        """Raise BadKeyError, with a key of the bearing, unless the feeds suit so many recesses."""
        if self.flow_factors and len(self.flow_factors) != count:
            cause = f"has {len(self.flow_factors)} values for {count} recesses"
            raise BadKeyError("supply.flow_factors", cause)
        if max(self.shut_off, default=0) > count:
            cause = f"names recess {max(self.shut_off)}, but there are only {count}"
            raise BadKeyError("supply.shut_off", cause)
        if not any(self._factors(count)):
            key = "supply.shut_off" if self.shut_off else "supply.flow_factors"
            raise BadKeyError(key, "leaves no recess fed")

    def supply(self, oil: Oil, clearance: float, count: int) -> Supply:
        """The supply of so many recesses, with dimensions turned into a coefficient."""
        factors = self._factors(count)
        return Supply(
            self.pressure,
            self.restrictor,
            self._size(oil, clearance),
            self.membrane_gain,
            factors if set(factors) != {1} else (),
            self.line_volume,
            self.diameter,
            self.discharge_coefficient or SHARP_ORIFICE,
            self.sill_diameter,
        )

    def _factors(self, count: int) -> tuple[float, ...]:
        factors = enumerate(self.flow_factors or [1.0] * count, 1)
        return tuple(0.0 if number in self.shut_off else factor for number, factor in factors)

    @property
    def membrane_gain(self) -> float:
        """The gain, however it was given; zero for other restrictors."""
        if self.restrictor != "membrane":
            return 0.0
        if self.compliance is not None and self.gap is not None:
            return tidy(self.compliance * self.pressure / self.gap)
        return _USUAL_GAIN if self.gain is None else self.gain

    def _size(self, oil: Oil, clearance: float) -> RatioSizing | float:
        if self.pressure_ratio is not None:
            gap = None if self.retune else tidy(clearance - (self.sized_at_closure or 0))
            return RatioSizing(self.pressure_ratio, gap)
        if self.diameter is None:
            return 1 / self.resistance if self.resistance else self.flow or 0.0
        if self.length is not None:
            return math.pi * self.diameter**4 / (128 * oil.viscosity * self.length)
        if self.gap is not None and self.sill_diameter is not None:
            sill = math.log(self.sill_diameter / self.diameter)
            return math.pi * self.gap**3 / (6 * oil.viscosity * sill)
        opening = (self.discharge_coefficient or SHARP_ORIFICE) * math.pi * self.diameter**2 / 4
        return opening * math.sqrt(2 / oil.density)
