"""The results that a search can name, and how each is read from a design's tables."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.results.points import (
    DERIVED,
    STABILITY,
    derived_quantities,
    points_table,
    softest,
)
from hydrospindle.results.sleeve import FATIGUE, SLEEVE
from hydrospindle.results.spindle import ERROR_MOTION, SPINDLE_SUMMARY
from hydrospindle.results.table import Column
from hydrospindle.results.thrust import THRUST_POINTS
from hydrospindle.study.specs import film_spec
from hydrospindle.study.study import StudyDefinition

if TYPE_CHECKING:
    import pandas as pd

NEED_A_MASS = ("settling_time", "stability_degree")
_OF_A_MASS = (
    Column("settling_time", "s", "of the mass on this bearing, to 5 %; inf if it is unstable"),
    Column("stability_degree", "1", "its slowest decay rate, over its undamped angular frequency"),
)


@dataclass(frozen=True)
class Source:
    """A column of a table, which is given by its path among a study's results."""

    table: str
    column: Column

    @property
    def warning_tables(self) -> list[str]:
        """The tables whose warnings bear on this result: its own, and the one that it rests on."""
        folder, _, name = self.table.rpartition("/")
        basis = {"stability": "points", "capacity": "points", "fatigue": "sleeve"}.get(name)
        return [self.table, f"{folder}/{basis}"] if basis else [self.table]

    def read(self, table: Callable[[str], pd.DataFrame], mass: float | None) -> Floats:
        """Its value in each row; NaN where the table has none."""
        rows, name = table(self.table), self.column.name
        if self.table.endswith("/capacity"):
            return rows["load"].to_numpy()
        if name == "nose_stiffness":
            return np.minimum(rows["nose_stiffness_x"], rows["nose_stiffness_y"]).to_numpy()
        if self.table.startswith("bearings/") and self.column in (*DERIVED, *_OF_A_MASS):
            return np.asarray(_derive(name, rows, mass or np.nan))
        return rows.reindex(columns=[name])[name].to_numpy(float)


def _derive(name: str, rows: pd.DataFrame, mass: float) -> Floats:
    if name not in NEED_A_MASS:
        return derived_quantities(rows)[name]
    k, c = (rows.filter(regex=f"^{a}_[xy][xy]$").to_numpy().reshape(-1, 2, 2) for a in "kc")
    decay = np.array([decay_rate(*pair, mass) for pair in zip(k, c, strict=True)])
    if name == "settling_time":
        return np.where(decay > 0, 3 / np.maximum(decay, 1e-300), np.inf)
    return decay * np.sqrt(mass / np.abs(softest(rows, "k").to_numpy()))


def decay_rate(stiffness: Floats, damping: Floats, mass: float) -> float:
    """That of the slowest motion of a mass on these 2 x 2 coefficients."""
    state = np.block([[np.zeros((2, 2)), np.eye(2)], [-stiffness / mass, -damping / mass]])
    return float(-np.linalg.eigvals(state).real.max())


def catalogue(study: StudyDefinition) -> dict[str, Source]:
    """Each by its name. The only journal bearing's need no prefix."""
    found: dict[str, Source] = {}

    def offer(prefix: str, table: str, columns: Iterable[Column]) -> None:
        for column in columns:
            if column.name not in ("status", "rest_status", "warnings", "row"):
                found.setdefault(prefix + column.name, Source(table, column))

    if spindle := study.spindle:
        softer = Column("nose_stiffness", "N/m", "in the softer of x and y")
        offer("spindle.", "spindle/summary", (softer, *SPINDLE_SUMMARY.columns))
        offer("spindle.", "spindle/error_motion", ERROR_MOTION.columns if spindle.orbit else ())
    for name, section in study.bearings.items():
        folder, sleeve = f"bearings/{name}", section.sleeve
        capacity = Column("load_capacity", "N", "in the weakest direction")
        for prefix in (f"{name}.", *[""] * (len(study.bearings) == 1)):
            offer(
                prefix,
                f"{folder}/points",
                (*DERIVED, *_OF_A_MASS, *points_table(film_spec(study, name)).columns),
            )
            offer(prefix, f"{folder}/stability", STABILITY.columns)
            offer(prefix, f"{folder}/capacity", [capacity])
            if sleeve:
                offer(f"{prefix}sleeve.", f"{folder}/sleeve", SLEEVE.columns)
            if sleeve and sleeve.kind == "slotted":
                offer(f"{prefix}fatigue.", f"{folder}/fatigue", FATIGUE.columns)
    for name in study.thrust_bearings:
        offer(f"{name}.", f"thrust_bearings/{name}/points", THRUST_POINTS.columns)
    return found
