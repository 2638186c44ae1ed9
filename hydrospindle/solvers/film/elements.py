"""Biquadratic elements on the unrolled film. This holds all the film's calls to dolfinx.

dolfinx assembles the pressure and its gradient at the quadrature points, once for each mesh.
"""

from typing import NamedTuple

import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from scipy import sparse

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.solvers.forms import form_compiler

_QUADRATURE_DEGREE = 5
_FROM_VTK = [0, 1, 3, 2, 4, 7, 5, 6, 8]


class Elements(NamedTuple):
    """A mesh in dolfinx's numbering, with its quadrature. All lengths are unrolled ones, in m.

    Attributes:
        points: The place (s, z) of each quadrature point.
        points_of_cells: The nine quadrature points of each element.
        area: The area that each quadrature point stands for.
        value: The matrix from nodal values to those at the quadrature points. Each of its rows has
            an entry for each of its element's nine nodes, and so have those of the next two.
        d_ds: The matrix from nodal values to their derivative by s at the quadrature points.
        d_dz: The same for the derivative by z.
    """

    mesh: FilmMesh
    points: Floats
    points_of_cells: Ints
    area: Floats
    value: sparse.csr_array
    d_ds: sparse.csr_array
    d_dz: sparse.csr_array


def assemble(film_mesh: FilmMesh) -> Elements:
    """Return the elements of a mesh."""
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 2, shape=(2,)))
    cells = np.ascontiguousarray(film_mesh.cells[:, _FROM_VTK], dtype=np.int64)
    mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, geometry, film_mesh.points)
    pressures = fem.functionspace(mesh, ("Lagrange", 2))
    samples = fem.functionspace(
        mesh, basix.ufl.quadrature_element("quadrilateral", degree=_QUADRATURE_DEGREE)
    )
    p, sample = ufl.TrialFunction(pressures), ufl.TestFunction(samples)
    dx = ufl.Measure("dx", domain=mesh, metadata={"quadrature_degree": _QUADRATURE_DEGREE})
    forms = [sample * dx, *(term * sample * dx for term in (p, p.dx(0), p.dx(1)))]
    with form_compiler() as options:
        of_area, *of_operators = fem.form(forms, jit_options=options)
    area = fem.assemble_vector(of_area).array

    def per_area(form: fem.Form) -> sparse.csr_array:
        matrix = sparse.csr_array(fem.assemble_matrix(form).to_scipy(), copy=True)
        matrix.data /= np.repeat(area, 9)
        return matrix

    renumbered = FilmMesh(
        pressures.tabulate_dof_coordinates()[:, :2],
        pressures.dofmap.list[:, np.argsort(_FROM_VTK)].astype(np.int64),
        film_mesh.recess[mesh.topology.original_cell_index],
    )
    points = samples.tabulate_dof_coordinates()[:, :2]
    of_cells = samples.dofmap.list.astype(np.int64)
    return Elements(renumbered, points, of_cells, area, *map(per_area, of_operators))
