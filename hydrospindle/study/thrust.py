"""These sections describe one entry of a study's `thrust_bearings`."""

from itertools import pairwise, product
from typing import Annotated, Self

from pydantic import model_validator

from hydrospindle.model.oil import Oil
from hydrospindle.model.thrust import ThrustBearing, ThrustPoint
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import Several, ShaftSpeed, Sweep, as_list, combinations, values_of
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
    """This load acts on the shaft along +z. It is 0 if there is no position either."""
    position: Sweep[units.Length] | None = None
    """In place of a load, the shaft is held this far from midway along z."""

    @model_validator(mode="after")
    def _load_or_position(self) -> Self:
        if self.load is not None and self.position is not None:
            raise BadKeyError("position", "both load and position are given; keep one of them")
        return self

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
    clearance: Annotated[units.Length, units.between("0.1 um", "1 mm", units.LENGTH)]
    """EACH pad has this film thickness with the shaft midway."""
    recess: RingRecessSection
    supply: SupplySection
    turbulence: bool = False
    """Model turbulence where the Reynolds number calls for it."""
    points: Several[ThrustPointBlock]

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        keys = ("recess.inner_diameter", "recess.outer_diameter", "outer_diameter")
        for key, (inner, outer) in zip(keys, pairwise(self.diameters), strict=True):
            if outer < inner + 10 * self.clearance:
                cause = f"must be over the next diameter inward, {mm(inner)}, by ten clearances"
                raise BadKeyError(key, f"the recess does not fit: {mm(outer)} {cause}")
        if self.recess.depth < 5 * self.clearance:
            cause = f"must be at least five times the clearance, {um(5 * self.clearance)}"
            raise BadKeyError("recess.depth", cause)
        for key in ("sized_at_closure", "retune"):
            if key in self.supply.model_fields_set:
                raise BadKeyError(f"supply.{key}", "has no meaning here: there is no closure")
        self.supply.check_recesses(2)
        count = sum(combinations(b.speed, b.load or b.position) for b in as_list(self.points))
        if count > _MOST_POINTS:
            raise BadKeyError("points", f"makes {count:,} points; the limit is {_MOST_POINTS:,}")
        return self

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
