"""Evaluate an adjusted sleeve: the shape of its lands, its seating, its stress and its fatigue."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Floats
from hydrospindle.model.condensed import CondensedSleeve, von_mises
from hydrospindle.model.designs import Strength
from hydrospindle.model.lands import AdjustedLands, Lands, in_recess
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh, locate
from hydrospindle.solvers.sleeve.adjustment import Adjustment
from hydrospindle.solvers.sleeve.elastic import Stresses
from hydrospindle.solvers.sleeve.loads import Surface, lands_and_recess

_EDGE_SAMPLES = 21
# The S-N line is straight in logarithms, from this fraction of the tensile strength at a thousand
# cycles to the endurance limit at a million.
_AT_A_THOUSAND = 0.8
# This operator takes longer to build than a sleeve takes to adjust, so the latest one is kept.
_stresses = lru_cache(1)(Stresses)


@dataclass(frozen=True)
class Body:
    """The whole mesh of a sleeve or a bush, with the displacement field of each unit load.

    If its cells are alike, its loads must be alike in all of them.
    """

    sleeve: CondensedSleeve
    solid: SolidMesh
    material: Material
    fields: Floats

    def displacement(self, loads: Floats) -> Floats:
        """Return u_x, u_y and u_z of each node in turn, in m, with the thread held still."""
        weights = self.sleeve.to_fields @ loads
        total = np.zeros(self.fields.shape[1])
        for field in np.flatnonzero(weights):
            total += weights[field] * self.fields[field]
        return total

    def field(self, loads: Floats) -> tuple[Floats, Floats]:
        """Return that displacement, and each node's von Mises stress in Pa. The latest is kept."""
        if (key := loads.tobytes()) not in self._latest:
            self._latest.clear()
            displacement = self.displacement(loads)
            self._latest[key] = displacement, von_mises(self.stress(displacement))
        return self._latest[key]

    @cached_property
    def _latest(self) -> dict[bytes, tuple[Floats, Floats]]:
        return {}

    @cached_property
    def stress(self) -> Stresses:
        """The operator from a displacement in m to the six stresses at each node, in Pa."""
        return _stresses(self.solid, self.material)


def survey(
    sleeve: CondensedSleeve, body: Body | None, adjustments: list[Adjustment]
) -> tuple[AdjustedLands, list[dict[str, float]]]:
    """Return the lands' movement, and each adjustment's values under the names of sleeve.csv."""
    if body and "bore" in body.solid.faces:
        lands, outward, to_samples = _sample_mesh(sleeve.layout, sleeve.symmetric, body.solid)
    else:
        lands, outward, to_samples = _sample_layout(sleeve.layout), None, None
    rows, movements = [], []
    for adjustment in adjustments:
        tight, detail = adjustment.tightening, None
        row = _seat_values(sleeve, adjustment)
        if body:
            displacement, stress = body.field(tight.loads)
            row["sleeve_stress"] = stress.max()
            if outward is not None and to_samples is not None:
                moved = to_samples @ displacement.reshape(-1, 3)
                detail = np.vecdot(moved, outward)
                row["stretch"] = np.average(moved[:, 2], weights=lands.area)
        movements.append(lands.movement(tight.shapes, detail))
        rows.append(row | form_values(lands, movements[-1]))
    closures = np.array([each.closure for each in adjustments])
    return AdjustedLands(lands, closures, np.array(movements)), rows


@lru_cache(1)
def _sample_mesh(
    layout: PadLayout, symmetric: bool, solid: SolidMesh
) -> tuple[Lands, Floats, sparse.csr_array]:
    """Sample the lands at their quadrature points and, for the extremes on the edges, their nodes.

    Returns:
        The samples, the radial direction at each, and the matrix that takes nodal values to them.
    """
    triangles = solid.faces["bore"]
    bore = Surface.of_faces(solid, "bore")
    on_land = lands_and_recess(layout, bore)[0]
    nodes = np.unique(triangles[on_land.reshape(len(triangles), -1).all(axis=1)])
    at_nodes = sparse.eye_array(len(solid.nodes), format="csr")[nodes]
    to_samples = sparse.vstack([bore.movement[::3, ::3][on_land], at_nodes], format="csr")
    points = np.vstack([bore.points[on_land], solid.nodes[nodes]])
    cell, angle = locate(layout.pads, points)
    if symmetric:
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
    added = 0, int(on_land.sum())
    angle, z = np.append(lands.angle, angle[on_land]), np.append(lands.z, z[on_land])
    return Lands(layout, np.pad(lands.pad, added), angle, z, np.pad(lands.area, added))


def _seat_values(sleeve: CondensedSleeve, adjustment: Adjustment) -> dict[str, float]:
    """Return the draw, the nut's forces and the bands' seating, under the names of sleeve.csv."""
    tight, loose, contacts = adjustment.tightening, adjustment.loosening, sleeve.contacts
    values = {
        "closure": adjustment.closure,
        "draw": tight.draw,
        "nut_force": tight.nut_force,
        "nut_force_letting_out": loose.nut_force,
        "hysteresis": loose.closure - tight.closure,
        "recess_pressure": adjustment.recess_pressure,
    }
    forces = tight.loads[sleeve.slices.normal]
    bands = {"rear": 0, "front": contacts.band.max()} if contacts.band.any() else {"rear": 0}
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


class Fatigue(NamedTuple):
    """The fatigue of the worst node, with its stresses in Pa.

    Attributes:
        safety_factor: Both stresses could grow by this factor before the life becomes finite.
        life: This is the number of cycles. It is infinite if the safety factor is at least one,
            and zero if the sleeve breaks at once.
    """

    node: int
    amplitude: float
    mean: float
    safety_factor: float
    life: float


def fatigue(first: Floats, second: Floats, strength: Strength) -> Fatigue:
    """Return the worst node's fatigue in a cycle between two stress fields, in Pa.

    This is the stress-life method of Shigley's chapter 6, with Goodman's line. Amplitude and mean
    are von Mises values, so a compressive mean counts as if it were tensile.
    """
    amplitude, mean = von_mises(second - first) / 2, von_mises(second + first) / 2
    utilisation = amplitude / strength.endurance_limit + mean / strength.tensile_strength
    reserve = np.maximum(1 - mean / strength.tensile_strength, 1e-12)
    node = int((utilisation if utilisation.max() <= 1 else amplitude / reserve).argmax())
    reversed_stress, tensile = amplitude[node] / reserve[node], strength.tensile_strength
    if utilisation.max() <= 1:
        life = np.inf
    elif reversed_stress < tensile and mean.max() < tensile:
        line = np.log([strength.endurance_limit, _AT_A_THOUSAND * tensile, tensile])
        life = 10 ** np.interp(np.log(reversed_stress), line, [6, 3, 0])
    else:
        life = 0.0
    factor = 1 / utilisation.max() if utilisation.max() else np.inf
    return Fatigue(node, float(amplitude[node]), float(mean[node]), float(factor), float(life))
