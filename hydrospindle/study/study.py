"""The whole study."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import Section
from hydrospindle.study.supply import LubricantSection


def _folder_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .+-]*[\w+-])?", name) or ".." in name:
        raise ValueError(
            f"'{name}' cannot name a folder: a name is not a path; use letters, digits, spaces and"
            " . _ + -, starting with a letter or a digit"
        )
    if len(name) > 60:
        raise ValueError("is too long for a folder's name; use up to 60 characters")
    return name


def _format(given: object) -> int:
    if str(given) != "1":
        raise ValueError(f"is '{given}', but this version of hydrospindle reads format 1")
    return 1


Name = Annotated[str, AfterValidator(_folder_name)]


class Study(Section):
    """A hydrospindle study. Every dimensional value is a number with a unit, such as 40 um."""

    format: Annotated[Literal[1], BeforeValidator(_format)]
    name: Name
    """Names the results folder."""
    title: Annotated[str, Field(max_length=200)] | None = None
    """The report's heading; the name if left out."""
    lubricant: LubricantSection
    bearings: dict[Name, BearingSection] = Field(min_length=1, max_length=100)
    """Any number of bearings, by name."""

    @model_validator(mode="after")
    def _names_differ(self) -> Self:
        folded = [name.casefold() for name in self.bearings]
        if twins := [name for name in self.bearings if folded.count(name.casefold()) > 1]:
            cause = f"'{twins[0]}' and '{twins[1]}' would share a folder on some file systems"
            raise BadKeyError("bearings", cause)
        return self
