"""Hand the generated sleeve to CAD."""

from pathlib import Path

from hydrospindle.meshing.step import export_step
from hydrospindle.model.sleeve import SleeveGeometry


def run(geometry: SleeveGeometry, first_pad_at: float, model: Path) -> None:
    """Write sleeve.step."""
    model.write_text(export_step(geometry, first_pad_at), encoding="ascii")
