"""The page's tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import grave_warnings, notes
from hydrospindle.postprocess.report.results import BearingResults, sample
from hydrospindle.results.points import softest

MOST_ROWS = 300
_MOST_SUMMARY_ROWS = 9
_MOST_OTHER_CASES = 4


@dataclass(frozen=True)
class Table:
    """Numbers under their headings; `notes` has each row's status and warnings, if any has.

    Attributes:
        names: A heading for each row, if they have any.
    """

    columns: Sequence[q.Quantity]
    rows: list[tuple[str, ...]]
    notes: list[str]
    names: Sequence[str] = ()


def table(rows: pd.DataFrame, columns: Sequence[q.Quantity]) -> Table:
    """These columns of the rows."""
    cells = [[column.number(value) for value in rows[column.column]] for column in columns]
    remarks = [notes(row) for _, row in rows.iterrows()] if "status" in rows else []
    return Table(columns, list(zip(*cells, strict=True)), remarks if any(remarks) else [])


def _key_rows(results: BearingResults) -> pd.DataFrame:
    rows, solved = results.headline, results.solved
    with_capacity = rows.dropna(subset="capacity")
    if len(rows) > _MOST_SUMMARY_ROWS and len(with_capacity) > 1:
        rows = with_capacity
    others = solved[~solved["case"].isin(rows["case"])]
    worst = others.loc[others.groupby("case")["min_film"].idxmin()]
    return pd.concat([sample(rows, _MOST_SUMMARY_ROWS), sample(worst, _MOST_OTHER_CASES)])


def _conditions(rows: pd.DataFrame) -> list[q.Quantity]:
    given = (q.LOAD_X, q.LOAD_Y, q.TILT_X, q.TILT_Y)
    return [q.GAP, q.SPEED, *(each for each in given if (each.of(rows).abs() > 5e-3).any())]


def overview(points: pd.DataFrame) -> list[str]:
    """One bearing's line in the table of all of them."""
    solved = points[points["status"] == Status.OK]
    spans = [each.span(solved) if len(solved) else "" for each in (q.STIFFNESS, q.FLOW, q.POWER)]
    if len(solved) and "end_leakage" in solved:
        spans[1] = q.LEAKAGE.span(solved)
    film = q.MIN_FILM(solved["min_film"].min()) if len(solved) else ""
    words = sorted(set(points["status"].str.replace("_", " ")) - {Status.OK})
    return [
        f"{len(solved):,} of {len(points):,}",
        *spans,
        film,
        ", ".join(words + grave_warnings(points)),
    ]


def coupling_table(results: BearingResults) -> Table:
    """The coupled coefficients beside the rigid ones, at the rows of the key figures."""
    rows = _key_rows(results).drop(columns="status")
    columns = [q.STIFFNESS, q.RIGID_STIFFNESS, q.DAMPING, q.RIGID_DAMPING, q.GIVE, q.BAND_FORCE]
    return table(
        rows, [*_conditions(rows), *columns, *[q.STRESS] * int(rows["sleeve_stress"].any())]
    )


def key_figures(results: BearingResults) -> Table:
    """The headline points, then the thinnest film of each other load or position."""
    rows = _key_rows(results)
    columns = [*_conditions(rows), q.STIFFNESS, q.DAMPING, q.CAPACITY, q.MIN_FILM]
    columns += [q.RATIO, q.FLOW] if results.section.supply else [q.LEAKAGE]
    return table(rows, [*columns, q.POWER, *(c for c in (q.RISE, q.GROWTH) if c.column in rows)])


def points_table(results: BearingResults) -> Table:
    """Every point, or an even sample."""
    rows = sample(results.points, MOST_ROWS)
    columns = [q.ROW, q.SPEED, q.GAP, q.LOAD_X, q.LOAD_Y]
    columns += [q.TILT_X, q.TILT_Y] if rows[["tilt_x", "tilt_y"]].any(axis=None) else []
    columns += [q.X, q.Y, q.MIN_FILM, q.STIFFNESS, q.CROSS_STIFFNESS, q.DAMPING]
    return table(rows, [*columns, q.WHIRL_RATIO, q.CRITICAL_MASS])


def sleeve_tables(sleeve: pd.DataFrame) -> list[Table]:
    """The drive at each closure, and what it does to bore, bands and steel."""
    drive = [q.STROKE if "filler_pressure" in sleeve else q.DRAW, q.NUT_ANGLE, q.NUT_FORCE]
    drive += [q.NUT_TORQUE, q.FORCE_OUT, q.TORQUE_OUT, q.HYSTERESIS, q.FILLER, q.FILLER_BY_RULE]
    form = [q.LEAST_CLOSURE, q.GREATEST_CLOSURE, q.TAPER, q.BARREL, q.REAR_BAND, q.REAR_SEATED]
    form += [q.FRONT_BAND, q.FRONT_SEATED, q.STRESS, q.SAFETY, q.FIT_ERROR]
    return [
        table(sample(sleeve, 21), [q.CLOSURE, *(c for c in columns if c.column in sleeve)])
        for columns in (drive, form)
    ]


def error_table(results: BearingResults) -> Table:
    """The estimated errors of the rows that were solved again."""
    errors = results.errors
    kinds = [
        q.Quantity(c, c.replace("_", " ").capitalize(), "%", 100, resolution=1e-4) for c in errors
    ]
    rows = errors.join(
        results.points[["speed_rpm", "gap", "min_film"]], on=errors["row"].astype(int) - 1
    )
    return table(rows, [q.ROW, q.SPEED, q.GAP, q.MIN_FILM, *kinds[1:]])


def beside_lumped(results: BearingResults) -> pd.DataFrame:
    """The rows that the lumped model solved, with its answers and how far off they are."""
    lumped = results.optional("lumped.csv" if results.section.has_lumped_model else None)
    if lumped is None or lumped["flow"].isna().all():
        return pd.DataFrame()
    lumped = lumped.dropna(subset="flow")
    lumped = lumped.set_axis(lumped["row"].astype(int) - 1)
    ours = results.points.loc[lumped.index].drop(columns="status")
    theirs = {
        "stiffness": softest(lumped, "k"),
        "load": np.hypot(lumped["force_x"], lumped["force_y"]),
        "flow": lumped["flow"],
    }
    loaded = ours["load"] > 1e-3 * ours["stiffness"].abs() * ours["gap"]
    for name, values in theirs.items():
        off = values / ours[name].where(ours[name] != 0) - 1
        ours = ours.assign(**{f"lumped_{name}": values, f"{name}_off": off})
    # A share of a stiffness that cross terms have all but cancelled would say nothing.
    stiff = ours["stiffness"] > 0.05 * ours[["k_xx", "k_xy", "k_yx", "k_yy"]].abs().max(axis=1)
    return ours.assign(
        load_off=ours["load_off"].where(loaded), stiffness_off=ours["stiffness_off"].where(stiff)
    )


def lumped_table(rows: pd.DataFrame) -> Table:
    """A few of those rows, the loaded ones if there are any."""
    columns = [q.ROW, q.SPEED, q.GAP]
    for ours in (q.STIFFNESS, q.FORCE, q.FLOW):
        columns += [
            ours,
            q.Quantity(
                f"lumped_{ours.column}",
                "Lumped",
                ours.unit,
                ours.factor,
                resolution=ours.resolution,
            ),
            q.Quantity(f"{ours.column}_off", "Off by", "%", 100, resolution=0.05),
        ]
    loaded = rows.dropna(subset="load_off")
    return table(sample(loaded if len(loaded) else rows, 6), columns)
