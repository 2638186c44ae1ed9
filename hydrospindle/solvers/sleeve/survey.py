"""What an adjustment does to the lands, the bands and the steel."""

import numpy as np

from hydrospindle.model.arrays import Floats
from hydrospindle.model.cells import locate
from hydrospindle.model.condensed import CondensedSleeve
from hydrospindle.model.lands import AdjustedLands, Lands
from hydrospindle.model.stress import von_mises
from hydrospindle.solvers.sleeve.adjustment import Adjustment
from hydrospindle.solvers.sleeve.body import Body
from hydrospindle.solvers.sleeve.loads import lands_and_recess
from hydrospindle.solvers.sleeve.surface import Surface


def survey(
    sleeve: CondensedSleeve, body: Body | None, adjustments: list[Adjustment]
) -> tuple[AdjustedLands, list[dict[str, float]]]:
    """The lands' movement, and each adjustment's values under the names of sleeve.csv."""
    layout, lands, bore = sleeve.layout, Lands.of_layout(sleeve.layout), None
    if body and "bore" in body.solid.faces:
        bore = Surface.of_mesh(body.solid.nodes, body.solid.faces["bore"])
        on = lands_and_recess(layout, bore)[0]
        cell, angle = locate(layout.pads, bore.points[on])
        side = 1 if sleeve.symmetric else -((-1) ** cell)
        lands = Lands(layout, cell // 2, side * angle, bore.points[on, 2], bore.area[on])
    rows, movements = [], []
    for adjustment in adjustments:
        tight, detail = adjustment.tightening, None
        row = _seat_values(sleeve, adjustment)
        if body:
            displacement = body.displacement(tight.loads)
            row["sleeve_stress"] = von_mises(body.stress(displacement)).max()
            if bore:
                moved = (bore.movement @ displacement).reshape(-1, 3)[on]
                detail = np.vecdot(moved, bore.outward[on])
                row["stretch"] = np.average(moved[:, 2], weights=lands.area)
        movements.append(lands.movement(tight.shapes, detail))
        rows.append(row | form_values(lands, movements[-1]))
    closures = np.array([each.closure for each in adjustments])
    return AdjustedLands(lands, closures, np.array(movements)), rows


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
    """Taper is that between the end lands; barrel is the bow of the side lands, which join them."""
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
