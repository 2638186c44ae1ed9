"""Set a film and its bore up from their files."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_film_mesh, read_gap
from hydrospindle.jobs.stored import fetch
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.condensed import AdjustedSleeve
from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.solvers.film.bore import Bore
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace


def open_film(bearing: Bearing, mesh: Path | FilmMesh) -> Film:
    """The bearing's film on this mesh."""
    read = read_film_mesh(mesh) if isinstance(mesh, Path) else mesh
    return Film(bearing, FilmSpace(bearing.layout, read))


def open_bore(bearing: Bearing, mesh: Path | FilmMesh, gap: Path, wall: Path | None) -> Bore:
    """The same with its gap and, if the bore gives way, its wall."""
    sleeve = fetch(AdjustedSleeve, wall) if wall else None
    return Bore(open_film(bearing, mesh), read_gap(gap), sleeve)
