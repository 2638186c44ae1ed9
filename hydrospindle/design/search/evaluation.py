"""Solve one design of a search, and read its results."""

import errno
import traceback
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from hydrospindle.analysis.build import Store
from hydrospindle.analysis.study import StudySolver
from hydrospindle.design.search.catalogue import Source
from hydrospindle.design.search.space import DesignSpace, Values
from hydrospindle.model.status import NoAnswerError, Status, join_warnings
from hydrospindle.results.disk import full_disk
from hydrospindle.study.errors import StudyError, describe
from hydrospindle.study.load import StudyFile
from hydrospindle.study.units import MASS

IMPOSSIBLE = "impossible"


def evaluate(
    space: DesignSpace, places: Sequence[float], files: Sequence[Path], store: Store
) -> dict[str, object]:
    """Return a design's status, reason and warnings, and the least and greatest of each result.

    Raises:
        MemoryError, OSError: If the machine is at fault. The row would be kept for good, so the
            job must fail instead, and be tried again.
    """
    row: dict[str, object] = {"status": Status.OK.value, "reason": "", "warnings": ""}
    row |= {f"{end}:{name}": np.nan for name in space.results for end in ("least", "greatest")}
    try:
        return row | _results(space.study(places, files), space.results, store)
    except StudyError as error:
        _raise_machine_fault(error)
        return row | {"status": IMPOSSIBLE, "reason": describe("", error.problems[0])}
    except NoAnswerError as error:
        return row | {"status": error.status.value, "reason": str(error)}
    except Exception as error:
        _raise_machine_fault(error)
        # gmsh and the compiler report a full disk by errors of their own.
        if message := full_disk():
            raise OSError(errno.ENOSPC, message) from error
        traceback.print_exc()
        cause = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        return row | {"status": Status.FAILED.value, "reason": cause}


def _raise_machine_fault(error: BaseException | None) -> None:
    """Raise the MemoryError or OSError that this error is, or that it was raised from."""
    while error is not None:
        if isinstance(error, MemoryError | OSError):
            raise error
        error = error.__cause__


def _results(values: Values, sources: Mapping[str, Source], store: Store) -> dict[str, object]:
    values = dict(values)
    mass = values.pop("search", {}).get("mass")
    table = StudySolver(StudyFile.of_values(Path("design"), values), store).table
    for path in dict.fromkeys(source.table for source in sources.values()):
        rows = table(path)
        for status in sorted(set(rows.get("status", ())) - {Status.OK}):
            count = (rows["status"] == status).sum()
            return {"status": status, "reason": f"{count} of {len(rows)} rows of its {path} table"}
    judged = {path for source in sources.values() for path in source.warning_tables}
    texts = (text for path in judged for text in table(path).get("warnings", ()))
    found: dict[str, object] = {"warnings": join_warnings(texts)}
    for name, source in sources.items():
        read = source.read(table, mass and MASS(mass))
        found |= {f"least:{name}": float(read.min()), f"greatest:{name}": float(read.max())}
    return found
