"""Traces as a study names them: placed along its bearing."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from hydrospindle.metrology.reading.options import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.traces import Trace, read_traces
from hydrospindle.model.measurement import Placed

# Sections that lie closer together would have their noise carried out to the ends.
_LEAST_SPAN = 0.4


def read_placed(path: Path, how: Placed) -> list[Trace]:
    """Read a file's sections, with z in m from the bearing's mid-plane."""
    traces = read_traces(read_table(path, how.options.dialect), how.options)
    return [t if t.z is None else replace(t, z=t.z - how.mid_plane) for t in traces]


def check_places(traces: Sequence[Trace], length: float, radius: float) -> None:
    """Raise MeasurementError unless the sections are of this bearing, and describe it."""
    places = [trace.z for trace in traces if trace.z is not None]
    if len(traces) > max(len(places), 1):
        raise MeasurementError("there are several sections, so each needs its --at")
    for z in places:
        if abs(z) > 0.505 * length:
            raise MeasurementError(
                f"a section at z = {z * 1e3:g} mm lies outside the bearing, which reaches"
                f" {length * 500:g} mm to either side; check --at and --mid-plane"
            )
    if places and 0 < max(places) - min(places) < _LEAST_SPAN * length:
        raise MeasurementError(
            f"the sections must span {100 * _LEAST_SPAN:g} % of the length or more"
        )
    for trace in traces:
        if trace.true_radii and abs(trace.values[0] / radius - 1) > 0.05:
            cause = f"a radius of {trace.values[0] * 1e3:.5g} mm is not that of this bearing"
            raise MeasurementError(f"{cause}, {radius * 1e3:g} mm; check the file and its unit")
    means = [np.median(trace.values) for trace in traces]
    if max(means) - min(means) > 0.01 * radius:
        raise MeasurementError(
            "the sections differ in size by over 1 %; they need one zero and one unit"
        )
