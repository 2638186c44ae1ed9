"""The `search` section asks for the Pareto front of the designs within some bounds."""

import re
from typing import Annotated, Literal

from pydantic import AfterValidator, Field, WithJsonSchema

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError, MissingKeyError, check_count
from hydrospindle.study.points import Several
from hydrospindle.study.section import ANY_SPELLING, Section

# These columns of designs.csv leave no room for a variable or a result of the same name.
_RESERVED = re.compile("design|round|status|reason|warnings|feasible|pareto|chosen|violation")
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
    """The search varies this value. Its name is a key of the study, unless it has `sets`."""

    start: _Bound | None = Field(None, alias="from")
    """The lower bound."""
    to: _Bound | None = None
    """The upper bound."""
    logarithmic: bool = False
    """Spread the designs evenly on a logarithmic scale."""
    values: list[_Scalar] | None = Field(None, min_length=2, max_length=1000)
    """The values to choose from. Give either these or bounds."""
    sets: dict[str, float] | None = Field(None, min_length=1, max_length=100)
    """The keys of the study that the variable sets, each with the factor by which it is
    multiplied."""

    def _check(self) -> None:
        if self.values is not None:
            if self.start or self.to or self.logarithmic:
                raise BadKeyError("values", "is given beside bounds; keep one of them")
            if any(factor != 1 for factor in (self.sets or {}).values()):
                raise BadKeyError("sets", "must have only factors of 1 with `values`")
            for number, value in enumerate(self.values):
                if not re.match(r"\w|[-+.]\.?\d", value):
                    raise BadKeyError(("values", number), "is neither a word nor a number")
            return
        if self.start is None or self.to is None:
            raise MissingKeyError("to" if self.start else "from")
        (low, unit), (high, other) = map(units.any_quantity, (self.start, self.to))
        if unit != other:
            raise BadKeyError("to", f"is not of the same kind as `from`, '{self.start}'")
        if high <= low:
            raise BadKeyError("to", "must be over `from`")
        if self.logarithmic and self.bounds[0] <= 0:
            raise BadKeyError("from", "must be over zero on a logarithmic scale")

    @property
    def bounds(self) -> tuple[float, float, str]:
        """The lower and the upper bound in the unit of `from`, and that unit as written."""
        number, unit = units.number_and_unit(self.start or "")
        zero, one, high = (
            units.any_quantity(t)[0] for t in (f"0 {unit}", f"100 {unit}", self.to or "")
        )
        return number, units.round_noise(100 * (high - zero) / (one - zero)), unit


class ResultSection(Section):
    """A result of each design may be an objective, may have limits, or is only reported."""

    of: str | None = None
    """The result to read, such as front.flow or spindle.nose_stiffness_x; this entry's name if left
    out."""
    goal: Annotated[Literal["max", "min"], ANY_SPELLING] | None = None
    """Make the result an objective, to be maximised or minimised."""
    at_least: _Scalar | None = None
    at_most: _Scalar | None = None


class SearchSection(Section):
    """Vary some values of the study, and find the Pareto front of the designs."""

    variables: dict[_Heading, VariableSection] = Field(min_length=1, max_length=50)
    results: dict[_Heading, ResultSection] = Field(min_length=1, max_length=50)
    ranking: list[Several[str]] | None = Field(None, max_length=1000)
    """The objectives in order of importance, the most important first. Several people may each give
    such a list."""
    mass: Annotated[float, units.MASS.between("1 g", "100000 kg")] | None = None
    """The mass of the rotor that one bearing carries. The results settling_time and
    stability_degree need it."""
    probes: int = Field(256, ge=2, le=_MOST_DESIGNS)
    """The number of designs in the first, space-filling sample."""
    generations: int = Field(4, ge=0, le=200)
    """The number of generations of the genetic algorithm NSGA-II that follow the first sample."""
    population: int = Field(64, ge=4, le=4096)
    """The number of designs in each generation."""
    seed: int = Field(0, ge=0, lt=2**32)
    accuracy: Annotated[AccuracyName, ANY_SPELLING] = "draft"
    """The fineness of the meshes during the search. The chosen design is solved again at the
    study's own accuracy."""

    @property
    def objectives(self) -> list[str]:
        """The names of the results with a goal."""
        return [name for name, result in self.results.items() if result.goal]

    @property
    def rankings(self) -> list[list[str]]:
        """One ranking of the objectives for each person."""
        given = self.ranking or []
        names = [each for each in given if isinstance(each, str)]
        return [names] if names else [each for each in given if isinstance(each, list)]

    @property
    def designs(self) -> int:
        """The number of designs that are tried."""
        return self.probes + self.generations * self.population

    def _check(self) -> None:
        if not self.objectives:
            raise BadKeyError("results", "none has a `goal`; give at least one the goal max or min")
        for part, others in (("variables", ()), ("results", self.variables)):
            for name in getattr(self, part):
                if name in others or _RESERVED.fullmatch(name):
                    raise BadKeyError((part, name), "is the name of another column; choose another")
        if len({isinstance(each, str) for each in self.ranking or ()}) > 1:
            raise BadKeyError("ranking", "mixes names and lists; give each person a list")
        for ranking in self.rankings:
            if sorted(ranking) != sorted(self.objectives):
                cause = f"[{', '.join(ranking)}] must list each objective once"
                raise BadKeyError("ranking", f"{cause}: {', '.join(self.objectives)}")
        check_count("generations", self.designs, _MOST_DESIGNS, "designs")
