"""Set a film up from its files."""

from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from hydrospindle.jobs.film_files import read_film_mesh, read_gap
from hydrospindle.model.bearing import Bearing, Pair
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.reynolds import Film
from hydrospindle.solvers.film.space import FilmSpace


def open_film(bearing: Bearing, mesh: Path) -> Film:
    """The bearing's film on the mesh in this file."""
    return Film(bearing, FilmSpace(bearing.layout, read_film_mesh(mesh)))


def open_journals(bearing: Bearing, mesh: Path, gap: Path) -> Callable[[float, Pair], Journal]:
    """A function from closure and tilt to the journal, which remembers the latest ones."""
    film, gap_function = open_film(bearing, mesh), read_gap(gap)
    return lru_cache(32)(lambda closure, tilt: Journal(film, gap_function, closure, tilt))
