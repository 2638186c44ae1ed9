"""Set a spindle up from its files."""

from dataclasses import dataclass
from pathlib import Path

from hydrospindle.analysis.spindle import Spindle
from hydrospindle.jobs.open_film import open_bore
from hydrospindle.jobs.sleeve_files import SleeveFiles
from hydrospindle.model.bearing import Bearing
from hydrospindle.model.spindle import Loading, Rotor
from hydrospindle.model.thrust import ThrustBearing
from hydrospindle.solvers.rotor.shaft import Shaft
from hydrospindle.solvers.thrust import Thrust


@dataclass(frozen=True)
class BoreFiles:
    """A journal bearing and its files."""

    bearing: Bearing
    mesh: Path
    gap: Path
    wall: Path | None
    sleeve: SleeveFiles | None


@dataclass(frozen=True)
class Mounted:
    """A shaft, and the bearings of its supports by their names."""

    rotor: Rotor
    loading: Loading
    bores: dict[str, BoreFiles]
    thrusts: dict[str, ThrustBearing]

    def open(self) -> Spindle:
        """What solves it."""
        return Spindle(
            Shaft(self.rotor, self.loading.places),
            self.loading,
            {name: open_bore(b.bearing, b.mesh, b.gap, b.wall) for name, b in self.bores.items()},
            {name: Thrust(bearing) for name, bearing in self.thrusts.items()},
            {name: b.sleeve.load() for name, b in self.bores.items() if b.sleeve},
        )
