"""How each quantity is named, scaled and rounded for an engineer."""

import math
from dataclasses import dataclass

import pandas as pd


def rounded(value: float, digits: int = 3) -> str:
    """A number with this many significant digits, in positional form where that is short."""
    if value == math.inf:
        return "\N{INFINITY}"
    if not math.isfinite(value):
        return "\N{EN DASH}"
    if value == 0:
        return "0"
    size = math.floor(math.log10(abs(float(f"{value:.{digits}g}"))))
    text = f"{value:.{max(digits - 1 - size, 0)}f}" if -5 <= size < 9 else f"{value:.{digits}g}"
    return text.replace("-", "\N{MINUS SIGN}")


def cycles(life: float) -> str:
    """A fatigue life, to two digits."""
    return f"{float(f'{life:.2g}'):,.0f} cycles"


@dataclass(frozen=True)
class Quantity:
    """A column of a table, and the factor from its unit to the one shown.

    Attributes:
        given: The study states it, so it is shown as stated, without trailing zeros.
        resolution: In the unit shown; anything smaller is numerical noise, and shown as zero.
    """

    column: str
    label: str
    unit: str
    factor: float = 1.0
    given: bool = False
    resolution: float = 1e-9

    @property
    def axis(self) -> str:
        """The label of a chart's axis."""
        return f"{self.label}, {self.unit}".removesuffix(", ")

    def of(self, table: pd.DataFrame) -> pd.Series:
        """The column in the unit shown."""
        return table[self.column] * self.factor

    def number(self, value: float) -> str:
        """An SI value as a number in the unit shown."""
        shown = 0.0 if abs(value * self.factor) < self.resolution else value * self.factor
        text = rounded(shown, 4 if self.given else 3)
        return text.rstrip("0").rstrip(".") if self.given and "." in text else text

    def __call__(self, value: float) -> str:
        """The same, with the unit."""
        return self.number(value) + self._suffix

    def change(self, first: float, last: float) -> str:
        """Two values as "a to b unit", or one where they look the same."""
        return " to ".join(dict.fromkeys(map(self.number, (first, last)))) + self._suffix

    def span(self, table: pd.DataFrame) -> str:
        """The column's range."""
        return self.change(table[self.column].min(), table[self.column].max())

    def values(self, table: pd.DataFrame) -> str:
        """The column's values if they are few, or else its range."""
        found = list(
            dict.fromkeys(map(self.number, table[self.column].dropna().sort_values().unique()[:5]))
        )
        if not 1 < len(found) < 4:
            return self.span(table)
        return f"{', '.join(found[:-1])} and {found[-1]}{self._suffix}"

    @property
    def _suffix(self) -> str:
        return self.unit if self.unit in ("°", "") else f"\N{NO-BREAK SPACE}{self.unit}"


def micrometres(column: str, label: str, given: bool = False) -> Quantity:
    """A small length."""
    return Quantity(column, label, "µm", 1e6, given, resolution=5e-4)


def _megapascals(column: str, label: str) -> Quantity:
    return Quantity(column, label, "MPa", 1e-6)


ROW = Quantity("row", "Row", "", given=True)
SPEED = Quantity("speed_rpm", "Speed", "rpm", given=True)
CLOSURE = micrometres("closure", "Closure", given=True)
GAP = micrometres("gap", "Mean gap", given=True)
LOAD = Quantity("load", "Load", "N", given=True, resolution=5e-3)
LOAD_X, LOAD_Y = (Quantity(f"load_{a}", f"Load {a}", "N", 1, True, 5e-3) for a in "xy")
X, Y = (micrometres(a, f"Journal {a}") for a in "xy")
TILT_X, TILT_Y = (Quantity(f"tilt_{a}", f"Tilt {a}", "µrad", 1e6, given=True) for a in "xy")
FORCE = Quantity("load", "Force", "N", resolution=5e-3)
OFFSET = micrometres("offset", "Journal offset")
MIN_FILM = micrometres("min_film", "Thinnest film")
STIFFNESS = Quantity("stiffness", "Stiffness", "N/µm", 1e-6, resolution=5e-5)
CROSS_STIFFNESS = Quantity("cross_stiffness", "Cross stiffness", "N/µm", 1e-6, resolution=5e-5)
DAMPING = Quantity("damping", "Damping", "N·s/µm", 1e-6)
CAPACITY = Quantity("capacity", "Load capacity", "kN", 1e-3)
FLOW = Quantity("flow", "Flow", "L/min", 6e4)
POWER = Quantity("power", "Power", "W")
FRICTION = Quantity("friction_power", "Friction", "W")
RATIO = Quantity("centred_pressure_ratio", "Pressure ratio", "")
RISE = Quantity("temperature_rise", "Oil warms by", "K")
WHIRL_RATIO = Quantity("whirl_ratio", "Whirl ratio", "")
CRITICAL_MASS = Quantity("critical_mass", "Critical mass", "kg")

DRAW = micrometres("draw", "Draw")
NUT_ANGLE = Quantity("nut_angle_deg", "Nut angle", "°")
NUT_FORCE = Quantity("nut_force", "Nut force", "kN", 1e-3)
LEAST_CLOSURE = micrometres("least_closure", "Least closure")
GREATEST_CLOSURE = micrometres("greatest_closure", "Greatest closure")
REAR_BAND, FRONT_BAND = (
    _megapascals(f"{band}_band_pressure", f"{band.title()} band") for band in ("rear", "front")
)
REAR_SEATED, FRONT_SEATED = (
    Quantity(f"{band}_band_seated", f"{band.title()} seated", "%", 100)
    for band in ("rear", "front")
)
STRESS = _megapascals("sleeve_stress", "Peak stress")
FIT_ERROR = micrometres("max_fit_error", "Fit error")
SAFETY = Quantity("safety_factor", "Safety factor", "")
STROKE = Quantity("draw", "Stroke", "mm", 1e3)
NUT_TORQUE = Quantity("nut_torque", "Torque", "N·m")
FORCE_OUT = Quantity("nut_force_letting_out", "Force, letting out", "kN", 1e-3)
TORQUE_OUT = Quantity("nut_torque_letting_out", "Torque, letting out", "N·m")
FILLER = _megapascals("filler_pressure", "Filler pressure")
FILLER_BY_RULE = _megapascals("filler_pressure_by_rule", "By rule")
HYSTERESIS, TAPER, BARREL, GIVE = (
    micrometres(name, name.title()) for name in ("hysteresis", "taper", "barrel", "give")
)
GROWTH = micrometres("thermal_closure", "Thermal closure")
LEAKAGE = Quantity("end_leakage", "End leakage", "L/min", 6e4)
RIGID_STIFFNESS = Quantity("rigid_stiffness", "If rigid", "N/µm", 1e-6, resolution=5e-5)
RIGID_DAMPING = Quantity("rigid_damping", "If rigid", "N·s/µm", 1e-6)
BAND_FORCE = Quantity("least_band_force", "Least band force", "kN", 1e-3)


_USUAL = {
    "N/m": ("N/µm", 1e-6),
    "N s/m": ("N·s/µm", 1e-6),
    "m^3/s": ("L/min", 6e4),
    "Pa": ("MPa", 1e-6),
    "Pa s": ("mPa·s", 1e3),
    "Pa*s": ("mPa·s", 1e3),
    "m^2/s": ("cSt", 1e6),
    "rad/s": ("rpm", 30 / math.pi),
    "N m": ("N·m", 1.0),
    "deg": ("°", 1.0),
    "1": ("", 1.0),
}


def for_column(name: str, unit: str, values: pd.Series) -> Quantity:
    """Any column, in the unit that an engineer would use for values of this size."""
    size, shown = values.abs().median(), _USUAL.get(unit, (unit, 1.0))
    if unit == "m":
        shown = ("µm", 1e6) if size < 3e-4 else ("mm", 1e3)
    elif unit == "rad":
        shown = ("µrad", 1e6) if size < 2e-3 else ("°", 180 / math.pi)
    return Quantity(name, name.replace("_", " "), *shown, resolution=1e-30)
