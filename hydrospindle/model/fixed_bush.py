"""The bush of a bearing without a sleeve, as it is to be made."""

import math
from dataclasses import dataclass

import shapely

from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.recess import Recess


@dataclass(frozen=True)
class FixedBush:
    """A bush around a film. Lengths are in m, and angles in rad from +x toward +y.

    A section's coordinates are the axial position from the bearing's middle, and the radius.

    Attributes:
        length: This is the axial length of the bore, which is that of the film.
        feed_diameters: Each recess that is fed has a radial hole of this diameter in its middle.
        groove_width: A lengthwise groove has parallel walls this far apart.
        groove_depth: Lengthwise and ring grooves are this deep.
        drain_diameter: Each ring groove drains through a radial hole of this diameter, toward -y.
    """

    layout: FilmLayout
    first_pad_at: float
    length: float
    clearance: float
    outer_diameter: float
    feed_diameters: tuple[float, ...]
    groove_width: float
    groove_depth: float
    drain_diameter: float

    @property
    def slope(self) -> float:
        """The sine of the bore's half-angle, which is zero unless it is a cone."""
        return self.layout.surface.cone_slope

    @property
    def cosine(self) -> float:
        """The cosine of the bore's half-angle."""
        return math.sqrt(1 - self.slope**2)

    @property
    def recesses(self) -> tuple[Recess, ...]:
        """The recesses in the bore, which leaves out those on a Yates bearing's faces."""
        return self.layout.recesses[: self.layout.fed_count]

    @property
    def overall_length(self) -> float:
        """The length over the ends. A Yates bearing's faces stand proud by their rings' depth."""
        return self.length + sum(face.depth for face in self.faces)

    @property
    def faces(self) -> tuple[Recess, ...]:
        """The ring recesses on a Yates bearing's two faces."""
        return self.layout.recesses[self.layout.fed_count :]

    @property
    def groove_angles(self) -> list[float]:
        """The direction of each lengthwise groove."""
        return [self.first_pad_at + phi for phi in self.layout.grooves]

    def place(self, z: float, depth: float = 0.0) -> tuple[float, float]:
        """Return the place in a section that lies so deep under the bore, at the film's z."""
        radius = self.layout.radius + z * self.slope + (self.clearance + depth) / self.cosine
        return z * self.cosine, radius

    def hollow(self, start: float, end: float, depth: float) -> shapely.Polygon:
        """Return the section of a cut from one z of the film to another, so deep under the bore."""
        ends = [self.place(z, depth) for z in (start, end)]
        return shapely.Polygon([*ends, *((axial, 0.0) for axial, _ in reversed(ends))])

    def profile(self) -> shapely.Polygon:
        """Return the section of the turned part, before recesses, grooves and holes are cut."""
        layout, half, outer = self.layout, self.overall_length / 2, self.outer_diameter / 2
        cuts = [self.hollow(-2 * half / self.cosine, 2 * half / self.cosine, 0.0)]
        cuts += [self.hollow(*step) for step in layout.steps]
        cuts += [self.hollow(a, b, self.groove_depth) for a, b, _ in layout.ring_grooves]
        cuts += [self.hollow(*each.z_range, each.depth) for each in self.recesses if each.is_ring]
        for face in self.faces:
            # A thrust face has its ring recess, and is relieved as deeply beyond its land.
            floor, beyond = (math.copysign(at, face.z) for at in (self.length / 2, 2 * half))
            cuts.append(shapely.box(floor, 0, beyond, layout.radius + face.length))
            if outer > (1 + 1e-9) * (land := layout.surface.largest_radius):
                cuts.append(shapely.box(floor, land, beyond, 2 * outer))
        body = shapely.box(-half, 0, half, outer).difference(shapely.union_all(cuts))
        return body.simplify(1e-10)

    def holes(self) -> list[tuple[float, float, float]]:
        """Return the direction, the axial position and the diameter of each feed and drain hole."""
        feeds = zip(self.recesses, self.feed_diameters, strict=True)
        holes = [(self.first_pad_at + each.phi, each.z * self.cosine, size) for each, size in feeds]
        for start, end, _ in self.layout.ring_grooves:
            size = min(self.drain_diameter, (end - start) * self.cosine)
            holes.append((-math.pi / 2, (start + end) / 2 * self.cosine, size))
        return holes
