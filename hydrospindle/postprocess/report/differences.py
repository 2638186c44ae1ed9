"""What one study says otherwise than another."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from hydrospindle.study.document import Value
from hydrospindle.study.load import StudyFile

_LONGEST = 70
_ABSENT = "not given"


def differences(old: StudyFile, new: StudyFile, kind: str, name: str) -> list[str]:
    """For one bearing of both, as "key: old → new". The same value in other units is the same."""
    found: list[str] = []
    for key in ((kind, name), ("lubricant",), ("accuracy",)):
        sides: list[tuple[Any, Any]] = [(each.layers[0].values, each.study) for each in (old, new)]
        for part in key:
            sides = [_inside(side, part) for side in sides]
        found += _differences(() if key[0] == kind else key, *sides)
    return found


def _differences(
    key: tuple[str, ...], old: tuple[Value, Any], new: tuple[Value, Any]
) -> Iterator[str]:
    """Each side is the text as it was written, and its validated value."""
    if old[0] == new[0] or _plain(old[1]) == _plain(new[1]):
        return
    if isinstance(old[0], dict) and isinstance(new[0], dict):
        for name in old[0] | new[0]:
            yield from _differences((*key, name), _inside(old, name), _inside(new, name))
    else:
        yield f"{'.'.join(key)}: {_shortened(old[0])} → {_shortened(new[0])}"


def _inside(side: tuple[Value, Any], name: str) -> tuple[Value, Any]:
    text, value = side
    value = _plain(value)
    return text.get(name) if isinstance(text, dict) else None, value.get(name)


def _plain(value: Any) -> Any:  # noqa: ANN401
    return (
        value.model_dump(by_alias=True, warnings=False) if isinstance(value, BaseModel) else value
    )


def _shortened(value: Value) -> str:
    text = _written(value)
    return text if len(text) <= _LONGEST else text[: _LONGEST - 1] + "…"


def _written(value: Value) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key}: {_written(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return f"[{', '.join(map(_written, value))}]"
    return _ABSENT if value is None else value
