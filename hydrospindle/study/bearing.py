"""One entry of `bearings`."""

import math
from functools import cached_property
from typing import Annotated, Self

from pydantic import Field, model_validator

from hydrospindle.model.bearing import Bearing, Cavitation, Point
from hydrospindle.model.designs import Design
from hydrospindle.model.layout import PadLayout, RecessShape
from hydrospindle.model.oil import Oil
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.growth import GrowthSection
from hydrospindle.study.measurements import HIGHEST_JOURNAL_ORDER, FormErrorSection
from hydrospindle.study.points import MOST_POINTS, PointBlock, Several, Sweep, as_list, combinations
from hydrospindle.study.section import ANY_SPELLING, Section, deg, mm, um
from hydrospindle.study.sleeve import SleeveSection
from hydrospindle.study.sleeve_fit import check_fit
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.tolerances import ToleranceSection
from hydrospindle.study.units import between, round_noise

_MOST_SLEEVE_CLOSURES = 500
_MOST_FREQUENCIES = 200
_MEASURED_ORDERS = {"bore": 15, "journal": 8}
# The narrowest land or recess that can be meshed, in diameters.
_NARROWEST = 1e-3
_Gap = Annotated[units.Length, between("0.1 um", "10 mm", units.LENGTH)]
_Frequency = Annotated[units.Speed, between("0.001 Hz", "100 kHz", units.SPEED)]


class RecessSection(Section):
    """Recesses, equally spaced and centred on the mid-plane."""

    count: int = Field(ge=1, le=24)
    angle: Annotated[units.Angle, between("0.2 deg", "360 deg", units.ANGLE)]
    """The arc of one recess."""
    length: units.Size
    depth: units.Depth
    first_at: units.Direction = 0.0
    """The centre of recess 1, from +x toward +y."""
    shape: Annotated[RecessShape, ANY_SPELLING] = "rectangular"
    """An ellipse has angle and length as its axes."""


class GrooveSection(Section):
    """Grooves along the whole length, at ambient pressure: one midway between two recesses."""

    angle: Annotated[units.Angle, between("0 deg", "360 deg", units.ANGLE)]
    """The arc of one groove; zero is a feed line."""
    count: Annotated[int, Field(ge=1, le=24)] | None = None
    """In a plain bearing only."""
    first_at: units.Direction | None = None
    """The centre of groove 1, in a plain bearing only."""


class BearingSection(Section):
    """A journal bearing, and the points at which to solve it."""

    diameter: Annotated[units.Length, between("1 mm", "5 m", units.LENGTH)]
    length: units.Size
    clearance: _Gap | None = None
    """RADIAL clearance, before adjustment."""
    diametral_clearance: _Gap | None = None
    """Twice the radial clearance, in its place."""
    recesses: RecessSection | None = None
    grooves: GrooveSection | None = None
    supply: SupplySection | None = None
    bore_errors: FormErrorSection = FormErrorSection()
    journal_errors: FormErrorSection = FormErrorSection()
    """They turn with the journal, so results are means over one turn."""
    sleeve: SleeveSection | None = None
    thermal_growth: GrowthSection | None = None
    cavitation: Annotated[Cavitation, ANY_SPELLING] = "mass_conserving"
    cavitation_pressure: Annotated[units.Pressure, between("-0.2 MPa", "0 Pa", units.PRESSURE)] = (
        0.0
    )
    """The gauge pressure at which the oil ruptures."""
    allowed_film: _Gap | None = None
    """The film at which load capacity is quoted; half the running clearance if left out."""
    wanted_stiffness: Annotated[units.Stiffness, Field(gt=0)] | None = None
    """The report says whether one closure gives it at every speed and load."""
    turbulence: bool = False
    """Model turbulence where the Reynolds number calls for it."""
    whirl_frequencies: Sweep[_Frequency] | None = None
    """Also give the coefficients at these frequencies of whirl."""
    points: Several[PointBlock]
    tolerances: ToleranceSection | None = None
    _other_closures: frozenset[float] = frozenset()

    def run_at(self, key: str, closures: list[float]) -> None:
        """Note the closures that another part of the study, under this key, needs."""
        for closure in (min(closures), max(closures)):
            self._check_closure(key, closure)
        self._other_closures |= set(closures)
        if self.sleeve and len(self.closures) > _MOST_SLEEVE_CLOSURES:
            raise BadKeyError(key, f"a sleeve takes up to {_MOST_SLEEVE_CLOSURES} closures")

    @property
    def radial_clearance(self) -> float:
        """The clearance, whichever way it was given."""
        return self.clearance or round_noise((self.diametral_clearance or 0.0) / 2)

    @property
    def layout(self) -> PadLayout:
        """The pattern in the bore."""
        groove = self.grooves.angle if self.grooves else None
        if self.recesses is None:
            pads = self.grooves.count if self.grooves else None
            return PadLayout(self.diameter, self.length, pads or 1, groove_angle=groove)
        count, angle, length = self.recesses.count, self.recesses.angle, self.recesses.length
        return PadLayout(
            self.diameter, self.length, count, angle, length, groove, self.recesses.shape
        )

    @property
    def first_pad_at(self) -> float:
        """The direction of the centre of pad 1."""
        if self.recesses is not None:
            return self.recesses.first_at
        return (self.grooves.first_at or 0.0) + self.layout.pitch / 2 if self.grooves else 0.0

    @property
    def has_lumped_model(self) -> bool:
        """Whether the monograph's lumped model covers this bearing."""
        return self.recesses is not None and self.recesses.shape == "rectangular"

    @property
    def design(self) -> Design | None:
        """The sleeve's shape, if there is one."""
        if self.sleeve is None or self.recesses is None:
            return None
        return self.sleeve.design(self.layout, self.recesses.depth, self.first_pad_at)

    @property
    def is_coupled(self) -> bool:
        """Whether the bore gives way under load."""
        return self.sleeve is not None and self.sleeve.coupled

    @property
    def fatigue_cycle(self) -> tuple[float, float]:
        """The closures between which a sleeve is adjusted again and again."""
        cycle = (self.sleeve or SleeveSection()).fatigue
        return cycle.start, self.closures[-1] if cycle.to is None else cycle.to

    @property
    def closures(self) -> list[float]:
        """Each closure once, rising."""
        blocks = [*as_list(self.points), *([self.tolerances.at] if self.tolerances else [])]
        own = {closure for block in blocks if block for closure in block.closures}
        return sorted(own | self._other_closures)

    @property
    def measured(self) -> dict[str, tuple[FormErrorSection, int]]:
        """For a bore or a journal that is measured, its section and its highest order."""
        parts = {"bore": self.bore_errors, "journal": self.journal_errors}
        return {
            part: (errors, errors.measured_orders or _MEASURED_ORDERS[part])
            for part, errors in parts.items()
            if errors.measured
        }

    @property
    def tolerance_point(self) -> Point:
        """That at which the tolerances are judged."""
        at = self.tolerances.at if self.tolerances else None
        return next((at or as_list(self.points)[0]).points())

    @cached_property
    def all_points(self) -> list[Point]:
        """Every point, in the order of the table."""
        return [point for block in as_list(self.points) for point in block.points()]

    def bearing(self, oil: Oil) -> Bearing:
        """The bearing for the film solver."""
        pads = self.layout.pads
        return Bearing(
            layout=self.layout,
            oil=oil,
            supply=self.supply.supply(oil, self.radial_clearance, pads) if self.supply else None,
            first_pad_at=self.first_pad_at,
            recess_depth=self.recesses.depth if self.recesses else 0.0,
            cavitation=self.cavitation,
            cavitation_pressure=self.cavitation_pressure,
            allowed_film=self.allowed_film,
            turbulence=self.turbulence,
        )

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        self._check_size()
        if self.recesses is None:
            self._check_plain()
        else:
            self._check_recesses(self.recesses)
        self._check_points()
        if self.sleeve is not None:
            self._check_sleeve(self.sleeve)
        if self.thermal_growth is not None:
            self._check_growth(self.thermal_growth)
        if self.tolerances is not None:
            self._check_tolerances(self.tolerances)
        return self

    def _check_size(self) -> None:
        if self.clearance is None and self.diametral_clearance is None:
            raise BadKeyError("clearance", "is missing; give it (radial) or diametral_clearance")
        if self.clearance and self.diametral_clearance:
            raise BadKeyError("diametral_clearance", "is given beside clearance; keep one of them")
        if self.radial_clearance > 0.01 * self.diameter:
            raise BadKeyError(
                "clearance" if self.clearance else "diametral_clearance",
                f"a radial clearance of {um(self.radial_clearance)} is over 1 % of the diameter,"
                " which is no thin film; check the value and its unit",
            )
        if not 0.02 <= self.length / self.diameter <= 10:
            cause = f"must be between 0.02 and 10 times the diameter, {mm(self.diameter)}"
            raise BadKeyError("length", cause)
        if (self.allowed_film or 0.0) >= self.radial_clearance:
            cause = f"must be less than the clearance, {um(self.radial_clearance)}"
            raise BadKeyError("allowed_film", cause)

    def _check_plain(self) -> None:
        if self.supply is not None:
            raise BadKeyError("supply", "has no recesses to feed; add recesses or remove it")
        if self.grooves is None:
            if self.cavitation == "mass_conserving":
                raise BadKeyError(
                    "cavitation",
                    "mass_conserving (the default) needs recesses or grooves to feed the film;"
                    " add them, or choose none, half_sommerfeld or reynolds",
                )
            return
        for key in ("count", "first_at"):
            if getattr(self.grooves, key) is None:
                raise BadKeyError(f"grooves.{key}", "is missing; a plain bearing's grooves need it")
        if self.layout.pad_angle < math.radians(1):
            cause = f"leaves no land: the grooves are {deg(self.layout.pitch)} apart"
            raise BadKeyError("grooves.angle", cause)

    def _check_recesses(self, recesses: RecessSection) -> None:
        layout, narrowest = self.layout, _NARROWEST * self.diameter
        if self.supply is None:
            raise BadKeyError("supply", "is missing; recesses need one")
        for key in ("count", "first_at"):
            if getattr(self.grooves, key, None) is not None:
                cause = "is for plain bearings; with recesses, a groove lies between each pair"
                raise BadKeyError(f"grooves.{key}", cause)
        if layout.side_land < narrowest:
            groove = f" and a groove of {deg(self.grooves.angle)}" if self.grooves else ""
            raise BadKeyError(
                "recesses.angle",
                f"the recesses do not fit: one of {deg(recesses.angle)}{groove} leaves no land in"
                f" a pitch of {deg(layout.pitch)}",
            )
        if layout.end_land < narrowest:
            raise BadKeyError(
                "recesses.length",
                f"the recesses do not fit: {mm(recesses.length)} leaves no land in a bearing"
                f" {mm(self.length)} long",
            )
        if recesses.depth < 5 * self.radial_clearance:
            raise BadKeyError(
                "recesses.depth",
                f"{um(recesses.depth)} is too shallow to hold one pressure; make it at least five"
                f" times the clearance, {um(5 * self.radial_clearance)}",
            )
        self.supply.check_recesses(recesses.count)
        self._check_closure("supply.sized_at_closure", self.supply.sized_at_closure or 0.0)

    def _check_points(self) -> None:
        count = sum(block.count for block in as_list(self.points))
        if count > MOST_POINTS:
            raise BadKeyError("points", f"makes {count:,} points; the limit is {MOST_POINTS:,}")
        if combinations(self.whirl_frequencies) > _MOST_FREQUENCIES:
            raise BadKeyError("whirl_frequencies", f"takes up to {_MOST_FREQUENCIES} values")
        for i, harmonic in enumerate(self.journal_errors.harmonics):
            if harmonic.order > HIGHEST_JOURNAL_ORDER:
                cause = f"a journal's orders go up to {HIGHEST_JOURNAL_ORDER}"
                raise BadKeyError(f"journal_errors.harmonics.{i}.order", cause)
        if (self.journal_errors.measured_orders or 0) > HIGHEST_JOURNAL_ORDER:
            cause = f"a journal's orders go up to {HIGHEST_JOURNAL_ORDER}"
            raise BadKeyError("journal_errors.measured_orders", cause)
        for i, block in enumerate(as_list(self.points)):
            key = f"points.{i}.closure" if isinstance(self.points, list) else "points.closure"
            self._check_closure(key, min(block.closures))
            self._check_closure(key, max(block.closures))

    def _check_closure(self, key: str, closure: float) -> None:
        if not 0 <= closure < self.radial_clearance:
            clearance = um(self.radial_clearance)
            cause = f"{um(closure)} must be at least 0 and less than the clearance, {clearance}"
            raise BadKeyError(key, cause)

    def _check_sleeve(self, sleeve: SleeveSection) -> None:
        design, layout = self.design, self.layout
        if design is None or self.recesses is None:
            raise BadKeyError("sleeve", "needs recesses, one for each pad")
        if layout.recess_shape != "rectangular" and sleeve.kind == "slotted" and not sleeve.file:
            cause = "the generated sleeve has rectangular recesses only"
            raise BadKeyError("recesses.shape", cause)
        if layout.pads < 3:
            raise BadKeyError("recesses.count", "a sleeve needs at least 3 pads")
        if not layout.groove_angle:
            raise BadKeyError(
                "grooves.angle",
                "a sleeve's slots are its drain grooves, so it needs their width;"
                " add for example `grooves: {angle: 4.5 deg}`",
            )
        if len(self.closures) > _MOST_SLEEVE_CLOSURES:
            raise BadKeyError("points", f"a sleeve takes up to {_MOST_SLEEVE_CLOSURES} closures")
        for key, closure in zip(("from", "to"), self.fatigue_cycle, strict=True):
            self._check_closure(f"sleeve.fatigue.{key}", closure)
        check_fit(sleeve, design, self.recesses.depth)

    def _check_growth(self, growth: GrowthSection) -> None:
        given, (_, bore, housing) = growth.model_fields_set, growth.parts()
        if not given & {"journal", "bore", "housing"}:
            raise BadKeyError("thermal_growth", "needs a temperature: journal, bore or housing")
        refused, cause = set(), ""
        if self.sleeve is None:
            refused, cause = {"housing", "housing_expansion"}, "needs a sleeve, whose seat it is"
        elif self.sleeve.kind == "hydroplastic":
            refused = {"bore", "housing", "bore_expansion", "housing_expansion"}
            cause = "is not modelled for a hydroplastic bush, whose filler would swell too"
        elif not self.sleeve.coupled and bore != housing:
            refused = {"housing", "housing_expansion"}
            cause = "moves the sleeve in its seat, which needs `sleeve.coupled: true`"
        for key in sorted(given & refused):
            raise BadKeyError(f"thermal_growth.{key}", cause)

    def _check_tolerances(self, given: ToleranceSection) -> None:
        if given.at is None and sum(block.count for block in as_list(self.points)) > 1:
            raise BadKeyError("tolerances.at", "is missing; name the one point at which to judge")
        self._check_closure("tolerances.at.closure", closure := self.tolerance_point.closure)
        if (given.clearance or 0.0) >= (gap := self.radial_clearance - closure):
            raise BadKeyError("tolerances.clearance", f"must be less than the gap, {um(gap)}")
        if self.supply is None:
            fed = given.restrictors, given.supply_pressure, given.limits.max_flow
            for key, value in zip(
                ("restrictors", "supply_pressure", "limits.max_flow"), fed, strict=True
            ):
                if value:
                    raise BadKeyError(f"tolerances.{key}", "has no meaning without a supply")
        elif (given.supply_pressure or 0.0) >= self.supply.pressure:
            raise BadKeyError("tolerances.supply_pressure", "must be less than the supply's own")
