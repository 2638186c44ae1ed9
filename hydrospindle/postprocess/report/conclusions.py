"""What a designer should take away, in sentences."""

import pandas as pd

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.results import BearingResults, describe_case, describe_point

type Finding = tuple[str, str]


def conclusions(results: BearingResults) -> list[Finding]:
    """A topic and a sentence for each finding."""
    findings = []
    if len(results.solved):
        rows = results.headline
        thinnest = results.solved.loc[results.solved["min_film"].idxmin()]
        film = f"The thinnest of all points is {q.MIN_FILM(thinnest['min_film'])}"
        findings += [
            ("Stiffness", _stiffness(rows)),
            ("Load", _capacity(results)),
            ("Oil and power", _oil_and_power(rows)),
            ("Film", f"{film}, at {describe_point(thinnest)}."),
        ]
    if results.sleeve is not None and results.section.sleeve is not None:
        strength = results.section.sleeve.material.yield_strength
        findings.append(("Sleeve", _sleeve(results.sleeve.iloc[-1], strength)))
    return findings


def headline_conditions(results: BearingResults) -> str:
    """What the headline figures hold for."""
    rows = results.headline
    first, last = rows.iloc[0], rows.iloc[-1]
    if len(rows) == 1:
        return f"At {describe_point(first)}"
    if first["closure"] != last["closure"]:
        gaps = q.GAP.change(first["gap"], last["gap"])
        speed = q.SPEED(first["speed_rpm"])
        return f"As the gap closes from {gaps}, at {speed} with {describe_case(first)}"
    return f"From {q.SPEED.span(rows)}, at a {q.GAP(first['gap'])} gap with {describe_case(first)}"


def _trend(quantity: q.Quantity, rows: pd.DataFrame) -> str:
    first, last = rows[quantity.column].iloc[[0, -1]]
    if quantity.number(first) == quantity.number(last):
        return f"is {quantity(first)}"
    return f"{'rises' if last > first else 'falls'} from {quantity.change(first, last)}"


def _extreme_inside(quantity: q.Quantity, rows: pd.DataFrame, greatest: bool) -> str:
    """A sentence about a peak or a trough that the two ends do not show, if there is one."""
    values = rows[quantity.column]
    row = rows.loc[values.idxmax() if greatest else values.idxmin()]
    if quantity.number(row[quantity.column]) in map(quantity.number, values.iloc[[0, -1]]):
        return ""
    where = f"a {q.GAP(row['gap'])} gap" if rows["gap"].nunique() > 1 else q.SPEED(row["speed_rpm"])
    word = "greatest" if greatest else "least"
    return f" It is {word}, {quantity(row[quantity.column])}, at {where}."


def _stiffness(rows: pd.DataFrame) -> str:
    trend = _trend(q.STIFFNESS, rows)
    return f"In the softest direction it {trend}.{_extreme_inside(q.STIFFNESS, rows, True)}"


def _capacity(results: BearingResults) -> str:
    rows = results.headline.dropna(subset="capacity")
    if rows.empty:
        return f"No load capacity was found that keeps {results.capacity_film}."
    trend = _trend(q.CAPACITY, rows)
    text = f"What it carries in any direction, keeping {results.capacity_film}, {trend}"
    if not results.headline.index[[0, -1]].equals(rows.index[[0, -1]]):
        gaps = q.GAP.change(*rows["gap"].iloc[[0, -1]])
        text += f" (found only for {gaps} and {q.SPEED.span(rows)})"
    return f"{text}.{_extreme_inside(q.CAPACITY, rows, True)}"


def _oil_and_power(rows: pd.DataFrame) -> str:
    if not rows["flow"].any():
        return f"Friction {_trend(q.FRICTION, rows)}."
    return (
        f"Flow {_trend(q.FLOW, rows)}. Power, friction plus pumping,"
        f" {_trend(q.POWER, rows)}.{_extreme_inside(q.POWER, rows, False)}"
    )


def _sleeve(row: pd.Series, yield_strength: float) -> str:
    stress = row["sleeve_stress"]
    return (
        f"A closure of {q.CLOSURE(row['closure'])} takes {q.DRAW(row['draw'])} of draw, or"
        f" {q.NUT_ANGLE(row['nut_angle_deg'])} of the nut. The lands then move in unevenly, by"
        f" {q.LEAST_CLOSURE.change(row['least_closure'], row['greatest_closure'])}, and the stress"
        f" peaks at {q.STRESS(stress)}, {100 * stress / yield_strength:.0f}\N{NO-BREAK SPACE}% of"
        " the yield strength."
    )
