"""The closure for each speed and load, and what that gains over the best fixed one."""

import numpy as np
import pandas as pd

from hydrospindle.model.control import ScheduleLimits
from hydrospindle.model.status import Status
from hydrospindle.results.points import derived_quantities

DUTY = ["speed_rpm", "load_x", "load_y", "tilt_x", "tilt_y"]


def schedule(
    points: pd.DataFrame, sleeve: pd.DataFrame | None, limits: ScheduleLimits
) -> pd.DataFrame:
    """A row for each duty among a bearing's points."""
    rows = points.assign(**derived_quantities(points)).drop_duplicates([*DUTY, "closure"])
    broken = pd.DataFrame({"no_answer": rows["status"] != Status.OK})
    for word in ("sleeve_yields", "negative_stiffness", "filler_pressure"):
        broken[word] = rows["warnings"].str.contains(word)
    for name in ("power", "temperature_rise", "min_film"):
        if (limit := getattr(limits, name)) is not None:
            broken[name] = rows[name] < limit if name == "min_film" else rows[name] > limit
    rows["allowed"] = ~broken.any(axis=1)
    duties = [duty for _, duty in rows.groupby(DUTY, sort=False)]
    usable = [duty[duty["allowed"]].set_index("closure")["stiffness"] for duty in duties]
    # One closure must serve every duty that any can. The best is the stiffest in its softest.
    served = [each for each in usable if len(each)]
    weakest = pd.concat(served, axis=1).dropna().min(axis=1) if served else pd.Series()
    fixed = weakest.idxmax() if len(weakest) else np.nan

    found = []
    for duty, stiffnesses in zip(duties, usable, strict=True):
        if stiffnesses.empty:
            words = broken.columns[broken.loc[duty.index].any()]
            found.append({**duty[DUTY].iloc[0], "status": "no_closure", "held_by": ";".join(words)})
            continue
        best = duty.loc[duty["stiffness"][duty["allowed"]].idxmax()]
        stiffer = duty["stiffness"][duty["stiffness"] > best["stiffness"]]
        words = broken.columns[broken.loc[stiffer.idxmin()]] if len(stiffer) else []
        row = {**best, "held_by": ";".join(words), "fixed_closure": fixed}
        row["fixed_stiffness"] = stiffnesses.get(fixed, np.nan)
        row["gain"] = best["stiffness"] / row["fixed_stiffness"] - 1
        if sleeve is not None:
            own = sleeve.loc[(sleeve["closure"] - best["closure"]).abs().idxmin()]
            row |= own.filter(["nut_angle_deg", "nut_torque"]).to_dict()
        found.append(row)
    return pd.DataFrame(found)
