"""What is wrong with a study, in the user's terms."""

from collections.abc import Sequence
from dataclasses import dataclass

type KeyPath = tuple[str | int, ...]

_MOST_SHOWN = 20


@dataclass(frozen=True)
class Problem:
    """One fault: where it is, and its cause."""

    cause: str
    key: KeyPath = ()
    line: int | None = None
    file: object = None  # if it lies in another than the study's own


class StudyError(Exception):
    """A study that cannot be run. Its text has a line `file:line: key: cause` for each fault."""

    def __init__(self, file: object, *problems: Problem) -> None:
        self.problems: Sequence[Problem] = problems
        lines = [describe(str(each.file or file), each) for each in problems[:_MOST_SHOWN]]
        if len(problems) > _MOST_SHOWN:
            lines.append(f"{file}: and {len(problems) - _MOST_SHOWN} more")
        super().__init__("\n".join(lines))


class BadKeyError(ValueError):
    """Raised while a section is validated, to blame one key in it, such as `recesses.angle`."""

    def __init__(self, key: str | KeyPath, cause: str) -> None:
        super().__init__(cause)
        if isinstance(key, str):
            key = tuple(int(part) if part.isdigit() else part for part in key.split("."))
        self.key = key


def describe(file: str, problem: Problem) -> str:
    """Return the line `file:line: key: cause`, without the parts that are not known."""
    key = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in problem.key)
    place = file if problem.line is None else f"{file}:{problem.line}"
    text = ": ".join(filter(None, (place, key.removeprefix("."), problem.cause)))
    # The user's text goes to a terminal.
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)
