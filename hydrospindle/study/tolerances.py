"""The `tolerances` section."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from hydrospindle.model.tolerances import Limits, Spreads
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.measurements import HIGHEST_JOURNAL_ORDER
from hydrospindle.study.points import PointBlock
from hydrospindle.study.section import ANY_SPELLING, Section

_Positive = Field(gt=0)


class HarmonicTolerance(Section):
    """Lobes of any phase, and of up to this amplitude."""

    order: int = Field(ge=2, le=100)
    amplitude: Annotated[units.Length, _Positive]


class LimitSection(Section):
    """What a good bearing must keep to."""

    min_stiffness: Annotated[units.Stiffness, _Positive] | None = None
    """In the softest direction."""
    min_film: Annotated[units.Length, _Positive] | None = None
    """The bearing's allowed_film if left out."""
    max_flow: Annotated[units.Flow, _Positive] | None = None
    max_power: Annotated[units.Power, _Positive] | None = None
    """Friction plus pumping."""


class ToleranceSection(Section):
    """How real bearings scatter about this one. Each spread is plus or minus so much."""

    at: PointBlock | None = None
    """The one point at which they are judged; needed if the bearing has several."""
    clearance: Annotated[units.Length, _Positive] | None = None
    """RADIAL."""
    taper: Annotated[units.Length, _Positive] | None = None
    """The difference of the radial gap between the two ends."""
    tilt: Annotated[units.Tilt, _Positive] | None = None
    """Of the journal, in any direction."""
    bore_harmonics: list[HarmonicTolerance] = Field([], max_length=20)
    journal_harmonics: list[HarmonicTolerance] = Field([], max_length=20)
    restrictors: Annotated[units.Percentage, Field(gt=0, lt=1)] | None = None
    """Of each one's flow, on its own."""
    supply_pressure: Annotated[units.Pressure, _Positive] | None = None
    oil_temperature: Annotated[units.Warming, Field(gt=0, le=40)] | None = None
    distribution: Annotated[Literal["normal", "uniform"], ANY_SPELLING] = "normal"
    """A normal one has its spread at three standard deviations, and is cut off there."""
    limits: LimitSection = LimitSection()
    samples: int = Field(1024, ge=16, le=262_144)
    """The number of bearings for the distributions and the yield; best a power of two."""
    sensitivity_samples: int = Field(256, ge=0, le=8192)
    """For the Sobol indices, which take this many bearings for each spread and two more."""
    safe_share: Annotated[units.Percentage, Field(ge=0.5, le=1)] = 0.99
    """The share of bearings that must keep min_film at the smallest safe clearance."""
    seed: int = Field(0, ge=0, lt=2**32)

    @model_validator(mode="after")
    def _hangs_together(self) -> Self:
        if not self.spreads.names:
            raise BadKeyError((), "needs a spread, such as `clearance: 2 um`")
        if self.at is not None and self.at.count > 1:
            raise BadKeyError("at", f"makes {self.at.count:,} points; give one")
        for key in ("bore_harmonics", "journal_harmonics"):
            if len({each.order for each in getattr(self, key)}) < len(getattr(self, key)):
                raise BadKeyError(key, "has an order twice")
        if any(each.order > HIGHEST_JOURNAL_ORDER for each in self.journal_harmonics):
            raise BadKeyError(
                "journal_harmonics", f"a journal's orders go up to {HIGHEST_JOURNAL_ORDER}"
            )
        if (count := self.sensitivity_samples) and (count < 16 or count & (count - 1)):
            raise BadKeyError("sensitivity_samples", "must be a power of two from 16 up, or 0")
        return self

    @property
    def spreads(self) -> Spreads:
        """The same for the sampling."""
        plain = {"clearance", "taper", "tilt", "restrictors", "supply_pressure", "oil_temperature"}
        return Spreads(
            normal=self.distribution == "normal",
            bore=tuple((each.order, each.amplitude) for each in self.bore_harmonics),
            journal=tuple((each.order, each.amplitude) for each in self.journal_harmonics),
            **self.model_dump(include=plain, exclude_none=True),
        )

    def judged_by(self, allowed_film: float | None) -> Limits:
        """The limits, with the bearing's own for the film."""
        given = self.limits
        return Limits(
            given.min_stiffness, given.min_film or allowed_film, given.max_flow, given.max_power
        )
