"""The `spindle` section."""

from collections.abc import Iterator, Mapping
from itertools import accumulate, product
from typing import Self

from pydantic import Field, model_validator

from hydrospindle.model.sleeve import Material
from hydrospindle.model.spindle import Case, Loading, Rotor, Scatter, ShaftStep, Support
from hydrospindle.study import units
from hydrospindle.study.bearing import BearingSection
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.measurements import AccelerometerSection, ProbeSection
from hydrospindle.study.points import Several, ShaftSpeed, Sweep, as_list, combinations, values_of
from hydrospindle.study.section import Section, mm
from hydrospindle.study.spindle_parts import (
    Components,
    DiscSection,
    JointSection,
    LoadSection,
    OrbitSection,
    ScatterSection,
    ShaftMaterial,
    StepSection,
    SupportSection,
    ToolSection,
    UnbalanceSection,
    triple,
)
from hydrospindle.study.thrust import ThrustSection

_MOST_CASES, _MOST_ORBITS, _MOST_FREQUENCIES = 2000, 100, 5000
_MOST_PERIODS = 50_000
# Of the shaft's length: places this near are the same.
_NEAR = 1e-3


class SpindleSection(Section):
    """The shaft on its supports, at every combination of speed and closure."""

    material: ShaftMaterial = ShaftMaterial()
    sections: list[StepSection] = Field(min_length=1, max_length=100)
    """From the rear end to the nose."""
    supports: list[SupportSection] = Field(min_length=1, max_length=20)
    discs: list[DiscSection] = Field([], max_length=20)
    joint: JointSection | None = None
    shear: bool = True
    rotary_inertia: bool = True
    gyroscopic: bool = True
    speed: Sweep[ShaftSpeed]
    closure: Sweep[units.Length] | None = None
    """Of every journal bearing whose support has none of its own; 0 if left out."""
    gravity: Components[units.Acceleration] | None = None
    """9.81 m/s^2 toward -y if left out; {} is no weight."""
    loads: list[LoadSection] = Field([], max_length=20)
    cutting_force: Components[units.Force] | None = None
    """On the nose."""
    cutting_scatter: ScatterSection | None = None
    unbalance: Several[UnbalanceSection] | None = None
    frequencies: Sweep[units.Frequency] | None = None
    """Of the nose's response; chosen around the modes if left out."""
    orbit: OrbitSection | None = None
    tool: ToolSection = ToolSection()
    probes: ProbeSection | None = None
    accelerometer: AccelerometerSection | None = None
    _lengths: dict[str, float] = {}  # noqa: RUF012 (pydantic copies it)

    @property
    def length(self) -> float:
        """Of the shaft."""
        return sum(step.length for step in self.sections)

    @property
    def cases(self) -> list[Case]:
        """Speed changes slowest."""
        return _cases(values_of(self.speed), values_of(self.closure or 0.0))

    @property
    def orbit_cases(self) -> list[Case]:
        """Those that are followed in time."""
        if (orbit := self.orbit) is None:
            return []
        top = max(values_of(self.speed), key=abs)
        closure = self.closure if orbit.closure is None else orbit.closure
        return _cases(
            values_of(top if orbit.speed is None else orbit.speed), values_of(closure or 0.0)
        )

    @property
    def names(self) -> list[str]:
        """One for each support, and none twice."""
        names = ["shaft", "joint"]
        for number, support in enumerate(self.supports, 1):
            name = support.name or support.bearing or f"support {number}"
            while name in names:
                name += f" {number}"
            names.append(name)
        return names[2:]

    def diameter_at(self, place: float) -> float:
        """The shaft's; at a shoulder, the smaller."""
        ends = accumulate(step.length for step in self.sections)
        return min(
            step.diameter
            for step, end in zip(self.sections, ends, strict=True)
            if end - step.length - 1e-9 <= place <= end + 1e-9
        )

    @property
    def rotor(self) -> Rotor:
        """The shaft and its supports, for the solver."""
        given = self.material
        return Rotor(
            Material(given.youngs_modulus, given.poisson_ratio),
            given.density,
            tuple(ShaftStep(step.length, step.diameter, step.bore) for step in self.sections),
            tuple(
                Support(
                    name,
                    s.at,
                    s.springs,
                    self._lengths.get(s.bearing or "", 0.0),
                    s.closure,
                    1 / s.housing_stiffness if s.housing_stiffness else 0.0,
                )
                for name, s in zip(self.names, self.supports, strict=True)
            ),
            tuple(disc.disc(self.diameter_at(disc.at), given.density) for disc in self.discs),
            (self.joint.at, self.joint.springs) if self.joint else None,
            **self.model_dump(include={"shear", "rotary_inertia", "gyroscopic"}),
        )

    @property
    def loading(self) -> Loading:
        """What acts on it."""
        band = self.cutting_scatter
        return Loading(
            (0.0, -9.81, 0.0) if self.gravity is None else triple(self.gravity),
            tuple((load.at, triple(load)) for load in self.loads),
            triple(self.cutting_force or Components()),
            tuple((each.at, each.amount, each.angle) for each in as_list(self.unbalance or [])),
            Scatter(band.x, band.y, band.start, band.to) if band else None,
        )

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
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
        for key, count, most in (
            ("speed", combinations(self.speed, self.closure), _MOST_CASES),
            ("frequencies", combinations(self.frequencies), _MOST_FREQUENCIES),
            ("unbalance", combinations(self.unbalance), 20),
        ):
            if count > most:
                raise BadKeyError(key, f"makes {count:,} values; the limit is {most:,}")
        if self.orbit:
            self._check_orbit(self.orbit)
        return self

    def _places(self) -> Iterator[tuple[str, float]]:
        for key in ("supports", "discs", "loads", "unbalance", "joint"):
            given = getattr(self, key)
            for number, each in enumerate(as_list(given) if given else ()):
                yield (f"{key}.{number}.at" if isinstance(given, list) else f"{key}.at"), each.at

    def _check_orbit(self, orbit: OrbitSection) -> None:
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
            cause = (
                f"would follow {periods:,.0f} periods of the scatter or the ripple; the limit is"
            )
            raise BadKeyError("orbit", f"{cause} {_MOST_PERIODS:,}. Take fewer or faster turns")

    def mount(
        self, bearings: Mapping[str, BearingSection], thrusts: Mapping[str, ThrustSection]
    ) -> None:
        """Put the shaft into the study's bearings. A BadKeyError counts from the study's top."""
        self._lengths = {name: bearing.length for name, bearing in bearings.items()}
        radial, axial, follows = [], [], False
        for number, support in enumerate(self.supports):
            key, name = f"spindle.supports.{number}", support.bearing
            if name is not None and name not in {*bearings, *thrusts}:
                known = ", ".join([*bearings, *thrusts]) or "none"
                raise BadKeyError(
                    f"{key}.bearing", f"'{name}' is no bearing; the study has {known}"
                )
            bearing = bearings.get(name or "")
            if support.closure is not None:
                if bearing is None:
                    raise BadKeyError(f"{key}.closure", "only goes with a journal bearing")
                bearing.run_at(f"{key}.closure", [support.closure])
            elif bearing is not None:
                follows = True
                bearing.run_at("spindle.closure", values_of(self.closure or 0.0))
                if self.orbit:
                    bearing.run_at("spindle.orbit.closure", [c.closure for c in self.orbit_cases])
            radial += [support.at] if bearing or support.stiffness else []
            axial += [key] if name in thrusts or support.axial_stiffness else []
        if not follows and any(case.closure for case in (*self.cases, *self.orbit_cases)):
            key = "spindle.closure" if self.closure else "spindle.orbit.closure"
            raise BadKeyError(key, "changes nothing, as no journal bearing follows it")
        self._check_held(radial, axial)

    def _check_held(self, radial: list[float], axial: list[str]) -> None:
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


def _cases(speeds: list[float], closures: list[float]) -> list[Case]:
    return list(dict.fromkeys(Case(*pair) for pair in product(speeds, closures)))
