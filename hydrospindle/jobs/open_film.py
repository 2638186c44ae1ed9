"""Set a film up from its mesh file."""

from pathlib import Path

from hydrospindle.jobs.film_files import read_film_mesh
from hydrospindle.model.bearing import Bearing
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.space import FilmSpace


def open_film(bearing: Bearing, mesh: Path) -> Film:
    """The bearing's film on the mesh in this file."""
    return Film(bearing, FilmSpace(bearing.layout, read_film_mesh(mesh)))
