"""Write the whole sleeve's field."""

from pathlib import Path

import numpy as np

from hydrospindle.jobs.stored import fetch
from hydrospindle.model.solid import SolidMesh
from hydrospindle.postprocess.ring import whole_ring


def run(pads: int, first_pad_at: float, mesh: Path, solution: Path, field: Path) -> None:
    """Write sleeve.vtu, at the largest closure."""
    whole_ring(fetch(SolidMesh, mesh), pads, first_pad_at, **np.load(solution)).write(field)
