"""Describe the sleeves other than the generated slotted one, and the parts around a sleeve."""

import math
from dataclasses import dataclass
from typing import Literal

from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone, Material, SleeveGeometry


@dataclass(frozen=True)
class OwnSleeve:
    """The user's own sleeve is a STEP file or a mesh, in the bearing's axes.

    Attributes:
        file: The file's path, as the study gives it.
        unit: The length in m of one unit of a mesh's coordinates. A STEP file states its own.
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
    """Each pad is a rigid segment, with these conical bands on its back."""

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
        """The segments inside the bush, which fill the bearing's length between the grooves."""
        half = self.layout.length / 2
        return Segments(
            self.layout, (Cone(-half, half, self.bore / 2, 0, self.layout.pad_angle / 2),)
        )

    @property
    def plunger_area(self) -> float:
        """The area of the plunger's face, on which the filler presses, in m^2."""
        return math.pi * self.plunger_diameter**2 / 4

    @property
    def filler_volume(self) -> float:
        """The volume of the filler in the cavity around the tube, in m^3."""
        middle = self.bore + 2 * self.wall + self.cavity_height
        return math.pi * middle * self.cavity_height * self.thin_length

    def pressure_by_rule(self, closure: float, recess_pressure: float, modulus: float) -> float:
        """Return the filler's pressure in Pa, by equation (7.4) of Fedorynenko and Sapon.

        It is the pressure that closes an endless tube by `closure` in m, plus the recess pressure.
        `modulus` is the tube's Young's modulus in Pa.
        """
        return 4 * closure * modulus * self.wall / self.bore**2 + recess_pressure


type Design = SleeveGeometry | OwnSleeve | Segments | Bush


@dataclass(frozen=True)
class Housing:
    """The housing is a plain ring around the seat, which is free to expand."""

    outer_diameter: float
    material: Material


@dataclass(frozen=True)
class Nut:
    """The adjusting nut has a pitch in m, a coefficient of friction, and a 60 deg thread."""

    pitch: float
    friction: float

    def torque(self, force: float, diameter: float, tightening: bool) -> float:
        """Return the torque in N m that tightens or loosens the nut against a force in N.

        `diameter` is the thread's, in m. The nut's face rubs at 1.15 times the thread's radius.
        """
        lead = math.atan(self.pitch / (math.pi * diameter))
        flank = math.atan(self.friction / math.cos(math.pi / 6))
        rising = (force > 0) == tightening
        thread = math.tan(flank + (lead if rising else -lead))
        return abs(force) * diameter / 2 * (thread + 1.15 * self.friction)


@dataclass(frozen=True)
class Chuck:
    """A chuck's equal jaws hold the sleeve while its bore is ground.

    Attributes:
        force: The radial force of each jaw, in N.
        first_at: The direction of one jaw in the sleeve's axes, in rad.
        arc: The angle that one jaw covers, in rad.
    """

    jaws: int
    force: float
    first_at: float
    arc: float
    grips: Literal["tail", "bands"]


@dataclass(frozen=True)
class Strength:
    """A steel's strengths are in Pa. The endurance limit is for fully reversed stress."""

    yield_strength: float
    tensile_strength: float
    endurance_limit: float
