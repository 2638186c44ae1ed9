"""Put a journal bearing's film layout together, and check that all its parts fit."""

import math
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from hydrospindle.model.film_layout import Band, FilmLayout
from hydrospindle.model.recess import Recess
from hydrospindle.study.errors import BadKeyError
from hydrospindle.study.section import deg, mm

# The narrowest land that can be meshed, in diameters.
NARROWEST = 1e-3
# A feed hole reaches at most this fraction of the way to its recess's rim.
_LARGEST_HOLE = 0.85


class Source(NamedTuple):
    """The key under which a study gives a recess, and the way in which a message names it."""

    key: str
    name: str


def grooves_between(recesses: list[Recess]) -> tuple[float, ...]:
    """Return the angle midway across the land between each two neighbours in a row, in rad."""
    found: list[float] = []
    for recess in (each for each in recesses if not each.is_ring):
        (start, end), edge = recess.z_range, recess.phi_range[1]
        in_row = (
            each.phi_range[0] + math.tau * math.ceil((recess.phi - each.phi) / math.tau + 1e-9)
            for each in recesses
            if each.z_range[0] < end and each.z_range[1] > start and not each.is_ring
        )
        middle = (edge + min(in_row)) / 2
        if all(abs(math.remainder(middle - each, math.tau)) > 1e-6 for each in found):
            found.append(middle)
    return tuple(found)


def check_bands(layout: FilmLayout, end: float) -> None:
    """Raise BadKeyError unless the ring grooves and the steps fit a bore that ends at z = ±end."""
    narrowest = 2 * NARROWEST * layout.radius
    for key, bands, margin in (
        ("ring_grooves", layout.ring_grooves, narrowest),
        ("steps", layout.steps, -1e-9 * end),
    ):
        for number, band in enumerate(bands):
            if max(-band.start, band.end) > end - margin:
                cause = f"{_span(layout, band)}, but the bearing {_span(layout, Band(-end, end))}"
                raise BadKeyError(f"{key}.{number}", f"leaves the surface: it {cause}")
        for (first, a), (second, b) in combinations(enumerate(bands), 2):
            if max(a.start - b.end, b.start - a.end) < margin:
                cause = f"{_span(layout, b)}, and {key}[{first}] {_span(layout, a)}"
                raise BadKeyError(f"{key}.{second}", f"meets {key}[{first}]: it {cause}")


def check_recesses(layout: FilmLayout, sources: list[Source], end: float, origin: float) -> None:
    """Raise BadKeyError, naming both parts, unless a land is left all round each recess.

    Args:
        layout: The film's geometry.
        sources: Where the study gives each recess that is fed.
        end: The z at which the bore ends, in m along its surface.
        origin: The direction of the layout's angle zero, in rad.
    """
    narrowest = 2 * NARROWEST * layout.radius
    least = f"a land of at least {mm(narrowest)} must be left"
    named = list(zip(layout.recesses, sources, strict=False))
    for recess, (key, name) in named:
        if recess.corners or recess.feed_diameter:
            check_outline(layout, recess, key)
        for fault in _crossings(layout, recess, end, origin):
            raise BadKeyError(key, f"{name} {fault}; {least}")
    for (first, earlier), (second, later) in combinations(named, 2):
        if (width := layout.distance(first, second)) < 2 * narrowest:
            fault = "overlaps" if width <= 0 else f"is only {mm(width)} from"
            places = (
                f"{each.name}, {_place(layout, r, origin)},"
                for r, each in ((second, later), (first, earlier))
            )
            cause = f" {fault} ".join(places)[:-1]
            raise BadKeyError(later.key, f"{cause}; at least {mm(2 * narrowest)} must be left")


def _crossings(layout: FilmLayout, recess: Recess, end: float, origin: float) -> Iterator[str]:
    """Yield a description of each end and each groove that a recess reaches."""
    narrowest, band = 2 * NARROWEST * layout.radius, Band(*recess.z_range)
    own = f"it {_span(layout, band)}"
    if max(-band.start, band.end) > end - narrowest:
        which = "front" if band.end > -band.start else "rear"
        bearing = _span(layout, Band(-end, end))
        yield f"leaves the surface at the {which} end: {own}, and the bearing {bearing}"
    for number, groove in enumerate(layout.ring_grooves):
        if max(band.start - groove.end, groove.start - band.end) < narrowest:
            yield f"crosses ring_grooves[{number}]: {own}, and the groove {_span(layout, groove)}"
    radius = float(layout.surface.radius_at(recess.z))
    for centre, angle in zip(layout.grooves, layout.angles_to_grooves(recess), strict=True):
        if radius * angle < narrowest:
            place, groove_at = _place(layout, recess, origin), _direction(centre + origin)
            yield f"{place} crosses the axial groove at {groove_at}"
    if not recess.is_ring and radius * (math.tau - recess.angle) < 2 * narrowest:
        yield "meets itself around the bore"


def check_outline(layout: FilmLayout, recess: Recess, key: str) -> None:
    """Raise BadKeyError unless a recess's outline is a simple one, with room for its feed hole."""
    import shapely  # Few bearings need it.

    scale = float(layout.surface.radius_at(recess.z)), 1.0
    corners = (recess.outline() - (recess.phi, recess.z)) * scale
    outline, middle = shapely.Polygon(corners), shapely.Point(0, 0)
    if recess.corners:
        narrowest = 2 * NARROWEST * layout.radius
        if not outline.is_valid:
            cause = "make an outline that crosses or touches itself; list them in order around it"
            raise BadKeyError(f"{key}.corners", cause)
        if len(set(recess.corners)) < len(corners):
            raise BadKeyError(f"{key}.corners", "has a corner twice; the outline closes by itself")
        if outline.minimum_clearance < narrowest:
            cause = f"must each be at least {mm(narrowest)} from the other corners and sides"
            raise BadKeyError(f"{key}.corners", cause)
    if recess.feed_diameter:
        if not outline.contains(middle):
            cause = "puts a hole at the corners' origin, which lies outside the polygon"
            raise BadKeyError(f"{key}.feed_diameter", cause)
        if recess.feed_diameter > (most := 2 * _LARGEST_HOLE * outline.exterior.distance(middle)):
            cause = (
                f"{mm(recess.feed_diameter)} does not fit into the recess; the most is {mm(most)}"
            )
            raise BadKeyError(f"{key}.feed_diameter", cause)


def _span(layout: FilmLayout, band: Band) -> str:
    start, end = (mm(round(float(layout.surface.axial_at(z)), 9)) for z in band[:2])
    return f"runs from z = {start} to {end}"


def _direction(angle: float) -> str:
    return deg(round(angle % math.tau, 9) % round(math.tau, 9))


def _place(layout: FilmLayout, recess: Recess, origin: float) -> str:
    axial = mm(round(float(layout.surface.axial_at(recess.z)), 9))
    return (
        f"at z = {axial}"
        if recess.is_ring
        else f"at {_direction(recess.phi + origin)} and z = {axial}"
    )
