"""A film together with its gap and sleeve, which gives a journal at any closure and tilt."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

from hydrospindle.model.bearing import Pair
from hydrospindle.model.condensed import AdjustedSleeve
from hydrospindle.model.gap import GapFunction
from hydrospindle.solvers.film.compliance import BoreModes, SleeveCompliance
from hydrospindle.solvers.film.film import Film
from hydrospindle.solvers.film.journal import Journal
from hydrospindle.solvers.film.mesh_error import MeshCheck


@dataclass(eq=False)
class Bore:
    """A bearing's bore. It keeps its latest journals and compliances for the next points.

    Attributes:
        sleeve: The elastic sleeve, or None if the bore is rigid.
        means_only: Whether a lobed journal needs only its mean forces, which takes fewer instants.
        compliance: A function from a closure, in m, to the sleeve's compliance there, or to None.
    """

    film: Film
    gap: GapFunction
    sleeve: AdjustedSleeve | None = None
    means_only: bool = False

    def __post_init__(self) -> None:
        self.mesh_check = MeshCheck(self.film, self.gap)
        self._journal = lru_cache(16)(self._new_journal)
        self.compliance = lru_cache(16)(self._new_compliance)

    def journal(self, closure: float, tilt: Pair = (0.0, 0.0), axial: float = 0.0) -> Journal:
        """Return the journal at a closure in m, a tilt in rad, and an axial position in m.

        The closure may have been rounded, as in a table.
        """
        return self._journal(self.gap.closure_near(closure), tilt).shifted(axial)

    def seated(self, closure: float) -> SleeveCompliance:
        """Return the elastic sleeve at a closure in m, with its parts at their temperatures."""
        compliance, growth = self.compliance(self.gap.closure_near(closure)), self.gap.growth
        assert compliance is not None
        return compliance.with_mismatch(growth.mismatch(0.0)) if growth else compliance

    def _new_journal(self, closure: float, tilt: Pair) -> Journal:
        compliance = self.compliance(closure)
        return Journal(self.film, self.gap, closure, tilt, compliance, self.means_only)

    def _new_compliance(self, closure: float) -> SleeveCompliance | None:
        return SleeveCompliance.of(self.sleeve, closure, self.modes) if self.sleeve else None

    @cached_property
    def modes(self) -> BoreModes:
        """Return the modes of an elastic bore on the film's mesh."""
        return BoreModes.of(self.film)
