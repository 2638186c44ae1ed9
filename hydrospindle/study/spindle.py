"""The `spindle` section describes a shaft, its supports and its loads."""

import math
from collections.abc import Iterator, Mapping
from itertools import accumulate, product
from typing import Annotated, NamedTuple, Self

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from hydrospindle.model.chatter import Cut
from hydrospindle.model.sleeve import Material
from hydrospindle.model.spindle import Case, Loading, Machining, Rotor, Scatter, ShaftStep
from hydrospindle.model.steel import DutyCycle
from hydrospindle.study import spindle_parts as parts
from hydrospindle.study import units
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.chatter import ChatterSection, TapTestSection
from hydrospindle.study.errors import BadKeyError, check_count
from hydrospindle.study.measurements import AccelerometerSection, ProbeSection
from hydrospindle.study.points import Several, ShaftSpeed, Sweep, as_list, combinations, values_of
from hydrospindle.study.section import DERIVED, Section, mm, um
from hydrospindle.study.supports import JointSection, MagneticPullSection, SupportSection
from hydrospindle.study.thermal import SpindleThermalSection
from hydrospindle.study.thrust import ThrustSection

_MOST_CASES = 2000
_MOST_ORBITS = 100
_MOST_FREQUENCIES = 5000
_MOST_PERIODS = 50_000
# Two places count as one if they are nearer than this fraction of the shaft's length.
_NEAR = 1e-3


class FilmSupport(NamedTuple):
    """What a spindle needs to know of one of the study's bearings.

    Attributes:
        length: A journal bearing's length in m, or zero for a thrust bearing.
        cone_slope: The sine of a cone's half-angle, or zero.
        holds_both_ways: Whether it holds the shaft toward +z and toward -z.
    """

    length: float
    cone_slope: float
    holds_both_ways: bool


class SpindleSection(Section):
    """A shaft on its supports, which is solved at every combination of speed and closure."""

    material: parts.ShaftMaterial = parts.ShaftMaterial()
    sections: list[parts.StepSection] = Field(min_length=1, max_length=100)
    """The steps of the shaft, from the rear end to the nose."""
    supports: list[SupportSection] = Field(min_length=1, max_length=20)
    discs: list[parts.DiscSection] = Field([], max_length=20)
    joint: JointSection | None = None
    shear: bool = True
    """Model the shaft's shear deformation."""
    rotary_inertia: bool = True
    """Model the rotary inertia of the shaft's cross-sections."""
    gyroscopic: bool = True
    """Model gyroscopic moments."""
    speed: Sweep[ShaftSpeed]
    """The shaft's speed. A positive speed turns +x toward +y."""
    closure: Sweep[units.Length] | None = None
    """The closure of every journal bearing whose support gives none of its own; 0 if left out."""
    spacing_change: Sweep[units.Length] | None = None
    """How much farther apart the seats of two opposed cones are than where both have their
    `clearance`. It sets their closure, and so replaces `closure`."""
    gravity: parts.Components[Annotated[float, units.ACCELERATION]] | None = None
    """The acceleration of gravity; 9.81 m/s^2 toward -y if left out. Write {} for no weight."""
    loads: list[parts.LoadSection] = Field([], max_length=20)
    cutting_force: parts.Components[units.Force] | None = None
    """The steady cutting force, which acts at the tool."""
    magnetic_pull: MagneticPullSection | None = None
    cutting_scatter: parts.ScatterSection | None = None
    unbalance: Several[parts.UnbalanceSection] | None = None
    frequencies: Sweep[units.Frequency] | None = None
    """The frequencies at which the nose's response is found; chosen around the modes if left
    out."""
    orbit: parts.OrbitSection | None = None
    tool: parts.ToolSection = parts.ToolSection()
    chatter: ChatterSection | None = None
    wanted: parts.WantedSection = parts.WantedSection()
    thermal: SpindleThermalSection | None = None
    tap_test: TapTestSection | None = None
    probes: ProbeSection | None = None
    accelerometer: AccelerometerSection | None = None
    films: SkipJsonSchema[Annotated[dict[str, FilmSupport], DERIVED]] = Field({})

    @property
    def length(self) -> float:
        """The length of the shaft, in m."""
        return sum(step.length for step in self.sections)

    @property
    def cases(self) -> list[Case]:
        """Every combination of speed and closure, with the speed changing slowest."""
        return _cases(self.speed, self.closure)

    @property
    def top_speed(self) -> float:
        """The fastest of the speeds, with its sign, in rad/s."""
        return max(values_of(self.speed), key=abs)

    @property
    def tap_case(self) -> Case:
        """The speed and the closure of the tap test."""
        assert self.tap_test is not None
        closure = self.tap_test.closure
        return Case(self.tap_test.speed, self.cases[0].closure if closure is None else closure)

    @property
    def machining(self) -> Machining:
        """The machining process, as the analysis of an orbit takes it."""
        at = self.length if self.tool.at is None else self.tool.at
        return self.tool.machining(self.diameter_at(at) / 2)

    @property
    def cut(self) -> Cut | None:
        """The cut whose chatter is predicted, if there is one."""
        return self.chatter.cut(self.tool, self.top_speed) if self.chatter else None

    @property
    def orbit_cases(self) -> list[Case]:
        """The combinations of speed and closure whose orbits are simulated in time."""
        if (orbit := self.orbit) is None:
            return []
        closure = self.closure if orbit.closure is None else orbit.closure
        return _cases(self.top_speed if orbit.speed is None else orbit.speed, closure)

    @property
    def duty_cycle(self) -> DutyCycle | None:
        """The duty cycle through which the spindle is followed in time, if it has one."""
        if self.thermal is None or not self.thermal.duty:
            return None
        return self.thermal.duty_cycle(max(values_of(self.closure or 0.0)))

    def supports_on(self, bearing: str) -> list[str]:
        """Return the names of the supports that use this bearing."""
        named = zip(self.names, self.supports, strict=True)
        return [name for name, support in named if support.bearing == bearing]

    @property
    def names(self) -> list[str]:
        """A unique name for each support."""
        names = ["shaft", "joint", "magnetic pull"]
        for number, support in enumerate(self.supports, 1):
            name = support.name or support.bearing or f"support {number}"
            while name in names:
                name += f" {number}"
            names.append(name)
        return names[3:]

    def diameter_at(self, place: float) -> float:
        """Return the shaft's diameter at a place, in m. At a shoulder it is the smaller one."""
        ends = accumulate(step.length for step in self.sections)
        return min(
            step.diameter
            for step, end in zip(self.sections, ends, strict=True)
            if end - step.length - 1e-9 <= place <= end + 1e-9
        )

    @property
    def rotor(self) -> Rotor:
        """The shaft and its supports, as the solver takes them."""
        material, supports = self.material, []
        for name, each in zip(self.names, self.supports, strict=True):
            support = each.support(name)
            if (film := self.films.get(each.bearing or "")) and film.length:
                is_axial = bool(film.cone_slope or film.holds_both_ways)
                support = support._replace(length=film.length, pushes_axially=is_axial)
            elif film:
                support = support._replace(closure=0.0, is_thrust=True)
            supports.append(support)
        return Rotor(
            Material(material.youngs_modulus, material.poisson_ratio),
            material.density,
            tuple(ShaftStep(step.length, step.diameter, step.bore) for step in self.sections),
            tuple(supports),
            tuple(disc.disc(self.diameter_at(disc.at), material.density) for disc in self.discs),
            (self.joint.at, self.joint.springs) if self.joint else None,
            **self.model_dump(include={"shear", "rotary_inertia", "gyroscopic"}),
            damping_ratio=material.damping_ratio,
            joint_damping_ratio=self.joint.damping_ratio if self.joint else 0.0,
            tool_at=self.tool.at,
            pull=self.magnetic_pull.pull if self.magnetic_pull else None,
        )

    @property
    def cones(self) -> list[tuple[SupportSection, float]]:
        """Each support that is a cone, with the sine of its half-angle, from rear to nose."""
        films = ((each, self.films.get(each.bearing or "")) for each in self.supports)
        cones = ((each, film.cone_slope) for each, film in films if film and film.cone_slope)
        return sorted(cones, key=lambda pair: pair[0].at)

    @property
    def spacing_per_closure(self) -> float | None:
        """The change of spacing per closure of two opposed cones that follow it, or else None."""
        if len(self.cones) != 2 or any(each.closure is not None for each, _ in self.cones):
            return None
        (_, rear), (_, front) = self.cones
        return 1 / front - 1 / rear if rear * front < 0 else None

    @property
    def loading(self) -> Loading:
        """The weight, forces and unbalances that act on the shaft."""
        band = self.cutting_scatter
        return Loading(
            (0.0, -9.81, 0.0) if self.gravity is None else self.gravity.triple,
            tuple((load.at, load.triple) for load in self.loads),
            (self.cutting_force or parts.Components()).triple,
            tuple((each.at, each.amount, each.angle) for each in as_list(self.unbalance or [])),
            Scatter(band.x, band.y, band.start, band.to, band.z) if band else None,
            self.tool.arm,
        )

    def _check(self) -> None:
        for key, place in self._places():
            if not -1e-9 <= place <= self.length + 1e-9:
                cause = f"{mm(place)} is outside the shaft, which runs from 0 to {mm(self.length)}"
                raise BadKeyError(key, cause)
        if self.joint and not _NEAR < self.joint.at / self.length < 1 - _NEAR:
            cause = "is at an end of the shaft; add the tool or the chuck as a section beyond it"
            raise BadKeyError("joint.at", cause)
        for number, disc in enumerate(self.discs):
            if disc.disc(shaft := self.diameter_at(disc.at), 1.0).mass <= 0:
                cause = f"must be over the disc's bore, {mm(disc.bore or shaft)}"
                raise BadKeyError(f"discs.{number}.diameter", cause)
        check_count(
            "speed",
            combinations(self.speed, self.closure, self.spacing_change),
            _MOST_CASES,
            "cases",
        )
        check_count("frequencies", combinations(self.frequencies), _MOST_FREQUENCIES, "values")
        check_count("unbalance", combinations(self.unbalance), 20, "values")
        if self.spacing_change is not None:
            self.refuse_keys({"closure"}, "is set by spacing_change; keep one of them")
        if self.orbit:
            self._check_orbit(self.orbit)
        if self.chatter:
            self.chatter.check_tool(self.tool)
        elif self.wanted.chatter_free_width:
            raise BadKeyError("wanted.chatter_free_width", "needs the cut, under spindle.chatter")
        if not self.orbit:
            motions = {"error_motion", "axial_error_motion", "face_error_motion"}
            self.wanted.refuse_keys(motions, "needs a spindle.orbit to be judged by", "wanted.")
        for number, support in enumerate(self.supports if self.thermal else ()):
            cause = "is not supported with spindle.thermal, which would leave out its heat"
            support.refuse_keys({"rolling"}, cause, f"supports.{number}.")

    def _places(self) -> Iterator[tuple[str, float]]:
        for key in ("supports", "discs", "loads", "unbalance", "joint", "magnetic_pull", "tool"):
            given = getattr(self, key)
            for number, each in enumerate(as_list(given) if given else ()):
                yield (
                    (f"{key}.{number}.at" if isinstance(given, list) else f"{key}.at"),
                    each.at or 0,
                )

    def _check_orbit(self, orbit: parts.OrbitSection) -> None:
        closure = self.spacing_change or self.closure if orbit.closure is None else orbit.closure
        if combinations(orbit.speed, closure) > _MOST_ORBITS:
            raise BadKeyError("orbit", f"takes up to {_MOST_ORBITS} speeds and closures together")
        if not (slowest := min(abs(case.speed) for case in self.orbit_cases)):
            raise BadKeyError("orbit.speed", "an orbit needs a speed that is not zero")
        fastest = max(
            self.cutting_scatter.to if self.cutting_scatter else 0.0,
            orbit.pump_ripple.frequency if orbit.pump_ripple else 0.0,
        )
        if (periods := fastest / slowest * (orbit.revolutions + 6)) > _MOST_PERIODS:
            cause = f"would follow {periods:,.0f} periods of the scatter or the ripple; the limit"
            raise BadKeyError("orbit", f"{cause} is {_MOST_PERIODS:,}. Take fewer or faster turns")

    def mounted(
        self, bearings: Mapping[str, BearingSection], thrusts: Mapping[str, ThrustSection]
    ) -> tuple[Self, dict[str, BearingSection]]:
        """Return a spindle that knows its bearings, and bearings that know its closures.

        Raises:
            BadKeyError: With the key's whole path in the study, if the supports do not hold the
                shaft or do not suit the bearings.
        """
        films = {name: FilmSupport(0.0, 0.0, True) for name in thrusts}
        for name, each in bearings.items():
            slope = math.sin(each.taper_angle or 0.0)
            films[name] = FilmSupport(each.length, slope, each.thrust_faces is not None)
        spindle = self.model_copy(update={"films": films})
        journals = spindle._closed(bearings, [*bearings, *thrusts])
        spindle._check_held()
        spindle._check_axial_keys()
        feeds = [bearings[each.bearing or ""].supply for each, _ in spindle.cones]
        is_held_by_cones = sum(each.is_axial for each in spindle.rotor.supports) == len(feeds) > 0
        if is_held_by_cones and all(s and s.restrictor == "self_compensating" for s in feeds):
            raise BadKeyError(
                "spindle.supports",
                "self-compensating cones have no axial stiffness, as an axial move changes their"
                " feeds and their lands alike: add a thrust bearing, or take other restrictors",
            )
        if len(spindle.cones) > 1:
            for name in (each.bearing or "" for each, _ in spindle.cones):
                if bearings[name].thermal_growth:
                    cause = (
                        "is not supported for opposed cones, whose gap the shaft's length changes"
                    )
                    raise BadKeyError(("bearings", name, "thermal_growth"), cause)
        return spindle._spaced(bearings), journals

    def _spaced(self, bearings: Mapping[str, BearingSection]) -> Self:
        """Return the spindle with the closures that its `spacing_change` gives its two cones."""
        if self.spacing_change is None:
            return self
        key = "spindle.spacing_change"
        if (per_closure := self.spacing_per_closure) is None:
            cause = "needs exactly two cones with opposite signs of taper_angle, and no own closure"
            raise BadKeyError(key, cause)
        cones = [each for each, _ in self.cones]
        least = min(bearings[each.bearing or ""].radial_clearance for each in cones)
        for change in values_of(self.spacing_change):
            if abs(change / per_closure) >= least:
                effect = "closes" if change / per_closure > 0 else "opens"
                cause = f"{um(change)} {effect} each cone by {um(abs(change / per_closure))}"
                raise BadKeyError(
                    key, f"{cause}, which must be less than its clearance, {um(least)}"
                )
        supports = [
            each.model_copy(update={"closure": each.closure or 0.0})
            if each.bearing in bearings and each not in cones
            else each
            for each in self.supports
        ]
        closures = [change / per_closure + 0.0 for change in values_of(self.spacing_change)]
        return self.model_copy(update={"closure": closures, "supports": supports})

    def _closed(
        self, bearings: Mapping[str, BearingSection], known: list[str]
    ) -> dict[str, BearingSection]:
        """Return the journal bearings with the closures that this spindle needs of them."""
        journals = dict(bearings)
        for number, support in enumerate(self.supports):
            key, name = f"spindle.supports.{number}", support.bearing
            if name is not None and name not in known:
                cause = f"'{name}' is no bearing; the study has {', '.join(known) or 'none'}"
                raise BadKeyError(f"{key}.bearing", cause)
            if name is None or name not in journals:
                support.refuse_keys({"closure"}, "only goes with a journal bearing", f"{key}.")
                continue
            needed = {f"{key}.closure": [support.closure or 0.0]}
            if support.closure is None:
                needed = {"spindle.closure": values_of(self.closure or 0.0)}
                if self.orbit:
                    needed["spindle.orbit.closure"] = [case.closure for case in self.orbit_cases]
                if self.tap_test and self.tap_test.closure is not None:
                    needed["spindle.tap_test.closure"] = [self.tap_test.closure]
                for step, each in enumerate(self.thermal.duty if self.thermal else ()):
                    if each.closure is not None:
                        needed[f"spindle.thermal.duty.{step}.closure"] = [each.closure]
            for source, closures in needed.items():
                journals[name] = journals[name].also_closed_by(source, closures)
        follows = any(each.bearing in journals and each.closure is None for each in self.supports)
        if not follows and any(case.closure for case in (*self.cases, *self.orbit_cases)):
            key = "spindle.closure" if self.closure else "spindle.orbit.closure"
            raise BadKeyError(key, "changes nothing, as no journal bearing follows it")
        if not follows and self.tap_test and self.tap_test.closure:
            cause = "changes nothing, as no journal bearing follows it"
            raise BadKeyError("spindle.tap_test.closure", cause)
        for step, each in enumerate(self.thermal.duty if self.thermal else ()):
            key = f"spindle.thermal.duty.{step}"
            if each.closure and not follows:
                raise BadKeyError(
                    f"{key}.closure", "changes nothing, as no journal bearing follows it"
                )
            if each.cutting and not any(self.loading.cutting):
                raise BadKeyError(f"{key}.cutting", "needs a spindle.cutting_force")
        return journals

    def _check_held(self) -> None:
        supports = self.rotor.supports
        radial = [each.at for each in supports if each.length or each.springs.stiffness]
        axial = [
            f"spindle.supports.{number}"
            for number, each in enumerate(self.supports)
            if each.axial_stiffness or (each.bearing and self.films[each.bearing].holds_both_ways)
        ]
        apart = radial and max(radial) - min(radial) > _NEAR * self.length
        if not (apart or (radial and any(each.tilt_stiffness for each in self.supports))):
            raise BadKeyError(
                "spindle.supports",
                "the shaft is not held radially: it needs a journal bearing or a stiffness at two"
                " places, or one with a tilt_stiffness",
            )
        if len(axial) > 1:
            raise BadKeyError(axial[1], "is a second axial support; a shaft takes one")
        ways = {slope > 0 for _, slope in self.cones}
        if len(ways) == 1 and not axial:
            raise BadKeyError(
                "spindle.supports",
                f"the cone {self.cones[0][0].bearing} would push the shaft off its seat: add"
                " a cone of the opposite taper_angle, a thrust bearing or an axial_stiffness",
            )
        loading = self.loading
        pushes = (loading.gravity, loading.cutting, *(force for _, force in loading.forces))
        is_pushed = any(push[2] for push in pushes) or (loading.scatter and loading.scatter.z)
        if not (axial or ways) and is_pushed:
            raise BadKeyError(
                "spindle.supports",
                "the shaft is loaded along z, but not held axially: add a support with a thrust"
                " bearing or an axial_stiffness",
            )

    def _check_axial_keys(self) -> None:
        """Refuse the keys that need an axial support, or thrust faces, if there are none."""
        films = (self.films[each.bearing] for each in self.supports if each.bearing)
        if self.orbit and not any(film.holds_both_ways for film in films):
            cause = "needs a thrust bearing or a Yates bearing among the supports"
            self.orbit.refuse_keys({"collar_errors"}, cause, "spindle.orbit.")
        if not any(support.is_axial for support in self.rotor.supports):
            keys = {"axial_stiffness", "axial_error_motion", "face_error_motion"}
            self.wanted.refuse_keys(
                keys, "needs a support that holds the shaft axially", "spindle.wanted."
            )
        for number, each in enumerate(self.supports):
            if each.bearing and not self.films[each.bearing].length:
                cause = "changes nothing in a thrust bearing; give its `tilt`"
                each.refuse_keys({"offset"}, cause, f"spindle.supports.{number}.")


def _cases(speed: Sweep[float], closure: Sweep[float] | None) -> list[Case]:
    speeds, closures = values_of(speed), values_of(closure or 0.0)
    return list(dict.fromkeys(Case(*pair) for pair in product(speeds, closures)))
