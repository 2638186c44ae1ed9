"""The commands `hydrospindle blank` and `hydrospindle bend` size parts of roller chains."""

from collections.abc import Mapping
from typing import Annotated

import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import print_table
from hydrospindle.metrology.reading.errors import MeasurementError

_Required = Annotated[str, typer.Option()]


def blank(
    outer: _Required,
    outer_tolerance: str | None = None,
    bore: str | None = None,
    bore_tolerance: str | None = None,
    wall: str | None = None,
    wall_tolerance: str | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Find the length of strip for a chain's rolled bush, with its tolerance.

    Each tolerance is the whole width of a band that is centred on its size.

    Args:
        outer: The bush's outer diameter, such as 8.7mm.
        outer_tolerance: The tolerance of the outer diameter, such as 0.02mm.
        bore: The bush's inner diameter. Give either this or --wall.
        bore_tolerance: The tolerance of the inner diameter.
        wall: The strip's thickness. Give either this or --bore.
        wall_tolerance: The tolerance of the strip's thickness.
        as_json: Print the result as JSON, in SI units.
    """
    from hydrospindle.metrology.statistics.forming import blank_length

    if bool(bore or bore_tolerance) == bool(wall or wall_tolerance) or not (bore or wall):
        raise MeasurementError("give --bore or --wall, with its own tolerance; the other follows")
    name = "--wall" if wall else "--bore"
    texts = {"--outer": outer, name: wall or bore, "--outer-tolerance": outer_tolerance}
    texts[f"{name}-tolerance"] = wall_tolerance or bore_tolerance
    sizes = [common.quantity(text or "0 mm", flag, positive=True) for flag, text in texts.items()]
    with common.blaming_flag(f"--outer and {name}"):
        found = blank_length(sizes[0], sizes[1], sizes[2], sizes[3], by_wall=bool(wall))
    _show("The blank", found, as_json)


def bend(
    radius: _Required, pitch: _Required, worn_pitch: _Required, as_json: common.AsJson = False
) -> None:
    """Find the bend in a worn chain's outer plates that restores its pitch.

    Args:
        radius: The radius of the bends, such as 5mm.
        pitch: The chain's pitch when new, such as 25.4mm.
        worn_pitch: The worn chain's mean pitch.
        as_json: Print the result as JSON, in SI units.
    """
    from hydrospindle.metrology.statistics.forming import bend_angle

    new = common.quantity(pitch, "--pitch", positive=True)
    worn = common.quantity(worn_pitch, "--worn-pitch")
    if worn <= new:
        raise MeasurementError("--worn-pitch: must be over --pitch")
    with common.blaming_flag("--radius"):
        found = bend_angle(worn - new, common.quantity(radius, "--radius", positive=True))
    if found["bent_length"] >= new:
        cause = f"the bends take {found['bent_length'] * 1e3:.4g} mm of plate, more than the pitch"
        raise MeasurementError(f"--radius: {cause}; take a smaller one")
    _show("Each outer plate gets four arcs, which must fit between its holes", found, as_json)


def _show(title: str, found: Mapping[str, float | bool], as_json: bool) -> None:
    if as_json:
        common.print_json(dict(found))
        return
    rows = [(key.removesuffix("_deg").replace("_", " "), _text(key, found[key])) for key in found]
    print_table(title, rows)


def _text(key: str, value: float | bool) -> str | bool:
    if isinstance(value, bool):
        return value
    return f"{value:.3f} deg" if key.endswith("_deg") else f"{value * 1e3:.4f} mm"
