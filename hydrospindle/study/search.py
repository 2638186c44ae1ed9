"""The `search` section."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, WithJsonSchema, model_validator

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import Several
from hydrospindle.study.section import ANY_SPELLING, Section

OWN_COLUMNS = (
    "design",
    "round",
    "status",
    "reason",
    "warnings",
    "feasible",
    "pareto",
    "chosen",
    "violation",
)
_MOST_DESIGNS = 100_000


def _heading(name: str) -> str:
    if not re.fullmatch(r"\w[\w .+\[\]-]{0,199}", name):
        raise ValueError("cannot head a column; use letters, digits, spaces and . _ + -")
    return name


def _quantity(text: str) -> str:
    units.any_quantity(text)
    return text.strip()


_Heading = Annotated[str, AfterValidator(_heading)]
_Scalar = Annotated[str, WithJsonSchema({"type": ["string", "number"]})]
_Bound = Annotated[_Scalar, AfterValidator(_quantity)]


class VariableSection(Section):
    """A value that the search varies. Its name is the study's key, unless it has `sets`."""

    start: _Bound | None = Field(None, alias="from")
    to: _Bound | None = None
    logarithmic: bool = False
    """Spread the designs evenly over the decades."""
    values: list[_Scalar] | None = Field(None, min_length=2, max_length=1000)
    """In place of bounds, the values to choose from."""
    sets: dict[str, float] | None = Field(None, min_length=1, max_length=100)
    """The keys that it sets, each to so many times its value."""

    @model_validator(mode="after")
    def _has_a_range(self) -> Self:
        if self.values is not None:
            if self.start or self.to or self.logarithmic:
                raise BadKeyError("values", "is given beside bounds; keep one of them")
            if any(factor != 1 for factor in (self.sets or {}).values()):
                raise BadKeyError("sets", "takes no factor but 1 with `values`")
            for number, value in enumerate(self.values):
                if not re.match(r"\w|[-+.]\.?\d", value):
                    raise BadKeyError(("values", number), "is neither a word nor a number")
            return self
        if self.start is None or self.to is None:
            raise BadKeyError("to" if self.start else "from", "is missing")
        (low, unit), (high, other) = map(units.any_quantity, (self.start, self.to))
        if unit != other:
            raise BadKeyError("to", f"is not of the same kind as `from`, '{self.start}'")
        if high <= low:
            raise BadKeyError("to", "must be over `from`")
        if self.logarithmic and self.bounds[0] <= 0:
            raise BadKeyError("from", "must be over zero on a logarithmic scale")
        return self

    @property
    def bounds(self) -> tuple[float, float, str]:
        """Both numbers in the unit of `from`, and its text."""
        number, unit = units.number_and_unit(self.start or "")
        zero, one, high = (
            units.any_quantity(t)[0] for t in (f"0 {unit}", f"100 {unit}", self.to or "")
        )
        return number, units.round_noise(100 * (high - zero) / (one - zero)), unit


class ResultSection(Section):
    """A result that is an objective, has limits, or is only reported."""

    of: str | None = None
    """Such as front.flow or spindle.nose_stiffness_x; its own name if left out."""
    goal: Annotated[Literal["max", "min"], ANY_SPELLING] | None = None
    at_least: _Scalar | None = None
    at_most: _Scalar | None = None


class SearchSection(Section):
    """Vary some of the study's values, and find the designs that no other beats in everything."""

    variables: dict[_Heading, VariableSection] = Field(min_length=1, max_length=50)
    results: dict[_Heading, ResultSection] = Field(min_length=1, max_length=50)
    ranking: list[Several[str]] | None = Field(None, max_length=1000)
    """The objectives, the weightiest first; or such a list for each person."""
    mass: Annotated[units.Mass, units.between("1 g", "100000 kg", units.MASS)] | None = None
    """That of the rotor on a bearing, for settling_time and stability_degree."""
    probes: int = Field(256, ge=2, le=_MOST_DESIGNS)
    generations: int = Field(4, ge=0, le=200)
    population: int = Field(64, ge=4, le=4096)
    seed: int = Field(0, ge=0, lt=2**32)
    accuracy: Annotated[AccuracyName, ANY_SPELLING] = "draft"
    """Of the search. The chosen design is solved again at the study's."""

    @property
    def objectives(self) -> list[str]:
        """The names of the results with a goal."""
        return [name for name, result in self.results.items() if result.goal]

    @property
    def rankings(self) -> list[list[str]]:
        """Each person's."""
        given = self.ranking or []
        names = [each for each in given if isinstance(each, str)]
        return [names] if names else [each for each in given if isinstance(each, list)]

    @property
    def designs(self) -> int:
        """How many are tried."""
        return self.probes + self.generations * self.population

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if not self.objectives:
            raise BadKeyError("results", "none has a `goal`; give one max or min")
        for part, others in (("variables", ()), ("results", self.variables)):
            for name in getattr(self, part):
                if name in (*OWN_COLUMNS, *others):
                    raise BadKeyError((part, name), "is the name of another column; choose another")
        if len({isinstance(each, str) for each in self.ranking or ()}) > 1:
            raise BadKeyError("ranking", "mixes names and lists; give each person a list")
        for ranking in self.rankings:
            if sorted(ranking) != sorted(self.objectives):
                cause = f"[{', '.join(ranking)}] must list each objective once"
                raise BadKeyError("ranking", f"{cause}: {', '.join(self.objectives)}")
        if self.designs > _MOST_DESIGNS:
            cause = f"makes {self.designs:,} designs; the limit is {_MOST_DESIGNS:,}"
            raise BadKeyError("generations", cause)
        return self
