"""What `hydrospindle roundness` says of some sections, in SI."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from hydrospindle.metrology.form.cylinder import fit_cylinder
from hydrospindle.metrology.form.section import Section

_LAGS = np.arange(0.0, 181.0)


def summarise(sections: Sequence[Section]) -> dict[str, Any]:
    """Return the JSON of `roundness`. Its top level describes the least round section."""
    each = [_summarise_section(section) for section in sections]
    worst = max(each, key=lambda summary: summary["roundness"])
    if len(each) == 1:
        return worst
    roundness, cylinder = [summary["roundness"] for summary in each], fit_cylinder(sections)
    count = min(len(section.series) for section in sections)
    return {
        **worst,
        "sections": each,
        "mean_roundness": np.mean(roundness),
        "roundness_deviation": np.std(roundness, ddof=1),
        "mean_amplitudes": list(np.mean([np.abs(s.series[1:count]) for s in sections], axis=0)),
        **(cylinder._asdict() if cylinder else {}),
    }


def _summarise_section(section: Section) -> dict[str, Any]:
    return {
        "z": section.z,
        "points": len(section.angles),
        "roundness": section.circles["least_squares"].deviation,
        "circles": {
            name: {
                "roundness": circle.deviation,
                **dict(zip(("radius", "x", "y"), circle.parameters, strict=True)),
            }
            for name, circle in section.circles.items()
        },
        "slots": [{"from_deg": np.degrees(a), "to_deg": np.degrees(b)} for a, b in section.slots],
        "harmonics": [
            {"order": order, "amplitude": abs(term), "phase_deg": np.degrees(np.angle(term))}
            for order, term in enumerate(section.series[1:], 1)
        ],
        "autocorrelation": {
            "lag_deg": list(_LAGS),
            "value": list(section.autocorrelation(np.radians(_LAGS))),
        },
    }
