"""What an adjustment does to the lands, the bands and the steel."""

import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Floats
from hydrospindle.model.cells import locate
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.lands import AdjustedLands, Lands
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.pad_modes import in_recess
from hydrospindle.model.solid import SolidMesh
from hydrospindle.model.stress import von_mises
from hydrospindle.solvers.sleeve.adjustment import Adjustment
from hydrospindle.solvers.sleeve.body import Body
from hydrospindle.solvers.sleeve.loads import lands_and_recess
from hydrospindle.solvers.sleeve.surface import Surface

_EDGE_SAMPLES = 21


def survey(
    sleeve: CondensedSleeve, body: Body | None, adjustments: list[Adjustment]
) -> tuple[AdjustedLands, list[dict[str, float]]]:
    """Return the lands' movement, and each adjustment's values under the names of sleeve.csv."""
    if body and "bore" in body.solid.faces:
        lands, outward, to_samples = _sample_mesh(sleeve, body.solid)
    else:
        lands, outward, to_samples = _sample_layout(sleeve.layout), None, None
    rows, movements = [], []
    for adjustment in adjustments:
        tight, detail = adjustment.tightening, None
        row = _seat_values(sleeve, adjustment)
        if body:
            displacement = body.displacement(tight.loads)
            row["sleeve_stress"] = von_mises(body.stress(displacement)).max()
            if outward is not None and to_samples is not None:
                moved = to_samples @ displacement.reshape(-1, 3)
                detail = np.vecdot(moved, outward)
                row["stretch"] = np.average(moved[:, 2], weights=lands.area)
        movements.append(lands.movement(tight.shapes, detail))
        rows.append(row | form_values(lands, movements[-1]))
    closures = np.array([each.closure for each in adjustments])
    return AdjustedLands(lands, closures, np.array(movements)), rows


def _sample_mesh(
    sleeve: CondensedSleeve, solid: SolidMesh
) -> tuple[Lands, Floats, sparse.csr_array]:
    """Sample the lands at their quadrature points and, for the extremes on the edges, their nodes.

    Returns:
        The samples, the radial direction at each, and the matrix that takes nodal values to them.
    """
    layout, triangles = sleeve.layout, solid.faces["bore"]
    bore = Surface.of_mesh(solid.nodes, triangles)
    on_land = lands_and_recess(layout, bore)[0]
    nodes = np.unique(triangles[on_land.reshape(len(triangles), -1).all(axis=1)])
    at_nodes = sparse.eye_array(len(solid.nodes), format="csr")[nodes]
    to_samples = sparse.vstack([bore.movement[::3, ::3][on_land], at_nodes], format="csr")
    points = np.vstack([bore.points[on_land], solid.nodes[nodes]])
    cell, angle = locate(layout.pads, points)
    if sleeve.symmetric:
        cell = np.zeros_like(cell)
    else:
        angle = -((-1) ** cell) * angle
    area = np.pad(bore.area[on_land], (0, len(nodes)))
    outward = points * (1, 1, 0) / np.hypot(*points[:, :2].T)[:, None]
    return Lands(layout, cell // 2, angle, points[:, 2], area), outward, to_samples


def _sample_layout(layout: PadLayout) -> Lands:
    """Sample half a rigid pad at its quadrature points, and along the pad's edges and centre."""
    across = np.linspace(0, layout.pad_angle / 2, _EDGE_SAMPLES)
    along = np.linspace(-layout.length / 2, layout.length / 2, _EDGE_SAMPLES)
    angle, z = (each.ravel() for each in np.meshgrid(across, along))
    on_land = ~in_recess(layout, angle, z)
    lands = Lands.of_layout(layout)
    return Lands(
        layout,
        np.pad(lands.pad, (0, int(on_land.sum()))),
        np.append(lands.angle, angle[on_land]),
        np.append(lands.z, z[on_land]),
        np.pad(lands.area, (0, int(on_land.sum()))),
    )


def _seat_values(sleeve: CondensedSleeve, adjustment: Adjustment) -> dict[str, float]:
    tight, loose, contacts = adjustment.tightening, adjustment.letting_out, sleeve.contacts
    values = {
        "closure": adjustment.closure,
        "draw": tight.draw,
        "nut_force": tight.nut_force,
        "nut_force_letting_out": loose.nut_force,
        "hysteresis": loose.closure - tight.closure,
        "recess_pressure": adjustment.recess_pressure,
    }
    forces = tight.loads[sleeve.places.normal]
    bands = {"rear": 0}
    if contacts.band.any():
        bands["front"] = int(contacts.band.max())
    for name, band in bands.items():
        area = contacts.area * (contacts.band == band)
        values[f"{name}_band_pressure"] = forces @ (area > 0) / area.sum()
        values[f"{name}_band_seated"] = area @ (forces > 0) / area.sum()
    return values


def form_values(lands: Lands, movement: Floats) -> dict[str, float]:
    """Return the lands' extreme closures, their taper between the ends and their barrel, in m."""
    layout = lands.layout
    on, along = np.abs(lands.angle) > layout.recess_angle / 2, 2 * lands.z / layout.length
    bow = np.polyfit(along[on], movement[on], 2, w=np.sqrt(lands.area[on]))[0]
    rear, nose = (
        np.average(movement, weights=lands.area * (side * lands.z > layout.recess_length / 2))
        for side in (-1, 1)
    )
    return {
        "least_closure": -movement.max(),
        "greatest_closure": -movement.min(),
        "taper": nose - rear,
        "barrel": -bow,
    }
