"""A bearing as the film solver needs it, and the points at which it runs."""

from dataclasses import dataclass
from typing import Literal

from hydrospindle.model.accuracy import AccuracyName
from hydrospindle.model.arrays import Floats
from hydrospindle.model.form_errors import FormErrors
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.oil import Oil
from hydrospindle.model.supply import Supply

type Cavitation = Literal["none", "half_sommerfeld", "reynolds", "mass_conserving"]
type Pair = tuple[float, float]
type PointValues = tuple[float, float, Pair | None, Pair | None, Pair]


@dataclass(frozen=True)
class Bearing:
    """Everything that decides a journal bearing's film, apart from its gap.

    Attributes:
        supply: The pump and the restrictors, or None in a plain bearing.
        first_pad_at: The angle of the centre of pad 1, and so of recess 1, in rad.
        recess_depth: The depth of a recess below the lands, in m.
        cavitation_pressure: The gauge pressure at which the film ruptures, in Pa.
        allowed_film: The minimum film thickness that the designer accepts, in m, if one is stated.
        turbulence: Whether the film may become turbulent.
        accuracy: The accuracy that the film is meshed for. If it is None, the mesh is the caller's
            own and is not checked, and the model's errors are judged as for `normal`.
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

    @property
    def clips(self) -> bool:
        """Return whether a full film is solved, and then clipped at the cavitation pressure."""
        return self.cavitation == "half_sommerfeld"

    @property
    def is_compressible(self) -> bool:
        """Return whether the oil in the recesses and their feed lines can be compressed."""
        return bool(self.oil.bulk_modulus and self.supply)

    def angle_and_z(self, places: Floats) -> tuple[Floats, Floats]:
        """Return the angle in rad and the z in m of places (s, z) on the unrolled film."""
        return places[:, 0] / self.layout.radius + self.first_pad_at, places[:, 1]


@dataclass(frozen=True)
class Point:
    """An operating point. It gives the journal's load or its position, but never both.

    With neither, the journal carries no load.

    Attributes:
        speed: The shaft's angular speed, in rad/s.
        closure: The loss of radial clearance to the adjustment, in m.
        load: The force (x, y) on the journal, in N.
        position: The (x, y) of the journal's centre, in m.
        tilt: The slopes of the journal's axis, in rad.
    """

    speed: float = 0.0
    closure: float = 0.0
    load: Pair | None = None
    position: Pair | None = None
    tilt: Pair = (0.0, 0.0)

    @property
    def values(self) -> PointValues:
        """Return the attributes in order, which is the short form for a long list of points."""
        return self.speed, self.closure, self.load, self.position, self.tilt


def is_reducible(bearing: Bearing, journal_errors: FormErrors) -> bool:
    """Return whether a long sweep of this bearing in a rigid bore may use the reduced model."""
    steady = not (bearing.oil.heating or bearing.oil.bulk_modulus or journal_errors.harmonics)
    # The reduced model does not give the restrictors its film thickness.
    return steady and bearing.supply is not None and bearing.supply.restrictor.senses_at is None
