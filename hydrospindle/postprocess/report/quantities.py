"""How each quantity is named, scaled and rounded for an engineer."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

import pandas as pd

from hydrospindle.model.oil import ZERO_CELSIUS
from hydrospindle.postprocess import display
from hydrospindle.results.table import is_temperature

# The last digit that is shown may be this many times as fine as a value's error.
_FINER_THAN_ERROR = 5
# A sleeve's mesh gives its forces and stresses to within this fraction.
_SLEEVE_ERROR = 0.05


def rounded(value: float, digits: int = 3) -> str:
    """Return a number with this many significant digits, without an exponent if that is short."""
    if value == math.inf:
        return "\N{INFINITY}"
    if not math.isfinite(value):
        return "\N{EN DASH}"
    if value == 0:
        return "0"
    size = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    text = f"{value:.{max(digits - 1 - size, 0)}f}" if -5 <= size < 9 else f"{value:.{digits}g}"
    return text.replace("-", "\N{MINUS SIGN}")


def listed(items: list[str]) -> str:
    """Return these items as "a, b and c"."""
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def cycles(life: float) -> str:
    """Return a fatigue life as a number of cycles, rounded to two digits."""
    return f"{float(f'{life:.2g}'):,.0f} cycles"


@dataclass(frozen=True)
class Quantity:
    """A column of a result table, with the label and the unit in which a page shows it.

    Attributes:
        metric_unit: The unit that is shown, unless the study asks for inch units.
        metric_factor: The factor from the column's SI unit to that unit.
        given: Whether the study states the value, which is then shown without trailing zeros.
        resolution: A smaller value, in the metric unit, is numerical noise and is shown as zero.
        offset: What is added after the factor, for a temperature.
        error: The value is known to this fraction; by default, as well as the study's accuracy.
    """

    column: str
    label: str
    metric_unit: str
    metric_factor: float = 1.0
    given: bool = False
    resolution: float = 1e-9
    offset: float = 0.0
    error: float | None = None

    @property
    def unit(self) -> str:
        """The unit that is shown."""
        return display.conversion(self.metric_unit).unit

    @property
    def precise(self) -> Self:
        """This quantity with three digits at any accuracy, for a size to make or for a limit."""
        return replace(self, error=0.0)

    @property
    def axis(self) -> str:
        """The label of a chart's axis."""
        return f"{self.label}, {self.unit}".removesuffix(", ")

    def like(self, column: str, label: str) -> Self:
        """Return another column that is shown in the same unit and with the same rounding."""
        return replace(self, column=column, label=label)

    def of(self, table: pd.DataFrame) -> pd.Series:
        """Return this column of a table, in the unit shown."""
        return self.shown(table[self.column])

    def shown(self, value: Any) -> Any:  # noqa: ANN401
        """Return an SI value, or an array of them, in the unit shown."""
        _, factor, offset = display.conversion(self.metric_unit)
        return (value * self.metric_factor + self.offset) * factor + offset

    def number(self, value: float) -> str:
        """Return an SI value as a rounded number in the unit shown, without the unit."""
        is_noise = abs(value * self.metric_factor + self.offset) < self.resolution
        shown = display.conversion(self.metric_unit).offset if is_noise else self.shown(value)
        if self.given:
            text = rounded(shown, 4)
            return text.rstrip("0").rstrip(".") if "." in text else text
        error = display.current().error if self.error is None else self.error
        leading = float(f"{abs(shown):e}"[:5]) if math.isfinite(shown) else 1.0
        # A temperature's error is a part of its rise, and not of its value.
        digits = 3 if self.offset or leading * error < 0.01 * _FINER_THAN_ERROR else 2
        return rounded(float(f"{shown:.{digits}g}"), digits)

    def __call__(self, value: float) -> str:
        """Return an SI value as a rounded number with its unit."""
        return self.number(value) + self._suffix

    def change(self, first: float, last: float) -> str:
        """Return two SI values as "a to b unit", or only one if they round alike."""
        return " to ".join(dict.fromkeys(map(self.number, (first, last)))) + self._suffix

    def span(self, table: pd.DataFrame) -> str:
        """Return the range of this column of a table, as "a to b unit"."""
        return self.change(table[self.column].min(), table[self.column].max())

    def values(self, table: pd.DataFrame) -> str:
        """Return a list of the column's values if they are few, or else its range."""
        smallest = table[self.column].dropna().sort_values().unique()[:5]
        found = list(dict.fromkeys(map(self.number, smallest)))
        return listed(found) + self._suffix if 1 < len(found) < 4 else self.span(table)

    @property
    def _suffix(self) -> str:
        return self.unit if self.unit in ("°", "") else f"\N{NO-BREAK SPACE}{self.unit}"


def micrometres(column: str, label: str, given: bool = False) -> Quantity:
    """Return a length that is shown in µm."""
    return Quantity(column, label, "µm", 1e6, given, resolution=5e-4)


def celsius(column: str, label: str) -> Quantity:
    """Return a temperature that is shown in °C."""
    return Quantity(column, label, "°C", resolution=5e-3, offset=-ZERO_CELSIUS)


def percent(column: str, label: str, resolution: float = 0.05) -> Quantity:
    """Return a fraction that is shown in per cent."""
    return Quantity(column, label, "%", 100, resolution=resolution)


def with_values(rows: pd.DataFrame, quantities: Iterable[Quantity]) -> list[Quantity]:
    """Return those of the quantities for which at least one of the rows has a value."""
    return [each for each in quantities if each.column in rows and rows[each.column].notna().any()]


MICROMETRES = micrometres("", "")
MILLIMETRES = Quantity("", "", "mm", 1e3, given=True)
PRESSURE = Quantity("pressure", "Pressure", "MPa", 1e-6)
TEMPERATURE = celsius("temperature", "Temperature")
VISCOSITY = Quantity("viscosity", "Viscosity", "mPa·s", 1e3, error=0.0)
COMPLIANCE = Quantity("", "Dynamic compliance", "µm/N", 1e6)
ROW = Quantity("row", "Row", "", given=True)
SPEED = Quantity("speed_rpm", "Speed", "rpm", given=True)
CLOSURE = micrometres("closure", "Closure", given=True)
CLEARANCE = micrometres("gap", "Radial clearance", given=True)
LOAD = Quantity("load", "Load", "N", given=True, resolution=5e-3)
LOAD_X, LOAD_Y = (LOAD.like(f"load_{a}", f"Load {a}") for a in "xy")
AXIAL_LOAD = LOAD.like("load_z", "Axial load")
Z = micrometres("z", "Journal position z")
TILT_X, TILT_Y = (Quantity(f"tilt_{a}", f"Tilt {a}", "µrad", 1e6, given=True) for a in "xy")
SLOPE = Quantity("", "", "µrad", 1e6, resolution=5e-4)
FORCE = Quantity("load", "Force", "N", resolution=5e-3)
ECCENTRICITY = micrometres("offset", "Eccentricity")
ECCENTRICITY_RATIO = Quantity("eccentricity_ratio", "Eccentricity ratio", "", resolution=5e-5)
ATTITUDE_ANGLE = Quantity("attitude_deg", "Attitude angle", "°", resolution=0.05)
MIN_FILM = micrometres("min_film", "Minimum film thickness")
STIFFNESS = Quantity("stiffness", "Stiffness", "N/µm", 1e-6, resolution=5e-5)
CROSS_STIFFNESS = STIFFNESS.like("cross_stiffness", "Cross-coupled stiffness")
AXIAL_STIFFNESS = STIFFNESS.like("k_zz", "Axial stiffness")
TILT_STIFFNESS = Quantity("tilt_stiffness", "Tilt stiffness", "N·m/µrad", 1e-6, resolution=5e-5)
ADDED_MASS = Quantity("added_mass", "Added mass", "kg")
DAMPING = Quantity("damping", "Damping", "N·s/µm", 1e-6)
CAPACITY = Quantity("capacity", "Load capacity", "kN", 1e-3)
FLOW = Quantity("flow", "Flow", "L/min", 6e4)
LEAKAGE = FLOW.like("end_leakage", "End leakage")
POWER = Quantity("power", "Power", "W")
FRICTION = POWER.like("friction_power", "Friction power")
SUPPLY_TEMPERATURE = replace(celsius("supply_temperature", "Supply temperature"), given=True)
SUPPLY_PRESSURE = Quantity("supply_pressure", "Supply pressure", "MPa", 1e-6, given=True)
SUPPLY = (SUPPLY_TEMPERATURE, SUPPLY_PRESSURE)
PRESSURE_RATIO = Quantity("centred_pressure_ratio", "Pressure ratio", "")
TEMPERATURE_RISE = Quantity("temperature_rise", "Oil temperature rise", "K")
THERMAL_CLOSURE = micrometres("thermal_closure", "Clearance lost to heat")
RUNNING_CLEARANCE = micrometres("running_clearance", "Running clearance")
FILM_TEMPERATURE = celsius("max_film_temperature", "Hottest oil")
BORE_TEMPERATURE = celsius("max_bore_temperature", "Hottest bore")
JOURNAL_TEMPERATURE = celsius("max_journal_temperature", "Hottest journal")
OUTLET_TEMPERATURE = celsius("outlet_temperature", "Drained oil")
SPINDLE_TEMPERATURES = (
    FILM_TEMPERATURE,
    celsius("shaft_temperature", "Shaft, mean"),
    celsius("housing_temperature", "Housing, mean"),
)
DRIFTS = tuple(replace(micrometres(f"drift_{a}", f"Drift {a}"), resolution=5e-3) for a in "xyz")
TIME = Quantity("time", "Time", "min", 1 / 60, resolution=5e-4)
LEAST_CLEARANCE = RUNNING_CLEARANCE.like("least_clearance", "Least clearance")
AXIAL_DRIFT = micrometres("axial_drift", "Largest axial drift")
RADIAL_DRIFT = micrometres("radial_drift", "Largest radial drift")
SETTLING_TIME = TIME.like("settling_time", "Time to settle")
WHIRL_RATIO = Quantity("whirl_ratio", "Whirl ratio", "")
CRITICAL_MASS = Quantity("critical_mass", "Critical mass", "kg")

DRAW = micrometres("draw", "Axial draw")
STROKE = Quantity("draw", "Plunger stroke", "mm", 1e3)
NUT_ANGLE = Quantity("nut_angle_deg", "Nut angle", "°")
NUT_FORCE = Quantity("nut_force", "Nut force, tightening", "kN", 1e-3, error=_SLEEVE_ERROR)
NUT_TORQUE = Quantity("nut_torque", "Nut torque, tightening", "N·m", error=_SLEEVE_ERROR)
STRESS = Quantity("sleeve_stress", "Peak sleeve stress", "MPa", 1e-6, error=_SLEEVE_ERROR)
FILLER_PRESSURE = PRESSURE.like("filler_pressure", "Filler pressure")
BORE_DEFLECTION = micrometres("give", "Bore deflection")

NOSE_STIFFNESS = Quantity("nose_stiffness", "Nose stiffness", "N/µm", 1e-6)
SPAN = Quantity("span", "Bearing span", "mm", 1e3)
FREQUENCY = Quantity("frequency_hz", "Frequency", "Hz")
FIRST_MODE = FREQUENCY.like("first_frequency_hz", "First bending mode")
DAMPING_RATIO = percent("least_damping_ratio", "Lowest damping ratio", resolution=1e-4)
UNBALANCE = micrometres("unbalance", "Unbalance response")
PART_ROUNDNESS = micrometres("part_roundness", "Roundness of the part")
LEAST_NOSE_STIFFNESS = NOSE_STIFFNESS.like("least_nose_stiffness", "Nose stiffness")
WIDTH = Quantity("width", "Width of cut", "mm", 1e3, resolution=5e-5)
CHATTER_FREE_WIDTH = WIDTH.like("chatter_free_width", "Chatter-free width")
CHATTER_FREQUENCY = FREQUENCY.like("chatter_frequency_hz", "Chatter frequency")
TORQUE = Quantity("friction_torque", "Friction torque", "N·m")
PUMPING = POWER.like("pumping_power", "Pumping power")

PUMP_FLOW = FLOW.like("pump_flow", "Pump flow")
MOTOR_POWER = Quantity("motor_power", "Pump motor", "kW", 1e-3)
CHILLER_DUTY = MOTOR_POWER.like("chiller_duty", "Chiller duty")
DRIVE_TORQUE = TORQUE.like("drive_torque", "Drive torque")
VOLUME = Quantity("", "", "L", 1e3)
NEEDED_VOLUME = VOLUME.like("needed_volume", "Accumulator needed")
TOUCH_DOWN_SPEED = Quantity("touch_down_speed_rpm", "Speed at touch-down", "rpm")

_USUAL_UNITS = {
    "N/m": ("N/µm", 1e-6),
    "N s/m": ("N·s/µm", 1e-6),
    "m^3/s": ("L/min", 6e4),
    "Pa": ("MPa", 1e-6),
    "Pa s": ("mPa·s", 1e3),
    "Pa*s": ("mPa·s", 1e3),
    "Pa s/m^3": ("MPa per L/min", 1 / 6e10),
    "m^2/s": ("cSt", 1e6),
    "rad/s": ("rpm", 30 / math.pi),
    "m^3": ("L", 1e3),
    "N m": ("N·m", 1.0),
    "deg": ("°", 1.0),
    "1": ("", 1.0),
}


def for_column(name: str, unit: str, values: pd.Series) -> Quantity:
    """Return any SI column in the unit that an engineer would use for values of this size."""
    if unit == "K" and is_temperature(name):
        return celsius(name, name.replace("_", " "))
    size, shown = values.abs().median(), _USUAL_UNITS.get(unit, (unit, 1.0))
    if unit == "m":
        shown = ("µm", 1e6) if size < 3e-4 else ("mm", 1e3)
    elif unit == "rad":
        shown = ("µrad", 1e6) if size < 2e-3 else ("°", 180 / math.pi)
    return Quantity(name, name.replace("_", " "), *shown, resolution=1e-30, error=0.0)
