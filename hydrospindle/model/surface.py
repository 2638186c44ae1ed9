"""The surface of revolution on which a film lies, and the motions of the shaft that change it.

A place on the surface is (phi, z): the angle around the axis in rad, and the distance along the
surface from its middle in m. Only on a cylinder is that z also the axial position. The shaft's
coordinates are called q, and the film thickness h.
"""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from hydrospindle.model.arrays import Flags, Floats, Ints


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


# A tilt is the slope of the shaft's axis. Only a film that feels it has the last, axial motion.
MOTIONS = (
    Motion("x", "force_x", "m"),
    Motion("y", "force_y", "m"),
    Motion("tx", "moment_tx", "rad"),
    Motion("ty", "moment_ty", "rad"),
    Motion("z", "force_z", "m"),
)
AXIAL = 4


class Face(NamedTuple):
    """A part of the shaft's surface that is straight in an axial section.

    Attributes:
        start: The z at which it begins, in m along the surface.
        radius: Its radius there, in m.
        axial: Its axial position there, in m.
        sin: The sine of its half-angle. That is 0 on a cylinder, and 1 or -1 on a thrust face. The
            film's pressure pushes the shaft toward +z where it is positive.
    """

    start: float
    radius: float
    axial: float
    sin: float

    @property
    def cos(self) -> float:
        """Return the cosine of the half-angle."""
        return math.sqrt(1 - self.sin**2)


@dataclass(frozen=True)
class FilmSurface:
    """The film solver takes its metric, its sliding speed and the shaft's motions from this.

    Attributes:
        radius: The film is meshed as if it were unrolled at this radius, in m.
        length: The length along the surface, in m. Its z runs from -length / 2 to length / 2.
        faces: Its parts, in the order of z.
        moves_axially: Whether the shaft's axial position is one of its coordinates.
    """

    radius: float
    length: float
    faces: tuple[Face, ...]
    moves_axially: bool = True

    @classmethod
    def cylinder(cls, radius: float, length: float) -> Self:
        """Return the surface of a journal with this radius and length, in m."""
        return cls(radius, length, (Face(-length / 2, radius, -length / 2, 0.0),), False)

    @classmethod
    def cone(cls, radius: float, length: float, half_angle: float) -> Self:
        """Return a cone of this middle radius and axial length in m, and half-angle in rad."""
        slant, rear = length / math.cos(half_angle), radius - length / 2 * math.tan(half_angle)
        return cls(radius, slant, (Face(-slant / 2, rear, -length / 2, math.sin(half_angle)),))

    @classmethod
    def between_collars(cls, radius: float, length: float, outer_radius: float) -> Self:
        """Return a journal with a thrust face at each end, out to `outer_radius`. All are in m."""
        end, height = length / 2, outer_radius - radius
        rear = Face(-end - height, outer_radius, -end, -1.0)
        faces = rear, Face(-end, radius, -end, 0.0), Face(end, radius, end, 1.0)
        return cls(radius, length + 2 * height, faces)

    @classmethod
    def opposed_faces(cls, inner_radius: float, outer_radius: float) -> Self:
        """Return the two faces of a thrust bearing, which meet at their inner radius, in m."""
        height = outer_radius - inner_radius
        faces = Face(-height, outer_radius, 0.0, -1.0), Face(0.0, inner_radius, 0.0, 1.0)
        return cls((inner_radius + outer_radius) / 2, 2 * height, faces)

    @property
    def motions(self) -> tuple[Motion, ...]:
        """Return the shaft's coordinates q."""
        return MOTIONS if self.moves_axially else MOTIONS[:AXIAL]

    @property
    def is_cylinder(self) -> bool:
        """Return whether the radius is the same everywhere."""
        return not any(face.sin for face in self.faces)

    @property
    def radial_gain(self) -> float:
        """Return the most that the film thins per radial displacement. Zero is a thrust bearing."""
        return max(face.cos for face in self.faces)

    @property
    def cone_slope(self) -> float:
        """Return the sine of a cone's half-angle, or zero for any other surface."""
        return self.faces[0].sin if len(self.faces) == 1 else 0.0

    @property
    def largest_radius(self) -> float:
        """Return the largest radius, in m."""
        return float(np.max(self.radius_at(np.array([-0.5, 0.5]) * self.length)))

    def face_of(self, z: Floats | float) -> Ints:
        """Return the index of the face at each z. A corner belongs to the face nearer to z = 0."""
        corners = [face.start for face in self.faces[1:]]
        return np.asarray(np.searchsorted(corners, z * (1 - 1e-9)))

    def radius_at(self, z: Floats | float) -> Floats | float:
        """Return the radius at each z, in m, or one number if it does not vary."""
        return self.radius if self.is_cylinder else self._section(z)[0]

    def axial_at(self, z: Floats | float) -> Floats:
        """Return the axial position of each z, in m from the bearing's middle."""
        return self._section(z)[1]

    def slope_at(self, z: Floats | float) -> Floats:
        """Return the growth of the radius along the surface, which is the half-angle's sine."""
        return self._section(z)[2]

    def dh_dq(self, phi: Floats, z: Floats) -> Floats:
        """Return the change of film thickness per unit of each coordinate, in a row for each."""
        around = np.array([np.cos(phi), np.sin(phi)])
        if not self.moves_axially:
            return -np.vstack([around, z * around])
        radius, axial, sin, cos = self._section(z)
        return np.vstack([-cos * around, -(axial * cos + radius * sin) * around, sin])

    def _section(self, z: Floats | float) -> tuple[Floats, Floats, Floats, Floats]:
        """Return the radius, the axial position, and the half-angle's sine and cosine at each z."""
        table = np.array([(*face, face.cos) for face in self.faces])
        start, radius, axial, sin, cos = table.T[:, self.face_of(z)]
        return radius + (z - start) * sin, axial + (z - start) * cos, sin, cos

    def sliding_speed(self, speed: Floats | float, z: Floats | float = 0.0) -> Floats | float:
        """Return the speed of the shaft's surface at z, in m/s, for an angular speed in rad/s."""
        return speed * self.radius_at(z)

    def coordinates(self, position: ArrayLike, tilt: ArrayLike, axial: ArrayLike = 0.0) -> Floats:
        """Return q for a position (x, y) in m, a tilt in rad and an axial position in m.

        Each of them may also be rows of such values.
        """
        given = np.hstack([position, tilt])
        q = given @ np.eye(AXIAL, len(self.motions))
        if self.moves_axially:
            q[..., AXIAL] = axial
        return q

    @property
    def is_tilt(self) -> Flags:
        """Flag the coordinates that are angles."""
        return np.array([motion.unit == "rad" for motion in self.motions])

    def blocks(self, coefficients: Floats) -> list[Floats]:
        """Return the displacements' block and the tilts' block of one or many matrices."""
        return [coefficients[..., part, :][..., part] for part in (~self.is_tilt, self.is_tilt)]

    def coefficient_columns(self, letters: str = "kc") -> list[str]:
        """Return the column names of the matrices with these letters, each of them row by row."""
        names = [motion.name for motion in self.motions]
        return [f"{letter}_{a}{b}" for letter in letters for a in names for b in names]
