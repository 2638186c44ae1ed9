"""Mesh the sleeve."""

from pathlib import Path

from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.sleeve import SleeveGeometry


def run(geometry: SleeveGeometry, refinement: float, mesh: Path) -> None:
    """Write the mesh of half a sector."""
    print(f"{mesh_sleeve(geometry, mesh, refinement)} ten-node tetrahedra")
