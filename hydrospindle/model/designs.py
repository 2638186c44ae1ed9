"""The adjustable designs beside the generated slotted sleeve, and what surrounds a sleeve."""

import math
from dataclasses import dataclass
from typing import Literal

from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone, Material, SleeveGeometry


@dataclass(frozen=True)
class OwnSleeve:
    """The user's STEP file or mesh, in the bearing's axes.

    Attributes:
        file: As the study names it.
        unit: The length of one unit of a mesh; a STEP file states its own.
    """

    layout: PadLayout
    first_pad_at: float
    file: str
    unit: float

    @property
    def is_step(self) -> bool:
        """Whether the file is a STEP model."""
        return self.file.lower().endswith((".step", ".stp"))


@dataclass(frozen=True)
class Segments:
    """A rigid segment for each pad, with these bands on its back."""

    layout: PadLayout
    cones: tuple[Cone, ...]


@dataclass(frozen=True)
class Bush:
    """A thin tube between two collars, squeezed onto rigid segments by a sealed plastic filler.

    Attributes:
        cavity_height: The filler's thickness, which is also the collars' height over the tube.
    """

    layout: PadLayout
    bore: float
    wall: float
    thin_length: float
    cavity_height: float
    plunger_diameter: float
    filler_modulus: float

    @property
    def segments(self) -> Segments:
        """They fill the bearing's length, and the grooves part them."""
        half = self.layout.length / 2
        return Segments(
            self.layout, (Cone(-half, half, self.bore / 2, 0, self.layout.pad_angle / 2),)
        )

    @property
    def plunger_area(self) -> float:
        """What the filler presses on."""
        return math.pi * self.plunger_diameter**2 / 4

    @property
    def filler_volume(self) -> float:
        """Of the cavity around the tube."""
        middle = self.bore + 2 * self.wall + self.cavity_height
        return math.pi * middle * self.cavity_height * self.thin_length

    def pressure_by_rule(self, closure: float, recess_pressure: float, modulus: float) -> float:
        """The monograph's (7.4): an endless tube's hoop stress, plus the recess pressure."""
        return 4 * closure * modulus * self.wall / self.bore**2 + recess_pressure


type Design = SleeveGeometry | OwnSleeve | Segments | Bush


@dataclass(frozen=True)
class Housing:
    """A plain ring around the seat, free to swell."""

    outer_diameter: float
    material: Material


@dataclass(frozen=True)
class Nut:
    """What turns the nut's force into its torque. The thread has 60 deg flanks."""

    pitch: float
    friction: float

    def torque(self, force: float, diameter: float, tightening: bool) -> float:
        """The torque that turns it, either way, with its face at 1.15 times the thread's radius."""
        lead = math.atan(self.pitch / (math.pi * diameter))
        flank = math.atan(self.friction / math.cos(math.pi / 6))
        rising = (force > 0) == tightening
        thread = math.tan(flank + (lead if rising else -lead))
        return abs(force) * diameter / 2 * (thread + 1.15 * self.friction)


@dataclass(frozen=True)
class Chuck:
    """Equal jaws that hold the sleeve while its bore is ground.

    Attributes:
        force: Radial, of each jaw.
        first_at: The direction of one jaw, in the sleeve's axes.
        arc: The angle that a jaw covers.
    """

    jaws: int
    force: float
    first_at: float
    arc: float
    grips: Literal["tail", "bands"]


@dataclass(frozen=True)
class Strength:
    """What a steel bears. The endurance limit is the part's, under fully reversed stress."""

    yield_strength: float
    tensile_strength: float
    endurance_limit: float
