"""The keys that give a journal bearing's bore its shape: its size, recesses, grooves and faces."""

import math
from typing import Annotated

from pydantic import Field

from hydrospindle.model.film_layout import FilmLayout
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.recess import Recess
from hydrospindle.model.surface import FilmSurface
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError, MissingKeyError, check_count
from hydrospindle.study.layout import (
    NARROWEST,
    Source,
    check_bands,
    check_recesses,
    grooves_between,
)
from hydrospindle.study.points import Several
from hydrospindle.study.recesses import (
    Gap,
    GrooveSection,
    RecessSection,
    RingGrooveSection,
    StepSection,
    ThrustFaceSection,
)
from hydrospindle.study.section import Section, deg, mm, um
from hydrospindle.study.units import round_noise

_MOST_GROUPS, _MOST_RECESSES = 12, 48


class BoreSection(Section):
    """The shape of a journal bearing's bore."""

    diameter: Annotated[float, units.LENGTH.between("1 mm", "5 m")]
    """The diameter of the journal; that on its mid-plane, if it is a cone."""
    length: units.Size
    """The axial length of the bearing."""
    clearance: Gap | None = None
    """The RADIAL clearance before adjustment. In a cone it is measured normal to the surface."""
    diametral_clearance: Gap | None = None
    """Twice the radial clearance. Give either this or `clearance`."""
    taper_angle: Annotated[float, units.ANGLE.between("-89.9 deg", "89.9 deg")] | None = None
    """The half-angle of a conical bearing. A positive one widens toward +z."""
    recesses: Several[RecessSection] | None = None
    """One group of recesses, or a list of groups. They are numbered group by group."""
    grooves: GrooveSection | None = None
    ring_grooves: list[RingGrooveSection] = Field([], max_length=8)
    steps: list[StepSection] = Field([], max_length=8)
    thrust_faces: ThrustFaceSection | None = None

    @property
    def radial_clearance(self) -> float:
        """The radial clearance in m, whichever key gave it."""
        return self.clearance or round_noise((self.diametral_clearance or 0.0) / 2)

    @property
    def groups(self) -> dict[str, RecessSection]:
        """Each group of recesses, by its key. Grooves with a feed pressure count as one."""
        if self.grooves and (fed := self.grooves.as_recesses(self.diameter, self.length)):
            return {"grooves": fed}
        if isinstance(self.recesses, list):
            return {f"recesses.{number}": group for number, group in enumerate(self.recesses)}
        return {"recesses": self.recesses} if self.recesses else {}

    @property
    def feed_pressure(self) -> float | None:
        """The pressure in a plain bearing's grooves in Pa, or None if they are at ambient."""
        return self.grooves.feed_pressure if self.grooves else None

    @property
    def first_pad_at(self) -> float:
        """The direction of the middle of recess 1 or of a plain pad 1, in rad from +x toward +y."""
        if groups := self.groups:
            return next(iter(groups.values())).first_at
        grooves = self.grooves
        return (grooves.first_at or 0.0) + math.pi / (grooves.count or 1) if grooves else 0.0

    @property
    def slant_length(self) -> float:
        """The bore's length along its surface, in m."""
        return self.length / math.cos(self.taper_angle or 0.0)

    @property
    def layout(self) -> FilmLayout:
        """The pattern of recesses, lands and grooves on the bearing's surface."""
        per_axial, origin = 1 / math.cos(self.taper_angle or 0.0), self.first_pad_at
        recesses = [
            each for group in self.groups.values() for each in group.recesses(origin, per_axial)
        ]
        grooves: tuple[float, ...] = ()
        drains = None if self.feed_pressure else self.grooves
        if drains and (count := drains.count):
            first = (drains.first_at or 0.0) - origin
            grooves = tuple(first + math.tau * number / count for number in range(count))
        elif drains:
            grooves = grooves_between(recesses)
        if faces := self.thrust_faces:
            width = (faces.recess_diameter - self.diameter) / 2
            middles = (side * (self.length + width) / 2 for side in (-1, 1))
            recesses += [
                Recess(0.0, z, math.tau, width, faces.depth, is_fed=False) for z in middles
            ]
        return FilmLayout(
            surface=self._surface,
            recesses=tuple(recesses),
            grooves=grooves,
            groove_angle=drains.angle if drains else 0.0,
            ring_grooves=tuple(each.band(per_axial) for each in self.ring_grooves),
            steps=tuple(each.band(per_axial) for each in self.steps),
            face_clearance=faces.clearance if faces else None,
        )

    @property
    def _surface(self) -> FilmSurface:
        radius = self.diameter / 2
        if faces := self.thrust_faces:
            return FilmSurface.between_collars(radius, self.length, faces.outer_diameter / 2)
        if self.taper_angle is None:
            return FilmSurface.cylinder(radius, self.length)
        return FilmSurface.cone(radius, self.length, self.taper_angle)

    @property
    def pad_layout(self) -> PadLayout | None:
        """The bore as equal pads on a cylinder, or None if it has any other form."""
        return self.layout.as_pads if self.taper_angle is None else None

    def _check(self) -> None:
        self._check_size()
        if self.thrust_faces:
            self._check_faces(self.thrust_faces)
        if self.grooves:
            self._check_grooves(self.grooves)
        check_count("recesses", len(self.groups), _MOST_GROUPS, "groups")
        check_count(
            "recesses", sum(g.count for g in self.groups.values()), _MOST_RECESSES, "recesses"
        )
        layout, sources = self.layout, list[Source]()
        check_bands(layout, self.slant_length / 2)
        for index, (key, group) in enumerate(self.groups.items()):
            self._check_group(key, group)
            of_group = f" (of recesses[{index}])" if len(self.groups) > 1 else ""
            numbers = range(len(sources) + 1, len(sources) + 1 + group.count)
            noun = "groove" if self.feed_pressure else "recess"
            sources += [Source(key, f"{noun} {number}{of_group}") for number in numbers]
        check_recesses(layout, sources, self.slant_length / 2, self.first_pad_at)

    def _check_size(self) -> None:
        if self.clearance is None and self.diametral_clearance is None:
            raise MissingKeyError("clearance", "give it (radial) or diametral_clearance")
        if self.clearance and self.diametral_clearance:
            raise BadKeyError("diametral_clearance", "is given beside clearance; keep one of them")
        if self.diametral_clearance and self.taper_angle:
            cause = "is ambiguous in a cone; give `clearance`, normal to the surface"
            raise BadKeyError("diametral_clearance", cause)
        if self.radial_clearance > 0.01 * self.diameter:
            raise BadKeyError(
                "clearance" if self.clearance else "diametral_clearance",
                f"a radial clearance of {um(self.radial_clearance)} is over 1 % of the diameter,"
                " which is too much for a thin film; check the value and its unit",
            )
        if not 0.02 <= self.slant_length / self.diameter <= 10:
            cause = f"must be between 0.02 and 10 times the diameter, {mm(self.diameter)}"
            raise BadKeyError("length", cause + (", along the cone" if self.taper_angle else ""))
        if self.length * abs(math.tan(self.taper_angle or 0.0)) > 0.9 * self.diameter:
            cause = f"brings a cone {mm(self.length)} long almost to its tip, or past it"
            raise BadKeyError("taper_angle", f"{cause}; `diameter` is that on the mid-plane")

    def _check_faces(self, faces: ThrustFaceSection) -> None:
        if self.recesses is None:
            raise BadKeyError("thrust_faces", "are fed by the journal's recesses, and it has none")
        if self.taper_angle is not None:
            raise BadKeyError("thrust_faces", "are not supported on a cone; remove taper_angle")
        if self.grooves:
            raise BadKeyError("grooves", "would drain the oil that thrust_faces need; remove them")
        places = [group.at for group in self.groups.values()]
        for number, groove in enumerate(self.ring_grooves):
            if not min(places) < groove.at < max(places):
                cause = "would drain the oil that a thrust face needs; it may only lie between rows"
                raise BadKeyError(f"ring_grooves.{number}", cause)
        least = 4 * NARROWEST * self.diameter
        for key, inner in (
            ("recess_diameter", self.diameter),
            ("outer_diameter", faces.recess_diameter),
        ):
            if getattr(faces, key) < inner + least:
                cause = (
                    f"must be over the next diameter inward, {mm(inner)}, by {mm(least)} or more"
                )
                raise BadKeyError(f"thrust_faces.{key}", cause)
        if faces.outer_diameter > 5 * self.diameter:
            raise BadKeyError(
                "thrust_faces.outer_diameter", "must be at most five journal diameters"
            )
        if faces.clearance > 0.01 * self.diameter:
            raise BadKeyError(
                "thrust_faces.clearance", "is over 1 % of the diameter; check its unit"
            )
        if faces.depth < 5 * faces.clearance:
            cause = f"must be at least five times the faces' clearance, {um(5 * faces.clearance)}"
            raise BadKeyError("thrust_faces.depth", cause)

    def _check_grooves(self, grooves: GrooveSection) -> None:
        if self.recesses is not None:
            cause = "is for a plain bearing; beside recesses the grooves are drains"
            grooves.refuse_keys({"feed_pressure"}, cause, "grooves.")
        if self.recesses is None or grooves.model_fields_set & {"count", "first_at"}:
            if isinstance(self.recesses, RecessSection):
                cause = "is for plain bearings or a list of groups; here one lies between each pair"
                grooves.refuse_keys({"count", "first_at"}, cause, "grooves.")
            owner = "grooves of their own spacing" if self.recesses else "a plain bearing's grooves"
            for key in ("count", "first_at"):
                if getattr(grooves, key) is None:
                    raise MissingKeyError(f"grooves.{key}", f"{owner} need it")
            if (pitch := math.tau / (grooves.count or 1)) - grooves.angle < math.radians(1):
                cause = f"leaves no land: the grooves are {deg(pitch)} apart"
                raise BadKeyError("grooves.angle", cause)
        elif all(recess.is_ring for recess in self.layout.recesses):
            raise BadKeyError("grooves", "would cross recess 1, which is a ring")

    def _check_group(self, key: str, group: RecessSection) -> None:
        """Check a group by itself, where one of its keys is plainly at fault."""
        narrowest, pitch = NARROWEST * self.diameter, math.tau / group.count
        fault = f"the {'grooves' if self.feed_pressure else 'recesses'} do not fit"
        groove = self.grooves.angle if self.grooves and not self.grooves.count else 0.0
        is_ring = (
            group.count == 1 and group.outline == "rectangular" and group.recesses(0, 1)[0].is_ring
        )
        if (
            group.angle
            and not is_ring
            and self.diameter * (pitch - groove - group.angle) / 4 < narrowest
        ):
            beside = (
                f" and a groove of {deg(groove)}" if self.grooves and not self.grooves.count else ""
            )
            cause = f"one of {deg(group.angle)}{beside} leaves no land in a pitch of {deg(pitch)}"
            meets = "the groove beside it" if beside else "its neighbour"
            raise BadKeyError(f"{key}.angle", f"{fault}: {cause}, so each meets {meets}")
        if (
            group.length
            and (self.length - group.length) / 2 < narrowest * self.length / self.slant_length
        ):
            cause = f"{mm(group.length)} leaves no land in a bearing {mm(self.length)} long"
            raise BadKeyError(f"{key}.length", f"{fault}: {cause}")
        if group.depth < 5 * self.radial_clearance and not group.feed_diameter:
            raise BadKeyError(
                f"{key}.depth",
                f"{um(group.depth)} is too shallow for a uniform pressure; make it at least five"
                f" times the clearance, {um(5 * self.radial_clearance)}"
                + ("" if self.feed_pressure else ", or give a feed_diameter (not in a sleeve)"),
            )
