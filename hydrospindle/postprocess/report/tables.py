"""The page's tables."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from hydrospindle.postprocess.report import quantities as q
from hydrospindle.postprocess.report.cautions import notes
from hydrospindle.postprocess.report.results import BearingResults, sample, softest

MOST_ROWS = 300
_MOST_SUMMARY_ROWS = 9
_MOST_OTHER_CASES = 4


@dataclass(frozen=True)
class Table:
    """Numbers under their headings; `notes` has each row's status and warnings, if any has."""

    columns: Sequence[q.Quantity]
    rows: list[tuple[str, ...]]
    notes: list[str]


def table(rows: pd.DataFrame, columns: Sequence[q.Quantity]) -> Table:
    """These columns of the rows."""
    cells = [[column.number(value) for value in rows[column.column]] for column in columns]
    remarks = [notes(row) for _, row in rows.iterrows()] if "status" in rows else []
    return Table(columns, list(zip(*cells, strict=True)), remarks if any(remarks) else [])


def key_figures(results: BearingResults) -> Table:
    """The headline points, then the thinnest film of each other load or position."""
    rows, solved = results.headline, results.solved
    with_capacity = rows.dropna(subset="capacity")
    if len(rows) > _MOST_SUMMARY_ROWS and len(with_capacity) > 1:
        rows = with_capacity
    others = solved[~solved["case"].isin(rows["case"])]
    worst = others.loc[others.groupby("case")["min_film"].idxmin()]
    shown = pd.concat([sample(rows, _MOST_SUMMARY_ROWS), sample(worst, _MOST_OTHER_CASES)])
    columns = [q.GAP, q.SPEED, q.LOAD, q.STIFFNESS, q.DAMPING, q.CAPACITY, q.MIN_FILM]
    columns += [q.RATIO, q.FLOW] if results.section.supply else []
    return table(shown, [*columns, q.POWER, *([q.RISE] if "temperature_rise" in rows else [])])


def points_table(results: BearingResults) -> Table:
    """Every point, or an even sample."""
    rows = sample(results.points, MOST_ROWS)
    columns = [q.ROW, q.SPEED, q.GAP, q.LOAD_X, q.LOAD_Y]
    columns += [q.TILT_X, q.TILT_Y] if rows[["tilt_x", "tilt_y"]].any(axis=None) else []
    columns += [q.X, q.Y, q.MIN_FILM, q.STIFFNESS, q.CROSS_STIFFNESS, q.DAMPING]
    return table(rows, [*columns, q.WHIRL_RATIO, q.CRITICAL_MASS])


def sleeve_table(sleeve: pd.DataFrame) -> Table:
    """The adjustment at each closure."""
    columns = [q.CLOSURE, q.DRAW, q.NUT_ANGLE, q.NUT_FORCE, q.LEAST_CLOSURE, q.GREATEST_CLOSURE]
    columns += [q.REAR_BAND, q.REAR_SEATED, q.FRONT_BAND, q.FRONT_SEATED, q.STRESS, q.FIT_ERROR]
    return table(sample(sleeve, 21), columns)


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
    if lumped is None or lumped.empty:
        return pd.DataFrame()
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
    return ours.assign(load_off=ours["load_off"].where(loaded))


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
