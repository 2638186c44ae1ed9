"""One bearing's results, read back and arranged for the report."""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.model.gap import GapFunction
from hydrospindle.model.oil import Oil
from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.results.film_files import read_gap
from hydrospindle.results.points import derived_quantities, softest
from hydrospindle.results.table import read_table
from hydrospindle.study.bearing import BearingSection

CONDITIONS = ["speed_rpm", "closure", "tilt_x", "tilt_y"]


@dataclass
class BearingResults:
    """A bearing of the study, and the folder with its results. `aim` is the accepted error."""

    section: BearingSection
    oil: Oil
    aim: float
    folder: Path

    @cached_property
    def points(self) -> pd.DataFrame:
        """points.csv, with the columns that the report derives."""
        table = read_table(self.folder / "points.csv")
        given = self.section.all_points
        cases = pd.Series([(point.load, point.position, point.tilt) for point in given])
        stability = read_table(self.folder / "stability.csv")
        derived = pd.DataFrame(
            {
                **stability[["row", "whirl_frequency_hz", "whirl_ratio", "critical_mass"]],
                "case": pd.factorize(cases)[0],
                "held": [point.position is not None for point in given],
                "gap": self.section.radial_clearance - table["closure"],
                "load": np.hypot(table["load_x"], table["load_y"]),
                **derived_quantities(table),
                "cross_stiffness": (table["k_xy"] - table["k_yx"]) / 2,
            }
        )
        if (coupling := self.coupling) is not None:
            derived = derived.assign(
                rigid_stiffness=softest(coupling, "rigid_k"),
                rigid_damping=softest(coupling, "rigid_c"),
                **coupling[["give", "least_band_force"]],
            )
        # A direction without an answer may be the weakest, so such a case has no capacity.
        cases = self.capacity.groupby(CONDITIONS)["load"]
        weakest = cases.min().where(cases.count() == cases.size()).rename("capacity")
        return pd.concat([table, derived], axis=1).join(weakest, on=CONDITIONS)

    @cached_property
    def solved(self) -> pd.DataFrame:
        """The points that have an answer."""
        return self.points[self.points["status"] == Status.OK]

    @cached_property
    def reference(self) -> pd.DataFrame:
        """The solved points of one load or position: the commonest, then the lightest."""
        rows = self.solved
        if self.section.supply is None:
            # Only load and speed together give a plain bearing a film to speak of.
            carrying = rows[(rows["load"] > 0) & (rows["max_pressure"] > 1)]
            rows = carrying if len(carrying) else rows
        cases = rows.groupby("case")["load"].agg(["size", "mean"])
        best = cases.sort_values(["size", "mean"], ascending=[False, True]).index[:1]
        rows = rows[rows["case"].isin(best)]
        return rows.drop_duplicates(["speed_rpm", "closure"])

    @cached_property
    def headline(self) -> pd.DataFrame:
        """The reference points across the closures at top speed or, failing that, across speeds."""
        rows = self.reference
        if rows["closure"].nunique() < 2:
            return rows.sort_values("speed_rpm")
        speeds = rows["speed_rpm"].value_counts()
        top = max(speeds.index, key=lambda speed: (speeds[speed], abs(speed), speed))
        return rows[rows["speed_rpm"] == top].sort_values("closure")

    @cached_property
    def capacity(self) -> pd.DataFrame:
        """capacity.csv; empty if its job has failed."""
        table = self.optional("capacity.csv")
        blank = pd.DataFrame(columns=[*CONDITIONS, "load", "status", "warnings"], dtype=float)
        return blank if table is None else table

    @cached_property
    def partial_capacity(self) -> pd.DataFrame:
        """The rows of capacity.csv for the cases in which only some directions were solved."""
        cases = self.capacity.groupby(CONDITIONS)["load"]
        return self.capacity[cases.transform("count").between(1, cases.transform("size") - 1)]

    @cached_property
    def coupling(self) -> pd.DataFrame | None:
        """coupling.csv, if the bore gives way."""
        return self.optional("coupling.csv" if self.section.is_coupled else None)

    @cached_property
    def sleeve(self) -> pd.DataFrame | None:
        """sleeve.csv, if the bearing has a sleeve."""
        return self.optional("sleeve.csv" if self.section.sleeve else None)

    @cached_property
    def gap(self) -> GapFunction:
        """gap.json."""
        return read_gap(self.folder / "gap.json")

    @cached_property
    def errors(self) -> pd.DataFrame:
        """errors.csv; empty if its job has failed."""
        table = self.optional("errors.csv")
        return pd.DataFrame(columns=["row", "force"], dtype=float) if table is None else table

    @property
    def worst_error(self) -> float:
        """The largest estimated error, as a share."""
        return float(self.errors.drop(columns="row").max(axis=None))

    def optional(self, name: str | None) -> pd.DataFrame | None:
        """A table that only some bearings have, or whose job may have failed."""
        return read_table(self.folder / name) if name and (self.folder / name).exists() else None

    @property
    def capacity_film(self) -> str:
        """The film at which capacity is quoted, in words."""
        allowed = self.section.allowed_film
        return f"a film of {q.GAP(allowed)}" if allowed else "half the mean gap as film"


def describe_case(row: pd.Series) -> str:
    """A row's load or position, and its tilt, in words."""
    if row["held"]:
        text = f"the journal held at ({q.GAP.number(row['x'])}, {q.GAP.number(row['y'])}) µm"
    elif row["load"]:
        text = f"a load of ({q.LOAD.number(row['load_x'])}, {q.LOAD.number(row['load_y'])}) N"
    else:
        text = "no load"
    if row["tilt_x"] or row["tilt_y"]:
        text += (
            f", tilted ({q.TILT_X.number(row['tilt_x'])}, {q.TILT_Y.number(row['tilt_y'])}) µrad"
        )
    return text


def describe_point(row: pd.Series) -> str:
    """A row's conditions, in words."""
    return f"{q.SPEED(row['speed_rpm'])} and a {q.GAP(row['gap'])} gap, with {describe_case(row)}"


def sample(table: pd.DataFrame, most: int) -> pd.DataFrame:
    """At most this many rows, evenly spread, with the first and the last."""
    if len(table) <= most:
        return table
    return table.iloc[np.linspace(0, len(table) - 1, most).round().astype(int)]
