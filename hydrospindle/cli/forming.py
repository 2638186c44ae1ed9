"""`hydrospindle blank` and `hydrospindle bend`."""

from collections.abc import Mapping
from typing import Annotated

import typer

from hydrospindle.cli import common
from hydrospindle.metrology.reading.errors import MeasurementError

_Tolerance = Annotated[str | None, typer.Option(help="Its whole width, about that size.")]


@common.refusing
def blank(
    outer: Annotated[str, typer.Option(help="The outer diameter, such as 8.7mm.")],
    outer_tolerance: _Tolerance = None,
    bore: Annotated[str | None, typer.Option(help="The inner diameter.")] = None,
    bore_tolerance: _Tolerance = None,
    wall: Annotated[
        str | None, typer.Option(help="The strip's thickness, in place of the bore.")
    ] = None,
    wall_tolerance: _Tolerance = None,
    as_json: common.AsJson = False,
) -> None:
    """The blank length of a rolled bush, with its tolerance."""
    from hydrospindle.metrology.statistics.forming import blank_length

    if bool(bore or bore_tolerance) == bool(wall or wall_tolerance) or not (bore or wall):
        raise MeasurementError("give --bore or --wall, with its own tolerance; the other follows")
    name = "--wall" if wall else "--bore"
    texts = {"--outer": outer, name: wall or bore, "--outer-tolerance": outer_tolerance}
    texts[f"{name}-tolerance"] = wall_tolerance or bore_tolerance
    a, b, c, d = (common.length(text or "0 mm", option, True) for option, text in texts.items())
    try:
        found = blank_length(a, b, c, d, by_wall=bool(wall))
    except ValueError as error:
        raise MeasurementError(f"--outer and {name}: {error}") from None
    _show("The blank", found, as_json)


@common.refusing
def bend(
    radius: Annotated[str, typer.Option(help="Of the bends, such as 5mm.")],
    pitch: Annotated[str, typer.Option(help="The chain's pitch when new.")],
    worn_pitch: Annotated[str, typer.Option(help="Its mean pitch now.")],
    as_json: common.AsJson = False,
) -> None:
    """The bend in a worn chain's outer plates that restores its pitch."""
    from hydrospindle.metrology.statistics.forming import bend_angle

    new, worn = common.length(pitch, "--pitch", True), common.length(worn_pitch, "--worn-pitch")
    if worn <= new:
        raise MeasurementError("--worn-pitch: must be over --pitch")
    try:
        found = bend_angle(worn - new, common.length(radius, "--radius", True))
    except ValueError as error:
        raise MeasurementError(f"--radius: {error}") from None
    if found["bent_length"] >= new:
        cause = f"the bends take {found['bent_length'] * 1e3:.4g} mm of plate, more than the pitch"
        raise MeasurementError(f"--radius: {cause}; take a smaller one")
    _show(
        "Each outer plate gets four arcs; the bent length must fit between its holes",
        found,
        as_json,
    )


def _show(title: str, found: Mapping[str, float | bool], as_json: bool) -> None:
    if as_json:
        common.print_json(dict(found))
        return
    rows = [
        [
            key.removesuffix("_deg").replace("_", " "),
            value
            if isinstance(value, bool)
            else f"{value:.3f} deg"
            if key.endswith("_deg")
            else f"{value * 1e3:.4f} mm",
        ]
        for key, value in found.items()
    ]
    common.print_table(title, [], rows)
