"""The `spindle` section describes a shaft, its supports and its loads."""

from collections.abc import Container, Iterator, Mapping
from itertools import accumulate, product
from typing import Annotated, Self

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from hydrospindle.model.sleeve import Material
from hydrospindle.model.spindle import Case, Loading, Rotor, Scatter, ShaftStep, Support
from hydrospindle.study import spindle_parts as parts
from hydrospindle.study import units
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.errors import BadKeyError, check_count
from hydrospindle.study.measurements import AccelerometerSection, ProbeSection
from hydrospindle.study.points import Several, ShaftSpeed, Sweep, as_list, combinations, values_of
from hydrospindle.study.section import DERIVED, Section, mm
from hydrospindle.study.thrust import ThrustSection

_MOST_CASES = 2000
_MOST_ORBITS = 100
_MOST_FREQUENCIES = 5000
_MOST_PERIODS = 50_000
# Two places count as one if they are nearer than this fraction of the shaft's length.
_NEAR = 1e-3


class SpindleSection(Section):
    """A shaft on its supports, which is solved at every combination of speed and closure."""

    material: parts.ShaftMaterial = parts.ShaftMaterial()
    sections: list[parts.StepSection] = Field(min_length=1, max_length=100)
    """The steps of the shaft, from the rear end to the nose."""
    supports: list[parts.SupportSection] = Field(min_length=1, max_length=20)
    discs: list[parts.DiscSection] = Field([], max_length=20)
    joint: parts.JointSection | None = None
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
    gravity: parts.Components[Annotated[float, units.ACCELERATION]] | None = None
    """The acceleration of gravity; 9.81 m/s^2 toward -y if left out. Write {} for no weight."""
    loads: list[parts.LoadSection] = Field([], max_length=20)
    cutting_force: parts.Components[units.Force] | None = None
    """The steady cutting force, which acts on the nose."""
    cutting_scatter: parts.ScatterSection | None = None
    unbalance: Several[parts.UnbalanceSection] | None = None
    frequencies: Sweep[units.Frequency] | None = None
    """The frequencies at which the nose's response is found; chosen around the modes if left
    out."""
    orbit: parts.OrbitSection | None = None
    tool: parts.ToolSection = parts.ToolSection()
    probes: ProbeSection | None = None
    accelerometer: AccelerometerSection | None = None
    bearing_lengths: SkipJsonSchema[Annotated[dict[str, float], DERIVED]] = Field({})

    @property
    def length(self) -> float:
        """The length of the shaft, in m."""
        return sum(step.length for step in self.sections)

    @property
    def cases(self) -> list[Case]:
        """Every combination of speed and closure, with the speed changing slowest."""
        return _cases(self.speed, self.closure)

    @property
    def orbit_cases(self) -> list[Case]:
        """The combinations of speed and closure whose orbits are simulated in time."""
        if (orbit := self.orbit) is None:
            return []
        top = max(values_of(self.speed), key=abs)
        closure = self.closure if orbit.closure is None else orbit.closure
        return _cases(top if orbit.speed is None else orbit.speed, closure)

    @property
    def names(self) -> list[str]:
        """A unique name for each support."""
        names = ["shaft", "joint"]
        for number, support in enumerate(self.supports, 1):
            name = support.name or support.bearing or f"support {number}"
            while name in names:
                name += f" {number}"
            names.append(name)
        return names[2:]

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
            length = self.bearing_lengths.get(each.bearing or "", 0.0)
            compliance = 1 / each.housing_stiffness if each.housing_stiffness else 0.0
            supports.append(Support(name, each.at, each.springs, length, each.closure, compliance))
        return Rotor(
            Material(material.youngs_modulus, material.poisson_ratio),
            material.density,
            tuple(ShaftStep(step.length, step.diameter, step.bore) for step in self.sections),
            tuple(supports),
            tuple(disc.disc(self.diameter_at(disc.at), material.density) for disc in self.discs),
            (self.joint.at, self.joint.springs) if self.joint else None,
            **self.model_dump(include={"shear", "rotary_inertia", "gyroscopic"}),
        )

    @property
    def loading(self) -> Loading:
        """The weight, forces and unbalances that act on the shaft."""
        band = self.cutting_scatter
        return Loading(
            (0.0, -9.81, 0.0) if self.gravity is None else self.gravity.triple,
            tuple((load.at, load.triple) for load in self.loads),
            (self.cutting_force or parts.Components()).triple,
            tuple((each.at, each.amount, each.angle) for each in as_list(self.unbalance or [])),
            Scatter(band.x, band.y, band.start, band.to) if band else None,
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
        check_count("speed", combinations(self.speed, self.closure), _MOST_CASES, "cases")
        check_count("frequencies", combinations(self.frequencies), _MOST_FREQUENCIES, "values")
        check_count("unbalance", combinations(self.unbalance), 20, "values")
        if self.orbit:
            self._check_orbit(self.orbit)

    def _places(self) -> Iterator[tuple[str, float]]:
        for key in ("supports", "discs", "loads", "unbalance", "joint"):
            given = getattr(self, key)
            for number, each in enumerate(as_list(given) if given else ()):
                yield (f"{key}.{number}.at" if isinstance(given, list) else f"{key}.at"), each.at

    def _check_orbit(self, orbit: parts.OrbitSection) -> None:
        closure = self.closure if orbit.closure is None else orbit.closure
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
        """Return a spindle that knows its bearings' lengths, and bearings that know its closures.

        Raises:
            BadKeyError: With the key's whole path in the study, if the supports do not hold the
                shaft or do not suit the bearings.
        """
        journals, known = dict(bearings), [*bearings, *thrusts]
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
            for source, closures in needed.items():
                journals[name] = journals[name].also_closed_by(source, closures)
        follows = any(each.bearing in journals and each.closure is None for each in self.supports)
        if not follows and any(case.closure for case in (*self.cases, *self.orbit_cases)):
            key = "spindle.closure" if self.closure else "spindle.orbit.closure"
            raise BadKeyError(key, "changes nothing, as no journal bearing follows it")
        self._check_held(journals, thrusts)
        lengths = {name: bearing.length for name, bearing in journals.items()}
        return self.model_copy(update={"bearing_lengths": lengths}), journals

    def _check_held(self, journals: Container[object], thrusts: Container[object]) -> None:
        radial = [each.at for each in self.supports if each.bearing in journals or each.stiffness]
        is_axial = [each.bearing in thrusts or each.axial_stiffness for each in self.supports]
        axial = [f"spindle.supports.{number}" for number, holds in enumerate(is_axial) if holds]
        apart = radial and max(radial) - min(radial) > _NEAR * self.length
        if not (apart or (radial and any(each.tilt_stiffness for each in self.supports))):
            raise BadKeyError(
                "spindle.supports",
                "the shaft is not held radially: it needs a journal bearing or a stiffness at two"
                " places, or one with a tilt_stiffness",
            )
        if len(axial) > 1:
            raise BadKeyError(axial[1], "is a second axial support; a shaft takes one")
        loading = self.loading
        pushes = (loading.gravity, loading.cutting, *(force for _, force in loading.forces))
        if not axial and any(push[2] for push in pushes):
            raise BadKeyError(
                "spindle.supports",
                "the shaft is loaded along z, but not held axially: add a support with a thrust"
                " bearing or an axial_stiffness",
            )


def _cases(speed: Sweep[float], closure: Sweep[float] | None) -> list[Case]:
    speeds, closures = values_of(speed), values_of(closure or 0.0)
    return list(dict.fromkeys(Case(*pair) for pair in product(speeds, closures)))
