"""Keep a dataclass of arrays in a file of numpy's, which unlike a pickle can hold no code."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, get_type_hints

import numpy as np
from pydantic import TypeAdapter
from pydantic_core import to_json


def store(value: object, path: Path) -> None:
    """Write the dataclass."""
    np.savez(path, allow_pickle=False, **_flat(value, ""))


def fetch[T](kind: type[T], path: Path) -> T:
    """Read what `store` wrote."""
    with np.load(path) as file:
        return _built(kind, dict(file), "")


def _flat(value: Any, key: str) -> dict[str, Any]:  # noqa: ANN401
    if isinstance(value, np.ndarray):
        return {key: value}
    parts = (
        {f.name: getattr(value, f.name) for f in fields(value)} if is_dataclass(value) else value
    )
    if isinstance(parts, Mapping) and any(isinstance(v, np.ndarray) for v in parts.values()):
        return {
            k: v for name, part in parts.items() for k, v in _flat(part, f"{key}/{name}").items()
        }
    return {f"{key}.json": np.array(to_json(value, inf_nan_mode="constants").decode())}


def _built(kind: Any, arrays: Mapping[str, Any], key: str) -> Any:  # noqa: ANN401
    if key in arrays:
        return arrays[key]
    if f"{key}.json" in arrays:
        return TypeAdapter(kind).validate_python(json.loads(arrays[f"{key}.json"].item()))
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        return kind(**{name: _built(hint, arrays, f"{key}/{name}") for name, hint in hints.items()})
    return {name[len(key) + 1 :]: v for name, v in arrays.items() if name.startswith(f"{key}/")}
