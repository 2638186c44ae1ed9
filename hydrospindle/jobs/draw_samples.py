"""Draw the bearings of a tolerance study."""

from pathlib import Path

from hydrospindle.analysis.tolerances.sampling import draw
from hydrospindle.model.tolerances import Spreads


def run(
    spreads: Spreads, recesses: int, samples: int, sensitivity_samples: int, seed: int, drawn: Path
) -> None:
    """Write each one's errors."""
    draw(spreads, recesses, samples, sensitivity_samples, seed).to_csv(drawn, index=False)
