"""Estimate how far a solved film is from the answer of a very fine mesh."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydrospindle.model.accuracy import ACCURACIES, RESOLVED_ORDER, Accuracy
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import NoAnswerError
from hydrospindle.results.points import ERROR_KINDS
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.space import FilmSpace
from hydrospindle.solvers.work import WorkLimitError, limited_work

# The ratio of the element sizes of two meshes that are compared.
MESH_RATIO = 1.6
# Richardson's rule for order 3/2, the slowest seen, turns a change into the coarser mesh's error.
RICHARDSON = 1 / (1 - MESH_RATIO**-1.5)
# A full film of at least this share of the running clearance is well within every aim.
_SAFE_FILM = 0.15
# The share of a point's work that the finer mesh may take.
_WORK_SHARE = 0.25

type Figures = tuple[ArrayLike, ...]


def figures(force: ArrayLike, k: np.ndarray, c: np.ndarray, flow: float, power: float) -> Figures:
    """Sort the x-y force, the 4 by 4 coefficients, the flow and the friction as ERROR_KINDS."""
    return force, k[:2, :2], c[:2, :2], k[2:, 2:], c[2:, 2:], flow, power


def quantities_of(solution: FilmSolution) -> Figures:
    """Return a solved film's figures, in the order of ERROR_KINDS."""
    return figures(
        solution.force[:2],
        solution.stiffness,
        solution.damping,
        solution.flow,
        solution.friction_power,
    )


def relative_changes(first: Figures, second: Figures, min_film: float) -> list[float]:
    """Return the difference in each kind of figure, over the second's largest value of it."""
    # An unloaded journal has no force to compare with, so take that of a small displacement.
    least_force = np.abs(first[1]).max() * min_film / 20
    least = [least_force] + [0.0] * (len(ERROR_KINDS) - 1)
    return [
        float(np.abs(np.subtract(a, b)).max() / max(np.abs(b).max(), floor, 1e-30))
        for a, b, floor in zip(first, second, least, strict=True)
    ]


class MeshCheck:
    """Judges solved films against the aim of their bearing's accuracy.

    A film with a cavity, or a very thin one, is solved again at the same position on a finer mesh,
    which is made when it is first needed.
    """

    def __init__(self, film: Film, gap: GapFunction) -> None:
        self._film = film
        harmonics = (*gap.bore_errors.harmonics, *gap.journal_errors.harmonics)
        self._highest_order = max([RESOLVED_ORDER, *(each.order for each in harmonics)])

    def misses_aim(self, journal: Journal, solution: FilmSolution) -> bool:
        """Whether the mesh's error may exceed the aim. `journal` is at the film's temperature."""
        if self._film.bearing.accuracy is None:
            return False
        instant = int(np.argmax([state.cavitated for state in solution.states]))
        state, min_film = solution.states[instant], journal.min_film(solution.position, solution)
        if not state.cavitated and min_film >= _SAFE_FILM * journal.running_clearance:
            return False
        rigid = solution if len(solution.states) == 1 and journal.wall is None else None
        own = quantities_of(rigid or FilmSolution(solution.position, (state,)))

        finer = self._finer.with_fluid(journal.film.bearing.oil, journal.film.bearing.supply)
        try:
            with limited_work(_WORK_SHARE * journal.allowed_work):
                solved = FilmSolution(
                    solution.position, (journal.on_other_mesh(finer, solution, instant),)
                )
                change = np.max(relative_changes(own, quantities_of(solved), min_film))
        except (NoAnswerError, WorkLimitError):
            return True
        return not RICHARDSON * change <= self._accuracy.aim

    @property
    def _accuracy(self) -> Accuracy:
        assert self._film.bearing.accuracy is not None
        return ACCURACIES[self._film.bearing.accuracy]

    @cached_property
    def _finer(self) -> Film:
        from hydrospindle.meshing.film import mesh_film  # gmsh is slow to import

        bearing = self._film.bearing
        mesh = mesh_film(bearing.layout, self._highest_order, MESH_RATIO * self._accuracy.film)
        return Film(bearing, FilmSpace(bearing.layout, mesh))
