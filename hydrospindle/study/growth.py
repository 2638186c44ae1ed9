"""The `thermal_growth` section says how warm the parts around the film are."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, WithJsonSchema

from hydrospindle.model.growth import Growth, WarmPart
from hydrospindle.model.oil import ZERO_CELSIUS, Oil
from hydrospindle.study import units
from hydrospindle.study.section import Section

PARTS = ("journal", "bore", "housing")
_STEEL_EXPANSION = 11.5e-6


def _temperature_or_film(given: object) -> float | str:
    return "film" if str(given).strip().lower() == "film" else units.temperature(given)


_PartTemperature = Annotated[
    float | Literal["film"],
    BeforeValidator(_temperature_or_film),
    WithJsonSchema({"type": "string", "examples": ["35 degC", "film"]}),
]
_Expansion = Annotated[float, units.EXPANSION.between("0 um/m/K", "300 um/m/K")]


class GrowthSection(Section):
    """The temperatures of the parts around the film. `film` takes it from the heat balance."""

    reference: units.Temperature = ZERO_CELSIUS + 20
    """The temperature at which the clearance was measured and adjusted; 20 degC if left out."""
    journal: _PartTemperature | None = None
    """The journal's temperature; the reference if left out."""
    bore: _PartTemperature | None = None
    """The temperature of the sleeve or of a fixed bore; the reference if left out."""
    housing: _PartTemperature | None = None
    """The temperature of a sleeve's seat; that of the bore if left out."""
    journal_expansion: _Expansion = _STEEL_EXPANSION
    """The journal's coefficient of thermal expansion; that of steel if left out."""
    bore_expansion: _Expansion = _STEEL_EXPANSION
    """The bore's coefficient of thermal expansion; that of steel if left out."""
    housing_expansion: _Expansion | None = None
    """The housing's coefficient of thermal expansion; that of the bore if left out."""

    def parts(self) -> tuple[WarmPart, WarmPart, WarmPart]:
        """Return the expansion coefficient and temperature of the journal, bore and housing."""

        def part(expansion: float, given: float | Literal["film"] | None) -> WarmPart:
            return WarmPart(expansion, None if given == "film" else given or self.reference)

        of_housing = self.housing_expansion
        return (
            part(self.journal_expansion, self.journal),
            part(self.bore_expansion, self.bore),
            part(
                self.bore_expansion if of_housing is None else of_housing, self.housing or self.bore
            ),
        )

    def growth(self, oil: Oil) -> Growth:
        """Return the thermal growth, as the gap function takes it."""
        follows = oil.heating and any(getattr(self, part) == "film" for part in PARTS)
        supplied = oil.heating.supply_temperature if oil.heating and follows else self.reference
        return Growth(self.reference, supplied, *self.parts())
