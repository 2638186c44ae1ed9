"""Biquadratic elements on the unrolled film. This holds all the film's calls to dolfinx.

dolfinx evaluates the elements' shape functions and their gradients at the quadrature points, once
for each mesh.
"""

from functools import cache
from typing import NamedTuple

import basix
import basix.ufl
import dolfinx
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI

from hydrospindle.model.arrays import Floats
from hydrospindle.model.film_mesh import FilmMesh
from hydrospindle.solvers.forms import form_compiler

_QUADRATURE_DEGREE = 5
_FROM_VTK = [0, 1, 3, 2, 4, 7, 5, 6, 8]


class Elements(NamedTuple):
    """Values on the axes (element, quadrature point, node). All lengths are unrolled ones, in m.

    Attributes:
        points: The place (s, z) of each quadrature point.
        area: The area that each quadrature point stands for.
        value: Each node's shape function, which is the same in every element.
        d_ds: Its derivative by s.
        d_dz: Its derivative by z.
    """

    points: Floats
    area: Floats
    value: Floats
    d_ds: Floats
    d_dz: Floats


def tabulate(film_mesh: FilmMesh) -> Elements:
    """Return the elements of a mesh, in its own order of elements and of their nodes."""
    element = basix.ufl.element("Lagrange", "quadrilateral", 2)
    geometry = ufl.Mesh(basix.ufl.element("Lagrange", "quadrilateral", 2, shape=(2,)))
    cells = np.ascontiguousarray(film_mesh.cells[:, _FROM_VTK], dtype=np.int64)
    mesh = dolfinx.mesh.create_mesh(MPI.COMM_SELF, cells, geometry, film_mesh.points)
    points, weights = _quadrature()
    pressure = ufl.TrialFunction(fem.functionspace(mesh, element))
    with form_compiler() as options:
        gradient, scale = (
            fem.Expression(each, points, MPI.COMM_SELF, jit_options=options)
            for each in (ufl.grad(pressure), abs(ufl.JacobianDeterminant(mesh)))
        )
    in_own_order = np.argsort(mesh.topology.original_cell_index).astype(np.int32)
    to_vtk = np.argsort(_FROM_VTK)
    slopes = gradient.eval(mesh, in_own_order)[..., to_vtk]
    value = element.tabulate(0, points)[0][:, to_vtk]
    area = scale.eval(mesh, in_own_order) * weights
    places = value @ film_mesh.points[film_mesh.cells]
    return Elements(places, area, value, slopes[:, :, 0], slopes[:, :, 1])


@cache
def _quadrature() -> tuple[Floats, Floats]:
    """Return the quadrature points in the reference square, and their weights."""
    points, weights = basix.make_quadrature(basix.CellType.quadrilateral, _QUADRATURE_DEGREE)
    return np.asarray(points), np.asarray(weights)
