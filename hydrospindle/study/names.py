"""Names that become folders and cells of tables."""

import re
from typing import Annotated

from pydantic import AfterValidator


def _folder_name(name: str) -> str:
    if not re.fullmatch(r"\w([\w .+-]*[\w+-])?", name) or ".." in name:
        raise ValueError(
            f"'{name}' cannot name a folder: a name is not a path; use letters, digits, spaces and"
            " . _ + -, starting with a letter or a digit"
        )
    if len(name) > 60:
        raise ValueError("is too long for a folder's name; use up to 60 characters")
    return name


Name = Annotated[str, AfterValidator(_folder_name)]
