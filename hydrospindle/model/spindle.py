"""A spindle: its shaft, what holds it and what loads it. z runs from the rear end to the nose."""

from dataclasses import dataclass
from typing import NamedTuple

from hydrospindle.model.sleeve import Material

type Triple = tuple[float, float, float]


class ShaftStep(NamedTuple):
    """One section of the shaft."""

    length: float
    diameter: float
    bore: float = 0.0


class Disc(NamedTuple):
    """A rigid mass. `size` is its diameter and width, if it is drawn."""

    at: float
    mass: float
    polar_inertia: float
    diametral_inertia: float
    size: tuple[float, float] | None = None


class Springs(NamedTuple):
    """Springs and dampers, alike in every radial direction."""

    stiffness: float = 0.0
    damping: float = 0.0
    tilt_stiffness: float = 0.0
    tilt_damping: float = 0.0
    axial_stiffness: float = 0.0
    axial_damping: float = 0.0
    torsional_stiffness: float = 0.0


class Support(NamedTuple):
    """Springs to the ground, or the place of a journal or thrust bearing of the study.

    Attributes:
        length: A journal bearing's; zero for any other support.
        closure: Its own, if it does not follow the spindle's.
        housing_compliance: That of the housing in series with it, in m/N; zero if it is rigid.
    """

    name: str
    at: float
    springs: Springs = Springs()
    length: float = 0.0
    closure: float | None = None
    housing_compliance: float = 0.0

    @property
    def is_radial(self) -> bool:
        """Whether it holds the shaft sideways or against tilting."""
        return bool(self.length or any(self.springs[:4]))


# A number is the shaft at that z. A support is the shaft there, relative to the support's housing.
type Place = float | Support


@dataclass(frozen=True)
class Rotor:
    """The shaft and its supports.

    Attributes:
        joint: Where the shaft is cut, and what joins its two parts. A spring of zero is rigid.
    """

    material: Material
    density: float
    steps: tuple[ShaftStep, ...]
    supports: tuple[Support, ...]
    discs: tuple[Disc, ...] = ()
    joint: tuple[float, Springs] | None = None
    shear: bool = True
    rotary_inertia: bool = True
    gyroscopic: bool = True

    @property
    def length(self) -> float:
        """Which is the z of the nose."""
        return sum(step.length for step in self.steps)

    @property
    def radial(self) -> list[Support]:
        """The supports that bending feels."""
        return [support for support in self.supports if support.is_radial]


class Scatter(NamedTuple):
    """The cutting force's standard deviations, spread evenly over a band of angular frequency."""

    x: float
    y: float
    lowest: float
    highest: float


@dataclass(frozen=True)
class Loading:
    """What acts on the shaft.

    Attributes:
        forces: Each at its z. The cutting force is at the nose, and not among them.
        unbalances: Each its z, its mass times radius, and its angle at t = 0.
    """

    gravity: Triple = (0.0, 0.0, 0.0)
    forces: tuple[tuple[float, Triple], ...] = ()
    cutting: Triple = (0.0, 0.0, 0.0)
    unbalances: tuple[Triple, ...] = ()
    scatter: Scatter | None = None

    @property
    def positions(self) -> list[float]:
        """Where the shaft needs a node for them."""
        return [at for at, _ in self.forces] + [each[0] for each in self.unbalances]


class Case(NamedTuple):
    """A speed and a closure."""

    speed: float
    closure: float


@dataclass(frozen=True)
class Machining:
    """How the motion is judged.

    Attributes:
        direction: The angle of a fixed tool, or of the work at a grinding wheel.
        work_speed: That of the work, if the spindle carries a grinding wheel.
        dressed: Whether that wheel was dressed on this spindle, so that it has no run-out.
    """

    direction: float = 0.0
    rotating: bool = False
    work_speed: float | None = None
    dressed: bool = True


@dataclass(frozen=True)
class OrbitSpec:
    """An orbit in time.

    Attributes:
        ripple: The supply pressure's, as a share and an angular frequency.
    """

    revolutions: int = 20
    ripple: tuple[float, float] | None = None
    seed: int = 0
