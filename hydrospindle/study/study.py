"""The whole study."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from hydrospindle.model.accuracy import ACCURACIES, AccuracyName
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.control import ControlSection
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.growth import PARTS
from hydrospindle.study.lubricant import LubricantSection
from hydrospindle.study.points import MOST_POINTS, as_list
from hydrospindle.study.search import SearchSection
from hydrospindle.study.section import ANY_SPELLING, Name, Section
from hydrospindle.study.sleeve_fit import mesh_excess
from hydrospindle.study.spindle import SpindleSection
from hydrospindle.study.thrust import ThrustSection


def _format(given: object) -> int:
    if str(given) != "1":
        raise ValueError(f"is '{given}', but this version of hydrospindle reads format 1")
    return 1


class StudyDefinition(Section):
    """A hydrospindle study. Every dimensional value is a number with a unit, such as 40 um."""

    format: Annotated[Literal[1], BeforeValidator(_format)]
    extends: str | None = None
    """Another study, relative to this one, of which this one changes some keys."""
    name: Name
    """Names the results folder."""
    title: Annotated[str, Field(max_length=200)] | None = None
    """The report's heading; the name if left out."""
    accuracy: Annotated[AccuracyName, ANY_SPELLING] = "normal"
    """Sets every mesh. The report estimates the error that is left."""
    lubricant: LubricantSection = Field(default_factory=LubricantSection.model_construct)
    """Only a spindle on plain springs can do without it."""
    bearings: dict[Name, BearingSection] = Field({}, min_length=1, max_length=100)
    """Journal bearings, by name."""
    thrust_bearings: dict[Name, ThrustSection] = Field({}, min_length=1, max_length=100)
    """Thrust bearings, by name."""
    spindle: SpindleSection | None = None
    search: SearchSection | None = None
    control: ControlSection | None = None

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        names = [*self.bearings, *self.thrust_bearings]
        if not (names or self.spindle):
            raise BadKeyError("bearings", "is missing")
        if names and "lubricant" not in self.model_fields_set:
            raise BadKeyError("lubricant", "is missing")
        if self.spindle:
            self.spindle.mount(self.bearings, self.thrust_bearings)
        if self.control:
            self.control.check(self.bearings, self.spindle)
        folded = [name.casefold() for name in names]
        if twins := [name for name in names if folded.count(name.casefold()) > 1]:
            cause = f"two are named '{twins[0]}', or differ only in the case of their letters"
            raise BadKeyError("bearings", cause)
        if self.name.casefold().endswith(".html"):
            raise BadKeyError("name", "ends in .html, which is kept for the pages beside it")
        count = sum(block.count for b in self.bearings.values() for block in as_list(b.points))
        if count > MOST_POINTS:
            cause = f"have {count:,} points in all; the limit of a study is {MOST_POINTS:,}"
            raise BadKeyError("bearings", cause)
        heated = self.lubricant.heat_balance
        for name, bearing in self.bearings.items():
            for part in PARTS:
                if getattr(bearing.thermal_growth, part, 0) == "film" and not heated:
                    cause = "is the film's temperature, which needs `lubricant.heat_balance: true`"
                    raise BadKeyError(("bearings", name, "thermal_growth", part), cause)
            if (
                bearing.tolerances
                and bearing.tolerances.oil_temperature
                and not self.lubricant.warming
            ):
                cause = "needs the lubricant by grade or viscosities, which say how it thins"
                raise BadKeyError(("bearings", name, "tolerances", "oil_temperature"), cause)
            sleeve, finer = bearing.design, ACCURACIES[self.accuracy].sleeve ** 3
            if isinstance(sleeve, SleeveGeometry) and mesh_excess(sleeve)[1] * finer > 1:
                cause = f"makes the mesh of the sleeve of '{name}' too large; choose normal"
                raise BadKeyError("accuracy", cause)
        return self
