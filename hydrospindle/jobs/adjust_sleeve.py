"""Draw the sleeve in to each closure."""

from pathlib import Path

import numpy as np
import pandas as pd

from hydrospindle.jobs.open_sleeve import Mounted
from hydrospindle.jobs.stored import store
from hydrospindle.model.stress import von_mises
from hydrospindle.solvers.sleeve.adjustment import as_adjusted
from hydrospindle.solvers.sleeve.surface import Surface
from hydrospindle.solvers.sleeve.survey import survey


def run(
    mounted: Mounted, closures: list[float], wall: Path, lands: Path, rows: Path, field: Path
) -> None:
    """Write what the film needs, the lands' shapes, the values, and the last closure's field."""
    sleeve, body, adjustments = mounted.adjusted(closures)
    shapes, values = survey(sleeve, body, adjustments)
    table = pd.DataFrame(values)
    table["flattest_cone"] = min(cone.slope for cone in sleeve.cones)
    arrays = {}
    if body is not None:
        thread = Surface.of_mesh(body.solid.nodes, body.solid.faces["thread"])
        table["thread_diameter"] = 2 * np.average(
            np.hypot(*thread.points.T[:2]), weights=thread.area
        )
        displacement = body.displacement(adjustments[-1].tightening.loads)
        arrays["displacement"] = displacement.reshape(-1, 3)
        arrays["von_mises"] = von_mises(body.stress(displacement))
    peaks = table.reindex(columns=["sleeve_stress"]).to_numpy(dtype=float)[:, 0]
    print(table[["closure", "draw", "nut_force"]].to_string(index=False))
    store(as_adjusted(sleeve, adjustments, peaks), wall)
    store(shapes, lands)
    table.to_csv(rows, index=False)
    np.savez(field, allow_pickle=False, **arrays)
