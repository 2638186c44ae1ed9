"""Points without an answer, and warnings, explained and placed."""

from dataclasses import dataclass

import pandas as pd

from hydrospindle.model.status import Status, Warn
from hydrospindle.postprocess.points import WARNING_SEPARATOR
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.results import BearingResults

EXPLANATIONS: dict[Status | Warn, tuple[str, str]] = {
    Status.OVERLOAD: (
        "Overload",
        "The film cannot carry the load, even when thinned to 2 % of the mean gap.",
    ),
    Status.CONTACT: ("Contact", "The journal touches the bore."),
    Status.STARVED: (
        "Starved recess",
        "The journal drags more oil out of a recess than its restrictor supplies.",
    ),
    Status.NOT_CONVERGED: ("Not converged", "The solver found no answer, though one may exist."),
    Warn.NEGATIVE_PRESSURE: (
        "Negative pressure",
        (
            "A real film would rupture. Cavitation is not modelled, so these figures are those of a"
            " full film and can be far off."
        ),
    ),
    Warn.NEGATIVE_STIFFNESS: (
        "Negative stiffness",
        "A free journal would run away from this position.",
    ),
    Warn.SLEEVE_YIELDS: (
        "The sleeve yields",
        "Its peak stress is above the yield strength, so it would not spring back.",
    ),
    Warn.BELOW_ALLOWED_FILM: ("Film below the limit", "It is thinner than allowed_film."),
    Warn.THIN_FILM: (
        "Very thin film",
        "Under a tenth of the mean gap is left. Check the figures with a higher refinement.",
    ),
    Warn.GAP_FIT: (
        "Poor fit of the bore",
        "Somewhere the gap function is off the sleeve's shape by over 2 % of the gap.",
    ),
    Warn.TURBULENT_LANDS: (
        "Turbulent film",
        (
            "The Reynolds number on the lands is over 1000, but the model is laminar. Friction is"
            " higher than shown, and flow and stiffness differ."
        ),
    ),
    Warn.AT_SUPPLY_PRESSURE: (
        "Recess at supply pressure",
        "Its restrictor no longer regulates: oil flows back, or the relief valve is open.",
    ),
    Warn.PRESSURE_RATIO: (
        "Restrictors mistuned",
        (
            "With the journal centred, recess pressure is outside 0.2 to 0.8 of the supply, which"
            " costs stiffness."
        ),
    ),
    Warn.TURBULENT_RECESSES: (
        "Turbulent recesses",
        (
            "The Reynolds number in the recesses is over 1000. Their friction is higher than shown;"
            " the lands are not affected."
        ),
    ),
}
_MILD = (Warn.PRESSURE_RATIO, Warn.TURBULENT_RECESSES, Warn.AT_SUPPLY_PRESSURE)


@dataclass(frozen=True)
class Caution:
    """One status or warning, and the points that have it."""

    title: str
    meaning: str
    where: str
    grave: bool


def cautions(results: BearingResults) -> list[Caution]:
    """Everything that applies to the points or to the load capacity, gravest first."""
    points, found = results.points, []
    for word, (title, meaning) in EXPLANATIONS.items():
        rows = points[_has(points, word)]
        if len(rows):
            where = f"{len(rows):,} of {len(points):,} points: {_where(rows)}"
            if isinstance(word, Status):
                meaning += " These rows have no results."
            found.append(Caution(title, meaning, where, word not in _MILD))
    for word, (title, meaning) in EXPLANATIONS.items():
        rows = results.capacity[_has(results.capacity, word)]
        if word is Status.OVERLOAD:
            title, meaning = "None", f"Not even an unloaded journal keeps {results.capacity_film}."
        if len(rows):
            where = f"At {q.SPEED.span(rows)}, closure {q.CLOSURE.span(rows)}"
            found.append(Caution(f"Load capacity: {title.lower()}", meaning, where, False))
    return sorted(found, key=lambda caution: not caution.grave)


def notes(row: pd.Series) -> str:
    """A row's status and warnings, in words."""
    words = [row["status"], *row["warnings"].split(WARNING_SEPARATOR)]
    return ", ".join(EXPLANATIONS[word][0].lower() for word in words if word in EXPLANATIONS)


def _has(table: pd.DataFrame, word: str) -> pd.Series:
    return (table["status"] == word) | table["warnings"].str.contains(rf"\b{word}\b")


def _where(rows: pd.DataFrame) -> str:
    given = q.OFFSET if rows["held"].all() else q.LOAD
    parts = (q.SPEED.span(rows), f"gap {q.GAP.span(rows)}", f"{given.column} {given.span(rows)}")
    return ", ".join(parts)
