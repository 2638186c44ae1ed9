"""A view of a part: lines, sections, labels and dimensions, before any scale is chosen.

Places are complex numbers x + iy. On the part they are in m. On the paper they are in mm.
"""

import cmath
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

import numpy as np
import shapely

from hydrospindle.model.arrays import Complex

type Pen = Literal["outline", "thin", "centre", "hidden"]
type Align = Literal["left", "center", "right"]

# These are on the paper, in mm: a font's size, the length of an arrow, and the distance from one
# line of dimensions to the next. A letter is about this fraction of the font's size wide.
FONT, ARROW, ROW, LETTER_WIDTH = 3.2, 2.5, 8.0, 0.58


class Line(NamedTuple):
    """A line through these places."""

    points: Complex
    pen: Pen = "outline"


class Area(NamedTuple):
    """A region with its holes: cut steel, which is hatched; oil, which is tinted; or ink."""

    rings: list[Complex]
    fill: Literal["steel", "oil", "ink"] = "steel"


class Text(NamedTuple):
    """One line of text on the paper, with a place on its baseline. Upright text reads upward."""

    at: complex
    text: str
    align: Align = "left"
    size: float = FONT
    is_upright: bool = False
    is_bold: bool = False

    def corners(self) -> Complex:
        """Return two opposite corners of the space that it takes, by estimate."""
        width = LETTER_WIDTH * self.size * len(self.text)
        start = -width * {"left": 0, "center": 0.5, "right": 1}[self.align]
        box = np.array([start - 0.3j * self.size, start + width + 1j * self.size])
        return self.at + box * (1j if self.is_upright else 1)


class Dimension(NamedTuple):
    """The horizontal or upright distance of two places on the paper, on a line through a third.

    Attributes:
        zoom: Its view is drawn this many times as large as the sheet's others.
    """

    first: complex
    second: complex
    through: complex
    text: str
    is_upright: bool
    zoom: int

    def strokes(self) -> Iterator[Line | Area | Text]:
        """Yield its lines, its arrows and its text, for a file that knows no dimensions."""
        along = 1j if self.is_upright else 1
        feet = sorted((self.first / along, self.second / along), key=lambda each: each.real)
        start, end = (each.real + 1j * (self.through / along).imag for each in feet)
        for foot, tip in zip(feet, (start, end), strict=True):
            if foot != tip:
                yield Line(
                    along * np.array([foot, tip + 1.5j * np.sign((tip - foot).imag)]), "thin"
                )
        span, width = (end - start).real, LETTER_WIDTH * FONT * len(self.text)
        # Arrows and text that find no room between the ends stand outside them.
        inward = 1 if span > 3 * ARROW else -1
        before = 2 * ARROW * (inward < 0)
        after = before if span > width + 1 else width + 2 * ARROW
        yield Line(along * np.array([start - before, end + after]), "thin")
        yield from (
            arrow(along * tip, along * way) for tip, way in ((start, -inward), (end, inward))
        )
        middle = (start + end) / 2 if span > width + 1 else end + after - width / 2
        if self.is_upright and span > 2 * (width + 2 * ARROW):
            middle += span / 4  # A diameter's text keeps clear of the axis.
        yield Text(along * (middle + 1j), self.text, "center", is_upright=self.is_upright)


type Mark = Line | Area | Text | Dimension


def arrow(tip: complex, toward: complex) -> Area:
    """Return an arrow's head on the paper, which points in a direction."""
    head = np.array([0, -1 + 0.16j, -1 - 0.16j]) * ARROW * toward / abs(toward)
    return Area([tip + head], "ink")


def circle(centre: complex, radius: float, start: float = 0.0, end: float = 2 * np.pi) -> Complex:
    """Return the places around a circle, or along its arc between two angles in rad."""
    count = max(int(abs(end - start) / np.radians(2)), 4) + 1
    return centre + radius * np.exp(1j * np.linspace(start, end, count))


def polygon(points: Iterable[complex]) -> shapely.Polygon:
    """Return the region within these places."""
    return shapely.Polygon([(each.real, each.imag) for each in points])


def _places(line: shapely.LineString) -> Complex:
    return shapely.get_coordinates(line) @ (1, 1j)


@dataclass
class View:
    """What one view shows of a part.

    Attributes:
        zoom: A detail is drawn this many times as large as the sheet's other views.
    """

    title: str
    zoom: int = 1
    _shapes: list[Line | Area] = field(default_factory=list)
    _dimensions: list[tuple[complex, complex, str, str, int]] = field(default_factory=list)
    _labels: list[tuple[complex, str, complex]] = field(default_factory=list)

    def line(self, points: Iterable[complex], pen: Pen = "outline") -> None:
        """Add a line through these places."""
        self._shapes.append(Line(np.array(list(points), dtype=complex), pen))

    def region(self, shape: shapely.Geometry, fill: Literal["steel", "oil"] | None) -> None:
        """Add a region with its outline."""
        for part in (each for each in shapely.get_parts(shape) if each.area):
            rings = [_places(each) for each in shapely.get_rings(shapely.orient_polygons(part))]
            self._shapes += [*([Area(rings, fill)] if fill else []), *map(Line, rings)]

    def dimension(
        self, first: complex, second: complex, text: str, side: str, row: int = 1
    ) -> None:
        """Add a distance, in a row on the left, right, top or bottom. Row 0 is on the part."""
        self._dimensions.append((first, second, text, side, row))

    def label(self, at: complex, text: str, offset: complex = 0) -> None:
        """Add a text on a place or, with an offset on the paper in mm, with an arrow to it."""
        self._labels.append((at, text, offset))

    def marks(self, scale: float) -> list[Mark]:
        """Return the view on the paper, at this ratio of drawn to true size, with its title.

        The part's middle lies at y = 0.
        """
        per_metre = 1e3 * scale * self.zoom
        marks: list[Mark] = [moved(each, 0, per_metre) for each in self._shapes]
        low, high = bounds(marks)
        for first, second, text, side, row in self._dimensions:
            outward = {"left": -1, "right": 1, "top": 1j, "bottom": -1j}[side]
            edge = high if side in ("right", "top") else low
            through = edge + outward * ROW * row if row else per_metre * first
            ends = per_metre * first, per_metre * second
            marks.append(Dimension(*ends, through, text, not outward.imag, self.zoom))
        for at, text, offset in self._labels:
            marks += _label(per_metre * at, text, offset)
        title = f"{self.title}, enlarged {self.zoom} times" if self.zoom > 1 else self.title
        top = complex((low + high).real / 2, bounds(marks)[1].imag + 4)
        marks.append(Text(top, title, "center", 1.1 * FONT, is_bold=True))
        return [moved(each, -0.5j * (low + high).imag) for each in marks]


def _label(tip: complex, text: str, offset: complex) -> list[Mark]:
    if not offset:
        return [Text(tip - 0.35j * FONT, text, "center")]
    way, knee = 1 if cmath.cos(cmath.phase(offset)).real >= 0 else -1, tip + offset
    shelf = knee + way * (LETTER_WIDTH * FONT * len(text) + 1)
    words = Text(knee + way + 1j, text, "left" if way > 0 else "right")
    return [Line(np.array([tip, knee, shelf]), "thin"), arrow(tip, -offset), words]


def scale_text(scale: float) -> str:
    """Return a scale as a drawing writes it, such as 1:2."""
    return f"{scale:.3g}:1" if scale >= 1 else f"1:{1 / scale:.3g}"


def moved(mark: Mark, shift: complex, factor: float = 1.0) -> Mark:
    """Return a mark that is first scaled about the origin, and then shifted."""
    match mark:
        case Line():
            return mark._replace(points=factor * mark.points + shift)
        case Area():
            return mark._replace(rings=[factor * ring + shift for ring in mark.rings])
        case Text():
            return mark._replace(at=factor * mark.at + shift, size=factor * mark.size)
    first, second, through = (factor * each + shift for each in mark[:3])
    return mark._replace(first=first, second=second, through=through)


def strokes(marks: Iterable[Mark]) -> Iterator[Line | Area | Text]:
    """Yield the marks, with each dimension taken apart."""
    for mark in marks:
        yield from mark.strokes() if isinstance(mark, Dimension) else [mark]


def bounds(marks: Iterable[Mark]) -> tuple[complex, complex]:
    """Return the lower left and the upper right corner of all that the marks cover."""
    drawn = (each for each in strokes(marks) if not isinstance(each, Area))
    points = np.concatenate([e.points if isinstance(e, Line) else e.corners() for e in drawn])
    return complex(points.real.min(), points.imag.min()), complex(
        points.real.max(), points.imag.max()
    )
