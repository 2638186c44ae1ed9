"""Quadratic elasticity of the sleeve: every call that the sleeve makes to dolfinx.

The mesh names its faces `land`, `recess`, `rear_band`, `front_band` and `thread`. Faces named
`fold_plane` and `pad_plane` are planes of symmetry.
"""

from dataclasses import dataclass
from pathlib import Path

import basix.ufl
import dolfinx
import dolfinx.fem.petsc
import dolfinx.io.gmsh
import numpy as np
import ufl
from dolfinx import fem
from mpi4py import MPI
from petsc4py import PETSc
from scipy import sparse
from scipy.spatial import KDTree

from hydrospindle.model.arrays import Floats, Ints
from hydrospindle.model.sleeve import Material
from hydrospindle.solvers.forms import form_compiler

# Springs, in moduli per length of sleeve. The stiff one holds the oblique plane of symmetry; the
# soft one stops a drift that no balanced load excites. Each errs by about a millionth.
_STIFF = 1e8
_SOFT = 1e-6
_VTK_ORDER = [0, 1, 2, 3, 9, 6, 8, 7, 5, 4]


@dataclass(frozen=True)
class Surface:
    """Pressures on some faces of the sleeve, given at nodes and interpolated between them.

    Attributes:
        points: The nodes.
        area: The area that each of them stands for.
        loads: Takes their pressures to forces on the sleeve's unknowns.
    """

    points: Floats
    area: Floats
    loads: sparse.csc_array


def read_mesh(path: Path) -> dolfinx.io.gmsh.MeshData:
    """Read a gmsh file with named faces."""
    return dolfinx.io.gmsh.read_from_msh(str(path), MPI.COMM_SELF, gdim=3)


class ElasticSleeve:
    """A sleeve that the nut holds by an even pull on its thread.

    Displacements are flat arrays (u_x, u_y, u_z of each node), with the thread's mean at rest.

    Attributes:
        nodes: The elements' nodes.
        tetrahedra: The ten nodes of each element, in VTK's order.
        bore: The lands and the recess, with quadratic pressure.
        bands: The rear and the front band, with linear pressure: unlike quadratic pressure, it
            is positive everywhere if it is positive at the nodes.
        land_points: Quadrature points on the lands.
        land_area: The area that each of them stands for.
        land_movement: Takes a displacement to the radial movement at those points.
    """

    def __init__(self, mesh_data: dolfinx.io.gmsh.MeshData, material: Material) -> None:
        mesh = mesh_data.mesh
        self._tags = {name: group.tag for name, group in mesh_data.physical_groups.items()}
        self._facets = mesh_data.facet_tags
        self._space = fem.functionspace(mesh, ("Lagrange", 2, (3,)))
        self.nodes: Floats = self._space.tabulate_dof_coordinates()
        self.tetrahedra: Ints = self._space.dofmap.list[:, _VTK_ORDER].astype(np.int64)
        modulus, ratio = material.youngs_modulus, material.poisson_ratio
        self._shear = fem.Constant(mesh, modulus / (2 * (1 + ratio)))
        self._lame = fem.Constant(mesh, modulus * ratio / ((1 + ratio) * (1 - 2 * ratio)))

        self._solver = self._factorise(modulus / np.ptp(self.nodes[:, 2]))
        v = ufl.TestFunction(self._space)
        thread = fem.assemble_vector(_compile(v[2] * self._ds("thread"))).array
        self._thread: Floats = thread / thread.sum()
        self.bore = self._surface(2, "land", "recess")
        self.bands = (self._surface(1, "rear_band"), self._surface(1, "front_band"))
        self.land_points, self.land_area, self.land_movement = self._sample_lands()

    def displace(self, forces: Floats) -> Floats:
        """The displacement under each column of nodal forces, with the nut's pull added."""
        balanced = forces - np.outer(self._thread, forces[2::3].sum(axis=0))
        right = PETSc.Mat().createDense(balanced.shape, array=balanced, comm=PETSc.COMM_SELF)
        left = right.duplicate()
        self._solver.matSolve(right, left)
        displacement = np.array(left.getDenseArray())
        right.destroy()
        left.destroy()
        displacement[2::3] -= self._thread @ displacement
        return displacement

    def von_mises(self, displacement: Floats) -> Floats:
        """The equivalent stress at each node, from the mean stress of the elements around it."""
        u = fem.Function(self._space)
        u.x.array[:] = displacement
        with form_compiler() as options:
            deviator = fem.Expression(
                ufl.dev(self._stress(u)),
                self._space.element.interpolation_points,
                jit_options=options,
            )
        cells = self._space.dofmap.list
        values = deviator.eval(self._space.mesh, np.arange(len(cells), dtype=np.int32))
        mean = np.zeros((len(self.nodes), 9))
        np.add.at(mean, cells.ravel(), values.reshape(-1, 9))
        mean /= np.bincount(cells.ravel())[:, None]
        return np.sqrt(1.5 * (mean**2).sum(axis=1))

    def _stress(self, u: ufl.core.expr.Expr) -> ufl.core.expr.Expr:
        strain = ufl.sym(ufl.grad(u))
        return 2 * self._shear * strain + self._lame * ufl.tr(strain) * ufl.Identity(3)

    def _ds(self, *names: str) -> ufl.Measure:
        # One subdomain id for any choice of faces, so that a form compiles once.
        facets = np.sort(np.concatenate([self._facets.find(self._tags[name]) for name in names]))
        tags = dolfinx.mesh.meshtags(self._space.mesh, 2, facets, 1)
        measure = ufl.Measure("ds", domain=self._space.mesh, subdomain_data=tags)
        return measure(1, degree=4)

    def _factorise(self, spring: float) -> PETSc.KSP:
        mesh = self._space.mesh
        u, v = ufl.TrialFunction(self._space), ufl.TestFunction(self._space)
        normal = ufl.FacetNormal(mesh)
        ds = ufl.Measure("ds", domain=mesh, subdomain_data=self._facets)
        form = ufl.inner(self._stress(u), ufl.grad(v)) * ufl.dx(degree=3)
        soft, stiff = (fem.Constant(mesh, factor * spring) for factor in (_SOFT, _STIFF))
        form += soft * ufl.inner(u, v) * ds(self._tags["thread"], degree=4)
        for plane in ("fold_plane", "pad_plane"):
            if plane in self._tags:
                across = ufl.dot(u, normal) * ufl.dot(v, normal)
                form += stiff * across * ds(self._tags[plane], degree=4)
        matrix = _assemble(form)
        matrix.setOption(PETSc.Mat.Option.SPD, True)
        solver = PETSc.KSP().create(mesh.comm)
        solver.setOperators(matrix)
        solver.setType("preonly")
        solver.setErrorIfNotConverged(True)
        solver.getPC().setType("cholesky")
        solver.getPC().setFactorSolverType("mumps")
        solver.setUp()
        return solver

    def _surface(self, degree: int, *names: str) -> Surface:
        mesh = self._space.mesh
        pressures = fem.functionspace(mesh, ("Lagrange", degree))
        ds = self._ds(*names)
        push = -ufl.dot(ufl.FacetNormal(mesh), ufl.TestFunction(self._space))
        matrix = _assemble(ufl.TrialFunction(pressures) * push * ds)
        nodes = fem.locate_dofs_topological(pressures, 2, ds.subdomain_data().indices)
        loads = sparse.csr_array(matrix.getValuesCSR()[::-1], shape=matrix.size).tocsc()[:, nodes]
        loads.eliminate_zeros()
        area = fem.assemble_vector(_compile(ufl.TestFunction(pressures) * ds)).array
        return Surface(pressures.tabulate_dof_coordinates()[nodes], area[nodes], loads)

    def _sample_lands(self) -> tuple[Floats, Floats, sparse.csr_array]:
        facets = self._facets.find(self._tags["land"])
        lands, *_ = dolfinx.mesh.create_submesh(self._space.mesh, 2, facets)
        samples = fem.functionspace(lands, basix.ufl.quadrature_element("triangle", degree=4))
        displacements = fem.functionspace(lands, ("Lagrange", 2))
        sample, dx = ufl.TestFunction(samples), ufl.dx(lands, degree=4)
        area = fem.assemble_vector(_compile(sample * dx)).array.copy()
        values = fem.assemble_matrix(_compile(ufl.TrialFunction(displacements) * sample * dx))
        points = samples.tabulate_dof_coordinates()
        _, parent = KDTree(self.nodes).query(displacements.tabulate_dof_coordinates())
        entries = values.to_scipy().tocoo()
        outward = points[:, :2] / np.linalg.norm(points[:, :2], axis=1, keepdims=True)
        movement = sparse.csr_array((len(points), self.nodes.size))
        for axis in (0, 1):
            weights = entries.data * (outward[:, axis] / area)[entries.row]
            columns = 3 * parent[entries.col] + axis
            movement += sparse.csr_array((weights, (entries.row, columns)), shape=movement.shape)
        return points, area, movement


def _compile(form: ufl.Form) -> fem.Form:
    with form_compiler() as options:
        return fem.form(form, jit_options=options)


def _assemble(form: ufl.Form) -> PETSc.Mat:
    matrix = dolfinx.fem.petsc.assemble_matrix(_compile(form))
    matrix.assemble()
    return matrix
