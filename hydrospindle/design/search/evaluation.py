"""Solve one design, by the workflow's own jobs."""

import errno
import traceback
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from hydrospindle.design.search.catalogue import Source
from hydrospindle.design.search.space import Values
from hydrospindle.model.status import WARNING_SEPARATOR, NoAnswerError, Status, Warn
from hydrospindle.pipeline.faults import full_disk
from hydrospindle.pipeline.in_process import InProcess
from hydrospindle.study.errors import StudyError
from hydrospindle.study.load import StudyFile
from hydrospindle.study.units import MASS

IMPOSSIBLE = "impossible"


def evaluate(work: InProcess, values: Values, sources: Mapping[str, Source]) -> dict[str, object]:
    """Return a design's status, reason and warnings, and the least and greatest of each result.

    Raises:
        MemoryError, OSError: If the machine is at fault. The row would be kept for good, so the
            job must fail instead, and be tried again.
    """
    row: dict[str, object] = {"status": Status.OK.value, "reason": "", "warnings": ""}
    row |= {f"{end}:{name}": np.nan for name in sources for end in ("least", "greatest")}
    try:
        return row | _results(work, values, sources)
    except StudyError as error:
        _raise_machine_fault(error)
        return row | {"status": IMPOSSIBLE, "reason": str(error).splitlines()[0].partition(": ")[2]}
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


def _results(work: InProcess, values: Values, sources: Mapping[str, Source]) -> dict[str, object]:
    values, found, words = dict(values), dict[str, object](), set[str]()
    mass = values.pop("search", {}).get("mass")
    with work.tables(StudyFile.of_values(Path("design"), values)) as table:
        for path in dict.fromkeys(source.table for source in sources.values()):
            rows = table(path)
            for status in set(rows.get("status", ())) - {Status.OK}:
                count = (rows["status"] == status).sum()
                return {
                    "status": status,
                    "reason": f"{count} of {len(rows)} rows of its {path} table",
                }
        for path in {path for source in sources.values() for path in source.warning_tables}:
            texts = table(path).get("warnings", ())
            words.update(WARNING_SEPARATOR.join(texts).split(WARNING_SEPARATOR))
        for name, source in sources.items():
            read = source.read(table, mass and MASS(mass))
            found |= {f"least:{name}": float(read.min()), f"greatest:{name}": float(read.max())}
    return found | {"warnings": WARNING_SEPARATOR.join(word for word in Warn if word in words)}
