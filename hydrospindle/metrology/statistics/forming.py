"""Calculate the blank of a roller chain's rolled bush, and the bend that restores a worn pitch."""

import math
from itertools import product

from scipy.optimize import brentq

# A bush counts as sharply curved up to a mid-wall radius of so many wall thicknesses.
_SHARPLY_CURVED = 7


def blank_length(
    outer: float, inner: float, outer_tolerance: float, tolerance: float, by_wall: bool
) -> dict[str, float | bool]:
    """Return the length in m of the neutral fibre, 2 pi wall / ln(outer / bore), and its tolerance.

    Args:
        outer: The outer diameter.
        inner: The bore or, if `by_wall`, the wall. The third size follows from the two.
        outer_tolerance: The whole width of the outer diameter's tolerance band.
        tolerance: The whole width of the inner size's tolerance band.
        by_wall: Whether `inner` is the wall's thickness, and not the bore.

    Raises:
        ValueError: If no such bush exists.
    """

    def length(diameter: float, size: float) -> float:
        bore = diameter - 2 * size if by_wall else size
        if not 0 < bore < diameter:
            raise ValueError("these sizes and tolerances leave no bore, or no wall")
        return math.pi * (diameter - bore) / math.log(diameter / bore)

    halves = outer_tolerance / 2, tolerance / 2
    corners = [
        length(outer + a * halves[0], inner + b * halves[1]) for a, b in product((-1, 1), repeat=2)
    ]
    by_outer = length(outer + halves[0], inner) - length(outer - halves[0], inner)
    by_inner = length(outer, inner + halves[1]) - length(outer, inner - halves[1])
    wall = inner if by_wall else (outer - inner) / 2
    return {
        "length": length(outer, inner),
        "shortest": min(corners),
        "longest": max(corners),
        "worst_case_tolerance": max(corners) - min(corners),
        "statistical_tolerance": math.hypot(by_outer, by_inner),
        "mid_wall_length": math.pi * (outer - wall),
        "sharply_curved": (outer - wall) / 2 <= _SHARPLY_CURVED * wall,
    }


def bend_angle(growth: float, radius: float) -> dict[str, float]:
    """Find four equal arcs that shorten an outer plate by twice the pitch's growth, in m.

    Raises:
        ValueError: If arcs of a quarter turn would not do.
    """

    def excess(angle: float) -> float:
        return 4 * radius * (angle - math.sin(angle)) - 2 * growth

    if excess(math.pi / 2) < 0:
        raise ValueError("even bends of 90 deg shorten the plate too little; take a larger radius")
    angle = brentq(excess, 0, math.pi / 2, xtol=1e-14)
    return {
        "shortening": 2 * growth,
        "angle_deg": math.degrees(angle),
        "bent_length": 4 * radius * angle,
        "hump": 2 * radius * (1 - math.cos(angle)),
        "centres_along": 2 * radius * math.sin(angle),
        "centres_across": 2 * radius * math.cos(angle),
    }
