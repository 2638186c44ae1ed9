"""These sections describe one journal bearing, which is an entry of a study's `bearings`."""

import math
from functools import cached_property, partial
from typing import Annotated, Self

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from hydrospindle.model.bearing import Bearing, Cavitation, Point
from hydrospindle.model.designs import Design
from hydrospindle.model.layout import PadLayout, RecessShape
from hydrospindle.model.oil import Oil
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError, MissingKeyError, check_count
from hydrospindle.study.growth import GrowthSection
from hydrospindle.study.measurements import FormErrorSection, check_journal_order
from hydrospindle.study.points import MOST_POINTS, PointBlock, Several, Sweep, as_list, combinations
from hydrospindle.study.section import ANY_SPELLING, DERIVED, Section, deg, mm, um
from hydrospindle.study.sleeve import SleeveSection
from hydrospindle.study.sleeve_fit import check_fit
from hydrospindle.study.supply import SupplySection
from hydrospindle.study.tolerances import ToleranceSection
from hydrospindle.study.units import round_noise

_MOST_SLEEVE_CLOSURES = 500
_MOST_FREQUENCIES = 200
_MEASURED_ORDERS = {"bore": 15, "journal": 8}
# The narrowest land or recess that can be meshed, in diameters.
_NARROWEST = 1e-3
_Gap = Annotated[float, units.LENGTH.between("0.1 um", "10 mm")]
_Frequency = Annotated[float, units.SPEED.between("0.001 Hz", "100 kHz")]


class RecessSection(Section):
    """The recesses are equally spaced around the bore, and centred on the mid-plane."""

    count: int = Field(ge=1, le=24)
    """The number of recesses."""
    angle: Annotated[float, units.ANGLE.between("0.2 deg", "360 deg")]
    """The arc that one recess spans."""
    length: units.Size
    """The axial length of each recess."""
    depth: units.Depth
    """The depth of each recess below the lands."""
    first_at: units.Direction = 0.0
    """The direction of the centre of recess 1, from +x toward +y."""
    shape: Annotated[RecessShape, ANY_SPELLING] = "rectangular"
    """The outline of a recess. An ellipse has `angle` and `length` as its axes."""


class GrooveSection(Section):
    """Axial grooves at ambient pressure run the whole length, one between each two recesses."""

    angle: Annotated[float, units.ANGLE.between("0 deg", "360 deg")]
    """The arc that one groove spans. Zero makes it a feed line."""
    count: Annotated[int, Field(ge=1, le=24)] | None = None
    """The number of grooves. Only a plain bearing, which has no recesses, takes it."""
    first_at: units.Direction | None = None
    """The direction of the centre of groove 1. Only a plain bearing takes it."""


class BearingSection(Section):
    """A journal bearing, with the operating points at which to solve it."""

    diameter: Annotated[float, units.LENGTH.between("1 mm", "5 m")]
    """The diameter of the journal."""
    length: units.Size
    """The axial length of the bearing."""
    clearance: _Gap | None = None
    """The RADIAL clearance before adjustment."""
    diametral_clearance: _Gap | None = None
    """Twice the radial clearance. Give either this or `clearance`."""
    recesses: RecessSection | None = None
    grooves: GrooveSection | None = None
    supply: SupplySection | None = None
    bore_errors: FormErrorSection = FormErrorSection()
    journal_errors: FormErrorSection = FormErrorSection()
    """The journal's form errors. They turn with it, so the results are means over one turn."""
    sleeve: SleeveSection | None = None
    thermal_growth: GrowthSection | None = None
    cavitation: Annotated[Cavitation, ANY_SPELLING] = "mass_conserving"
    """The model of film rupture; mass_conserving if left out."""
    cavitation_pressure: Annotated[float, units.PRESSURE.between("-0.2 MPa", "0 Pa")] = 0.0
    """The gauge pressure at which the film ruptures; ambient if left out."""
    allowed_film: _Gap | None = None
    """The minimum film thickness at which the load capacity is quoted; half the running clearance
    if left out."""
    wanted_stiffness: Annotated[float, units.STIFFNESS, Field(gt=0)] | None = None
    """A required stiffness. The report says whether one closure gives it at every speed and
    load."""
    turbulence: bool = False
    """Model turbulence where the Reynolds number calls for it."""
    whirl_frequencies: Sweep[_Frequency] | None = None
    """Whirl frequencies at which the stiffness and damping coefficients are also tabulated."""
    points: Several[PointBlock]
    tolerances: ToleranceSection | None = None
    spindle_closures: SkipJsonSchema[Annotated[frozenset[float], DERIVED]] = frozenset()

    def also_closed_by(self, key: str, closures: list[float]) -> Self:
        """Return a copy that also has the closures, in m, which this key of the spindle gives."""
        self._check_closures(key, *closures)
        copy = self.model_copy(update={"spindle_closures": self.spindle_closures | {*closures}})
        copy._check_closure_count(key)
        return copy

    @property
    def radial_clearance(self) -> float:
        """The radial clearance in m, whichever key gave it."""
        return self.clearance or round_noise((self.diametral_clearance or 0.0) / 2)

    @property
    def layout(self) -> PadLayout:
        """The pattern of recesses, lands and grooves in the bore."""
        groove = self.grooves.angle if self.grooves else None
        if self.recesses is None:
            pads = self.grooves.count if self.grooves else None
            return PadLayout(self.diameter, self.length, pads or 1, groove_angle=groove)
        recess = self.recesses
        sizes = (recess.count, recess.angle, recess.length, groove, recess.shape)
        return PadLayout(self.diameter, self.length, *sizes)

    @property
    def first_pad_at(self) -> float:
        """The direction of the centre of pad 1, in rad from +x toward +y."""
        if self.recesses is not None:
            return self.recesses.first_at
        return (self.grooves.first_at or 0.0) + self.layout.pitch / 2 if self.grooves else 0.0

    @property
    def has_lumped_model(self) -> bool:
        """Whether the lumped model of Fedorynenko and Sapon covers this bearing."""
        return self.recesses is not None and self.recesses.shape == "rectangular"

    @property
    def design(self) -> Design | None:
        """The shape of the sleeve, or None for a fixed bore."""
        if self.sleeve is None or self.recesses is None:
            return None
        return self.sleeve.design(self.layout, self.recesses.depth, self.first_pad_at)

    @property
    def is_coupled(self) -> bool:
        """Whether the bore deflects under load."""
        return self.sleeve is not None and self.sleeve.coupled

    @property
    def fatigue_cycle(self) -> tuple[float, float]:
        """The two closures, in m, between which the sleeve is adjusted repeatedly."""
        cycle = (self.sleeve or SleeveSection()).fatigue
        return cycle.start, self.closures[-1] if cycle.to is None else cycle.to

    @property
    def closures(self) -> list[float]:
        """Every closure that the study needs of this bearing, in m, in rising order."""
        blocks = [*as_list(self.points), *([self.tolerances.at] if self.tolerances else [])]
        own = {closure for block in blocks if block for closure in block.closures}
        return sorted(own | self.spindle_closures)

    @property
    def measured(self) -> dict[str, tuple[FormErrorSection, int]]:
        """The section and the highest order of the "bore" and the "journal", if measured."""
        parts = {"bore": self.bore_errors, "journal": self.journal_errors}
        return {
            part: (errors, errors.measured_orders or _MEASURED_ORDERS[part])
            for part, errors in parts.items()
            if errors.measured
        }

    @property
    def tolerance_point(self) -> Point:
        """The operating point at which the tolerances are evaluated."""
        at = self.tolerances.at if self.tolerances else None
        return next((at or as_list(self.points)[0]).points())

    @property
    def point_count(self) -> int:
        """The number of operating points, found without making them."""
        return sum(block.count for block in as_list(self.points))

    @cached_property
    def all_points(self) -> list[Point]:
        """Every operating point, in the order of points.csv."""
        return [point for block in as_list(self.points) for point in block.points()]

    def bearing(self, oil: Oil) -> Bearing:
        """Return the bearing as the film solver takes it."""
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

    def _check(self) -> None:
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

    def _check_size(self) -> None:
        if self.clearance is None and self.diametral_clearance is None:
            raise MissingKeyError("clearance", "give it (radial) or diametral_clearance")
        if self.clearance and self.diametral_clearance:
            raise BadKeyError("diametral_clearance", "is given beside clearance; keep one of them")
        if self.radial_clearance > 0.01 * self.diameter:
            raise BadKeyError(
                "clearance" if self.clearance else "diametral_clearance",
                f"a radial clearance of {um(self.radial_clearance)} is over 1 % of the diameter,"
                " which is too much for a thin film; check the value and its unit",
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
                raise MissingKeyError(f"grooves.{key}", "a plain bearing's grooves need it")
        if self.layout.pad_angle < math.radians(1):
            cause = f"leaves no land: the grooves are {deg(self.layout.pitch)} apart"
            raise BadKeyError("grooves.angle", cause)

    def _check_recesses(self, recesses: RecessSection) -> None:
        layout, narrowest = self.layout, _NARROWEST * self.diameter
        if self.supply is None:
            raise MissingKeyError("supply", "recesses need a supply")
        if self.grooves:
            cause = "is for plain bearings; with recesses, a groove lies between each pair"
            self.grooves.refuse_keys({"count", "first_at"}, cause, "grooves.")
        if layout.side_land < narrowest:
            groove = f" and a groove of {deg(self.grooves.angle)}" if self.grooves else ""
            cause = f"one of {deg(recesses.angle)}{groove} leaves no land in a pitch of"
            raise BadKeyError(
                "recesses.angle", f"the recesses do not fit: {cause} {deg(layout.pitch)}"
            )
        if layout.end_land < narrowest:
            cause = f"{mm(recesses.length)} leaves no land in a bearing {mm(self.length)} long"
            raise BadKeyError("recesses.length", f"the recesses do not fit: {cause}")
        if recesses.depth < 5 * self.radial_clearance:
            raise BadKeyError(
                "recesses.depth",
                f"{um(recesses.depth)} is too shallow for a uniform pressure; make it at least"
                f" five times the clearance, {um(5 * self.radial_clearance)}",
            )
        self.supply.check_recesses(recesses.count)
        self._check_closures("supply.sized_at_closure", self.supply.sized_at_closure or 0.0)

    def _check_points(self) -> None:
        check_count("points", self.point_count, MOST_POINTS, "points")
        if combinations(self.whirl_frequencies) > _MOST_FREQUENCIES:
            raise BadKeyError("whirl_frequencies", f"takes up to {_MOST_FREQUENCIES} values")
        for i, harmonic in enumerate(self.journal_errors.harmonics):
            check_journal_order(f"journal_errors.harmonics.{i}.order", harmonic.order)
        check_journal_order("journal_errors.measured_orders", self.journal_errors.measured_orders)
        for i, block in enumerate(as_list(self.points)):
            key = f"points.{i}.closure" if isinstance(self.points, list) else "points.closure"
            self._check_closures(key, *block.closures)

    def _check_closures(self, key: str, *closures: float) -> None:
        for closure in (min(closures), max(closures)):
            if not 0 <= closure < self.radial_clearance:
                limits = f"at least 0 and less than the clearance, {um(self.radial_clearance)}"
                raise BadKeyError(key, f"{um(closure)} must be {limits}")

    def _check_closure_count(self, key: str) -> None:
        if self.sleeve and len(self.closures) > _MOST_SLEEVE_CLOSURES:
            raise BadKeyError(key, f"a sleeve takes up to {_MOST_SLEEVE_CLOSURES} closures")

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
            cause = "a sleeve's slots are its drain grooves, so it needs their width; add"
            raise BadKeyError("grooves.angle", f"{cause} for example `grooves: {{angle: 4.5 deg}}`")
        self._check_closure_count("points")
        for key, closure in zip(("from", "to"), self.fatigue_cycle, strict=True):
            self._check_closures(f"sleeve.fatigue.{key}", closure)
        check_fit(sleeve, design, self.recesses.depth)

    def _check_growth(self, growth: GrowthSection) -> None:
        if not growth.model_fields_set & {"journal", "bore", "housing"}:
            raise BadKeyError("thermal_growth", "needs a temperature: journal, bore or housing")
        refuse = partial(growth.refuse_keys, prefix="thermal_growth.")
        _, bore, housing = growth.parts()
        housing_keys = {"housing", "housing_expansion"}
        if self.sleeve is None:
            refuse(housing_keys, "needs a sleeve, since the housing is the sleeve's seat")
        elif self.sleeve.kind == "hydroplastic":
            cause = "is not modelled for a hydroplastic bush, whose filler would swell too"
            refuse(housing_keys | {"bore", "bore_expansion"}, cause)
        elif not self.sleeve.coupled and bore != housing:
            refuse(housing_keys, "moves the sleeve in its seat, which needs `sleeve.coupled: true`")

    def _check_tolerances(self, given: ToleranceSection) -> None:
        if given.at is None and self.point_count > 1:
            raise MissingKeyError("tolerances.at", "give the one point at which they apply")
        self._check_closures("tolerances.at.closure", closure := self.tolerance_point.closure)
        if (given.clearance or 0.0) >= (gap := self.radial_clearance - closure):
            raise BadKeyError(
                "tolerances.clearance", f"must be under the running clearance, {um(gap)}"
            )
        if self.supply is None:
            cause = "has no meaning without a supply"
            given.refuse_keys({"restrictors", "supply_pressure"}, cause, "tolerances.")
            given.limits.refuse_keys({"max_flow"}, cause, "tolerances.limits.")
        elif (given.supply_pressure or 0.0) >= self.supply.pressure:
            raise BadKeyError("tolerances.supply_pressure", "must be less than supply.pressure")
