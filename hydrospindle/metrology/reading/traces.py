"""Read a table as the traces of a roundness tester or of a coordinate measuring machine."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hydrospindle.metrology.reading.columns import MeasuredColumn, MeasuredTable
from hydrospindle.metrology.reading.coordinates import (
    FEWEST_POINTS,
    SMALLEST_RADIUS,
    Coordinates,
    RowNumbers,
    circle_centre,
    find_coordinates,
    is_nominal,
    names_coordinates,
    split_sections,
    widest_gap,
)
from hydrospindle.metrology.reading.errors import MeasurementError
from hydrospindle.metrology.reading.table import read_table
from hydrospindle.metrology.reading.units import find_unit
from hydrospindle.model.arrays import Complex, Floats
from hydrospindle.model.measurement import PlacedFile, TraceOptions

_ANGLE = re.compile(r"(?:\w+[ _])?(angle|phi|theta|φ|θ|winkel|кут|угол)\w*", re.IGNORECASE)
_HEIGHT = re.compile(
    r"z([ _.-]?(pos|act|meas|coord|ist)\w*\.?)?|height|axial([ _]position)?|висота|высота",
    re.IGNORECASE,
)
_RADIUS = re.compile(
    r"radius|radii|rayon|raggio|радіус|радиус|(?<![^\W\d_])(p?r|rad|rho|ρ)(?![^\W\d_])",
    re.IGNORECASE,
)
_DEVIATION = re.compile(
    r"dev|abw|err|delta|δ|run.?out|dial|gau?ge|probe|indicator|відх|откл|\bdr\b", re.IGNORECASE
)
# Ø and Ш share a byte in the Windows code pages, and one letter cannot show which was meant.
_DIAMETER = re.compile(r"diam|діам|диам|durchm|[ø⌀]|ш\b", re.IGNORECASE)
_WIDEST_GAP = math.radians(90)
# A tester may run a little past its start.
_OVERLAP = 1.1
# A reading over this, in m, may be a radius.
_PERHAPS_RADIUS = 2e-3
# A reading beyond a gauge's range, in m, may be a radius even if its heading names a gauge.
_GAUGE_RANGE = 13e-3
# The reader refuses to guess if the guess would change the ovality by more than this, in m.
_LARGEST_DOUBT = 1e-7


@dataclass(frozen=True)
class Trace:
    """A trace is one section's readings in m, at angles in rad. Larger means a larger radius.

    Attributes:
        origin: The point x + iy of the machine from which the angles and radii count.
    """

    z: float | None
    angles: Floats
    values: Floats
    true_radii: bool
    file: Path | None = None
    origin: complex = 0j


def read_traces(table: MeasuredTable, options: TraceOptions) -> list[Trace]:
    """Read a table's sections. The table's notes say what was left out or worked out."""
    angle = _named_angle(table, options)
    rest = [column for column in table.numeric if column is not angle]
    points = None
    if angle is None or names_coordinates(rest):
        points = find_coordinates(rest, options.unit)
    if points is not None:
        rest = [column for column in rest if column not in points and not is_nominal(column)]
        height = points.z
    else:
        angle = angle or _unnamed_angle(table, options)
        rest = [column for column in rest if column is not angle]
        height = next((c for c in rest if _HEIGHT.fullmatch(c.name) and len(rest) > 1), None)
        rest = [column for column in rest if column is not height]
    gauges = _gauge_columns(table, rest, points, angle, options)
    sections = _sections(table, height, max(len(gauges), 1), options)

    traces = []
    if points is not None and not gauges:
        if options.invert:
            raise table.error("holds coordinates, so it takes no --invert", option="--invert")
        places = _positions(table, points, options)
        for z, rows in sections.items():
            own = places[rows][_complete_rows(table, np.abs(places[rows]))]
            centre = circle_centre(own)
            angles = _in_bearing_axes(table, np.angle(own - centre), options)
            mirrored = centre.conjugate() if options.clockwise else centre
            origin = np.exp(1j * options.first_at) * mirrored
            place = options.at[0] if options.at else z
            traces.append(Trace(place, angles, np.abs(own - centre), True, table.path, origin))
    for number, gauge in enumerate(gauges):
        scale = table.scale(gauge, "deviation", "length", options.unit, "--unit")
        readings = np.array(gauge.values) * (-scale if options.invert else scale)
        if angle is not None:
            directions = np.array(angle.values)
        elif points is not None:
            places = _positions(table, points, options)
            directions = np.angle(places - circle_centre(places[~np.isnan(places)]))
        for z, rows in sections.items():
            if angle is not None:
                angles = _in_radians(table, angle, directions[rows], options.angle_unit)
            elif points is not None:
                angles = directions[rows]
            else:
                angles = _even_angles(table, readings[rows])
            known = _complete_rows(table, angles + readings[rows])
            angles, values = _in_bearing_axes(table, angles[known], options), readings[rows][known]
            radii = _are_radii(table, gauge, angles, values, options)
            place = options.at[number] if options.at else z
            traces.append(Trace(place, angles, values, radii, table.path))
        if traces[-1].true_radii:
            next(e for e in table.used if e["number"] == gauge.number)["role"] = "radius"
    return traces


def _named_angle(table: MeasuredTable, options: TraceOptions) -> MeasuredColumn | None:
    """Return the column that an option, its unit or its name marks as the angle."""
    if options.angle_column:
        return table.column(options.angle_column, "--angle-column")
    numeric = [column for column in table.columns if column.values is not None]
    found = [column for column in numeric if column.kind == "angle"]
    found = found or [column for column in numeric if _ANGLE.fullmatch(column.name)]
    if options.even and found:
        cause = f"has its angles in '{found[0].title}', so takes no --even"
        raise table.error(cause, option="--even")
    if len(found) > 1:
        raise table.error(f"has several angles; name the --angle-column: {table.choices(found)}")
    return found[0] if found else None


def _unnamed_angle(table: MeasuredTable, options: TraceOptions) -> MeasuredColumn | None:
    numeric = [column for column in table.columns if column.values is not None]
    # Two gauges may be called x and y too, but their readings do not swing by millimetres.
    units = [(column, find_unit(column.unit or options.unit or "")) for column in numeric]
    swing = max(unit.size * np.ptp(column.numbers) if unit else 0 for column, unit in units)
    if options.even and not (names_coordinates(numeric) and swing > _PERHAPS_RADIUS):
        return None
    if len(numeric) == 2 and options.angle_unit:
        return numeric[0]
    if names_coordinates(numeric):
        raise table.error("its points x, y do not go round a circle, and it has no angles")
    even = "if its rows are evenly spaced over exactly one turn, give --even"
    candidates = [column for column in numeric if not column.states_unit]
    if len(numeric) == 1 or not candidates:
        raise table.error(f"has no column of angles; {even}")
    raise table.error(
        f"does not say which column is the angle; name the --angle-column"
        f" ({table.choices(candidates)}), or, if none is and {even.removeprefix('if ')}"
    )


def _gauge_columns(
    table: MeasuredTable,
    columns: list[MeasuredColumn],
    points: Coordinates | None,
    angle: MeasuredColumn | None,
    options: TraceOptions,
) -> list[MeasuredColumn]:
    """Return the columns of deviations or radii; none if the coordinates give the form."""
    lengths = [column for column in columns if column.kind == "length"]
    found = lengths if points else lengths or columns
    if options.column:
        found = [table.column(options.column, "--column")]
        if found[0] is angle:
            raise table.error(f"--column names the angle, '{angle.title}'", option="--column")
        if points and found[0] in points[:2]:
            return []
    elif points and found and angle is None:
        raise table.error(
            f"has both coordinates and other lengths; give --column '{points.x.title}' if the"
            f" coordinates are measured, or name the measured column: {table.choices(found)}"
        )
    if not (found or points):
        raise table.error("has no column of deviations or radii")
    if len(found) > 1 and not options.at:
        raise table.error(
            "has several columns of values; choose a --column, or, if each is a section of the"
            f" part, give each its z with --at: {table.choices(found)}"
        )
    for column in found:
        if _DIAMETER.match(column.name):
            cause = f"'{column.heading}' holds diameters, which hide odd lobes; it needs radii"
            raise table.error(f"{cause} or deviations")
    return found


def _sections(
    table: MeasuredTable, height: MeasuredColumn | None, gauges: int, options: TraceOptions
) -> dict[float | None, RowNumbers]:
    """Return the rows of each section, by its z in m if the file gives one."""
    if height is None:
        if options.at and len(options.at) != gauges:
            cause = f"has {gauges} sections, but --at places {len(options.at)}"
            raise table.error(cause, option="--at")
        return {None: np.arange(table.rows)}
    if options.at or gauges > 1:
        cause = f"has its sections' z in '{height.title}', so takes no --at"
        raise table.error(cause, option="--at")
    # A machine gives all three coordinates in one unit. A tester's z is not in that of its gauge.
    shares_unit = not height.unit and find_coordinates(table.numeric, options.unit)
    scale = table.scale(height, "z", "length", options.unit if shares_unit else None)
    return dict(split_sections(table, height, scale).items())


def _positions(table: MeasuredTable, points: Coordinates, options: TraceOptions) -> Complex:
    x, y = (
        table.scale(column, role, "length", options.unit, "--unit") * np.array(column.values)
        for role, column in (("x", points.x), ("y", points.y))
    )
    return x + 1j * y


def _complete_rows(table: MeasuredTable, values: Floats) -> RowNumbers:
    """Return the rows without an empty cell, and refuse a section with too few."""
    rows = np.flatnonzero(~np.isnan(values))
    _check_enough_angles(table, len(rows))
    if len(rows) < len(values):
        table.notes.append(f"Left out, for an empty cell: {len(values) - len(rows)} of the rows.")
    return rows


def _check_enough_angles(table: MeasuredTable, count: int) -> None:
    if count < FEWEST_POINTS:
        raise table.error(f"has a section of {count} angles; it needs {FEWEST_POINTS} or more")


def _even_angles(table: MeasuredTable, values: Floats) -> Floats:
    """Return even angles over one turn. Many testers close it with a second reading at 360 deg."""
    count = len(values)
    before = count - 1
    is_round = before % 10 == 0 or before % 12 == 0 or before.bit_count() == 1
    if (
        before >= FEWEST_POINTS
        and is_round
        and abs(values[-1] - values[0]) <= np.median(np.abs(np.diff(values))) / 2
    ):
        table.notes.append(f"The last of {count} rows is taken to repeat the first, at 360 deg.")
        count = before
    table.notes.append(f"The rows are taken to be {360 / count:.6g} deg apart.")
    return math.tau * np.arange(len(values)) / count


def _in_radians(
    table: MeasuredTable, column: MeasuredColumn, values: Floats, unit: str | None
) -> Floats:
    """Convert one section's angles, and refuse more than one turn."""
    known = values[~np.isnan(values)]
    span = float(np.ptp(known)) if len(known) else 0.0
    if not (unit or column.unit):
        # Only one of the two units makes one turn of them.
        turns = {"deg": span / 360, "rad": span / math.tau}
        unit = next((name for name, part in turns.items() if 0.9 < part <= 1.0001), None)
        table.notes.append(f"The angles have no unit; they make one turn in {unit}.")
    scale = table.scale(column, "angle", "angle", unit, "--angle-unit")
    if span * scale > _OVERLAP * math.tau:
        turned = span * scale / math.tau
        raise table.error(f"its angles span {turned:.3g} turns; check their unit, or keep one turn")
    steps = (np.diff(known) * scale + math.pi) % math.tau - math.pi
    if abs(steps.sum()) > max(1.5 * math.tau, 0.9 * np.abs(steps).sum()):
        advice = "tell the sections apart by a column z, with its unit"
        raise table.error(f"goes round more than once; {advice}")
    return values * scale


def _in_bearing_axes(table: MeasuredTable, angles: Floats, options: TraceOptions) -> Floats:
    """Return a section's angles from +x toward +y, and refuse them unless they cover the circle."""
    angles = (options.first_at + (-angles if options.clockwise else angles)) % math.tau
    _check_enough_angles(table, len(np.unique(angles.round(9))))
    if (widest := widest_gap(angles)) > _WIDEST_GAP + 1e-9:
        cause = f"leaves {math.degrees(widest):.4g} deg of the circle without a point"
        raise table.error(f"{cause}; check the angles' unit, and that the file is complete")
    return angles


def _are_radii(
    table: MeasuredTable,
    column: MeasuredColumn,
    angles: Floats,
    values: Floats,
    options: TraceOptions,
) -> bool:
    """Tell whether the values are true radii, and refuse to guess where that changes the form."""
    possible = bool(values.min() > max(0.8 * values.max(), SMALLEST_RADIUS))
    if options.values == "radii" and not possible:
        cause = f"--values says radii, but '{column.title}' is not of one size over 0.5 mm"
        raise table.error(cause, option="--values")
    if options.values:
        return options.values == "radii"
    is_radius, is_gauge = _RADIUS.search(column.name), _DEVIATION.search(column.name)
    if not possible or (is_radius and not is_gauge):
        return possible
    # Seen from e beside its centre, a circle of radius R looks oval by e^2 / 2R.
    basis = np.column_stack([np.ones(len(angles)), np.cos(angles), np.sin(angles)])
    radius, x, y = np.linalg.lstsq(basis, values)[0]
    doubt = (x * x + y * y) / (2 * radius)
    if radius > (_GAUGE_RANGE if is_gauge else _PERHAPS_RADIUS) and doubt > _LARGEST_DOUBT:
        raise table.error(
            f"'{column.title}' may hold distances from the axis or a gauge's readings, whose"
            f" ovality differs by {doubt * 1e6:.2g} um; give --values radii or --values deviations"
        )
    return False


# Sections that lie closer together would have their noise carried out to the ends.
_LEAST_SPAN = 0.4


def read_placed(path: Path, how: PlacedFile) -> list[Trace]:
    """Read a file's sections, with z in m from the bearing's mid-plane."""
    traces = read_traces(read_table(path, how.options.dialect), how.options)
    return [t if t.z is None else replace(t, z=t.z - how.mid_plane) for t in traces]


def check_places(traces: Sequence[Trace], length: float, radius: float) -> None:
    """Raise MeasurementError unless the sections fit this bearing, whose sizes are in m."""
    places = [trace.z for trace in traces if trace.z is not None]
    if len(traces) > max(len(places), 1):
        raise MeasurementError("there are several sections, so each needs its --at")
    for z in places:
        if abs(z) > 0.505 * length:
            raise MeasurementError(
                f"a section at z = {z * 1e3:g} mm lies outside the bearing, which reaches"
                f" {length * 500:g} mm to either side; check --at and --mid-plane"
            )
    if places and 0 < max(places) - min(places) < _LEAST_SPAN * length:
        raise MeasurementError(
            f"the sections must span {_LEAST_SPAN * 100:g} % of the length or more"
        )
    for trace in traces:
        if trace.true_radii and abs(trace.values[0] / radius - 1) > 0.05:
            cause = f"a radius of {trace.values[0] * 1e3:.5g} mm is not that of this bearing"
            raise MeasurementError(f"{cause}, {radius * 1e3:g} mm; check the file and its unit")
    means = [np.median(trace.values) for trace in traces]
    if max(means) - min(means) > 0.01 * radius:
        cause = "the sections differ in size by over 1 %; they need one zero and one unit"
        raise MeasurementError(cause)
