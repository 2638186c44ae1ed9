"""The `thermal_growth` section."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, WithJsonSchema

from hydrospindle.model.growth import Growth, WarmPart
from hydrospindle.model.oil import ZERO_CELSIUS, Oil
from hydrospindle.study import units
from hydrospindle.study.section import Section
from hydrospindle.study.units import between

PARTS = ("journal", "bore", "housing")
_STEEL = 11.5e-6


def _temperature_or_film(given: object) -> float | str:
    return "film" if str(given).strip().lower() == "film" else units.temperature(given)


_Warmth = Annotated[
    float | Literal["film"],
    BeforeValidator(_temperature_or_film),
    WithJsonSchema({"type": "string", "examples": ["35 degC", "film"]}),
]
_Expansion = Annotated[units.Expansion, between("0 um/m/K", "300 um/m/K", units.EXPANSION)]


class GrowthSection(Section):
    """The temperatures of the parts around the film. `film` is that of the heat balance."""

    reference: units.Temperature = ZERO_CELSIUS + 20
    """At which the clearance was measured and adjusted; 20 degC if left out."""
    journal: _Warmth | None = None
    """The reference if left out."""
    bore: _Warmth | None = None
    """That of the sleeve, or of a fixed bore; the reference if left out."""
    housing: _Warmth | None = None
    """That of a sleeve's seat; the bore's if left out."""
    journal_expansion: _Expansion = _STEEL
    bore_expansion: _Expansion = _STEEL
    housing_expansion: _Expansion | None = None
    """The bore's if left out."""

    def parts(self) -> tuple[WarmPart, WarmPart, WarmPart]:
        """Journal, bore and housing."""

        def part(expansion: float, given: float | Literal["film"] | None) -> WarmPart:
            return WarmPart(expansion, None if given == "film" else given or self.reference)

        of_housing = (
            self.bore_expansion if self.housing_expansion is None else self.housing_expansion
        )
        return (
            part(self.journal_expansion, self.journal),
            part(self.bore_expansion, self.bore),
            part(of_housing, self.housing or self.bore),
        )

    def growth(self, oil: Oil) -> Growth:
        """The same for the gap function."""
        follows = oil.heating and any(getattr(self, part) == "film" for part in PARTS)
        supplied = oil.heating.supply_temperature if oil.heating and follows else self.reference
        return Growth(self.reference, supplied, *self.parts())
