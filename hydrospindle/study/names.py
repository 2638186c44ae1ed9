"""Names that become folders and cells of tables."""

import re
import unicodedata
from typing import Annotated

from pydantic import AfterValidator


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
