"""The few lines about a study's results that a run prints when it ends."""

from collections.abc import Iterator
from pathlib import Path

import pandas as pd

from hydrospindle.model.accuracy import ACCURACIES
from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report import spindle_results
from hydrospindle.postprocess.report.cautions import Caution, cautions, point_cautions
from hydrospindle.postprocess.report.results import BearingResults
from hydrospindle.postprocess.report.rules import restrictor_cautions
from hydrospindle.postprocess.report.thrust import thrust_points
from hydrospindle.results.table import read_table
from hydrospindle.study.study import StudyDefinition

_OF_A_BEARING = (q.STIFFNESS, q.CAPACITY, q.MIN_FILM, q.FLOW, q.POWER, q.STRESS)
_OF_A_SPINDLE = (spindle_results.NOSE, spindle_results.FIRST)
_SYNCHRONOUS = q.micrometres("fixed_synchronous", "Synchronous error motion")
_ROUNDNESS = q.micrometres("part_roundness", "Roundness of the part")


def main_results(study: StudyDefinition, folder: Path) -> str:
    """Return the main results and the warnings of all tables that lie in the study's folder."""
    return "".join(f"{line}\n" for line in _lines(study, folder))


def _lines(study: StudyDefinition, folder: Path) -> Iterator[str]:
    aim = ACCURACIES[study.accuracy].aim
    for name, section in study.bearings.items():
        own = folder / "bearings" / name
        if (own / "points.csv").exists():
            results = BearingResults(section, study.lubricant.oil, aim, own)
            title, found = (
                f"{study.name}, bearing {name}",
                restrictor_cautions(own) + cautions(results),
            )
            yield from _part(title, results.points, "points", _OF_A_BEARING, found)
            if (shares := results.optional("yield.csv")) is not None:
                yield _figure("Good within tolerances", f"{100 * shares['share'].iloc[-1]:.1f} %")
    for name in study.thrust_bearings:
        own = folder / "thrust_bearings" / name
        if (own / "points.csv").exists():
            title = f"{study.name}, thrust bearing {name}"
            yield from _part(title, thrust_points(own), "points", _OF_A_BEARING)
    if study.spindle and (folder / "spindle/summary.csv").exists():
        spindle = spindle_results.SpindleResults(study.spindle, folder / "spindle")
        yield from _part(f"{study.name}, spindle", spindle.summary, "cases", _OF_A_SPINDLE)
        if len(orbits := spindle.table("error_motion")):
            yield from _part(f"{study.name}, orbits", orbits, "orbits", (_SYNCHRONOUS, _ROUNDNESS))
    if (folder / "search/designs.csv").exists():
        yield from _search(study.name, folder / "search")


def _part(
    title: str,
    rows: pd.DataFrame,
    noun: str,
    quantities: tuple[q.Quantity, ...],
    found: list[Caution] | None = None,
) -> Iterator[str]:
    solved = rows[rows["status"] == Status.OK]
    yield f"{title}: {len(solved):,} of {len(rows):,} {noun} solved"
    for quantity in quantities:
        if quantity.column in solved and solved[quantity.column].notna().any():
            yield _figure(quantity.label, quantity.span(solved))
    for caution in point_cautions(rows, ()) if found is None else found:
        where = caution.where.partition(":")[0].replace("points", noun)
        yield f"  {'Warning' if caution.grave else 'Note'}: {caution.title} ({where})"


def _search(name: str, folder: Path) -> Iterator[str]:
    designs, chosen = read_table(folder / "designs.csv"), read_table(folder / "chosen.csv")
    yield (
        f"{name}, search: {int(designs['feasible'].sum()):,} of {len(designs):,} designs keep every"
        f" limit, and {int(designs['pareto'].sum()):,} lie on the Pareto front"
    )
    if chosen["feasible"].any():
        yield _figure(
            "Chosen design", f"number {chosen['design'].iloc[0]:g}, in search/chosen.yaml"
        )
    else:
        yield "  Warning: Its search found NO design that keeps every limit."


def _figure(label: str, value: str) -> str:
    return f"  {label:<26}{value}"
