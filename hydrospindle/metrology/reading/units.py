"""Units as instruments write them in a column's heading."""

import math
import re
import unicodedata

_GRAVITY = 9.80665
_SPELLINGS = {
    ("length", 1e-9): "nm нм",
    ("length", 1e-6): "um μm µm mum micron microns мкм"
    " micrometre micrometres micrometer micrometers",
    ("length", 1e-3): "mm millimetre millimetres millimeter millimeters мм",
    ("length", 1e-2): "cm",
    ("length", 1.0): "m м",
    ("length", 0.0254): 'in inch inches "',
    ("length", 2.54e-5): "thou mil mils",
    ("length", 2.54e-8): "uin μin µin uinch μinch µinch microinch microinches",
    ("angle", math.pi / 180): "deg degs degree degrees ° grad град",
    ("angle", math.pi / 200): "gon",
    ("angle", 1.0): "rad radian radians рад",
    ("time", 1.0): "s sec secs second seconds с",
    ("time", 1e-3): "ms msec millisecond milliseconds мс",
    ("time", 1e-6): "us μs µs usec microsecond microseconds мкс",
    ("time", 1e-9): "ns",
    ("acceleration", 1.0): "m/s2 m/s^2 m/s**2 m/s/s m/sec2 m/sec^2 ms-2 ms^-2 м/с2",
    ("acceleration", 1e-2): "cm/s2 cm/s^2",
    ("acceleration", 1e-3): "mm/s2 mm/s^2",
    ("acceleration", 0.0254): "in/s2 in/s^2",
    ("acceleration", 0.3048): "ft/s2 ft/s^2",
    ("acceleration", _GRAVITY): "g gn g's",
    ("acceleration", 1e-3 * _GRAVITY): "mg",
    ("voltage", 1.0): "v volt volts",
    ("voltage", 1e-3): "mv millivolt millivolts мв",
    ("voltage", 1e-6): "uv μv µv",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
"""For each spelling in lower case: what it measures, and its size in SI."""
# Alone, these are more often a column's name than a unit.
_ALSO_NAMES = {"v", "mv", "uv", "volt", "volts", "second", "seconds", "us", "ns", "с", "mg", "gn"}
_OTHER = re.compile(
    r"[kmμµ]?n(?:[ *·.]?m)?|[kmg]?pa|bar|psi|rpm|k?hz|kg|%|°?c|k|arcsec|mm/rev|н[·*]?м?"
    r"|(?:[muμ]?m|in)/s|ips",
    re.IGNORECASE,
)


def is_unit(word: str, of_anything: bool = False) -> bool:
    """Tell whether a word is surely a unit that can be converted, or perhaps any common unit."""
    word = word.strip("()[] ").lower()
    if of_anything:
        return word in UNITS or bool(_OTHER.fullmatch(word))
    return word in UNITS and word not in _ALSO_NAMES


def find_unit(word: str) -> tuple[str, float] | None:
    """Return what a unit measures and its size in SI, or None if it cannot be converted."""
    return UNITS.get(unicodedata.normalize("NFKC", word).replace("−", "-").strip("() ").lower())


def read_sensitivity(text: object) -> float:
    """Convert an accelerometer's sensitivity, such as "100 mV/g", to V per m/s^2.

    Raises:
        ValueError: If the text is not a positive voltage per acceleration.
    """
    match = re.fullmatch(r"(\d{0,9}\.?\d{1,20}(?:[eE][+-]?\d)?) *(\w+) */ *(.+)", str(text).strip())
    if match and float(match[1]):
        output, per = find_unit(match[2]), find_unit(match[3])
        if output and per and (output[0], per[0]) == ("voltage", "acceleration"):
            return float(match[1]) * output[1] / per[1]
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
