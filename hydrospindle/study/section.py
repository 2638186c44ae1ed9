"""The base class of a study's sections, the rule for names, and sizes as messages write them."""

import difflib
import math
import re
import unicodedata
from collections.abc import Iterable
from typing import Annotated, Any, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    model_validator,
)
from pydantic_core import InitErrorDetails, PydanticCustomError

from hydrospindle.study.errors import BadKeyError, MalformedError

# Marks a field that the study works out for a section, and that no file can give.
DERIVED = Field(exclude=True)


class Section(BaseModel):
    """A mapping that refuses unknown keys. Each field's docstring describes it in the schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:  # noqa: ANN401 (whatever the file holds)
        known = [each.alias or name for name, each in cls.model_fields.items() if not each.exclude]
        if isinstance(given, str):
            keys = ", ".join(known[:3])
            raise MalformedError(
                f"should be a section of keys and values, with keys such as {keys}"
            )
        if not isinstance(given, dict):
            return given
        errors = [
            InitErrorDetails(type=_unknown(key, known), loc=(key,), input=given[key])
            for key in given
            if key not in known
        ]
        if errors:
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return given

    @model_validator(mode="after")
    def _run_check(self) -> Self:
        self._check()
        return self

    def _check(self) -> None:
        """Raise BadKeyError if keys that are each valid do not go together."""

    def refuse_keys(self, keys: Iterable[str], cause: str, prefix: str = "") -> None:
        """Raise BadKeyError if the study gives any of these keys, named after this prefix."""
        if given := self.model_fields_set.intersection(keys):
            raise BadKeyError(prefix + min(given), cause)


def _unknown(key: str, known: list[str]) -> PydanticCustomError:
    close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.7)
    hint = f"did you mean '{close[0]}'?" if close else f"the keys here are {', '.join(known)}"
    return PydanticCustomError("unknown_key", "is not a known key; {hint}", {"hint": hint})


def _plain_word(given: object) -> object:
    if not isinstance(given, str):
        return given
    return re.sub(r"[ -]+", "_", unicodedata.normalize("NFKC", given).strip(" .").lower())


# Lets a choice among words be spelt freely, so that "Constant flow" is read as constant_flow.
ANY_SPELLING = BeforeValidator(_plain_word)


def mm(length: float) -> str:
    """Format a length, given in m, in millimetres."""
    return f"{length * 1e3:.5g} mm"


def um(length: float) -> str:
    """Format a length, given in m, in micrometres."""
    return f"{length * 1e6:.5g} um"


def deg(angle: float) -> str:
    """Format an angle, given in rad, in degrees."""
    return f"{math.degrees(angle):.5g} deg"


def _folder_name(name: str) -> str:
    # macOS writes an accent as a character of its own, which is no letter.
    composed = unicodedata.normalize("NFC", name)
    if not re.fullmatch(r"\w([\w .+-]*[\w+-])?", composed) or ".." in name:
        raise ValueError(
            f"'{name}' cannot name a folder: a name is not a path; use letters, digits, spaces and"
            " . _ + -, starting with a letter or a digit"
        )
    if len(name) > 60:
        raise ValueError("is too long for a folder's name; use up to 60 characters")
    return name


Name = Annotated[str, AfterValidator(_folder_name)]
