"""Point out what a good shop cannot make, and what a fitter cannot work.

The limits are rules of thumb, and docs/drawings.md lists them.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hydrospindle.model.restrictors import RESTRICTOR_KINDS
from hydrospindle.model.sleeve import SleeveGeometry
from hydrospindle.postprocess.display import typeset
from hydrospindle.postprocess.drawings.limits import Limits
from hydrospindle.postprocess.report import quantities as q
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.thrust import ThrustSection

# A fitter pulls with 400 N on a spanner of half a metre, and sets a nut to within a degree.
HAND_TORQUE, _FINEST_TURN = 200.0, 1.0
# These are in m: the closest limit that is ground, the narrowest slot or land that is cut, and the
# longest capillary that is coiled.
_FINEST_LIMIT, _NARROWEST, _LONGEST_TUBE = 0.2e-6, 0.5e-3, 3.0


def obstacles(
    section: BearingSection | ThrustSection,
    limits: Limits,
    restrictors: pd.DataFrame,
    sleeve: pd.DataFrame,
) -> Iterator[str]:
    """Yield a sentence on each obstacle. Either table may be empty."""
    if len(sleeve):
        yield from _of_the_nut(sleeve)
    if len(restrictors):
        yield from _of_restrictors(restrictors)
    features = {
        "clearance": limits.clearance,
        "bore's form": limits.bore_form,
        "shaft's form": limits.journal_form,
    }
    for feature, limit in features.items():
        if limit.value < _FINEST_LIMIT:
            yield (
                f"The {feature} must be held to {q.MICROMETRES(limit.value)} ({limit.source}),"
                " which grinding does not reach."
            )
    lands = [min(each.side, each.end) for each in section.layout.lands[: section.layout.fed_count]]
    if (land := min(lands, default=np.inf)) < _NARROWEST / 2:
        yield f"A land is only {q.MILLIMETRES(land)} wide, which deburring would destroy."
    design = section.design if isinstance(section, BearingSection) else None
    if isinstance(design, SleeveGeometry) and design.slot_width < _NARROWEST:
        yield (
            f"The sleeve's slots are {q.MILLIMETRES(design.slot_width)} wide, too narrow for a saw."
        )


def _of_the_nut(sleeve: pd.DataFrame) -> Iterator[str]:
    first, last = sleeve.iloc[0], sleeve.iloc[-1]
    if last["nut_torque"] > HAND_TORQUE:
        text = (
            f"The nut needs {q.NUT_TORQUE(last['nut_torque'])}"
            f" for a closure of {q.CLOSURE(last['closure'])},"
            f" but a fitter's spanner gives about {q.NUT_TORQUE(HAND_TORQUE)}."
        )
        if first["nut_torque"] < HAND_TORQUE:
            reach = np.interp(HAND_TORQUE, sleeve["nut_torque"], sleeve["closure"])
            text += f" That reaches {q.CLOSURE(float(f'{reach:.2g}'))}."
        yield (
            f"{text} Use a hydraulic nut or a geared drive, or lower the friction of cone and nut."
        )
    if (closed := last["closure"] - first["closure"]) > 0:
        per_degree = closed / (last["nut_angle_deg"] - first["nut_angle_deg"])
        if per_degree * _FINEST_TURN > 2e-6:
            yield (
                f"One degree of the nut closes the bore by {q.MICROMETRES(per_degree)}, which is"
                " too coarse to set. Use a finer thread."
            )
    if last.get("safety_factor", np.inf) < 1:
        yield f"The sleeve yields before it reaches a closure of {q.CLOSURE(last['closure'])}."


def _of_restrictors(table: pd.DataFrame) -> Iterator[str]:
    kind = table["restrictor"].iloc[0]
    if fault := RESTRICTOR_KINDS[kind].fault(dict(table.items())):
        yield typeset(fault)
    elif kind == "capillary" and "length" in table and table["length"].max() > _LONGEST_TUBE:
        length = q.MILLIMETRES(table["length"].max())
        yield f"Each capillary would be up to {length} long. An orifice is easier to house."
