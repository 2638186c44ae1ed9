"""One recess: its outline on the film's surface, its floor, and its feed hole."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats

type RecessShape = Literal["rectangular", "elliptical", "polygon"]

# Angles in rad, and lengths in m, count as equal if they differ by less than this.
SAME = 1e-9
_ELLIPSE_POINTS = 96


@dataclass(frozen=True)
class Recess:
    """A pocket in the bore. Its places are the (phi, z) of `FilmSurface`, in rad and m.

    Attributes:
        phi: The angle of its middle, from that of recess 1.
        z: The z of its middle, where its feed hole lies.
        angle: The arc that it spans. A full turn makes it a ring.
        length: Its extent in z.
        depth: Its greatest depth below the lands, in m.
        corners: A polygon's corners, measured from the middle.
        is_dished: Whether the floor rises to the lands. In an ellipse it is a spherical cap. In a
            rectangle it is curved only around the bore, as a milling cutter leaves it.
        feed_diameter: The diameter of the feed hole in m. With one, the film is solved over the
            recess too. Without one, the whole recess has one pressure.
        is_fed: Whether it has a restrictor. A Yates bearing's face recesses have none.
    """

    phi: float
    z: float
    angle: float
    length: float
    depth: float
    shape: RecessShape = "rectangular"
    corners: tuple[tuple[float, float], ...] = ()
    is_dished: bool = False
    feed_diameter: float | None = None
    is_fed: bool = True

    @property
    def is_ring(self) -> bool:
        """Return whether it runs all the way round."""
        return self.angle > math.tau - SAME

    @property
    def phi_range(self) -> tuple[float, float]:
        """Return the least and the greatest angle of its outline, in rad."""
        first = min((phi for phi, _ in self.corners), default=-self.angle / 2)
        return self.phi + first, self.phi + first + self.angle

    @property
    def z_range(self) -> tuple[float, float]:
        """Return the least and the greatest z of its outline, in m."""
        first = min((z for _, z in self.corners), default=-self.length / 2)
        return self.z + first, self.z + first + self.length

    def outline(self) -> Floats:
        """Return rows (phi, z) around its rim. An ellipse is given as a polygon of many corners."""
        half = np.array([self.angle, self.length]) / 2
        if self.shape == "elliptical":
            turn = np.linspace(0, math.tau, _ELLIPSE_POINTS, endpoint=False)
            around = half * np.column_stack([np.cos(turn), np.sin(turn)])
        else:
            around = np.array(self.corners or half * [(-1, -1), (1, -1), (1, 1), (-1, 1)])
        return around + np.array([self.phi, self.z])

    @property
    def centroid_phi(self) -> float:
        """Return the angle of its centre of area, in rad, which a polygon's origin may miss."""
        if not self.corners:
            return self.phi
        import shapely  # Few bearings need it.

        return self.phi + shapely.Polygon(self.corners).centroid.x

    def offsets(self, phi: Floats, z: Floats) -> tuple[Floats, Floats]:
        """Return the angle in rad and the z in m of these places, measured from its middle."""
        centre = sum(self.phi_range) / 2
        return short_way(phi - centre) + centre - self.phi, z - self.z

    def contains(self, phi: Floats, z: Floats) -> Flags:
        """Flag the places that lie within its outline."""
        across, along = self.offsets(phi, z)
        if self.corners:
            import shapely  # Few bearings need it.

            return shapely.contains_xy(shapely.Polygon(self.corners), across, along)
        across, along = 2 * across / self.angle * (not self.is_ring), 2 * along / self.length
        if self.shape == "elliptical":
            return np.hypot(across, along) < 1
        return np.maximum(np.abs(across), np.abs(along)) < 1

    def depth_at(self, phi: Floats, z: Floats) -> Floats:
        """Return the depth below the lands, in m, at places within its outline."""
        if not self.is_dished:
            return np.full_like(z, self.depth)
        across, along = self.offsets(phi, z)
        rise = (2 * across / self.angle) ** 2
        if self.shape == "elliptical":
            rise += (2 * along / self.length) ** 2
        return self.depth * np.maximum(1 - rise, 0)

    def mapped(self, turn: float = 0.0, across: int = 1, along: int = 1) -> Self:
        """Return its image: mirrored in phi or z where a sign is -1, and then turned, in rad."""
        corners = tuple((across * phi, along * z) for phi, z in self.corners)
        return replace(self, phi=across * self.phi + turn, z=along * self.z, corners=corners)

    def coincides_with(self, other: Self) -> bool:
        """Return whether the two have the same place, outline, floor and feed hole."""
        same_angle = self.is_ring or abs(math.remainder(self.phi - other.phi, math.tau)) < SAME
        if not same_angle or abs(self.z - other.z) > SAME:
            return False
        return replace(self, phi=other.phi, z=other.z, corners=other.corners) == other and (
            _sides(self.corners) == _sides(other.corners)
        )


def _sides(corners: tuple[tuple[float, float], ...]) -> set[frozenset[tuple[float, float]]]:
    """Return a polygon's sides, whichever corner it starts at and whichever way it runs."""
    return {frozenset(pair) for pair in zip(corners, corners[1:] + corners[:1], strict=True)}


def short_way(angle: Floats) -> Floats:
    """Return each angle, in rad, as the equal one between -pi and pi."""
    return angle - math.tau * np.round(angle / math.tau)
