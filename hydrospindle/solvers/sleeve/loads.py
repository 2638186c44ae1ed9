"""The unit loads on a body, and the quadrature points at which they are applied.

Each kind of load has the same number of unit loads in every cell that the body covers.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import basix
import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Flags, Floats, Ints
from hydrospindle.model.condensed import Patches
from hydrospindle.model.lands import MODES, PARITY, in_recess, land_area, land_modes
from hydrospindle.model.layout import PadLayout
from hydrospindle.model.sleeve import Cone
from hydrospindle.model.solid import SolidMesh, locate

_VTK_ORDER = [0, 1, 2, 5, 3, 4]
_DEGREE = 6
_JAW_PATCHES = 4
# A patch with less than this fraction of its usual area in the other cells is left out.
_SLIVER = 0.05


@dataclass(frozen=True)
class Surface:
    """The quadrature points of some faces of a body, in m.

    Attributes:
        area: Each point stands for this area, in m².
        normal: This is the outward unit normal at each point.
        movement: This takes the body's unknowns to u_x, u_y and u_z of each point.
    """

    points: Floats
    area: Floats
    normal: Floats
    movement: sparse.csr_array

    @classmethod
    def of_faces(cls, solid: SolidMesh, tag: str) -> Self:
        """Return the quadrature points of a solid's faces that have this tag."""
        nodes, triangles = solid.nodes, solid.faces[tag]
        places, weights = basix.make_quadrature(basix.CellType.triangle, _DEGREE)
        element = basix.create_element(basix.ElementFamily.P, basix.CellType.triangle, 2)
        shapes = element.tabulate(1, places)[:, :, _VTK_ORDER, 0]
        points, first, second = np.einsum("dpn,tna->dtpa", shapes, nodes[triangles])
        normal = np.cross(first, second).reshape(-1, 3)
        size = np.linalg.norm(normal, axis=1)
        entries = np.tile(shapes[0].ravel(), len(triangles))
        columns, starts = np.tile(triangles, len(weights)).ravel(), 6 * np.arange(len(size) + 1)
        values = sparse.csr_array((entries, columns, starts), shape=(len(size), len(nodes)))
        movement = sparse.kron(values, sparse.eye_array(3), format="csr")
        area = size * np.tile(weights, len(triangles))
        return cls(points.reshape(-1, 3), area, normal / size[:, None], movement)

    @property
    def outward(self) -> Floats:
        """The unit vector in the radial direction at each point."""
        return self.points * (1, 1, 0) / np.hypot(*self.points[:, :2].T)[:, None]

    @property
    def mass(self) -> sparse.csr_array:
        """The surface's mass matrix, which gives the integral of u . v in m^2."""
        return self.movement.T @ sparse.diags_array(np.repeat(self.area, 3)) @ self.movement

    def along(self, directions: Floats) -> sparse.csr_array:
        """Return the matrix from the unknowns to each point's movement along its direction."""
        count = len(directions)
        pick = (directions.ravel(), np.arange(3 * count), 3 * np.arange(count + 1))
        return sparse.csr_array(pick, shape=(count, 3 * count)) @ self.movement

    def loads(self, directions: Floats, tractions: sparse.csr_array) -> sparse.csr_array:
        """Return the nodal forces in N of each column of tractions in Pa, in these directions."""
        return self.along(directions * self.area[:, None]).T @ tractions


@dataclass(frozen=True)
class Loads:
    """The unit loads of one kind.

    Attributes:
        forces: Each column has the nodal forces of one unit load in one cell of the meshed body.
        gather: This takes the ring's loads to the weights of those columns, in every cell.
    """

    forces: sparse.csr_array
    gather: sparse.csr_array


@dataclass(frozen=True)
class Contact:
    """The unit loads on a body's bands.

    Attributes:
        per_draw: These are the displacements at the normal and the friction loads per m of draw.
        per_strain: These are those at the normal loads per unit of free thermal strain, in m.
    """

    cones: tuple[Cone, ...]
    patches: Patches
    normal: Loads
    friction: Loads
    per_draw: Floats
    per_strain: Floats


def knots_of(cone: Cone, refinement: float) -> tuple[Floats, Floats]:
    """Return the angles in rad and the z in m between which the contact pressure is linear.

    They crowd toward the edges, where a band that is only partly seated bears.
    """
    across = round(np.clip(8 * cone.half_arc**0.7, 2, 6) * max(refinement, 0.75))
    along = round(4 * max(refinement, 0.75))
    fractions = (1 - np.cos(np.linspace(0, np.pi, along + 1))) / 2
    return (
        cone.half_arc * np.sin(np.linspace(0, np.pi / 2, across + 1)),
        cone.start + (cone.end - cone.start) * fractions,
    )


def contact_loads(
    layout: PadLayout,
    bands: Surface,
    cones: Sequence[Cone],
    refinement: float,
    anchor: float = 0.0,
    like: Patches | None = None,
) -> Contact:
    """Return the unit pressure and friction loads on a body, linear between each cone's knots.

    Args:
        layout: The bearing's pads.
        bands: The body's faces that are in contact.
        cones: The shapes of those faces.
        refinement: A factor on the number of knots.
        anchor: The z that stays in place as the body grows, in m.
        like: The patches of the body that this one touches, if those have been chosen already.
    """
    cell, angle = locate(layout.pads, bands.points)
    z = bands.points[:, 2]
    columns, twins = [], []
    which = np.argmin([np.maximum(cone.start - z, z - cone.end) for cone in cones], axis=0)
    for number, cone in enumerate(cones):
        across, along = knots_of(cone, refinement)
        inside = (which == number) & (angle <= cone.half_arc * 1.001)
        hats = _hat_functions(across, angle)[:, :, None] * _hat_functions(along, z)[:, None]
        weights = hats * inside[:, None, None]
        columns.append(sparse.csr_array(weights.reshape(len(z), -1)))
        twins += [(number, middle) for middle in _hat_centroids(across) for _ in along]
    tractions = _columns_by_cell(sparse.hstack(columns), cell)
    patches, gather = _ring_patches(layout, bands.area @ tractions, np.array(twins), like)

    slope = np.array([cone.slope for cone in cones])[which, None]
    inward = (slope * (0, 0, 1) - bands.outward) / np.hypot(1, slope)
    forward = (slope * bands.outward + (0, 0, 1)) / np.hypot(1, slope)

    def mean(values: Floats) -> Floats:
        return gather.T @ np.resize((bands.area * values) @ tractions, gather.shape[0])

    return Contact(
        tuple(cones),
        patches,
        Loads(bands.loads(inward, tractions), gather),
        Loads(bands.loads(forward, tractions), gather),
        np.concatenate([mean(-inward[:, 2]), mean(-forward[:, 2])]),
        mean(np.vecdot(inward, bands.points - (0, 0, anchor))),
    )


def bore_loads(layout: PadLayout, bore: Surface) -> Loads:
    """Return each pad's unit loads: pressure modes on its lands, and one pressure in its recess."""
    cell, angle = locate(layout.pads, bore.points)
    lands, recess = lands_and_recess(layout, bore)
    modes = land_modes(layout, angle, bore.points[:, 2]) * lands[:, None] / land_area(layout)
    modes[:, -1] = recess / layout.recess_area
    directions = np.where(lands[:, None], bore.outward, -bore.normal)
    halves = sparse.vstack([sparse.diags_array(1.0 * PARITY), sparse.eye_array(MODES)])
    return Loads(
        bore.loads(directions, _columns_by_cell(sparse.csr_array(modes), cell)),
        sparse.kron(sparse.eye_array(layout.pads), halves, format="csr"),
    )


def lands_and_recess(layout: PadLayout, bore: Surface) -> tuple[Flags, Flags]:
    """Return which points of the bore lie under the film's lands, and which in its recesses."""
    angle, z = locate(layout.pads, bore.points)[1], bore.points[:, 2]
    facing = np.vecdot(bore.normal, bore.outward) < -0.7
    # A recess's walls lie on its outline.
    recess = in_recess(layout, angle, z) | ~facing & in_recess(layout, 0.99 * angle, 0.99 * z)
    on_pad = (angle < layout.pad_angle / 2) & (np.abs(z) < layout.length / 2)
    return on_pad & facing & ~recess, recess


def jaw_loads(layout: PadLayout, thread: Surface) -> tuple[Patches, Loads]:
    """Return strips of the thread for a chuck's jaws, and a unit radial load on each."""
    cell, angle = locate(layout.pads, thread.points)
    knots = np.linspace(0, layout.pitch / 2, _JAW_PATCHES)
    tractions = _columns_by_cell(sparse.csr_array(_hat_functions(knots, angle)), cell)
    twins = np.column_stack([np.zeros(len(knots)), _hat_centroids(knots)])
    patches, gather = _ring_patches(layout, thread.area @ tractions, twins, None)
    return patches, Loads(thread.loads(-thread.outward, tractions), gather)


def filler_load(layout: PadLayout, filler: Surface) -> Loads:
    """Return a load of 1 Pa all round a bush. Its displacement is the filler's gain in volume."""
    forces = filler.loads(-filler.normal, sparse.csr_array(np.ones((len(filler.area), 1))))
    return Loads(forces, sparse.csr_array(np.ones((2 * layout.pads, 1))))


def _hat_functions(knots: Floats, values: Floats) -> Floats:
    """Return the value of each knot's piecewise linear shape function, in a column for each."""
    return np.column_stack([np.interp(values, knots, unit) for unit in np.eye(len(knots))])


def _hat_centroids(knots: Floats) -> Floats:
    """Return the centroid of each knot's hat function."""
    return np.convolve(np.pad(knots, 1, mode="edge"), np.ones(3) / 3, mode="valid")


def _columns_by_cell(weights: sparse.sparray, cell: Ints) -> sparse.csr_array:
    """Return the weights with a separate copy of their columns for each cell."""
    entries, count = weights.tocoo(), weights.shape[1]
    indices = entries.row, cell[entries.row] * count + entries.col
    return sparse.csr_array((entries.data, indices), shape=(len(cell), (cell.max() + 1) * count))


def _ring_patches(
    layout: PadLayout, area: Floats, twins: Floats, like: Patches | None
) -> tuple[Patches, sparse.csr_array]:
    """Return the ring's patches, from their areas in m^2 and each one's band and angle."""
    area = np.resize(area, (2 * layout.pads, len(twins)))
    usual = np.maximum(area.mean(axis=0), 0.02 * area.mean())
    cell, twin = (like.cell, like.twin) if like else np.nonzero(area > _SLIVER * usual)
    phi = (cell // 2 + 0.5) * layout.pitch - (-1.0) ** cell * twins[twin, 1]
    patches = Patches(twins[twin, 0].astype(np.int64), cell, twin, phi, area[cell, twin])
    entries = cell * len(twins) + twin, np.arange(len(cell))
    return patches, sparse.csr_array((1 / patches.area, entries), shape=(area.size, len(cell)))
