"""The command `hydrospindle roundness` analyses the traces of a roundness tester."""

import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import Result, print_table
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.traces import Trace, read_traces
from hydrospindle.model.measurement import Dialect, TraceOptions

if TYPE_CHECKING:
    from hydrospindle.metrology.form.section import CrossSection

_LARGEST_SHOWN = 10
# An amplitude under this, in m, is printed as zero.
_NEGLIGIBLE = 5e-10


def roundness(
    files: list[Path],
    dialect: Dialect,
    plot: Path | None = None,
    band: Annotated[str | None, typer.Option("--filter")] = None,
    orders: Annotated[int, typer.Option(min=2, max=500)] = 50,
    at: list[str] | None = None,
    keep_slots: bool = False,
    slot_depth: str | None = None,
    column: str | None = None,
    angle_column: str | None = None,
    unit: str | None = None,
    angle_unit: str | None = None,
    even: bool = False,
    clockwise: bool = False,
    invert: bool = False,
    values: Literal["radii", "deviations"] | None = None,
    as_json: common.AsJson = False,
) -> None:
    """Find the roundness, harmonics and slots of a measured trace.

    With traces at several heights, it also finds the taper, barrel and cylindricity.

    Args:
        files: Tables of the angle and the deviation or radius, or of the coordinates x and y.
        dialect: How the file is written.
        plot: Draw the traces and their harmonics into this .png, .svg or .pdf file.
        band: Apply a Gaussian filter, in undulations per revolution: 50 for a low-pass, or 15-150
            for a band.
        orders: The highest harmonic to fit.
        at: The axial position z of a trace, such as 30mm. Repeat it for each file, or for each
            column of one file.
        keep_slots: Keep the points at which the stylus has dropped into a slot.
        slot_depth: Treat any departure from the form that is deeper than this, such as 20um, as a
            slot.
        column: The heading or number of the column of values.
        angle_column: The heading or number of the column of angles.
        unit: The unit of the values, such as um, mm or inch, if their heading gives none.
        angle_unit: The unit of the angles, deg or rad, if their heading gives none.
        even: The file has no angles, and its rows are evenly spaced over one turn.
        clockwise: The file's angle runs from +x toward -y.
        invert: A larger value in the file means a smaller radius.
        values: Whether the values are distances from the axis (radii), or a gauge's readings
            (deviations).
        as_json: Print the result as JSON, in SI units.
    """
    places = tuple(common.quantity(text, "--at") for text in at or ())
    if len(files) > 1 and len(places) not in (0, len(files)):
        raise MeasurementError(f"--at: is given for {len(places)} of {len(files)} files")
    depth = common.quantity(slot_depth, "--slot-depth", positive=True) if slot_depth else None

    from hydrospindle.metrology.form.cylinder import summarise
    from hydrospindle.metrology.form.section import FormOptions, analyse

    options = TraceOptions(dialect, column, angle_column, unit, angle_unit, even, clockwise, invert)
    tables, traces = [], []
    for number, file in enumerate(files):
        own = places if len(files) == 1 else places[number : number + 1]
        tables.append(read_table(file, dialect))
        traces += read_traces(tables[-1], replace(options, at=own, values=values))
    how = FormOptions(orders, _band(band), keep_slots, depth)
    sections = [analyse(trace, how) for trace in traces]
    _check_sizes(traces, sections)
    summary, notes = summarise(sections), [note for each in sections for note in each.notes]
    if (resolved := min(len(section.series) for section in sections) - 1) < orders:
        notes.append(f"The points and their gaps resolve harmonics up to order {resolved}.")
    if "taper" in summary and not all(trace.true_radii for trace in traces):
        notes.append("Taper, barrel and cylindricity hold only if the gauge kept its zero.")
    if plot is not None:
        _write_plot(sections, plot)
    show = partial(_print, treated=f"filtered at {band} UPR" if band else "unfiltered")
    common.report(summary | {"filter": how.band}, as_json, show, tables, notes)


def _band(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    match = re.fullmatch(r"(?:(\d{1,5}) ?- ?)?(\d{1,5}) ?(?:upr)?", text.strip().lower())
    if match is None or not int(match[1] or 1) < int(match[2]):
        raise MeasurementError(f"--filter: '{text}' is not like 50 or 15-150")
    # Testers write a plain low-pass as 1-50 or 2-50.
    return (low if (low := int(match[1] or 0)) > 2 else 0), int(match[2])


def _check_sizes(traces: list[Trace], sections: list["CrossSection"]) -> None:
    first = abs(sections[0].series[0])
    for trace, section in zip(traces, sections, strict=True):
        own = abs(section.series[0])
        if trace.z is not None and abs(own - first) > max(0.5 * max(own, first), 1e-3):
            cause = f"differs in size from the first section by {1e3 * abs(own - first):.3g} mm"
            raise MeasurementError(f"{cause}; all need one zero and one unit", trace.file)


def _write_plot(sections: list["CrossSection"], path: Path) -> None:
    import matplotlib as mpl

    from hydrospindle.postprocess.report.figures import STYLE
    from hydrospindle.postprocess.roundness_plots import draw_sections

    if path.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise MeasurementError("--plot must end in .png, .svg or .pdf", path)
    try:
        with mpl.rc_context(STYLE):
            draw_sections(sections).savefig(path, dpi=150)
    except OSError as error:
        raise MeasurementError(f"cannot be written: {error.strerror}", path) from None


def _print(summary: Result, treated: str) -> None:
    sections, rows = summary.get("sections", [summary]), []
    for number, section in enumerate(sections, 1):
        name = str(number) if section["z"] is None else f"z = {section['z'] * 1e3:g} mm"
        sizes = (f"{circle['roundness'] * 1e6:.3f}" for circle in section["circles"].values())
        rows.append([name, section["points"], len(section["slots"]), *sizes])
    circles = (name.replace("_", " ").capitalize() for name in summary["circles"])
    title = f"Roundness in um, {treated}, about each reference circle"
    print_table(title, rows, ["Section", "Points", "Slots", *circles])
    if len(sections) > 1:
        keys = ["mean_roundness", "roundness_deviation", "taper", "barrel", "cylindricity"]
        keys = [key for key in (*keys, "minimum_zone_cylindricity") if summary.get(key) is not None]
        rows = [[key.replace("_", " "), f"{summary[key] * 1e6:.3f}"] for key in keys]
        print_table("All sections, in um of radius", rows)

    centring, *others = summary["harmonics"]
    largest = sorted(others, key=lambda each: -each["amplitude"])[:_LARGEST_SHOWN]
    largest = [each for each in others if each in largest and each["amplitude"] >= _NEGLIGIBLE]
    rows = []
    for each in (centring, *largest):
        phase = f"{each['phase_deg']:z.1f}" if each["amplitude"] >= _NEGLIGIBLE else ""
        rows.append([each["order"], f"{each['amplitude'] * 1e6:.3f}", phase])
    which = " of the least round section" if len(sections) > 1 else ""
    title = f"Centring error (order 1) and the largest harmonics{which}"
    print_table(title, rows, ["Order", "Amplitude, um", "Phase, deg"])
    if slots := ", ".join(f"{s['from_deg']:.4g} to {s['to_deg']:.4g}" for s in summary["slots"]):
        print(f"Left out as slots: {slots} deg.")
