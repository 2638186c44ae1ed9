"""A search's designs, and the batches in which they were solved."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from hydrospindle.design.search.catalogue import Source
from hydrospindle.design.search.space import Values, Variable, design_of, with_keys
from hydrospindle.study.errors import KeyPath


@dataclass(frozen=True)
class Designs:
    """The study, what is varied in it, and what is read of it.

    Attributes:
        file_keys: The key that names each of the job's sources.
        root: That of the results, whose meshes and sleeves may serve.
        code: The digests of the jobs that solve a design.
    """

    values: Values
    variables: list[Variable]
    results: dict[str, Source]
    file_keys: list[KeyPath]
    root: Path
    code: list[str]

    def study(self, places: Sequence[float], sources: Sequence[Path] | None = None) -> Values:
        """One design. With the sources, it names the user's files in place of their copies."""
        files = zip(self.file_keys, map(str, sources or ()), strict=sources is not None)
        return with_keys(design_of(self.values, self.variables, places), list(files))


def read_designs(batches: Sequence[Path]) -> pd.DataFrame:
    """A row for each, in their order."""
    return pd.DataFrame([row for batch in batches for row in json.loads(batch.read_bytes())])
