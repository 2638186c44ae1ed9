"""Refuse a user's sleeve that is not the bearing which the study describes."""

import math
from collections.abc import Collection, Mapping

import numpy as np

from hydrospindle.meshing.tetrahedra import ModelError
from hydrospindle.model.arrays import Floats
from hydrospindle.model.cells import locate
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.pad_modes import in_recess, land_area
from hydrospindle.model.solid import split_bands

_MEANINGS = {
    "bore": "the lands and recesses that the oil presses on",
    "band": "the cones that touch the seat",
    "thread": "what the nut pulls on",
}
_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "inch": 0.0254}
# Weights of a triangle's corners, for points that sample it evenly.
_SAMPLES = (np.array([(i, j, 5 - i - j) for i in range(6) for j in range(6 - i)]) + 1 / 3) / 6


def check_tags(found: Collection[str], how: str) -> None:
    """Raise ModelError unless every tag was found."""
    if missing := [f"'{tag}' ({what})" for tag, what in _MEANINGS.items() if tag not in found]:
        raise ModelError(f"has no face tagged {' or '.join(missing)}; {how}")


def check_size(bore: Floats, sleeve: OwnSleeve) -> None:
    """Raise ModelError unless these points of the bore, in metres, suit the journal."""
    found, wanted = 2 * np.hypot(*bore[:, :2].T).min(), sleeve.layout.diameter
    if abs(found / wanted - 1) < 0.01:
        return
    sizes = f"its bore is {found * 1e3:.5g} mm across, but `diameter` is {wanted * 1e3:.5g} mm"
    for name, unit in _UNITS.items():
        if abs(found * unit / sleeve.unit / wanted - 1) < 0.01 and not sleeve.is_step:
            raise ModelError(f"is in the wrong unit: {sizes}; set `sleeve.unit: {name}`")
    for factor in (a / b for a in _UNITS.values() for b in _UNITS.values()):
        if abs(found * factor / wanted - 1) < 0.01:
            raise ModelError(f"is in the wrong unit: {sizes}; scale it by {factor:.4g}")
    raise ModelError(f"does not fit: {sizes}; its axis must be the z axis")


def check_faces(corners: Mapping[str, Floats], sleeve: OwnSleeve, whole: bool = True) -> None:
    """Check the tagged triangles, in the sleeve's axes, of the whole ring or of cell 0."""
    check_size(corners["bore"].reshape(-1, 3), sleeve)
    cells = 2 * sleeve.layout.pads if whole else 1
    _check_bore(corners["bore"], sleeve, cells)
    for points in split_bands(corners["band"]):
        z, radius = points[:, 2], np.hypot(*points[:, :2].T)
        place = f"its band from z = {z.min() * 1e3:.4g} to {z.max() * 1e3:.4g} mm"
        line = np.polyfit(z, radius, 1) if np.ptp(z) > 1e-3 * radius.max() else None
        if line is None or np.abs(np.polyval(line, z) - radius).max() > 5e-4 * radius.max():
            raise ModelError(f"{place} is not one cone about the z axis; tag only the cones")
        if not 0.99 <= (angle := math.degrees(math.atan(line[0]))) <= 45.01:
            raise ModelError(
                f"{place} has a half-angle of {angle:.3g} deg; it must widen toward +z, the nose,"
                " by 1 to 45 deg"
            )
        middles = points.reshape(-1, 3, 3).mean(axis=1)
        if len(np.unique(locate(sleeve.layout.pads, middles)[0])) < cells:
            raise ModelError(f"{place} is not tagged 'band' on every pad")


def _check_bore(corners: Floats, sleeve: OwnSleeve, cells: int) -> None:
    layout = sleeve.layout
    radii = np.hypot(corners[..., 0], corners[..., 1])
    innermost = radii < radii.min() + 2e-3 * layout.radius
    on_land = innermost.all(axis=1)
    has_walls = (innermost.any(axis=1) & ~on_land).any()
    ends = corners[on_land, :, 2].min(), corners[on_land, :, 2].max()
    if (
        np.abs(np.subtract(ends, (-layout.length / 2, layout.length / 2))).max()
        > 0.02 * layout.length
    ):
        raise ModelError(
            f"its bore runs from z = {ends[0] * 1e3:.4g} to {ends[1] * 1e3:.4g} mm, but must run"
            f" from {-layout.length * 500:.4g} to {layout.length * 500:.4g} mm: z counts from the"
            " bearing's mid-plane"
        )
    normal = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
    outward = corners.mean(axis=1) * (1, 1, 0)
    # The area as the journal sees it.
    area = np.abs(np.vecdot(normal, outward)) * layout.radius / np.vecdot(outward, outward)
    points = np.einsum("sc,tca->tsa", _SAMPLES, corners).reshape(-1, 3)
    area, on_land = (np.repeat(each, len(_SAMPLES)) for each in (area / len(_SAMPLES), on_land))
    cell, angle = locate(layout.pads, points)
    over_recess = in_recess(layout, angle, points[:, 2])
    lands = np.bincount(cell, area * on_land, cells) / (land_area(layout) / 2)
    stray = area @ (on_land & (over_recess | (angle > layout.pad_angle / 2)))
    if stray > 0.05 * area @ on_land or np.abs(lands - 1).max() > 0.08:
        raise ModelError(
            "its lands tagged 'bore' are not where the study puts them; check `recesses` (count,"
            " angle, length, and first_at, from +x toward +y) and `grooves` against the model"
        )
    floors = np.bincount(cell, area * ~on_land * over_recess, cells) / (layout.recess_area / 2)
    if floors.min() < 0.85 or not has_walls:
        raise ModelError("the floor and walls of every recess must be tagged 'bore' too")
