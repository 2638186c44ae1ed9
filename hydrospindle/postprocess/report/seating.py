"""Where a spindle's shaft does not fit the bearings that it names."""

import math
from collections.abc import Iterator, Mapping

from hydrospindle.postprocess.report.cautions import Caution
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.section import mm
from hydrospindle.study.spindle import SpindleSection

_MEANING = (
    "The film has the bearing's own diameter and length, and the shaft bends with its sections as"
    " they are given. Check that both are meant."
)


def misfits(shaft: SpindleSection, bearings: Mapping[str, BearingSection]) -> list[Caution]:
    """One caution for them all. They are no faults, since a journal may be a collar."""
    found = "; ".join(_misfits(shaft, bearings))
    return [Caution("The shaft does not match a bearing", _MEANING, found, False)] if found else []


def _misfits(shaft: SpindleSection, bearings: Mapping[str, BearingSection]) -> Iterator[str]:
    reached, before = -math.inf, ""
    for name, support in sorted(
        zip(shaft.names, shaft.supports, strict=True), key=lambda s: s[1].at
    ):
        if (bearing := bearings.get(support.bearing or "")) is None:
            continue
        if abs((diameter := shaft.diameter_at(support.at)) / bearing.diameter - 1) > 0.01:
            yield f"{name} has a bore of {mm(bearing.diameter)} on a shaft of {mm(diameter)}"
        if (over := bearing.length / 2 - min(support.at, shaft.length - support.at)) > 1e-6:
            yield f"{name} reaches {mm(over)} beyond the shaft's end"
        if (over := reached - (support.at - bearing.length / 2)) > 1e-6:
            yield f"{name} overlaps {before} by {mm(over)}"
        reached, before = support.at + bearing.length / 2, name
