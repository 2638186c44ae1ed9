"""Units in a column's heading."""

import math
import re

_SPELLINGS = {
    ("length", 1e-9): "nm нм",
    (
        "length",
        1e-6,
    ): "um μm µm mum micron microns micrometre micrometres micrometer micrometers мкм",
    ("length", 1e-3): "mm millimetre millimetres millimeter millimeters мм",
    ("length", 1e-2): "cm",
    ("length", 1.0): "m м",
    ("length", 0.0254): 'in inch inches "',
    ("length", 2.54e-5): "thou",
    ("length", 2.54e-8): "uin μin µin uinch μinch µinch microinch",
    ("angle", math.pi / 180): "deg degs degree degrees ° grad град",
    ("time", 1.0): "s sec",
    ("time", 1e-3): "ms",
    ("acceleration", 1.0): "m/s2 m/s^2 m/s**2",
    ("acceleration", 1e-3): "mm/s2 mm/s^2",
    ("acceleration", 9.80665): "g",
    ("angle", 1.0): "rad radian radians рад",
}
UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}
_OTHER = re.compile(
    r"[kmμµ]?n(?:[ *·.]?m)?|[kmg]?pa|bar|psi|rpm|k?hz|m?s|k?g|m?v|%|°?c|k|arcsec|mm/rev|н[·*]?м?",
    re.IGNORECASE,
)


def is_unit(word: str, of_anything: bool = False) -> bool:
    """Whether it is a unit that can be converted or, if so asked, a common one of anything."""
    word = word.strip("()[] ")
    return word.lower() in UNITS or bool(of_anything and _OTHER.fullmatch(word))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit of a heading like "r (um)", "r [um]", "r, um", "r/um" or "r_um"."""
    heading = heading.lstrip("#").strip()
    if bracketed := re.fullmatch(r"(.*?)[ _,]*[(\[{](?:in )?([^()\[\]]*)[)\]}]\W*", heading):
        return bracketed[1], bracketed[2].strip()
    if is_unit(heading) and heading.lower() not in ("in", "m", "s", "g"):
        return "", heading
    last = re.fullmatch(
        r"(.*?[^\s_,/-])(?: in |[\s_,/-]+|(?=°))(mm/rev|m?m/s\^?2|[^\s_,/-]+?)[.:]?", heading
    )
    # In "z=10 mm", the unit is that of the place.
    if last and is_unit(last[2], True) and not re.search(r"[=\s]-?[\d.,]+$", f" {last[1]}"):
        return last[1], last[2]
    return heading, ""
