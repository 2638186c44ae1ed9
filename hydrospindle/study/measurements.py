"""The sections `bore_errors` and `journal_errors`."""

import math
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from hydrospindle.metrology.reading.units import read_sensitivity
from hydrospindle.model.form_errors import FormErrors, Harmonic
from hydrospindle.model.measurement import Dialect, RecordOptions, TraceOptions
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.points import Several, ShaftSpeed, as_list
from hydrospindle.study.section import ANY_SPELLING, Section

HIGHEST_JOURNAL_ORDER = 25
Text = Annotated[str, Field(min_length=1, max_length=1000)]


class TableFile(Section):
    """A file of measurements, with what it may leave open."""

    file: Text
    """Relative to the study."""
    unit: Text | None = None
    delimiter: Annotated[Literal["comma", "semicolon", "tab", "space"], ANY_SPELLING] | None = None
    decimal: Annotated[Literal["point", "comma"], ANY_SPELLING] | None = None
    encoding: Text | None = None
    sheet: Text | None = None
    skip_rows: int = Field(0, ge=0, le=10_000_000)
    """How many lines at the top of the file are ignored."""

    @property
    def dialect(self) -> Dialect:
        """The keys that say how the file is written."""
        return Dialect(self.delimiter, self.decimal, self.encoding, self.sheet, self.skip_rows)


class MeasuredSection(TableFile):
    """A roundness tester's file. The other keys are the flags of `hydrospindle roundness`."""

    at: Several[units.Length] | None = None
    """The z of its section, or of each of its columns."""
    mid_plane: units.Length = 0.0
    """Where the bearing's mid-plane lies on the scale of `at`, or of the file's z."""
    first_at: units.Direction = 0.0
    """Where the file's zero of angle points, from +x toward +y."""
    clockwise: bool = False
    """Its angle runs from +x toward -y."""
    invert: bool = False
    """Its larger values are a smaller radius."""
    keep_slots: bool = False
    slot_depth: Annotated[units.Length, Field(gt=0)] | None = None
    column: Text | None = None
    angle_column: Text | None = None
    angle_unit: Text | None = None
    even: bool = False
    values: Annotated[Literal["radii", "deviations"], ANY_SPELLING] | None = None
    """Whether the values are distances from the axis or a gauge's readings, if that is unclear."""

    @property
    def options(self) -> TraceOptions:
        """The keys that say how the trace is read."""
        return TraceOptions(
            self.dialect,
            **self.model_dump(include={"column", "angle_column", "unit", "angle_unit", "even"}),
            **self.model_dump(include={"clockwise", "invert", "first_at", "values"}),
            at=() if self.at is None else tuple(as_list(self.at)),
        )


class HarmonicSection(Section):
    """The radial deviation amplitude * cos(order * phi - phase)."""

    order: int = Field(ge=1, le=100)
    amplitude: units.Length
    phase: units.Direction = 0.0


class FormErrorSection(Section):
    """Form errors of the bore or of the journal. Positive values are a larger radius."""

    harmonics: list[HarmonicSection] = Field([], max_length=1000)
    axial_polynomial: list[units.Length] = Field([], max_length=9)
    """Coefficients of 1, s, s^2 and so on, where s = z / length + 1/2."""
    measured: Several[MeasuredSection] | None = None
    """Traces of the real part, which come on top of the terms above."""
    measured_orders: Annotated[int, Field(ge=2, le=100)] | None = None
    """Their highest order in the gap; 15 for a bore and 8 for a journal if left out."""

    @model_validator(mode="after")
    def _orders_need_traces(self) -> Self:
        if self.measured_orders and not self.measured:
            raise BadKeyError("measured_orders", "only goes with `measured`")
        if len(self.files) > 200:
            raise BadKeyError("measured", "takes up to 200 files")
        return self

    @property
    def files(self) -> list[MeasuredSection]:
        """The entries of `measured`, as a list."""
        return as_list(self.measured) if self.measured else []

    @property
    def errors(self) -> FormErrors:
        """The terms that the study states, for the solver."""
        harmonics = (Harmonic(h.order, h.amplitude, h.phase) for h in self.harmonics)
        return FormErrors(tuple(harmonics), tuple(self.axial_polynomial))


_Rate = Annotated[units.Speed, units.between("0.1 Hz", "100 MHz", units.SPEED)]
_Sensitivity = Annotated[
    float,
    BeforeValidator(read_sensitivity),
    WithJsonSchema({"type": "string", "examples": ["100 mV/g"]}),
]


class ProbeSection(TableFile):
    """Two probes at the nose. The other keys are the flags of `hydrospindle orbit`."""

    speed: ShaftSpeed
    rate: _Rate | None = None
    x_column: Text | None = None
    y_column: Text | None = None
    scale: Annotated[units.Length, Field(gt=0)] | None = None

    @model_validator(mode="after")
    def _turns(self) -> Self:
        if not self.speed:
            raise BadKeyError("speed", "must not be zero")
        return self

    @property
    def options(self) -> RecordOptions:
        """The keys that say how the record is read, in SI."""
        columns, rate = (self.x_column, self.y_column), self.rate and self.rate / math.tau
        return RecordOptions(self.dialect, columns, self.unit, rate, self.speed, self.scale)


class AccelerometerSection(TableFile):
    """An accelerometer's record. The other keys are the flags of `hydrospindle vibration`."""

    lowest: Annotated[units.Speed, units.between("0.01 Hz", "500 Hz", units.SPEED)] = 2 * math.tau
    rate: _Rate | None = None
    column: Text | None = None
    sensitivity: _Sensitivity | None = None
    """The accelerometer's output, such as 100 mV/g, if the file holds a voltage."""

    @property
    def options(self) -> RecordOptions:
        """The keys that say how the record is read, in SI."""
        rate = self.rate and self.rate / math.tau
        return RecordOptions(
            self.dialect, (self.column,), self.unit, rate, sensitivity=self.sensitivity
        )
