"""Warn of units that pint knows, but perhaps not as the writer means them.

`gr` is a grain, `grad` a gradian and `ton` 907 kg. Such traps are too many to list, so every unit
that is not in everyday engineering use gets a warning, with the value in SI.
"""

import re
from collections.abc import Iterator

from hydrospindle.study import units
from hydrospindle.study.document import Value
from hydrospindle.study.errors import KeyPath

# pint's names of the everyday units, each with the prefixes that it takes in this trade.
_EVERYDAY = {
    "meter": "nano micro milli centi deci",
    "inch": "micro",
    "radian": "nano micro milli",
    "degree": "milli",
    "second": "micro milli",
    "hertz": "kilo",
    "revolutions_per_minute": "kilo",
    "gram": "milli kilo",
    "newton": "deca kilo mega giga",
    "newton_meter": "kilo mega giga",
    "newton_second": "kilo mega giga",
    "newton_meter_second": "kilo mega",
    "pascal": "milli hecto kilo mega giga",
    "bar": "milli kilo",
    "pound_force_per_square_inch": "kilo mega",
    "poise": "centi",
    "stokes": "centi",
    "reyn": "micro",
    "liter": "micro milli centi",
    "joule": "kilo",
    "watt": "kilo",
} | dict.fromkeys(
    re.findall(
        r"\w+",
        "micron thou foot turn arcminute arcsecond minute hour revolutions_per_second metric_ton"
        " pound ounce force_pound force_kilogram force_metric_ton kip kip_per_square_inch"
        " standard_atmosphere technical_atmosphere gallon_per_minute kelvin degree_Celsius"
        " degree_Fahrenheit delta_degree_Celsius delta_degree_Fahrenheit standard_gravity",
    ),
    "",
)
_PLAINER_NAMES = {
    "grade": "gradian, of which a turn has 400",
    "ton": "US short ton",
    "force_ton": "US short ton-force",
    "gallon": "US gallon",
    "horsepower": "mechanical horsepower, not the metric one",
}
# These keys hold free text, which may look like a quantity.
_FREE_TEXT = re.compile(r"name|title|file|bearing|sheet|\w*columns?")


def unit_warning(text: str) -> str | None:
    """Return how a quantity with an unusual unit is read, or None for any other text."""
    try:
        value, si_unit = units.any_quantity(text)
        factors = units.unit_factors(units.number_and_unit(text)[1])
    except ValueError:
        return None
    meanings = [
        f"'{written}' is the {prefix}{_PLAINER_NAMES.get(name, name.replace('_', ' '))}"
        for written, prefix, name in factors
        if name not in _EVERYDAY
        or prefix not in ("", *_EVERYDAY[name].split())
        or (prefix, name, si_unit) == ("milli", "pascal", "Pa")
    ]
    # A temperature is read by its scale's letter: C is no coulomb.
    if not meanings or si_unit == "K":
        return None
    return f"'{text}' is read as {value:.6g} {si_unit}: {' and '.join(meanings)}"


def unit_warnings(values: Value, key: KeyPath = ()) -> Iterator[tuple[KeyPath, str]]:
    """Yield the key and the warning of each of a study's values that has an unusual unit."""
    if isinstance(values, dict):
        for name, value in values.items():
            if not (isinstance(value, str) and _FREE_TEXT.fullmatch(name)):
                yield from unit_warnings(value, (*key, name))
    elif isinstance(values, list):
        for number, value in enumerate(values):
            yield from unit_warnings(value, (*key, number))
    elif values and (warning := unit_warning(values)):
        yield key, warning
