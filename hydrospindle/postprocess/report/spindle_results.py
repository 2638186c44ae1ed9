"""A spindle's results, and how its quantities are shown."""

from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import pandas as pd

from hydrospindle.model.status import Status
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.results.table import read_table
from hydrospindle.study.spindle import SpindleSection

CASE = ["speed_rpm", "closure"]
NOSE = q.Quantity("nose_stiffness", "Nose stiffness", "N/µm", 1e-6)
NOSE_X, NOSE_Y, NOSE_Z = (
    q.Quantity(f"nose_stiffness_{a}", f"Nose, {a}", "N/µm", 1e-6) for a in "xyz"
)
SPAN = q.Quantity("span", "Span", "mm", 1e3)
FREQUENCY = q.Quantity("frequency_hz", "Frequency", "Hz")
FIRST = q.Quantity("first_frequency_hz", "First bending mode", "Hz")
LEAST_DAMPING = q.Quantity("least_damping_ratio", "Least damping", "%", 100, resolution=1e-4)
UNBALANCE = q.micrometres("unbalance", "Unbalance response")


@dataclass
class SpindleResults:
    """The study's spindle, and the folder with its results."""

    section: SpindleSection
    folder: Path
    _read: dict[str, pd.DataFrame] = field(default_factory=dict)

    def table(self, name: str) -> pd.DataFrame:
        """Empty if it has not been made."""
        if name not in self._read:
            path = self.folder / f"{name}.csv"
            blank = pd.DataFrame(columns=[*CASE, "status", "warnings"])
            self._read[name] = read_table(path) if path.exists() else blank
        return self._read[name]

    @cached_property
    def summary(self) -> pd.DataFrame:
        """summary.csv, with the worse of x and y."""
        rows = self.table("summary")
        return rows.assign(
            nose_stiffness=rows.filter([NOSE_X.column, NOSE_Y.column]).min(axis=1),
            unbalance=rows.filter(["unbalance_x", "unbalance_y"]).max(axis=1),
        )

    @cached_property
    def solved(self) -> pd.DataFrame:
        """The cases that have an answer."""
        return self.summary[self.summary["status"] == Status.OK]

    @cached_property
    def headline(self) -> pd.Series:
        """The fastest case at the largest closure; if possible, one that is given in detail."""
        detailed = self.solved.merge(self.table("mode_shapes")[CASE].drop_duplicates())
        rows = detailed if len(detailed) else self.solved
        return rows.sort_values(CASE, key=abs).iloc[-1]

    def at(self, name: str, case: pd.Series | None = None) -> pd.DataFrame:
        """A table's rows of one case, or of the headline."""
        rows, case = self.table(name), self.headline if case is None else case
        return rows[(rows["speed_rpm"] == case["speed_rpm"]) & (rows["closure"] == case["closure"])]


def describe(case: pd.Series) -> str:
    """A case, in words."""
    closed = f" and a closure of {q.CLOSURE(case['closure'])}" * bool(case["closure"])
    return q.SPEED(case["speed_rpm"]) + closed
