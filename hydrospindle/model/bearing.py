"""A bearing as the film solver needs it, and the points at which it runs."""

from dataclasses import dataclass
from typing import Literal

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply

type Cavitation = Literal["none", "half_sommerfeld", "reynolds", "mass_conserving"]
type Pair = tuple[float, float]
type PointValues = tuple[float, float, Pair | None, Pair | None, Pair]


@dataclass(frozen=True)
class Bearing:
    """All that decides a film, apart from its gap.

    Attributes:
        first_pad_at: The angle of the centre of pad 1, and so of recess 1.
        supply: None in a plain bearing.
        allowed_film: The thinnest film that the designer accepts, where one is stated.
        accuracy: The one that the film is meshed for. If it is None, the mesh is the caller's own
            and is not checked, and the model's errors are judged as for `normal`.
    """

    layout: PadLayout
    oil: Oil
    supply: Supply | None = None
    first_pad_at: float = 0.0
    recess_depth: float = 0.0
    cavitation: Cavitation = "none"
    cavitation_pressure: float = 0.0
    allowed_film: float | None = None
    turbulence: bool = False
    accuracy: AccuracyName | None = None


@dataclass(frozen=True)
class Point:
    """An operating point. It has a load on the journal or a position of it, never both."""

    speed: float = 0.0
    closure: float = 0.0
    load: Pair | None = None
    position: Pair | None = None
    tilt: Pair = (0.0, 0.0)

    @property
    def values(self) -> PointValues:
        """Its attributes in order, which is the short form for a long list of points."""
        return self.speed, self.closure, self.load, self.position, self.tilt


def is_reducible(bearing: Bearing, journal_errors: FormErrors) -> bool:
    """Whether a long sweep in a rigid bore can use the reduced model where it does not cavitate."""
    steady = not (bearing.oil.heating or bearing.oil.bulk_modulus or journal_errors.harmonics)
    # The reduced model does not tell the restrictors its film thickness.
    return steady and bearing.supply is not None and bearing.supply.restrictor.senses_at is None
