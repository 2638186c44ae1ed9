"""Estimate how far a solved film is from the answer of a very fine mesh."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from hydrospindle.model.accuracy import ACCURACIES, RESOLVED_ORDER
from hydrospindle.model.arrays import Flags, Floats
from hydrospindle.model.gap import GapFunction
from hydrospindle.model.status import NoAnswerError
from hydrospindle.model.surface import FilmSurface
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.solution import FilmSolution
from hydrospindle.solvers.film.space import meshed_space
from hydrospindle.solvers.work import WorkLimitError, limited_work

# This is the ratio of the element sizes of two meshes that are compared.
MESH_RATIO = 1.6
# Richardson's rule for order 3/2, the slowest seen, turns a change into the coarser mesh's error.
RICHARDSON = 1 / (1 - MESH_RATIO**-1.5)
# A full film of at least this fraction of the running clearance is well within every aim.
_SAFE_FILM = 0.15
# The finer mesh may take this fraction of a point's work.
_WORK_FRACTION = 0.25

# The quantities whose errors are estimated, in the order of `results.points.ERROR_KINDS`.
type Quantities = tuple[ArrayLike, ...]


def quantities(
    surface: FilmSurface, force: Floats, coefficients: Floats, flow: float, friction: float
) -> Quantities:
    """Sort a point's results into kinds. `coefficients` stacks the stiffness and the damping."""
    of_displacements, of_tilts = surface.blocks(coefficients)
    return force[~surface.is_tilt], *of_displacements, *of_tilts, flow, friction


def quantities_of(solution: FilmSolution) -> Quantities:
    """Return the quantities of a solved film."""
    surface, coefficients = solution.film.surface, np.array([solution.stiffness, solution.damping])
    return quantities(surface, solution.force, coefficients, solution.flow, solution.friction_power)


def relative_changes(first: Quantities, second: Quantities, min_film: float) -> list[float]:
    """Return the difference in each kind of quantity, over the second's largest value of it."""
    scales = [max(np.abs(values).max(), 1e-30) for values in second]
    # An unloaded journal has no force to compare with, so take that of a small displacement.
    scales[0] = max(scales[0], np.abs(first[1]).max() * min_film / 20)
    changes = [np.abs(np.subtract(a, b)).max() for a, b in zip(first, second, strict=True)]
    return np.divide(changes, scales).tolist()


@dataclass(eq=False)
class MeshCheck:
    """The check of solved films against the aim of their bearing's accuracy.

    A film with a cavity, or a very thin one, is solved again at the same position on a finer mesh,
    which is made when it is first needed.

    Attributes:
        remembers: Whether each check starts from the cavity that the last one has found.
    """

    film: Film
    gap: GapFunction
    remembers: bool = False

    def __post_init__(self) -> None:
        # The last cavity, as taken from the usual mesh and as solved on the finer one.
        self._last: tuple[Flags, Flags] | None = None

    def restart(self, remembers: bool) -> None:
        """Forget the last check, and say whether the next films follow each other closely."""
        self.remembers, self._last = remembers, None

    def misses_aim(self, journal: Journal, solution: FilmSolution) -> bool:
        """Return whether the mesh's error may exceed the aim, given the warmed journal."""
        if (accuracy := self.film.bearing.accuracy) is None:
            return False
        instant = int(np.argmax([state.cavitated for state in solution.states]))
        state, min_film = solution.states[instant], journal.min_film(solution.position, solution)
        if not state.cavitated and min_film >= _SAFE_FILM * journal.running_clearance:
            return False
        is_whole = len(solution.states) == 1 and journal.compliance is None
        own = quantities_of(solution if is_whole else FilmSolution(solution.position, (state,)))

        finer_film = self.finer.with_fluid(journal.film.bearing.oil, journal.film.bearing.supply)
        taken = guess = state.cavity[finer_film.space.nearest_unknowns(self.film.space)]
        if self._last:
            guess = np.where(taken == self._last[0], self._last[1], taken)
        try:
            with limited_work(_WORK_FRACTION * journal.allowed_work):
                state = journal.on_other_mesh(finer_film, solution, instant, guess)
                finer = quantities_of(FilmSolution(solution.position, (state,)))
        except (NoAnswerError, WorkLimitError):
            return True
        self._last = (taken, state.cavity) if self.remembers else None
        error = RICHARDSON * np.max(relative_changes(own, finer, min_film))
        return not error <= ACCURACIES[accuracy].aim

    @cached_property
    def finer(self) -> Film:
        """Return the film on the finer mesh."""
        bearing, form_errors = self.film.bearing, self.gap.bore_errors + self.gap.journal_errors
        highest_order = max([RESOLVED_ORDER, *(each.order for each in form_errors.harmonics)])
        refinement = MESH_RATIO * ACCURACIES[bearing.accuracy or "normal"].film
        return Film.of(
            bearing, meshed_space(bearing.layout, highest_order, refinement, bearing.inertia)
        )
