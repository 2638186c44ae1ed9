"""A film with all that bounds it, from which a journal at any closure and tilt is had."""

from functools import cached_property, lru_cache

from hydrospindle.model.bearing import Pair
from hydrospindle.model.condensed import AdjustedSleeve
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.compliance import BoreModes, SleeveCompliance
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.mesh_error import MeshCheck


class Bore:
    """It is rigid unless it has a sleeve. It remembers the latest journals and walls.

    Attributes:
        means_only: Whether a lobed journal needs only its mean forces, which takes fewer instants.
    """

    def __init__(
        self,
        film: Film,
        gap: GapFunction,
        sleeve: AdjustedSleeve | None = None,
        means_only: bool = False,
    ) -> None:
        self.means_only = means_only
        self.film, self.gap, self.sleeve = film, gap, sleeve
        self.mesh_check = MeshCheck(film, gap)
        self._journal = lru_cache(16)(self._new_journal)
        self.compliance = lru_cache(16)(self._new_wall)

    def journal(self, closure: float, tilt: Pair = (0.0, 0.0)) -> Journal:
        """The journal at a closure, which may have been rounded."""
        return self._journal(self.gap.closure_near(closure), tilt)

    def _new_journal(self, closure: float, tilt: Pair) -> Journal:
        return Journal(
            self.film, self.gap, closure, tilt, self.compliance(closure), self.means_only
        )

    def _new_wall(self, closure: float) -> SleeveCompliance | None:
        return SleeveCompliance(self.sleeve, closure, self._modes) if self.sleeve else None

    @cached_property
    def _modes(self) -> BoreModes:
        return BoreModes(self.film)
