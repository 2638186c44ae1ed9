"""These sections describe one entry of a study's `thrust_bearings`."""

from itertools import pairwise, product
from typing import Annotated

from hydrospindle.model.oil import Oil
from hydrospindle.model.thrust import ThrustBearing, ThrustPoint
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError, check_count
from hydrospindle.study.points import (
    Several,
    ShaftSpeed,
    Sweep,
    as_list,
    check_load_or_position,
    combinations,
    values_of,
)
from hydrospindle.study.section import Section, mm, um
from hydrospindle.study.supply import SupplySection

_MOST_POINTS = 20_000


class RingRecessSection(Section):
    """Each pad has one ring recess of these sizes."""

    inner_diameter: units.Size
    outer_diameter: units.Size
    depth: units.Depth


class ThrustPointBlock(Section):
    """Every combination of these values is a point."""

    speed: Sweep[ShaftSpeed]
    load: Sweep[units.Force] | None = None
    """The load on the shaft along +z; 0 if no position is given either."""
    position: Sweep[units.Length] | None = None
    """The axial offset from midway at which the shaft is held. Give either this or a load."""

    def _check(self) -> None:
        check_load_or_position(self.load, self.position)

    def points(self) -> list[ThrustPoint]:
        """Return every combination as a point, with the speed changing slowest."""
        if self.position is not None:
            pairs = product(values_of(self.speed), values_of(self.position))
            return [ThrustPoint(speed, position=position) for speed, position in pairs]
        pairs = product(values_of(self.speed), values_of(self.load or 0.0))
        return [ThrustPoint(speed, load=load) for speed, load in pairs]


class ThrustSection(Section):
    """A thrust bearing has two equal, opposed annular pads. Pad 1 pushes the shaft toward +z."""

    inner_diameter: units.Size
    outer_diameter: units.Size
    clearance: Annotated[float, units.LENGTH.between("0.1 um", "1 mm")]
    """The film thickness at EACH pad, with the shaft midway."""
    recess: RingRecessSection
    supply: SupplySection
    turbulence: bool = False
    """Model turbulence where the Reynolds number calls for it."""
    points: Several[ThrustPointBlock]

    def _check(self) -> None:
        keys = ("recess.inner_diameter", "recess.outer_diameter", "outer_diameter")
        for key, (inner, outer) in zip(keys, pairwise(self.diameters), strict=True):
            if outer < inner + 10 * self.clearance:
                cause = f"must be over the next diameter inward, {mm(inner)}, by ten clearances"
                raise BadKeyError(key, f"the recess does not fit: {mm(outer)} {cause}")
        if self.recess.depth < 5 * self.clearance:
            cause = f"must be at least five times the clearance, {um(5 * self.clearance)}"
            raise BadKeyError("recess.depth", cause)
        cause = "has no meaning for a thrust bearing, which has no closure"
        self.supply.refuse_keys({"sized_at_closure", "retune"}, cause, "supply.")
        self.supply.check_recesses(2)
        count = sum(combinations(b.speed, b.load or b.position) for b in as_list(self.points))
        check_count("points", count, _MOST_POINTS, "points")

    @property
    def diameters(self) -> tuple[float, float, float, float]:
        """Return the four diameters of a pad and its recess from the inside out, in m."""
        recess = self.recess.inner_diameter, self.recess.outer_diameter
        return self.inner_diameter, *recess, self.outer_diameter

    @property
    def all_points(self) -> list[ThrustPoint]:
        """Return every point, in the order of the table."""
        return [point for block in as_list(self.points) for point in block.points()]

    def bearing(self, oil: Oil) -> ThrustBearing:
        """Return the bearing that the solver takes, in SI units."""
        a, b, c, d = (diameter / 2 for diameter in self.diameters)
        supply = self.supply.supply(oil, self.clearance, 2)
        depth = self.recess.depth
        return ThrustBearing((a, b, c, d), self.clearance, depth, oil, supply, self.turbulence)
