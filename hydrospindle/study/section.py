"""The base of every section of a study, and small helpers for their messages."""

import difflib
import math
import re
import unicodedata
from typing import Annotated, Any

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    ValidationError,
    model_validator,
)
from pydantic_core import InitErrorDetails, PydanticCustomError

# What each row is, and its value.
type Rows = list[tuple[str, str]]


class Section(BaseModel):
    """A mapping whose keys are all known. A field's docstring is its text in the schema."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, use_attribute_docstrings=True
    )

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, given: Any) -> Any:  # noqa: ANN401 (whatever the file holds)
        if not isinstance(given, dict):
            return given
        known = [field.alias or name for name, field in cls.model_fields.items()]
        errors = [
            InitErrorDetails(type=_unknown(key, known), loc=(key,), input=given[key])
            for key in given
            if key not in known
        ]
        if errors:
            raise ValidationError.from_exception_data(cls.__name__, errors)
        return given


def _unknown(key: str, known: list[str]) -> PydanticCustomError:
    close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.7)
    hint = f"did you mean '{close[0]}'?" if close else f"the keys here are {', '.join(known)}"
    return PydanticCustomError("unknown_key", "is not a known key; {hint}", {"hint": hint})


def _plain_word(given: object) -> object:
    if not isinstance(given, str):
        return given
    return re.sub(r"[ -]+", "_", unicodedata.normalize("NFKC", given).strip(" .").lower())


# For a choice among words: "Constant flow" is constant_flow.
ANY_SPELLING = BeforeValidator(_plain_word)


def mm(length: float) -> str:
    """A length, for a message."""
    return f"{length * 1e3:.5g} mm"


def um(length: float) -> str:
    """A gap, for a message."""
    return f"{length * 1e6:.5g} um"


def deg(angle: float) -> str:
    """An angle, for a message."""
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
