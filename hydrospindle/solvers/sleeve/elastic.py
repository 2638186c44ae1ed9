"""Quadratic elasticity: every call that the sleeve makes to dolfinx."""

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse

from hydrospindle.model.sleeve import Material
from hydrospindle.model.solid import SolidMesh
from hydrospindle.solvers.forms import form_compiler

# Takes basix's order of a tetrahedron's nodes to VTK's.
VTK_ORDER = [0, 1, 2, 3, 9, 6, 8, 7, 5, 4]


def stiffness_matrix(solid: SolidMesh, material: Material) -> sparse.csr_array:
    """Return the free body's stiffness matrix in N/m, for u_x, u_y and u_z of each node."""
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", "tetrahedron", 2, shape=(3,)))
    cells = np.ascontiguousarray(solid.tetrahedra[:, np.argsort(VTK_ORDER)], dtype=np.int64)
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
