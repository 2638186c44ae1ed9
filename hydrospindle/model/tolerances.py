"""What scatters, and what a good bearing keeps to."""

from dataclasses import dataclass
from typing import NamedTuple

from hydrospindle.model.status import Status


@dataclass(frozen=True)
class Spreads:
    """Each is plus or minus so much, or zero.

    Attributes:
        normal: If not, uniform.
        bore: The order and the largest amplitude of each harmonic.
    """

    normal: bool = True
    clearance: float = 0.0
    taper: float = 0.0
    tilt: float = 0.0
    bore: tuple[tuple[int, float], ...] = ()
    journal: tuple[tuple[int, float], ...] = ()
    restrictors: float = 0.0
    supply_pressure: float = 0.0
    oil_temperature: float = 0.0

    @property
    def sizes(self) -> dict[str, float]:
        """Those that are given, by name."""
        sizes = {"clearance": self.clearance, "taper": self.taper, "tilt": self.tilt}
        for part, harmonics in (("bore", self.bore), ("journal", self.journal)):
            sizes |= {f"{part}_order_{order}": amplitude for order, amplitude in harmonics}
        sizes |= {"restrictors": self.restrictors, "supply_pressure": self.supply_pressure}
        return {n: v for n, v in (sizes | {"oil_temperature": self.oil_temperature}).items() if v}

    @property
    def names(self) -> list[str]:
        """Of those that are given."""
        return list(self.sizes)

    def bearings(self, samples: int, sensitivity_samples: int) -> int:
        """How many are solved. A single spread needs no Sobol indices."""
        return samples + sensitivity_samples * (len(self.names) + 2) * (len(self.names) > 1)


class Limits(NamedTuple):
    """The least stiffness and film, and the most flow and power; None where any will do."""

    stiffness: float | None = None
    min_film: float | None = None
    flow: float | None = None
    power: float | None = None


@dataclass(frozen=True)
class ToleranceSpec:
    """How the real bearings of a tolerance study are drawn.

    Attributes:
        samples: How many bearings give the distributions and the yield.
        sensitivity_samples: The number of base samples for the Sobol indices.
    """

    spreads: Spreads
    recesses: int
    samples: int
    sensitivity_samples: int
    seed: int

    @property
    def total(self) -> int:
        """The number of bearings that are solved."""
        return self.spreads.bearings(self.samples, self.sensitivity_samples)


class SafeFilm(NamedTuple):
    """The minimum film thickness to keep, in m, and the fraction of bearings that must keep it."""

    min_film: float
    share: float


# With these statuses the journal lies on the bore, so it has no film and no film stiffness.
TOUCHING = (Status.CONTACT, Status.OVERLOAD)
