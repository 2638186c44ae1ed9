"""Take a table for the traces of a roundness tester."""

import math
import re
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path

from hydrospindle.measurement.reading.names import UNITS
from hydrospindle.measurement.reading.options import Dialect
from hydrospindle.measurement.reading.table import Column, Table, read_table

_ANGLE = re.compile(r"(?:\w+[ _])?(angle|phi|theta|φ|θ|winkel|кут|угол)\w*", re.IGNORECASE)
_HEIGHT = re.compile(
    r"z|height|axial([ _]position)?|z[ _]?pos(ition)?|висота|высота", re.IGNORECASE
)
_RADIUS = re.compile(r"radius|radii|r|радіус|радиус", re.IGNORECASE)
_EXAMPLES = {
    "length": "um, mm or inch",
    "angle": "deg or rad",
    "time": "s",
    "acceleration": "m/s2 or g",
}
_FEWEST, _MOST_SECTIONS = 8, 200
_WIDEST_GAP = math.radians(90)
# A tester may run a little past its start.
_OVERLAP = 1.1


@dataclass(frozen=True)
class TraceOptions:
    """What a file may leave open. The fields are flags of `roundness`, and keys of a study.

    Attributes:
        even: The rows are evenly spaced over one turn, and there is no angle.
        at: The z of each section that the file does not place itself.
        first_at: Where the file's zero of angle points.
    """

    dialect: Dialect = field(default_factory=Dialect)
    column: str | None = None
    angle_column: str | None = None
    unit: str | None = None
    angle_unit: str | None = None
    even: bool = False
    clockwise: bool = False
    invert: bool = False
    first_at: float = 0.0
    at: tuple[float, ...] = ()


@dataclass(frozen=True)
class Trace:
    """One section, in SI. Larger values are a larger radius, or the radius itself."""

    z: float | None
    angles: list[float]
    values: list[float]
    true_radii: bool
    file: Path | None = None


def read_traces(path: Path, options: TraceOptions) -> tuple[list[Trace], list[str]]:
    """The file's sections, and notes on what was left out or worked out."""
    table = read_table(path, options.dialect)
    notes = list(table.notes)
    angle = _angle_column(table, options)
    rest = [column for column in table.numeric if column is not angle]
    height = next((c for c in rest if _HEIGHT.fullmatch(c.name) and len(rest) > 1), None)
    probes = _probe_columns(table, [column for column in rest if column is not height], options)
    sections: dict[float | None, list[int]] = {None: list(range(len(table.lines)))}
    if height is not None:
        if options.at or len(probes) > 1:
            raise table.error(f"has its sections' z in '{height.heading}', so takes no --at")
        sections, scale = {}, scale_of(table, height, "length", None, "")
        for row, place in enumerate(height.values or ()):
            if math.isnan(place):
                raise table.error(f"'{height.heading}' is empty", row)
            sections.setdefault(place * scale, []).append(row)
    elif options.at and len(options.at) != len(probes):
        raise table.error(f"has {len(probes)} sections, but --at places {len(options.at)}")
    if len(sections) > _MOST_SECTIONS:
        raise table.error(f"has {len(sections):,} values of z; the limit is {_MOST_SECTIONS}")

    traces = []
    for number, probe in enumerate(probes):
        scale = scale_of(table, probe, "length", options.unit, "--unit")
        values = [value * scale * (-1 if options.invert else 1) for value in probe.values or ()]
        for z, rows in sections.items():
            angles = [math.tau * i / len(rows) for i in range(len(rows))]
            if angle is not None:
                angles = _angles(table, angle, rows, options.angle_unit, notes)
            kept = [
                (a, values[r])
                for a, r in zip(angles, rows, strict=True)
                if not math.isnan(a + values[r])
            ]
            if len(kept) < len(rows):
                notes.append(f"Left out, for an empty cell: {len(rows) - len(kept)} of the rows.")
            turned = [
                (options.first_at + (-a if options.clockwise else a)) % math.tau for a, _ in kept
            ]
            _check_cover(table, turned)
            heights = [value for _, value in kept]
            radii = bool(_RADIUS.fullmatch(probe.name)) and min(heights) > max(
                0.8 * max(heights), 5e-4
            )
            at = options.at[number] if options.at else z
            traces.append(Trace(at, turned, heights, radii, path))
    return traces, list(dict.fromkeys(notes))


def _kind(column: Column) -> str | None:
    return UNITS.get(column.unit.lower(), (None,))[0]


def _angle_column(table: Table, options: TraceOptions) -> Column | None:
    if options.angle_column:
        return table.column(options.angle_column, "--angle-column")
    numeric = [column for column in table.columns if column.values is not None]
    found = [c for c in numeric if _kind(c) == "angle"] or [
        c for c in numeric if _ANGLE.fullmatch(c.name)
    ]
    if options.even and found:
        raise table.error(f"has its angles in '{found[0].heading}', so takes no --even")
    if not (found or options.even) and len(numeric) == 2 and options.angle_unit:
        return numeric[0]
    if len(found) == 1 or options.even:
        return found[0] if found else None
    if len(numeric) == 1:
        raise table.error(
            "has no column of angles; if its rows are evenly spaced over a turn, give --even"
        )
    raise table.error(
        f"does not say which column is the angle; name the --angle-column, or give --even:"
        f" {table.choices(numeric)}"
    )


def _probe_columns(table: Table, columns: list[Column], options: TraceOptions) -> list[Column]:
    if options.column:
        found = [table.column(options.column, "--column")]
    else:
        found = [column for column in columns if _kind(column) == "length"] or columns
    if not found:
        raise table.error("has no column of deviations or radii")
    if len(found) > 1 and not options.at:
        cause = "has several columns of values; choose a --column, or place each as a section with"
        raise table.error(f"{cause} --at: {table.choices(found)}")
    for column in found:
        if re.match(r"(?i)diam|діам|диам|durchm|[ø⌀]", column.name):
            cause = f"'{column.heading}' holds diameters, which hide odd lobes; it needs radii"
            raise table.error(f"{cause} or deviations")
    return found


def scale_of(table: Table, column: Column, kind: str, given: str | None, option: str) -> float:
    """What takes the column to SI, by its heading or by the unit that an option has given."""
    examples = _EXAMPLES[kind]
    stated, wanted = UNITS.get(column.unit.lower()), UNITS.get((given or "").lower())
    if given and (wanted is None or wanted[0] != kind):
        raise table.error(f"{option} '{given}' is not a unit of {kind}, such as {examples}")
    if stated and wanted and stated != wanted:
        raise table.error(f"'{column.heading}' is in {column.unit}, but {option} says {given}")
    unit = stated or wanted
    if unit is None or unit[0] != kind:
        cause = f"'{column.heading or column.name}' has no known unit of {kind}, such as {examples}"
        raise table.error(f"{cause}; put it in the heading" + f", or give {option}" * bool(option))
    return unit[1]


def _angles(
    table: Table, column: Column, rows: list[int], unit: str | None, notes: list[str]
) -> list[float]:
    values = [(column.values or [])[row] for row in rows]
    known = [value for value in values if not math.isnan(value)] or [0.0]
    span = max(known) - min(known)
    if not (unit or column.unit):
        # Only one of the two units makes one turn of them.
        turns = {name: span * UNITS[name][1] / math.tau for name in ("deg", "rad")}
        unit = next((name for name, share in turns.items() if 0.9 < share <= 1.0001), None)
        notes.append(f"The angles have no unit; they make one turn in {unit}.")
    scale = scale_of(table, column, "angle", unit, "--angle-unit")
    if span * scale > _OVERLAP * math.tau:
        raise table.error(
            f"its angles span {span * scale / math.tau:.3g} turns; check their unit, or cut it"
        )
    steps = [
        (b - a + math.pi / scale) % (math.tau / scale) - math.pi / scale for a, b in pairwise(known)
    ]
    if abs(sum(steps)) * scale > 1.5 * math.tau and abs(sum(steps)) > 0.9 * sum(map(abs, steps)):
        raise table.error(
            "goes round more than once; tell the sections apart by a column z, with its unit"
        )
    return [value * scale for value in values]


def _check_cover(table: Table, angles: list[float]) -> None:
    around = sorted({round(angle, 9) for angle in angles})
    if len(around) < _FEWEST:
        raise table.error(f"has a section of {len(around)} angles; it needs {_FEWEST} or more")
    widest = max(b - a for a, b in pairwise([*around, around[0] + math.tau]))
    if widest > _WIDEST_GAP:
        cause = f"leaves {math.degrees(widest):.4g} deg of the circle without a point"
        raise table.error(f"{cause}; check the angles' unit, and that the file is whole")
