"""Set the bearings of a tolerance study up from their files."""

from dataclasses import dataclass
from pathlib import Path

from hydrospindle.analysis.tolerances.bearings import RealBearings
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.jobs.sleeve_files import SleeveFiles
from hydrospindle.model.bearing import Bearing, Point
from hydrospindle.model.oil import Heating
from hydrospindle.model.tolerances import Spreads


@dataclass(frozen=True)
class Scattered:
    """The nominal bearing, its point, and how real ones differ from it."""

    bearing: Bearing
    mesh: Path
    point: Point
    spreads: Spreads
    warming: Heating | None
    sleeve: SleeveFiles | None

    def bearings(self, gap: Path, wall: Path | None) -> RealBearings:
        """What solves them."""
        bore = open_bore(self.bearing, self.mesh, gap, wall)
        sleeve = self.sleeve.load() if self.sleeve else None
        return RealBearings(bore, self.point, self.spreads, self.warming, sleeve)
