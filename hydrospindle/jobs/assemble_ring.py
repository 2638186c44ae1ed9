"""Write the whole sleeve's field."""

from pathlib import Path

import numpy as np

from hydrospindle.postprocess.ring import whole_ring


def run(pads: int, first_pad_at: float, solution: Path, field: Path) -> None:
    """Write sleeve.vtu, at the largest closure."""
    whole_ring(dict(np.load(solution)), pads, first_pad_at).write(field)
