"""What a designer should take away, in sentences."""

import math

import pandas as pd

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import grave_warnings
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
            ("Whirl", _whirl(results.solved)),
        ]
        if "force_x_range" in rows:
            swing = q.FORCE(results.solved[["force_x_range", "force_y_range"]].max(axis=None))
            findings.append(("Journal form", f"The force varies by up to {swing} within a turn."))
    if results.sleeve is not None and results.section.sleeve is not None:
        strength = results.section.sleeve.material.yield_strength
        tightest = results.sleeve.iloc[-1]
        clamps = tightest["greatest_closure"] >= results.section.radial_clearance
        findings.append(
            ("Sleeve", _sleeve(tightest, strength) + " That clamps the journal." * int(clamps))
        )
    restrictors = results.optional("restrictors.csv" if results.section.supply else None)
    if restrictors is not None:
        findings.append(("Restrictors", restrictor_sentence(restrictors)))
    if len(results.solved):
        percent = q.rounded(100 * results.worst_error, 1)
        error = f"The mesh's error is estimated at {percent} % at worst."
        if results.errors.empty:
            error = "The mesh's error could not be estimated."
        if grave := grave_warnings(results.headline):
            error += f" The figures above come from points with warnings: {', '.join(grave)}."
        findings.append(("Trust", error))
    return findings


def restrictor_sentence(table: pd.DataFrame) -> str:
    """What to make, from restrictors.csv."""

    def size(column: str) -> str:
        return q.Quantity(column, "", "mm", 1e3).span(table)

    if "flow" in table:
        text = f"Each recess gets a constant {q.FLOW.span(table)}"
    elif "length" in table:
        resistance = q.Quantity("resistance", "", "MPa per L/min", 1 / 6e10).span(table)
        text = f"Capillaries of {resistance}: a bore of {size('diameter')}, {size('length')} long"
    elif "gap" in table:
        text = (
            f"Membranes {size('gap')} over a sill of {size('diameter')} bore and"
            f" {size('sill_diameter')} outside; a clamped steel disc {size('membrane_diameter')}"
            f" across and {size('membrane_thickness')} thick has the right compliance"
        )
    else:
        coefficient = table["discharge_coefficient"].iloc[0]
        text = f"Orifices of {size('diameter')} bore, at a discharge coefficient of {coefficient:g}"
    text += ", retuned at each closure." if "closure" in table else "."
    if "length" in table and table["length"].max() > 1:
        text += " That takes a coil; an orifice would be far smaller."
    fine = "diameter" in table and table["diameter"].min() < 0.3e-3
    return text + " So fine a bore is hard to make and blocks easily." * int(fine)


def _whirl(solved: pd.DataFrame) -> str:
    masses = solved["critical_mass"]
    if masses.min() == math.inf:
        return "No point has a threshold: a rigid rotor of any mass is stable."
    row = solved.loc[masses.idxmin()]
    if row["critical_mass"] < 1e-6:
        return f"A rotor of any mass is unstable at {describe_point(row)}."
    how = f"{q.rounded(row['whirl_frequency_hz'])} Hz"
    if row["speed_rpm"]:
        how = f"{q.WHIRL_RATIO.number(row['whirl_ratio'])} of its speed"
    return (
        f"A rigid rotor is stable at every point up to {q.CRITICAL_MASS(row['critical_mass'])} on"
        f" this bearing. A heavier one whirls at {how}, first at {describe_point(row)}."
    )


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
    text = f"{text}.{_extreme_inside(q.CAPACITY, rows, True)}"
    least = results.capacity.loc[results.capacity["load"].idxmin()]
    if q.CAPACITY(least["load"]) != q.CAPACITY(rows["capacity"].min()):
        gap = q.GAP(results.section.radial_clearance - least["closure"])
        where = f"{q.SPEED(least['speed_rpm'])} and a {gap} gap"
        text += f" The least of all is {q.CAPACITY(least['load'])}, at {where}."
    return text


def _oil_and_power(rows: pd.DataFrame) -> str:
    warms = f" The oil warms by {q.RISE.span(rows)}." if "temperature_rise" in rows else ""
    if not rows["flow"].any():
        return f"Friction {_trend(q.FRICTION, rows)}.{warms}"
    return (
        f"Flow {_trend(q.FLOW, rows)}. Power, friction plus pumping,"
        f" {_trend(q.POWER, rows)}.{_extreme_inside(q.POWER, rows, False)}{warms}"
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
