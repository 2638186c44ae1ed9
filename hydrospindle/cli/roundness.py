"""`hydrospindle roundness`."""

import re
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from hydrospindle.cli import common
from hydrospindle.cli.common import print_table
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.model.measurement import TraceOptions

if TYPE_CHECKING:
    from hydrospindle.metrology.form.section import CrossSection
    from hydrospindle.metrology.reading.traces import Trace

_LARGEST_SHOWN = 10
_Values = StrEnum("_Values", ["radii", "deviations"])


@common.refusing
def roundness(
    files: Annotated[
        list[Path], typer.Argument(help="Tables of angle and deviation or radius, or of x and y.")
    ],
    as_json: common.AsJson = False,
    plot: Annotated[Path | None, typer.Option(help="Write the plots: .png, .svg or .pdf.")] = None,
    band: Annotated[
        str | None,
        typer.Option("--filter", help="Gaussian, in undulations per revolution: 50, or 15-150."),
    ] = None,
    orders: Annotated[int, typer.Option(min=2, max=500, help="The highest harmonic.")] = 50,
    at: Annotated[
        list[str] | None,
        typer.Option(help="The z of a file or a column, such as 30mm; once for each."),
    ] = None,
    keep_slots: Annotated[bool, typer.Option("--keep-slots", help="Leave no point out.")] = False,
    slot_depth: Annotated[str | None, typer.Option(help="Whatever is deeper is a slot.")] = None,
    column: Annotated[str | None, typer.Option(help="The values' heading or place.")] = None,
    angle_column: Annotated[str | None, typer.Option(help="The angles' heading or place.")] = None,
    unit: Annotated[str | None, typer.Option(help="The values' unit: um, mm, inch.")] = None,
    angle_unit: Annotated[str | None, typer.Option(help="deg or rad.")] = None,
    even: Annotated[
        bool, typer.Option("--even", help="No angles: the rows make one even turn.")
    ] = False,
    clockwise: Annotated[
        bool, typer.Option("--clockwise", help="The angle runs from +x toward -y.")
    ] = False,
    invert: Annotated[
        bool, typer.Option("--invert", help="Larger values are a smaller radius.")
    ] = False,
    values: Annotated[
        _Values | None, typer.Option(help="Distances from the axis, or a gauge's readings.")
    ] = None,
    delimiter: common.DelimiterOption = None,
    decimal: common.DecimalOption = None,
    encoding: common.Encoding = None,
    sheet: common.Sheet = None,
    skip_rows: common.SkipRows = 0,
) -> None:
    """Roundness, harmonics and slots of a trace; taper, barrel and cylindricity of several."""
    places = tuple(common.length(text, "--at") for text in at or ())
    if len(files) > 1 and len(places) not in (0, len(files)):
        raise MeasurementError(f"--at: places {len(places)} of {len(files)} files")
    depth = common.length(slot_depth, "--slot-depth", positive=True) if slot_depth else None
    dialect = common.dialect_of(delimiter, decimal, encoding, sheet, skip_rows)

    from hydrospindle.metrology.form.cylinder import summarise
    from hydrospindle.metrology.form.section import FormOptions, analyse
    from hydrospindle.metrology.reading.traces import read_traces

    tables, traces = [], []
    for number, file in enumerate(files):
        own = places if len(files) == 1 else places[number : number + 1]
        options = TraceOptions(
            dialect,
            column,
            angle_column,
            unit,
            angle_unit,
            even,
            clockwise,
            invert,
            at=own,
            values=values and values.value,
        )
        tables.append(read_table(file, dialect))
        traces += read_traces(tables[-1], options)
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
    if as_json:
        common.print_json(summary | {"filter": how.band} | common.inputs(tables, notes))
    else:
        _print(summary, f"filtered at {band} UPR" if band else "unfiltered")
        common.print_inputs(tables, notes)


def _band(text: str | None) -> tuple[float, float] | None:
    if text is None:
        return None
    match = re.fullmatch(r"(?:(\d{1,5}) ?- ?)?(\d{1,5}) ?(?:upr)?", text.strip().lower())
    if match is None or not int(match[1] or 1) < int(match[2]):
        raise MeasurementError(f"--filter: '{text}' is not like 50 or 15-150")
    # Testers write a plain low-pass as 1-50 or 2-50.
    return (low if (low := int(match[1] or 0)) > 2 else 0), int(match[2])


def _check_sizes(traces: list["Trace"], sections: list["CrossSection"]) -> None:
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


def _phase(harmonic: dict[str, float]) -> str:
    return f"{harmonic['phase_deg']:z.1f}" if harmonic["amplitude"] >= 5e-10 else ""


def _print(summary: dict[str, Any], treated: str) -> None:
    sections = summary.get("sections", [summary])
    names = [
        str(n) if s["z"] is None else f"z = {s['z'] * 1e3:g} mm" for n, s in enumerate(sections, 1)
    ]
    print_table(
        f"Roundness in um, {treated}, about each reference circle",
        [
            "Section",
            "Points",
            "Slots",
            *(name.replace("_", " ").capitalize() for name in summary["circles"]),
        ],
        (
            [
                name,
                s["points"],
                len(s["slots"]),
                *(f"{c['roundness'] * 1e6:.3f}" for c in s["circles"].values()),
            ]
            for name, s in zip(names, sections, strict=True)
        ),
    )
    if len(sections) > 1:
        keys = (
            "mean_roundness",
            "roundness_deviation",
            "taper",
            "barrel",
            "cylindricity",
            "minimum_zone_cylindricity",
        )
        rows = (
            [k.replace("_", " "), f"{summary[k] * 1e6:.3f}"]
            for k in keys
            if summary.get(k) is not None
        )
        print_table("All sections, in um of radius", [], rows)
    centring, *others = summary["harmonics"]
    largest = sorted(others, key=lambda each: -each["amplitude"])[:_LARGEST_SHOWN]
    largest = [each for each in largest if each["amplitude"] >= 5e-10]
    print_table(
        "Centring (order 1) and the largest harmonics"
        + (" of the least round section" if len(sections) > 1 else ""),
        ["Order", "Amplitude, um", "Phase, deg"],
        (
            [each["order"], f"{each['amplitude'] * 1e6:.3f}", _phase(each)]
            for each in (centring, *sorted(largest, key=lambda each: each["order"]))
        ),
    )
    if slots := ", ".join(f"{s['from_deg']:.4g} to {s['to_deg']:.4g}" for s in summary["slots"]):
        print(f"Left out as slots: {slots} deg.")
