"""The surface of revolution on which a film lies, and the motions of the shaft that change it.

A place on the surface is (phi, z): the angle around the axis in rad, and the distance along the
surface from its mid-plane in m. The shaft's coordinates are called q, and the film thickness h.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from hydrospindle.model.arrays import Flags, Floats


class Motion(NamedTuple):
    """One coordinate of the shaft.

    Attributes:
        name: Its name within a coefficient's column, such as the `tx` of `k_xtx`.
        force: The column of the force or moment that does work on it.
        unit: Its scale. Errors are only compared among coordinates of the same unit.
    """

    name: str
    force: str
    unit: Literal["m", "rad"]


@dataclass(frozen=True)
class FilmSurface(ABC):
    """The film solver takes its metric, its sliding speed and the shaft's motions from this.

    The friction and the volume of recesses, the warnings and the design of the mesh use the radius
    on the mid-plane. The flow that rotation drives along a sloping surface is not modelled.

    Attributes:
        radius: The radius on the mid-plane, in m. The film is meshed as if unrolled at this radius.
        motions: The coordinates q. They begin with x, y and the two tilts. An operating point holds
            any further ones at zero, and has their forces and coefficients too.
    """

    radius: float
    motions: ClassVar[tuple[Motion, ...]]

    @abstractmethod
    def radius_at(self, z: Floats | float) -> Floats | float:
        """Return the radius at each z, in m, or one number if it does not vary."""

    @abstractmethod
    def dh_dq(self, phi: Floats, z: Floats) -> Floats:
        """Return the change of film thickness per unit of each coordinate, in a row for each."""

    def sliding_speed(self, speed: Floats | float, z: Floats | float = 0.0) -> Floats | float:
        """Return the speed of the shaft's surface at z, in m/s, for an angular speed in rad/s."""
        return speed * self.radius_at(z)

    def coordinates(self, position: ArrayLike, tilt: ArrayLike) -> Floats:
        """Return q for a position (x, y) in m and a tilt in rad, or for rows of them."""
        given = np.hstack([position, tilt])
        return given @ np.eye(given.shape[-1], len(self.motions))

    @property
    def is_tilt(self) -> Flags:
        """Flag the coordinates that are angles."""
        return np.array([motion.unit == "rad" for motion in self.motions])

    def blocks(self, coefficients: Floats) -> list[Floats]:
        """Return the displacements' block and the tilts' block of one or many matrices."""
        return [coefficients[..., part, :][..., part] for part in (~self.is_tilt, self.is_tilt)]

    @property
    def coefficient_columns(self) -> list[str]:
        """Return the column names of the stiffness matrix and then of the damping, row by row."""
        names = [motion.name for motion in self.motions]
        return [f"{kind}_{a}{b}" for kind in "kc" for a in names for b in names]


@dataclass(frozen=True)
class CylindricalSurface(FilmSurface):
    """The surface of a journal bearing. A tilt is the slope of the shaft's axis along z."""

    motions: ClassVar[tuple[Motion, ...]] = (
        Motion("x", "force_x", "m"),
        Motion("y", "force_y", "m"),
        Motion("tx", "moment_tx", "rad"),
        Motion("ty", "moment_ty", "rad"),
    )

    def radius_at(self, z: Floats | float) -> float:
        """Return the radius in m, which is the same at every z."""
        return self.radius

    def dh_dq(self, phi: Floats, z: Floats) -> Floats:
        """Return the change of film thickness per unit of x, y, tilt_x and tilt_y, in rows."""
        cos, sin = np.cos(phi), np.sin(phi)
        return -np.array([cos, sin, z * cos, z * sin])
