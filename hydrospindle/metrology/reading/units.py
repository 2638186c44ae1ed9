"""Recognise units as instruments write them in the heading of a column. pint converts them."""

import re
import unicodedata
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from hydrospindle.user_cache import user_cache

if TYPE_CHECKING:
    import pint

_SI_UNITS = {"length": "m", "angle": "rad", "time": "s", "acceleration": "m/s^2", "voltage": "V"}


# Instruments spell units in any case and in other alphabets. These are their spellings, in lower
# case, of each of pint's units. Only these count, since pint takes most letters for units.
_SPELLINGS = {
    "nm": "nm нм",
    "um": "um μm µm mum micron microns мкм micrometre micrometres micrometer micrometers",
    "mm": "mm millimetre millimetres millimeter millimeters мм",
    "cm": "cm",
    "m": "m м",
    "inch": 'in inch inches "',
    "thou": "thou mil mils",
    "microinch": "uin μin µin uinch μinch µinch microinch microinches",
    "deg": "deg degs degree degrees ° grad град",
    "gon": "gon",
    "rad": "rad radian radians рад",
    "s": "s sec secs second seconds с",
    "ms": "ms msec millisecond milliseconds мс",
    "us": "us μs µs usec microsecond microseconds мкс",
    "ns": "ns",
    "m/s^2": "m/s2 m/s^2 m/s**2 m/s/s m/sec2 m/sec^2 ms-2 ms^-2 м/с2",
    "cm/s^2": "cm/s2 cm/s^2",
    "mm/s^2": "mm/s2 mm/s^2",
    "inch/s^2": "in/s2 in/s^2",
    "ft/s^2": "ft/s2 ft/s^2",
    "g_0": "g gn g's",
    "millig_0": "mg",
    "V": "v volt volts",
    "mV": "mv millivolt millivolts мв",
    "uV": "uv μv µv",
}
_PINT_NAMES = {word: name for name, words in _SPELLINGS.items() for word in words.split()}
# Alone, these are more often a column's name than a unit.
_ALSO_NAMES = {"v", "mv", "uv", "volt", "volts", "second", "seconds", "us", "ns", "с", "mg", "gn"}
_OTHER = re.compile(
    r"[kmμµ]?n(?:[ *·.]?m)?|[kmg]?pa|bar|psi|rpm|k?hz|kg|%|°?c|k|arcsec|mm/rev|н[·*]?м?"
    r"|(?:[muμ]?m|in)/s|ips",
    re.IGNORECASE,
)


class Unit(NamedTuple):
    """A unit measures one kind of quantity, such as "length", and has a size in SI units."""

    kind: str
    size: float


@cache
def unit_registry() -> "pint.UnitRegistry[float]":
    """Return the package's one registry of units, which studies and measurement files share."""
    import pint  # It is slow to load, and `--help` does not need it.

    registry: pint.UnitRegistry[float]
    try:
        registry = pint.UnitRegistry(cache_folder=user_cache("units"))
    except Exception:  # The folder cannot be written, or another process is writing to it.
        registry = pint.UnitRegistry()
    registry.define("newton_meter = N * m")
    registry.define("newton_second = N * s")
    registry.define("newton_meter_second = N * m * s")
    registry.define("gallon_per_minute = gallon / minute")
    return registry


def is_unit(word: str, of_anything: bool = False) -> bool:
    """Tell whether a word is surely a convertible unit or, with `of_anything`, any common one."""
    word = word.strip("()[] ").lower()
    if of_anything:
        return word in _PINT_NAMES or bool(_OTHER.fullmatch(word))
    return word in _PINT_NAMES and word not in _ALSO_NAMES


def find_unit(word: str) -> Unit | None:
    """Return the unit that an instrument spells this way, or None if it cannot be converted."""
    spelling = unicodedata.normalize("NFKC", word).replace("−", "-").strip("() ").lower()
    return _unit(_PINT_NAMES[spelling]) if spelling in _PINT_NAMES else None


@cache
def _unit(pint_name: str) -> Unit:
    root_units = unit_registry().get_root_units
    kind = next(k for k, si in _SI_UNITS.items() if root_units(si)[1] == root_units(pint_name)[1])
    return Unit(kind, unit_registry().Quantity(1.0, pint_name).m_as(_SI_UNITS[kind]))


def read_sensitivity(text: object) -> float:
    """Convert an accelerometer's sensitivity, such as "100 mV/g", to V per m/s^2.

    Raises:
        ValueError: If the text is not a positive voltage per acceleration.
    """
    match = re.fullmatch(r"(\d{0,9}\.?\d{1,20}(?:[eE][+-]?\d)?) *(\w+) */ *(.+)", str(text).strip())
    if match and float(match[1]):
        output, per = find_unit(match[2]), find_unit(match[3])
        if output and per and (output.kind, per.kind) == ("voltage", "acceleration"):
            return float(match[1]) * output.size / per.size
    raise ValueError(f"'{text}' is not a sensitivity; write it like '100 mV/g' or '10 mV/(m/s2)'")


def split_heading(heading: str) -> tuple[str, str]:
    """Split a heading like "r (um)", "r [um]", "r, um", "r/um" or "r_um" into name and unit."""
    heading = heading.lstrip("#").strip()
    if bracketed := re.fullmatch(r"(.*?)[ _,]*[(\[{](?:in )?([^()\[\]]*)[)\]}]\W*", heading):
        return bracketed[1], bracketed[2].strip()
    if is_unit(heading) and heading.lower() not in ("in", "m", "s", "g"):
        return "", heading
    last = re.fullmatch(
        r"(.*?[^\s_,/-])(?: in |[\s_,/-]+|(?=°))"
        r"(mm/rev|(?:[cmuμ]?m|in|ft)/s(?:\^?2)?|[^\s_,/-]+?)[.:]?",
        heading,
    )
    # In "z=10 mm", the unit is that of the place.
    if last and is_unit(last[2], True) and not re.search(r"[=\s]-?[\d.,]+$", f" {last[1]}"):
        return last[1], last[2]
    return heading, ""
