"""The parts of the `spindle` section that name records of the spindle's measured motion."""

import math
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, WithJsonSchema, model_validator

from hydrospindle.metrology.reading.names import read_sensitivity
from hydrospindle.model.measurement import RecordOptions
from hydrospindle.study import units
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.form import TableFile, Text
from hydrospindle.study.points import ShaftSpeed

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
