"""Mesh the film."""

from pathlib import Path

from hydrospindle.jobs.film_files import write_film_mesh
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.layout import PadLayout


def run(layout: PadLayout, highest_order: int, refinement: float, mesh: Path) -> None:
    """Write the unrolled film's mesh."""
    film_mesh = mesh_film(layout, highest_order, refinement)
    print(f"{len(film_mesh.cells)} nine-node quadrilaterals")
    write_film_mesh(film_mesh, mesh)
