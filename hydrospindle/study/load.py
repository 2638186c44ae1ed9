"""Load study files, turning every fault into a message that names file, key and cause."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from hydrospindle.study.document import Document, read_text
from hydrospindle.study.errors import KeyPath, Problem, StudyError
from hydrospindle.study.points import BRANCHES
from hydrospindle.study.study import Study

_SECTION = "should be a section of keys and values"
_CAUSES = {
    "missing": "is missing",
    "model_type": _SECTION,
    "dict_type": _SECTION,
    "list_type": "should be a list, such as [a, b]",
    "string_type": "should be one line of text",
    "too_short": "needs at least {min_length} entries",
    "too_long": "takes at most {max_length} entries",
    "bool_parsing": "should be true or false, not '{input}'",
    "finite_number": "is not finite",
    "int_type": "should be a whole number",
    "int_parsing": "should be a whole number, not '{input}'",
    "float_type": "should be a number",
    "float_parsing": "should be a plain number such as 0.5, not '{input}'",
}


@dataclass(frozen=True)
class StudyFile:
    """A valid study, with the file and the text that it came from."""

    path: Path
    text: str
    study: Study

    def error(self, key: KeyPath, cause: str) -> StudyError:
        """A fault of one of its keys."""
        document = Document(self.path)
        document.parse(self.text)
        return StudyError(self.path, Problem(cause, key, document.line_of(key)))

    def find(self, key: KeyPath, name: str, largest: int) -> Path:
        """The file that a key names, which must be readable and have at most so many bytes."""
        path = self.path.parent / Path(name.replace("\\", "/")).expanduser()
        try:
            if not path.is_file():
                raise self.error(key, f"there is no file {path}")
            path.open("rb").close()
        except (OSError, ValueError) as error:
            raise self.error(key, f"{path} cannot be read: {error}") from None
        if path.stat().st_size > largest:
            raise self.error(key, f"{path} is over the limit of {largest / 1e6:g} MB")
        return path.resolve()


def load_studies(path: Path) -> list[StudyFile]:
    """The study in a file, or those in a folder's .yaml and .yml files."""
    paths = [path]
    if path.is_dir():
        paths = sorted(p for p in path.glob("[!.]*") if p.suffix.lower() in (".yaml", ".yml"))
    if not paths:
        raise StudyError(path, Problem("holds no .yaml file; folders in it are not searched"))
    by_name: dict[str, StudyFile] = {}
    for each in paths:
        text = read_text(each)
        loaded = StudyFile(each, text, parse_study(text, each))
        first = by_name.setdefault(loaded.study.name.casefold(), loaded)
        if first is not loaded:
            cause = f"'{loaded.study.name}' also names the results of {first.path}"
            raise StudyError(each, Problem(cause, ("name",)))
    return list(by_name.values())


def parse_study(text: str, file: object = "study") -> Study:
    """Validate a study's text; `file` is what the messages call it."""
    document = Document(file)
    try:
        return Study.model_validate(document.parse(text))
    except ValidationError as error:
        problems = [_problem(details, document) for details in error.errors()]
        raise StudyError(file, *sorted(problems, key=lambda problem: problem.line or 0)) from None


def _problem(details: ErrorDetails, document: Document) -> Problem:
    key = tuple(part for part in details["loc"] if part not in (*BRANCHES, "[key]"))
    cause = details["msg"].removeprefix("Input ")
    if details["type"] == "value_error":
        error = details["ctx"]["error"]
        key, cause = key + getattr(error, "key", ()), str(error)
    elif details["type"] in _CAUSES:
        cause = _CAUSES[details["type"]].format(input=details["input"], **details.get("ctx", {}))
        cause = cause.replace("needs at least 1 entries", "is empty")
    return Problem(cause, key, document.line_of(key))
