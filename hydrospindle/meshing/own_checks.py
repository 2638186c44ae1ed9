"""Refuse a user's sleeve that is not the bearing which the study describes."""

import math
import re
from collections.abc import Collection, Mapping

import numpy as np

from hydrospindle.meshing.tetrahedra import ModelError
from hydrospindle.model.arrays import Floats
from hydrospindle.model.designs import OwnSleeve
from hydrospindle.model.lands import in_recess, land_area
from hydrospindle.model.solid import locate, split_bands

_MEANINGS = {
    "bore": "the lands and recesses that the oil presses on",
    "band": "the cones that touch the seat",
    "thread": "what the nut pulls on",
}
_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "inch": 0.0254}
# A point lies on a surface if it is within this fraction of the radius of it.
_ON_SURFACE = 2e-5
# The fraction of a face's area that may lack its tag. A thread that ends part of the way along
# a cylinder has a ragged edge of triangles, so it is allowed more.
_MAY_LACK_TAG, _THREAD_MAY_LACK_TAG = 0.003, 0.05
# Weights of a triangle's corners, for points that sample it evenly.
_SAMPLES = (np.array([(i, j, 5 - i - j) for i in range(6) for j in range(6 - i)]) + 1 / 3) / 6


def tag_of_name(name: str) -> str | None:
    """Return the tag that a name starts with, as in Band_2 or bands."""
    match = re.match(rf"({'|'.join(_MEANINGS)})s?(?![a-z])", name.strip().lower())
    return match[1] if match else None


def check_tags(found: Collection[str], advice: str) -> None:
    """Raise ModelError unless every tag was found."""
    if missing := [f"'{tag}' ({what})" for tag, what in _MEANINGS.items() if tag not in found]:
        raise ModelError(f"has no face tagged {' or '.join(missing)}; {advice}")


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


def check_faces(
    corners: Mapping[str, Floats], untagged: Floats, sleeve: OwnSleeve, whole: bool = True
) -> None:
    """Raise ModelError unless the bore, the bands and the thread are whole and in their places.

    Args:
        corners: The corners of each tag's triangles, in metres and in the sleeve's axes.
        untagged: The corners of the other triangles on the outside.
        sleeve: What the study says of the sleeve.
        whole: Whether the triangles are those of the whole ring, and not of cell 0.
    """
    check_size(corners["bore"].reshape(-1, 3), sleeve)
    pads = sleeve.layout.pads
    cells = 2 * pads if whole else 1
    _check_bore(corners["bore"], sleeve, cells)
    _check_bore_is_whole(corners["bore"], untagged, sleeve)
    for points in split_bands(corners["band"]):
        _check_band(points.reshape(-1, 3, 3), untagged, pads, cells)
    _check_thread(corners["thread"], untagged, pads, cells)


def _radii(corners: Floats) -> Floats:
    return np.hypot(corners[..., 0], corners[..., 1])


def _area_vectors(corners: Floats) -> Floats:
    """Return each triangle's normal times its area, in m^2."""
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2


def _area(corners: Floats) -> float:
    return float(np.linalg.norm(_area_vectors(corners), axis=1).sum())


def _cells_reached(corners: Floats, pads: int) -> int:
    return len(np.unique(locate(pads, corners.mean(axis=1))[0]))


def _check_whole(part: str, tag: str, tagged: Floats, missed: Floats, allowed: float) -> None:
    """Refuse a part of whose area more than the allowed fraction lacks its tag."""
    if (fraction := _area(missed) / (_area(missed) + _area(tagged))) > allowed:
        z = 1e3 * missed[..., 2]
        raise ModelError(
            f"{part} is only partly tagged '{tag}': {100 * fraction:.2g} % of it is not, between"
            f" z = {z.min():.4g} and {z.max():.4g} mm"
        )


def _check_band(corners: Floats, untagged: Floats, pads: int, cells: int) -> None:
    z, radius = corners[..., 2].ravel(), _radii(corners).ravel()
    place = f"its band from z = {z.min() * 1e3:.4g} to {z.max() * 1e3:.4g} mm"
    line = np.polyfit(z, radius, 1) if np.ptp(z) > 1e-3 * radius.max() else None
    if line is None or (misfit := np.abs(np.polyval(line, z) - radius).max()) > 5e-4 * radius.max():
        raise ModelError(f"{place} is not one cone about the z axis; tag only the cones")
    if not 0.99 <= (angle := math.degrees(math.atan(line[0]))) <= 45.01:
        raise ModelError(
            f"{place} has a half-angle of {angle:.3g} deg; it must widen toward +z, the nose,"
            " by 1 to 45 deg"
        )
    if _cells_reached(corners, pads) < cells:
        raise ModelError(f"{place} is not tagged 'band' on every pad")
    off_cone = np.abs(np.polyval(line, untagged[..., 2]) - _radii(untagged)).max(axis=1)
    # A triangle in an end face can have all its corners on the cone's edge.
    margin = _ON_SURFACE * radius.max()
    on_cone = (off_cone < max(3 * misfit, margin)) & (np.ptp(untagged[..., 2], axis=1) > margin)
    _check_whole(place, "band", corners, untagged[on_cone], _MAY_LACK_TAG)


def _check_thread(corners: Floats, untagged: Floats, pads: int, cells: int) -> None:
    z, radius, normal = corners[..., 2], _radii(corners), _area_vectors(corners)
    place = f"its thread from z = {z.min() * 1e3:.4g} to {z.max() * 1e3:.4g} mm"
    around = np.cross((0, 0, 1), corners.mean(axis=1))
    size = np.linalg.norm(normal, axis=1) * np.linalg.norm(around, axis=1)
    if _area(corners[np.abs(np.vecdot(normal, around)) > 0.7 * size]) > 0.02 * _area(corners):
        raise ModelError(
            f"{place} takes in faces that are not round about the z axis, such as the walls of"
            " slots; tag only what the nut pulls on, and paint no other face green"
        )
    if _cells_reached(corners, pads) < cells:
        raise ModelError(f"{place} is not tagged 'thread' all the way round")
    # A thread may end anywhere along its cylinder, so only faces within its extent are missed.
    margin, within = _ON_SURFACE * radius.max(), np.ones(len(untagged), dtype=bool)
    for own, others in ((z, untagged[..., 2]), (radius, _radii(untagged))):
        within &= ((own.min() - margin < others) & (others < own.max() + margin)).all(axis=1)
    if min(np.ptp(z), np.ptp(radius)) < 10 * margin:
        _check_whole(place, "thread", corners, untagged[within], _THREAD_MAY_LACK_TAG)


def _check_bore_is_whole(corners: Floats, untagged: Floats, sleeve: OwnSleeve) -> None:
    layout, radii, middles = sleeve.layout, _radii(corners), untagged.mean(axis=1)
    land = radii.min() + 2e-3 * layout.radius
    floor = np.median(radii[radii > land]) + 2e-3 * layout.radius
    angle, z = locate(layout.pads, middles)[1], middles[:, 2]
    on_pad = (angle < 0.495 * layout.pad_angle) & (np.abs(z) < 0.495 * layout.length)
    deepest = np.where(in_recess(layout, 0.99 * angle, 0.99 * z), floor, land)
    missed = untagged[on_pad & (_radii(untagged).max(axis=1) < deepest)]
    _check_whole("its bore", "bore", corners, missed, _MAY_LACK_TAG)


def _check_bore(corners: Floats, sleeve: OwnSleeve, cells: int) -> None:
    layout = sleeve.layout
    radii = _radii(corners)
    innermost = radii < radii.min() + 2e-3 * layout.radius
    on_land = innermost.all(axis=1)
    has_walls = (innermost.any(axis=1) & ~on_land).any()
    ends = corners[on_land, :, 2].min(), corners[on_land, :, 2].max()
    half = layout.length / 2
    if max(abs(ends[0] + half), abs(ends[1] - half)) > 0.02 * layout.length:
        raise ModelError(
            f"its bore runs from z = {ends[0] * 1e3:.4g} to {ends[1] * 1e3:.4g} mm, but must run"
            f" from {-layout.length * 500:.4g} to {layout.length * 500:.4g} mm: z counts from the"
            " bearing's mid-plane"
        )
    normal = _area_vectors(corners)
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
