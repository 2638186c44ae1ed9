"""Quadrature points on a body's surface, at which loads are applied and movements are read."""

from dataclasses import dataclass
from typing import Self

import basix
import numpy as np
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints

_VTK_ORDER = [0, 1, 2, 5, 3, 4]
_DEGREE = 6


@dataclass(frozen=True)
class Surface:
    """The quadrature points of some faces of a body, in m.

    Attributes:
        area: What each point stands for.
        normal: Outward.
        movement: Takes the body's unknowns to u_x, u_y, u_z of each point.
    """

    points: Floats
    area: Floats
    normal: Floats
    movement: sparse.csr_array

    @classmethod
    def of_mesh(cls, nodes: Floats, triangles: Ints) -> Self:
        """Sample six-node triangles."""
        places, weights = basix.make_quadrature(basix.CellType.triangle, _DEGREE)
        element = basix.create_element(basix.ElementFamily.P, basix.CellType.triangle, 2)
        shapes = element.tabulate(1, places)[:, :, _VTK_ORDER, 0]
        points, first, second = np.einsum("dpn,tna->dtpa", shapes, nodes[triangles])
        normal = np.cross(first, second).reshape(-1, 3)
        size = np.linalg.norm(normal, axis=1)
        values = sparse.csr_array(
            (
                np.tile(shapes[0].ravel(), len(triangles)),
                np.tile(triangles, len(weights)).ravel(),
                6 * np.arange(len(size) + 1),
            ),
            shape=(len(size), len(nodes)),
        )
        return cls(
            points.reshape(-1, 3),
            size * np.tile(weights, len(triangles)),
            normal / size[:, None],
            sparse.kron(values, sparse.eye_array(3), format="csr"),
        )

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
