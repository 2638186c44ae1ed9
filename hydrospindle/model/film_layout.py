"""The pattern of recesses, grooves and steps on the surface of any bearing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.recess import SAME, Recess, short_way
from hydrospindle.model.surface import FilmSurface

# Edges that are nearer to each other than this many radii are meshed as one.
EDGE_TOLERANCE = 1e-5


class Band(NamedTuple):
    """A strip all round the surface, from one z to another. All three values are in m.

    Attributes:
        depth: How much thicker the film is on a step. A ring groove has no use for it.
    """

    start: float
    end: float
    depth: float = 0.0


class LandWidths(NamedTuple):
    """The lands around a recess, in m. Each reaches to a drain, or halfway to the next recess.

    Attributes:
        side: The narrower of the two lands around the bore. It is infinite for a ring.
        rear: The land toward smaller z.
        front: The land toward greater z.
    """

    side: float
    rear: float
    front: float

    @property
    def end(self) -> float:
        """Return the narrower of the rear and the front land, in m."""
        return min(self.rear, self.front)


@dataclass(frozen=True)
class FilmLayout:
    """A film's geometry. Angles are in rad from the middle of recess 1, or of a plain pad 1.

    Both ends of the surface, and all grooves, are at ambient pressure.

    Attributes:
        recesses: The recesses in the order of their numbers.
        grooves: The angle of the centre of each groove that runs the whole length.
        groove_angle: The arc that each of those grooves spans. Zero makes them feed lines.
        ring_grooves: The grooves that run all round.
        steps: The bands on which the film is thicker than on the lands.
        face_clearance: The film thickness on a Yates bearing's thrust faces, in m.
    """

    surface: FilmSurface
    recesses: tuple[Recess, ...] = ()
    grooves: tuple[float, ...] = ()
    groove_angle: float = 0.0
    ring_grooves: tuple[Band, ...] = ()
    steps: tuple[Band, ...] = ()
    face_clearance: float | None = None

    @classmethod
    def of_pads(cls, pads: PadLayout, depth: float = 0.0) -> Self:
        """Return the layout of equal pads on a cylinder, with recesses of this depth in m."""
        sizes = pads.recess_angle, pads.recess_length, depth, pads.recess_shape
        recesses = (Recess(n * pads.pitch, 0.0, *sizes) for n in range(pads.recess_count))
        grooves = (
            (n + 0.5) * pads.pitch for n in range(pads.pads * (pads.groove_angle is not None))
        )
        surface = FilmSurface.cylinder(pads.radius, pads.length)
        return cls(surface, tuple(recesses), tuple(grooves), pads.groove_angle or 0.0)

    @cached_property
    def as_pads(self) -> PadLayout | None:
        """Return the unrolled film as equal pads, or None if it has any other pattern."""
        count, recess = self.repeats, next(iter(self.recesses), Recess(0, 0, 0, 0, 0))
        between = all(
            abs(math.remainder(phi, self.pitch)) > self.pitch / 2 - SAME for phi in self.grooves
        )
        is_one_row = len(self.recesses) in (0, count) and not (recess.z or recess.is_ring)
        has_more = self.ring_grooves or self.steps or len(self.surface.faces) > 1
        if has_more or recess.shape == "polygon" or not (is_one_row and between):
            return None
        groove = self.groove_angle if self.grooves else None
        sizes = recess.angle, recess.length, groove, recess.shape
        return PadLayout(2 * self.radius, self.length, count, *sizes)

    @property
    def radius(self) -> float:
        """Return the radius at which the film is unrolled, in m."""
        return self.surface.radius

    @property
    def length(self) -> float:
        """Return the length along the surface, in m."""
        return self.surface.length

    @property
    def recess_count(self) -> int:
        """Return the number of recesses, which is zero in a plain bearing."""
        return len(self.recesses)

    @property
    def fed_count(self) -> int:
        """Return the number of recesses that have a restrictor. They come first."""
        return sum(recess.is_fed for recess in self.recesses)

    @cached_property
    def repeats(self) -> int:
        """Return how many times the pattern repeats around the axis."""
        most = math.gcd(sum(not recess.is_ring for recess in self.recesses), len(self.grooves))
        counts = (count for count in range(most, 1, -1) if most % count == 0)
        return next((count for count in counts if self.is_symmetric(math.tau / count)), 1)

    @property
    def pitch(self) -> float:
        """Return the angle after which the pattern repeats, in rad."""
        return math.tau / self.repeats

    def is_symmetric(self, turn: float = 0.0, across: int = 1, along: int = 1) -> bool:
        """Return whether the pattern is its own image, as `Recess.mapped` forms that."""
        images = (recess.mapped(turn, across, along) for recess in self.recesses)
        grooves = np.array(self.grooves)
        moved = short_way(across * grooves[:, None] + turn - grooves)
        bands = (
            {(*sorted((along * each.start, along * each.end)), each.depth) for each in kind}
            == {*kind}
            for kind in (self.ring_grooves, self.steps)
        )
        return (
            all(any(map(image.coincides_with, self.recesses)) for image in images)
            and bool((np.abs(moved) < SAME).any(axis=1).all())
            and all(bands)
        )

    @property
    def drained_edges(self) -> list[float]:
        """Return the z of both ends and of both edges of each ring groove, in rising order."""
        edges = (z for groove in self.ring_grooves for z in groove[:2])
        return sorted([-self.length / 2, *edges, self.length / 2])

    def is_drained(self, phi: Floats, z: Floats) -> Flags:
        """Flag the places at an end, in a groove, or on a groove's edge."""
        reach = EDGE_TOLERANCE * self.radius
        drained = np.abs(z) > self.length / 2 - reach
        for start, end, _ in self.ring_grooves:
            drained |= (z > start - reach) & (z < end + reach)
        return drained | self.in_groove(phi)

    def in_groove(self, phi: Floats) -> Flags:
        """Flag the angles, in rad, that lie in a lengthwise groove or on its edge."""
        apart = np.abs(short_way(np.subtract.outer(phi, self.grooves)))
        return np.any(apart < self.groove_angle / 2 + EDGE_TOLERANCE, axis=-1)

    def recess_at(self, phi: Floats, z: Floats) -> Ints:
        """Return the number of the recess at each place, or 0 outside them all."""
        numbers = np.zeros(len(z), dtype=np.int64)
        for number, recess in enumerate(self.recesses, 1):
            numbers[recess.contains(phi, z)] = number
        return numbers

    def step_depth(self, z: Floats) -> Floats:
        """Return the depth of the step at each z, in m. On an edge, the shallower side counts."""
        reach = EDGE_TOLERANCE * self.radius
        sides = np.array([z - reach, z + reach])
        depth = np.zeros_like(sides)
        for start, end, step in self.steps:
            depth[(sides > start) & (sides < end)] = step
        # The drains lie before the first of their edges, between the second and third, and so on.
        in_drain = np.searchsorted(self.drained_edges, sides) % 2 == 0
        return np.where(in_drain, depth[::-1], depth).min(axis=0)

    @cached_property
    def lands(self) -> tuple[LandWidths, ...]:
        """Return the widths of the lands around each recess."""
        return tuple(self._lands_around(recess) for recess in self.recesses)

    def _lands_around(self, recess: Recess) -> LandWidths:
        radius, (start, end) = float(self.surface.radius_at(recess.z)), recess.z_range
        rear = min(start - z for z in self.drained_edges if z <= start)
        front = min(z - end for z in self.drained_edges if z >= end)
        sides = [radius * each for each in self.angles_to_grooves(recess)]
        sides.append(math.inf if recess.is_ring else radius * (math.tau - recess.angle) / 2)
        for other in self.recesses:
            around, along = _gaps_between(recess, other)
            if along <= 0 and other is not recess:
                sides.append(self.distance(recess, other) / 2)
            elif along > 0 >= around:
                width = along if other.is_ring or recess.is_ring else along / 2
                rear, front = (
                    (min(rear, width), front) if other.z < recess.z else (rear, min(front, width))
                )
        return LandWidths(min(sides), rear, front)

    def angles_to_grooves(self, recess: Recess) -> Iterator[float]:
        """Yield the arc of land from a recess to each groove, in rad; negative if they cross."""
        for centre in self.grooves:
            apart = abs(math.remainder(sum(recess.phi_range) / 2 - centre, math.tau))
            yield apart - (recess.angle + self.groove_angle) / 2

    def distance(self, first: Recess, second: Recess) -> float:
        """Return the width of the land between two recesses, in m. Zero or less is an overlap."""
        radius = float(self.surface.radius_at(first.z))
        around, along = _gaps_between(first, second)
        apart = max(radius * around, along)
        if apart > 0 or first.shape == second.shape == "rectangular":
            return apart
        import shapely  # Few bearings need it.

        turn = math.tau * round((first.phi - second.phi) / math.tau)
        images = [second.mapped(turn + more) for more in (-math.tau, 0.0, math.tau)]
        own, *others = (shapely.Polygon(each.outline() * (radius, 1)) for each in (first, *images))
        return float(shapely.distance(own, others).min())


def _gaps_between(first: Recess, second: Recess) -> tuple[float, float]:
    """Return the angle in rad and the z in m between the rectangles that enclose two recesses."""
    centres = (sum(first.phi_range) - sum(second.phi_range)) / 2
    around = abs(math.remainder(centres, math.tau)) - (first.angle + second.angle) / 2
    (start, end), (other_start, other_end) = first.z_range, second.z_range
    return around, max(start - other_end, other_start - end)
