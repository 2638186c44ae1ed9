"""Mesh the sleeve, or the hydroplastic bush."""

from collections.abc import Sequence
from pathlib import Path

from hydrospindle.jobs.stored import store
from hydrospindle.meshing.own import mesh_own_sleeve
from hydrospindle.meshing.rings import mesh_bush
from hydrospindle.meshing.sleeve import mesh_sleeve
from hydrospindle.model.designs import Bush, OwnSleeve
from hydrospindle.model.sleeve import SleeveGeometry


def run(
    design: SleeveGeometry | OwnSleeve | Bush,
    refinement: float,
    mesh: Path,
    sources: Sequence[Path] = (),
) -> None:
    """Write the mesh of half a sector, or of a whole ring that has no symmetry."""
    if isinstance(design, OwnSleeve):
        solid = mesh_own_sleeve(sources[0], design, refinement)
    elif isinstance(design, Bush):
        solid = mesh_bush(design, refinement)
    else:
        solid = mesh_sleeve(design, refinement)
    part = "the whole ring" if solid.is_whole else "half a sector"
    print(f"{len(solid.tetrahedra)} ten-node tetrahedra and {solid.nodes.size} unknowns in {part}")
    store(solid, mesh)
