"""Save arrays, tables and frozen descriptions exactly, for a later job to load.

The file is an .npz of NumPy's, which unlike a pickle can hold no code. Each array has the path of
its attribute as its key, such as /faces/bore. Anything without arrays in it is stored as JSON.
"""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any, get_args, get_type_hints

import numpy as np
from pydantic import TypeAdapter
from pydantic_core import to_json


def save(value: object, path: Path) -> None:
    """Write a dataclass, a DataFrame, or a mapping of names to arrays or DataFrames."""
    np.savez(path, allow_pickle=False, **_flattened(value, ""))


def load[T](kind: type[T], path: Path) -> T:
    """Read what `save` wrote, given its type."""
    with np.load(path) as file:
        return _rebuilt(kind, dict(file), "")


def _is_frame(kind: object) -> bool:
    # Most jobs that save arrays should not have to import pandas.
    return getattr(kind, "__name__", "") == "DataFrame"


def _flattened(value: Any, key: str) -> dict[str, Any]:  # noqa: ANN401
    """Return the arrays that stand for a value, each under its path below `key`."""
    if isinstance(value, np.ndarray):
        return {key: value}
    if _is_frame(type(value)):
        columns = {name: column.to_numpy() for name, column in value.infer_objects().items()}
        parts = {n: each.tolist() if each.dtype == object else each for n, each in columns.items()}
    elif is_dataclass(value):
        parts = {field.name: getattr(value, field.name) for field in fields(value)}
    else:
        parts = value
    if _is_frame(type(value)) or (
        isinstance(parts, Mapping) and any(map(_has_arrays, parts.values()))
    ):
        return {
            k: v
            for name, part in parts.items()
            for k, v in _flattened(part, f"{key}/{name}").items()
        }
    return {f"{key}.json": np.array(to_json(value, inf_nan_mode="constants").decode())}


def _has_arrays(value: object) -> bool:
    return isinstance(value, np.ndarray) or _is_frame(type(value))


def _rebuilt(kind: Any, stored: Mapping[str, Any], key: str) -> Any:  # noqa: ANN401
    """Return the value of this type that `_flattened` stored below `key`."""
    if key in stored:
        return stored[key]
    if f"{key}.json" in stored:
        return TypeAdapter(kind).validate_python(json.loads(stored[f"{key}.json"].item()))
    if isinstance(kind, type) and is_dataclass(kind):
        hints = get_type_hints(kind)
        return kind(
            **{name: _rebuilt(hint, stored, f"{key}/{name}") for name, hint in hints.items()}
        )
    within = (name.removeprefix(f"{key}/") for name in stored if name.startswith(f"{key}/"))
    names = dict.fromkeys(name.partition("/")[0].removesuffix(".json") for name in within)
    inner = Any if _is_frame(kind) else get_args(kind)[1]
    parts = {name: _rebuilt(inner, stored, f"{key}/{name}") for name in names}
    return kind(parts) if _is_frame(kind) else parts
