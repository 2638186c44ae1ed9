"""What a designer should take away, in sentences."""

import math

import pandas as pd

from hydrospindle.model.status import Warn
from hydrospindle.model.supply import FINEST_BORE, RESTRICTOR_KINDS
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import grave_warnings
from hydrospindle.postprocess.report.results import BearingResults, describe_case, describe_point
from hydrospindle.postprocess.report.sleeve_conclusions import sleeve_conclusions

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
            ("Load", _capacity(results) + _missing_directions(results)),
            ("Oil and power", _oil_and_power(rows)),
            ("Film", f"{film}, at {describe_point(thinnest)}."),
            ("Whirl", _whirl(results.solved)),
        ]
        if "force_x_range" in rows:
            swing = q.FORCE(results.solved[["force_x_range", "force_y_range"]].max(axis=None))
            findings.append(("Journal form", f"The force varies by up to {swing} within a turn."))
        if "thermal_closure" in rows:
            findings.append(("Growth", _growth(results.solved)))
    findings += sleeve_conclusions(results)
    restrictors = results.optional("restrictors.csv" if results.section.supply else None)
    if restrictors is not None:
        findings.append(("Restrictors", restrictor_sentence(restrictors)))
    if len(results.solved):
        error = _mesh_error(results)
        if grave := grave_warnings(results.headline):
            error += f" The figures above come from points with warnings: {', '.join(grave)}."
        findings.append(("Trust", error))
    return findings


def _mesh_error(results: BearingResults) -> str:
    """Say how large the mesh's error is, and for which rows that is not known."""
    unknown = results.errors.loc[results.errors["force"].isna(), "row"]
    if len(unknown) == len(results.errors):
        text = "The film mesh's error could not be estimated."
    else:
        percent = q.rounded(100 * results.worst_error, 2)
        text = f"The film mesh's error is estimated at {percent} %"
        if len(unknown):
            rows = ", ".join(f"row {row:g}" for row in unknown)
            text += f", but may be larger: {rows} could not be solved on a finer mesh."
        elif coarse := results.solved["warnings"].str.contains(Warn.COARSE_MESH).sum():
            text += (
                f" in the rows that were sampled. At {coarse:,} of {len(results.points):,} points"
                " it may exceed the aim of this accuracy."
            )
        else:
            text += " at worst."
    if results.section.sleeve:
        text += (
            " The sleeve's mesh error was not estimated; allow 5 % in its force and stress, and"
            " 0.3 µm in its bore."
        )
    return text


def _missing_directions(results: BearingResults) -> str:
    """Say what is known of the capacity where only some directions were solved."""
    rows = results.partial_capacity
    if rows.empty:
        return ""
    return (
        f" At {q.SPEED.span(rows)}, {rows['load'].isna().sum()} of {len(rows)} directions have no"
        f" answer. The weakest of the others carries {q.CAPACITY(rows['load'].min())}, and the"
        " load capacity there may be less."
    )


def restrictor_sentence(table: pd.DataFrame) -> str:
    """Return what to make, from restrictors.csv."""

    def span(column: str, unit: str, factor: float) -> str:
        return q.Quantity(column, "", unit, factor).span(table)

    kind, columns = RESTRICTOR_KINDS[table["restrictor"].iloc[0]], dict(table.items())
    ending = ", retuned at each closure." if "closure" in table else "."
    sentences = [kind.describe(columns, span, ending)]
    if "diameter" in table and table["diameter"].min() < FINEST_BORE:
        sentences.append("So fine a bore is hard to make and blocks easily.")
    return " ".join(sentences)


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
    text = f"In the softest direction it {trend}.{_extreme_inside(q.STIFFNESS, rows, True)}"
    if rows["stiffness"].min() < 0 and not rows["warnings"].str.contains("negative_stiff").any():
        text += " Strong cross terms make that negative, although the position is stable."
    return text


def _capacity(results: BearingResults) -> str:
    rows = results.headline.dropna(subset="capacity")
    if results.capacity.empty:
        return "The load capacity has not been solved."
    if rows.empty and len(results.partial_capacity):
        return f"The load that keeps {results.capacity_film} was not found in every direction."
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
    warms = (
        f" The oil's rise in temperature is {q.RISE.span(rows)}."
        if "temperature_rise" in rows
        else ""
    )
    if not rows["flow"].any():
        leaks = (
            f" The flow out of both ends {_trend(q.LEAKAGE, rows)}."
            if "end_leakage" in rows
            else ""
        )
        return f"Friction {_trend(q.FRICTION, rows)}.{leaks}{warms}"
    return (
        f"Flow {_trend(q.FLOW, rows)}. Power, friction plus pumping,"
        f" {_trend(q.POWER, rows)}.{_extreme_inside(q.POWER, rows, False)}{warms}"
    )


def _growth(solved: pd.DataFrame) -> str:
    if solved["thermal_closure"].max() <= 0:
        opening = q.GROWTH.span(-solved[["thermal_closure"]])
        return f"Heat opens the gap by {opening}; the mean gaps on this page leave that out."
    closing = q.GROWTH.span(solved)
    return f"Heat closes the gap by {closing}; the mean gaps on this page leave that out."
