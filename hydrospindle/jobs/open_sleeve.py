"""Set a condensed sleeve up from its files, and adjust it."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hydrospindle.jobs.stored import fetch
from hydrospindle.meshing.film import mesh_film
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.sleeve.adjustment import Adjustment, adjust
from hydrospindle.solvers.sleeve.body import Body


@dataclass(frozen=True)
class Mounted:
    """A sleeve in its bearing. Rigid segments have no mesh."""

    bearing: Bearing
    clearance: float
    material: Material
    friction: float
    spacing_error: float
    condensed: Path
    fields: Path
    mesh: Path | None

    def adjusted(
        self, closures: list[float]
    ) -> tuple[CondensedSleeve, Body | None, list[Adjustment]]:
        """The sleeve, its meshed body, and the adjustment to each closure."""
        sleeve, layout, body = fetch(CondensedSleeve, self.condensed), self.bearing.layout, None
        if self.mesh is not None:
            fields = np.load(self.fields, mmap_mode="r")
            body = Body(sleeve, fetch(SolidMesh, self.mesh), self.material, fields)
        # A film mesh of its own keeps this independent of the bore's errors.
        film = Film(self.bearing, FilmSpace(layout, mesh_film(layout, refinement=0.7)))
        seat = self.friction, self.spacing_error
        return sleeve, body, adjust(sleeve, film, self.clearance, closures, *seat)
