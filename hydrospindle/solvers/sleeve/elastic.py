"""Quadratic elasticity: the stiffness matrix, and the stresses at the nodes.

All of the sleeve's calls to dolfinx are here. A node's stress is the mean of the values that the
elements around it have there. It is six numbers, xx, yy, zz, xy, yz and zx, on an array's second
axis.
"""

import basix
import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.condensed import von_mises
from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.forms import form_compiler

# This takes basix's order of a tetrahedron's nodes to VTK's.
_VTK_ORDER = [0, 1, 2, 3, 9, 6, 8, 7, 5, 4]
_PAIRS = [(0, 0), (1, 1), (2, 2), (0, 1), (1, 2), (2, 0)]


def stiffness_matrix(solid: SolidMesh, material: Material) -> sparse.csr_array:
    """Return the free body's stiffness matrix in N/m, for u_x, u_y and u_z of each node."""
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", "tetrahedron", 2, shape=(3,)))
    cells = np.ascontiguousarray(solid.tetrahedra[:, np.argsort(_VTK_ORDER)], dtype=np.int64)
    mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, geometry, solid.nodes)
    space = fem.functionspace(mesh, ("Lagrange", 2, (3,)))
    shear, lame = (fem.Constant(mesh, value) for value in material.lame_constants)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    strain = ufl.sym(ufl.grad(u))
    stress = 2 * shear * strain + lame * ufl.tr(strain) * ufl.Identity(3)
    with form_compiler() as options:
        form = fem.form(ufl.inner(stress, ufl.grad(v)) * ufl.dx(degree=3), jit_options=options)
    matrix = sparse.csr_array(fem.assemble_matrix(form).to_scipy())
    block = np.empty(len(solid.nodes), dtype=np.int64)
    block[cells[mesh.topology.original_cell_index]] = space.dofmap.list
    order = (3 * block[:, None] + np.arange(3)).ravel()
    return matrix[order][:, order]


class Stresses:
    """The linear map from nodal displacements in m to nodal stresses in Pa.

    A displacement has u_x, u_y and u_z of each node in turn, and may have any number of columns.
    """

    def __init__(self, solid: SolidMesh, material: Material) -> None:
        self._nodes, self._material = solid.nodes, material
        element = basix.create_element(basix.ElementFamily.P, basix.CellType.tetrahedron, 2)
        shapes = element.tabulate(1, element.points[_VTK_ORDER])[1:, :, _VTK_ORDER, 0]
        cells, count = solid.tetrahedra, len(solid.nodes)
        jacobians = np.einsum("rpn,cna->cpra", shapes, solid.nodes[cells], optimize=True)
        slopes = np.linalg.inv(jacobians) @ shapes.transpose(1, 0, 2)
        slopes /= np.bincount(cells.ravel())[cells][:, :, None, None]
        keys = np.repeat(cells.astype(np.int64), 10, axis=1) * count + np.tile(cells, 10)
        keys, entry = np.unique(keys.ravel(), return_inverse=True)
        pattern = keys % count, np.searchsorted(keys, count * np.arange(count + 1))
        summed = (np.bincount(entry, slopes[:, :, axis].ravel()) for axis in range(3))
        self._slopes = [sparse.csr_array((each, *pattern), (count, count)) for each in summed]

    def __call__(self, displacement: Floats, nodes: Ints | None = None) -> Floats:
        """Return the six stresses at these nodes or else at all, in Pa."""
        by_node = displacement.reshape(len(self._nodes), -1)
        shape = (-1, 3, *displacement.shape[1:])
        slopes = self._slopes if nodes is None else [slope[nodes] for slope in self._slopes]
        gradient = [(slope @ by_node).reshape(shape) for slope in slopes]
        shear, lame = self._material.lame_constants
        stress = shear * np.stack([gradient[i][:, j] + gradient[j][:, i] for i, j in _PAIRS], 1)
        stress[:, :3] += lame * sum(gradient[i][:, i] for i in range(3))[:, None]  # type: ignore[index]
        return stress

    def hot_spots(self, displacement: Floats, count: int) -> Ints:
        """Return the most highly stressed nodes, no two of them close together."""
        stress, found = von_mises(self(displacement)), []
        apart = 0.025 * np.ptp(self._nodes[:, 2])
        for _ in range(count):
            # Rounded, so that the choice among equals does not hang on rounding errors.
            found.append(int(np.round(stress / (stress.max() or 1), 5).argmax()))
            stress[np.linalg.norm(self._nodes - self._nodes[found[-1]], axis=1) < apart] = 0
        return np.array(found)
