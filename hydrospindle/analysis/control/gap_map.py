"""The orbit against the nut's angle, which the slow loops act on."""

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from hydrospindle.model.status import NoAnswerError, Status, join_warnings


class GapMap:
    """From closures.csv: its longest run of rows with an answer, and nothing beyond them.

    Attributes:
        angles: The nut's, in radians, as are the arguments of its other attributes.
    """

    def __init__(self, rows: pd.DataFrame) -> None:
        solved = rows["status"] == Status.OK
        runs = (run for _, run in rows[solved].groupby((~solved).cumsum()[solved]))
        longest = max(runs, key=len, default=rows.iloc[:0])
        if len(longest) < 2:
            raise NoAnswerError(Status(rows["status"][~solved].iloc[0]))
        self._rows = longest
        self.angles = np.radians(longest["nut_angle_deg"].to_numpy())
        self.orbit, self.closure, self.lag, self.torque, self._hysteresis = (
            PchipInterpolator(self.angles, longest[name].fillna(0))
            for name in ("orbit", "closure", "lag", "nut_torque", "hysteresis")
        )

    def warnings_up_to(self, closure: float) -> str:
        """Return the warnings of the rows that the way to this closure, in m, is interpolated from.

        For NaN, they are those of all rows.
        """
        # The table holds ten digits, so a closure that close to a row's is that row's.
        last = np.searchsorted(self._rows["closure"], closure - 1e-9 * abs(closure))
        return join_warnings(self._rows["warnings"].iloc[: last + 1])

    def angle_at(self, closure: float) -> float:
        """The last angle if that closure is beyond it."""
        return min([self.angles[-1], *self.closure.solve(closure, extrapolate=False)])

    def dead_angle(self, angle: float) -> float:
        """How far the nut turns back before friction lets the sleeve follow."""
        slope = (self.closure(self.angles[-1]) - self.closure(self.angles[0])) / np.ptp(self.angles)
        return max(float(self._hysteresis(angle) / slope), 0.0)
