"""Studies in a notebook: the workflow's own jobs, run in this process."""

import os
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.analysis.inputs import named_files
from hydrospindle.pipeline.in_process import InProcess
from hydrospindle.study.document import Document, Value
from hydrospindle.study.errors import Problem, StudyError
from hydrospindle.study.layers import Layer, merged
from hydrospindle.study.load import StudyFile

__all__ = ["Study", "StudyError", "load_study"]


def load_study(
    path: str | os.PathLike[str], *, results: str | os.PathLike[str] = "results"
) -> "Study":
    """Read and validate a study file.

    Args:
        path: The file.
        results: A folder in which `hydrospindle run` may have solved the same sleeve already.
            It is only read.

    Raises:
        StudyError: With the file, the key and the cause of each fault.
    """
    loaded = StudyFile.read(Path(path))
    named_files(loaded)
    return Study(loaded, InProcess(Path(results).absolute()))


class Study:
    """A valid study, as `load_study` gives it."""

    def __init__(self, loaded: StudyFile, work: InProcess) -> None:
        self._loaded, self._work = loaded, work

    def __repr__(self) -> str:
        return f"<Study {self.name!r} with {', '.join(self.bearings)}>"

    @property
    def name(self) -> str:
        """As in its file."""
        return self._loaded.study.name

    @property
    def bearings(self) -> list[str]:
        """The names of its journal bearings, then of its thrust bearings."""
        return [*self._loaded.study.bearings, *self._loaded.study.thrust_bearings]

    def changed(self, keys: Mapping[str, object]) -> "Study":
        """A study that extends this one by these nested keys. None removes a key."""
        values = merged(self._loaded.layers)
        own = {key: values[key] for key in ("name", "title") if key in values}
        path = self._loaded.path.with_name("<python>")
        layer = Layer(path, "", Document(path), own | {k: _text(v) for k, v in keys.items()})
        return Study(StudyFile.of([layer, *self._loaded.layers]), self._work)

    def solve(self, bearing: str | None = None, **point: object) -> pd.DataFrame:
        """Solve one bearing, and give the rows of its points.csv.

        Args:
            bearing: Its name; may be left out if the study has only one.
            **point: The keys of a block of `points`, such as `speed="1000 rpm"`. Without any, the
                study's own points are solved.

        Raises:
            StudyError: For a bad name, key or value. A point without an answer is a row with its
                status.
        """
        name = self.bearings[0] if bearing is None and len(self.bearings) == 1 else bearing
        if name is None or name not in self.bearings:
            cause = f"name one of {', '.join(self.bearings)}" + f", not {name!r}" * bool(name)
            raise StudyError(self._loaded.path, Problem(cause, ("bearings",)))
        kind = "bearings" if name in self._loaded.study.bearings else "thrust_bearings"
        given = {key: value for key, value in point.items() if value is not None}
        study = self._with_points(kind, name, given) if given else self
        return self._work.points(study._loaded, name)

    def _with_points(self, kind: str, name: str, block: Mapping[str, object]) -> "Study":
        """Return the study with this block as one bearing's points.

        The sections that are checked against a bearing's points, or that add closures to them,
        are left out. None of them changes a row of points.csv.
        """
        study = self._loaded.study
        bearing: dict[str, object] = {"points": [block]}
        if name in study.bearings and study.bearings[name].tolerances:
            bearing["tolerances"] = None
        unused = [key for key in ("spindle", "control", "search") if getattr(study, key)]
        return self.changed({**dict.fromkeys(unused), kind: {name: bearing}})


def _text(value: object) -> Value:
    """A Python value as a study file would hold it."""
    if isinstance(value, Mapping):
        return {str(key): _text(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range | np.ndarray | pd.Series):
        return [_text(item) for item in value]
    return None if value is None else str(value)
